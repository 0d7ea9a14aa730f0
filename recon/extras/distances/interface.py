"""The interface of plain distances: `distance(u, v)` with no threshold, perhaps blurred."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from recon.base.choices import GUESS, is_outsider
from recon.extras.distances.blur import BlurringWrapper, DeployedLimits
from recon.extras.distances.checks import DistanceChecks
from recon.extras.distances.learner import Backbone
from recon.extras.pair_interface import PairInterface
from recon.graph.guarantee import blur_warning
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import TOLERANCE, Edges
from recon.graph.numeric.paths import distances_between
from recon.learners.core.learner import Task
from recon.learners.core.rows import FEWEST_ROWS
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.limits import EVERY_LIMIT
from recon.queries.protocol import AnswerInterner, BatchOracle
from recon.queries.wrappers.transcript import Transcript
from recon.run.checks import OracleChecks
from recon.run.cost import CostRange, Survey, range_by_distances
from recon.run.plan import Algorithm, Plan
from recon.run.stack import Stack, WrappedOracle
from recon.run.survey import survey_distances

_GUESSING = 20
"""The most that guessing under a limit costs, as a multiple of the queries of plain distances."""


class DistancesInterface(PairInterface):
    """The interface on which only plain distances are answered."""

    queries = AllowedQueries(("distance",), name="distances")
    description = "plain distances only"
    supported_limits = EVERY_LIMIT
    algorithms = (
        Algorithm(
            "sieve",
            Backbone,
            needs=("distance",),
            takes=("max_weight", "resolution", "error"),
            supported_limits=("round",),
            first_rows=FEWEST_ROWS,
        ),
    )
    seconds_per_query = 1e-5, 4e-4

    def usual_algorithms(self, allowed: AllowedQueries) -> list[str]:
        return super().usual_algorithms(allowed) + ([GUESS] if allowed.limits else [])

    def wrapped(self, oracle: Oracle, allowed: AllowedQueries, seed: int) -> WrappedOracle:
        """recon blurs the answers about a graph that it holds. A service must do that itself."""
        limits = allowed.limits
        if not limits.blur:
            return WrappedOracle(oracle)
        if not allowed.is_whole:
            return WrappedOracle(DeployedLimits(oracle, allowed, oracle.vertices))
        blur = str(replace(limits, origins=None, busiest=None)) + (f",seed={seed}" if limits.noise else "")
        return WrappedOracle(BlurringWrapper(oracle, limits, seed), blur)

    def checks(self, plan: Plan, stack: Stack, rng: np.random.Generator) -> OracleChecks:
        return DistanceChecks(plan, stack, rng)

    def contradiction(self, task: Task, edges: Edges) -> str | None:
        """An answer that these edges do not give, if there is one.

        Each weight and each answer may be off by the resolution. Under a limit, a learner can only guess.
        """
        if task.allowed.limits:
            return None
        resolution = task.terms.resolution or 0.0
        answers = task.distances(None)

        def lengths(shift: float) -> Floats:
            shifted = edges.with_weights(np.maximum(edges.weights + shift, np.finfo(float).tiny))
            return distances_between(shifted, task.size, answers.us, answers.vs) + shift

        too_short = answers.weights < lengths(-resolution) * (1 - TOLERANCE)
        too_long = answers.weights > lengths(resolution) * (1 + TOLERANCE)
        if not (is_wrong := too_short | too_long).any():
            return None
        first = is_wrong.argmax()
        u, v = task.names[answers.us[first]], task.names[answers.vs[first]]
        return (
            f"The oracle answered {answers.weights[first]} to distance({u!r}, {v!r}, 0.0), but the edges recovered "
            f"from its answers give {lengths(0.0)[first]}."
        )

    def priced_algorithms(self, allowed: AllowedQueries) -> Sequence[str]:
        return [*super().priced_algorithms(allowed), *([GUESS] if allowed.limits else [])]

    def survey(
        self, probe: BatchOracle, oracle: Oracle, allowed: AllowedQueries, interner: AnswerInterner, seed: int
    ) -> Survey:
        return survey_distances(probe, len(oracle.vertices), np.random.default_rng(seed))

    def range_from_anywhere(self, algorithm: str, survey: Survey, ways: int) -> CostRange:
        fewest, most = range_by_distances(survey, ways)
        return fewest, min(most * _GUESSING, ways * survey.pairs) if is_outsider(algorithm) else most

    def discoveries(self, transcript: Transcript, edges: Edges) -> Ints:
        """A distance does not show that its pair is an edge, so an edge counts as known once its pair was answered."""
        answered = transcript.distances(edges.directed).pairs
        return transcript.padded(np.flatnonzero(np.isin(answered, edges.pairs)) + 1, len(edges))

    def partial_promise(self, allowed: AllowedQueries) -> str:
        if allowed.resolution:
            return f"There may be more edges. {blur_warning(allowed.resolution)}"
        return super().partial_promise(allowed)


DISTANCES = DistancesInterface()
