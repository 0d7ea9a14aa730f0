"""The tests that a particular service brings for its distances."""

from recon.extras.distances.errors import NoMetric
from recon.oracles.base import Oracle
from recon.queries.protocol import BatchOracle


class Inspector:
    """Tests what a run by distances takes for granted, by a few queries to the counted `oracle`.

    This base has nothing to test. A service whose answers may mislead brings its own.
    """

    def resolution(self, oracle: BatchOracle, given: float | None) -> float:
        """How far a distance may be from the truth."""
        return given or 0.0

    def advise(self, oracle: BatchOracle, resolution: float) -> None:
        """Warn before the run if it will cost nearly all pairs."""

    def check_vertices(self, oracle: BatchOracle) -> None:
        """Raise after the run if the answers were not about the vertices given."""

    def other_cause(self, evidence: NoMetric) -> str:
        """A sentence on what else may make the distances no metric."""
        return ""


class InspectedOracle(Oracle):
    """An oracle that brings an inspector for its distances."""

    inspector = Inspector()


def inspector_of(oracle: Oracle) -> Inspector:
    return oracle.inspector if isinstance(oracle, InspectedOracle) else Inspector()
