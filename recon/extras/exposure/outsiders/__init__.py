"""Outsiders: learners that claim the likeliest edges, with no guarantee. `exposure` plays all whose needs are met.

To add one, write a `Learner` that says what it `needs`, and name it here.
"""

from recon.extras.exposure.outsiders.balls import ByBalls
from recon.extras.exposure.outsiders.hops import ByHops
from recon.extras.exposure.outsiders.likeness import ByLikeness
from recon.extras.exposure.outsiders.mutual import ByMutualNeighbors
from recon.extras.exposure.outsiders.near_pairs import ByNearPairs, ByNearPairsCautiously
from recon.extras.exposure.outsiders.proximity import GabrielGraph, NeighborhoodGraph
from recon.extras.exposure.outsiders.trees import ByTrees
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Learner
from recon.queries.allowed import AllowedQueries

OUTSIDERS: dict[str, type[Learner]] = {
    "guess-mutual": ByMutualNeighbors,
    "guess-near": ByNearPairs,
    "guess-near-cautious": ByNearPairsCautiously,
    "guess-hops": ByHops,
    "guess-trees": ByTrees,
    "guess-likeness": ByLikeness,
    "guess-balls": ByBalls,
    "guess-gabriel": GabrielGraph,
    "guess-neighborhood": NeighborhoodGraph,
}
"""The outsiders, each under its `--algorithm`."""


class _ByHopsOrTrees(ByHops):
    """An outsider that goes by hops or by trees. Both ask the same rows, and the answers tell which fits the graph."""

    def claims(self, answers: Edges) -> Edges:
        return super().claims(answers) if self.hop(answers) else ByTrees(self.task).claims(answers)


FOR_GUESS: list[type[Learner]] = [ByMutualNeighbors, ByNearPairs, _ByHopsOrTrees, ByLikeness, GabrielGraph]
"""The outsiders for `--algorithm guess`, which takes the first that fits."""


def unmet_needs(outsider: type[Learner], allowed: AllowedQueries, *, has_positions: bool) -> list[str]:
    given = {
        allowed.name: True,
        "coordinates": has_positions,
        "origins": bool(allowed.limits.accounts),
        "any pair": not allowed.limits.accounts,
        "a cap": bool(allowed.limits.cap),
    }
    return [need for need in outsider.needs if not given.get(need)]
