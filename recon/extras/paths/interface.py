"""The interface of shortest paths: `path(u, v)` gives the edges of one, each with its weight."""

import logging
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from recon.extras.distances.errors import TooHeavy
from recon.extras.pair_interface import PairInterface
from recon.extras.paths.learner import FromPaths
from recon.graph.guarantee import SEEN, Guarantee
from recon.graph.numeric.arrays import values_at
from recon.graph.numeric.edges import TOLERANCE, Edges
from recon.graph.numeric.paths import distances_between
from recon.learners.core.learner import Learner, LearnerResult, Task
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import AnswerInterner, BatchOracle, PathQueries
from recon.queries.wrappers.transcript import Transcript
from recon.run.checks import OracleChecks
from recon.run.cost import CostRange, Survey
from recon.run.plan import Algorithm, Plan
from recon.run.stack import Stack
from recon.run.survey import random_pairs

_PATHS_PER_VERTEX_ON_A_MAP = 0.7, 12
"""The fewest and the most queries for each vertex, as a rule of thumb."""
_PATHS_PER_VERTEX_IN_A_SMALL_WORLD = 3, 200
_PATHS_PROBED = 16
log = logging.getLogger("recon")


class PathsInterface(PairInterface):
    """The interface on which a query returns one shortest path."""

    queries = AllowedQueries(("path",), name="paths")
    description = "paths only"
    algorithms = (
        Algorithm(
            "sieve",
            FromPaths,
            needs=("path",),
            takes=("max_weight", "resolution", "error"),
            supported_limits=("from", "busiest"),
        ),
    )
    seconds_per_query = 2e-5, 6e-4

    def checks(self, plan: Plan, stack: Stack, rng: np.random.Generator) -> OracleChecks:
        return _PathChecks(plan, stack, rng)

    def contradiction(self, task: Task, edges: Edges) -> str | None:
        """The graph must hold each edge that was seen. If the paths seem to be shortest, it holds no shorter ones."""
        resolution = task.terms.resolution or 0.0
        seen, _ = task.transcript.revealed_edges(task.allowed.follows_arcs)
        weights = values_at(seen.pairs, edges.pairs, edges.weights, np.inf)
        if (is_wrong := np.abs(weights - seen.weights) > resolution).any():
            first = is_wrong.argmax()
            u, v = task.names[seen.us[first]], task.names[seen.vs[first]]
            has = f"gives it {weights[first]}" if weights[first] < np.inf else "lacks it"
            return f"A path had the edge {u!r}–{v!r} with the weight {seen.weights[first]}, but its graph {has}."
        are_shortest = partial(_are_shortest, task.transcript, size=task.size, resolution=resolution)
        if are_shortest(seen) and not are_shortest(edges):
            return "Its graph has a shorter path between two vertices than the oracle gave."
        return None

    def survey(
        self, probe: BatchOracle, oracle: Oracle, allowed: AllowedQueries, interner: AnswerInterner, seed: int
    ) -> Survey:
        """A few paths tell a map from a small world, in which they have about log n edges at most."""
        size = len(oracle.vertices)
        us, vs = random_pairs(size, min(size, _PATHS_PROBED), np.random.default_rng(seed))
        batch = PathQueries(us, vs, interner, allowed.directed)
        most_hops = np.bincount(batch.walks(probe.ask(batch)).owners).max(initial=0)
        return Survey(size, is_map=most_hops > 2 * math.log2(size))

    def range_from_anywhere(self, algorithm: str, survey: Survey, ways: int) -> CostRange:
        fewest, most = _PATHS_PER_VERTEX_ON_A_MAP if survey.is_map else _PATHS_PER_VERTEX_IN_A_SMALL_WORLD
        pairs = ways * survey.pairs
        return min(fewest * survey.size, pairs / 2), min(most * survey.size, pairs)


class _PathChecks(OracleChecks):
    def learn(self, new_learner: Callable[[], Learner]) -> LearnerResult:
        if self._allowed.resolution is None:
            self.resolution = self._oracle.path_resolution
        try:
            return new_learner().learn()
        except TooHeavy:
            self._oracle.check_unchanged()
            raise

    def confirmed(self, edges: Edges, claim: Guarantee) -> Guarantee:
        """A claim to have found all edges holds only if every path was a shortest one."""
        size = len(self._oracle.vertices)
        are_shortest = partial(_are_shortest, self._stack.transcript, edges, size, self.resolution)
        if claim != SEEN and (self._oracle.infallible or are_shortest()):
            return claim
        if not self._allowed.origins:
            log.warning("Some paths were not the shortest, or not given, so nothing tells when all edges are found.")
        return replace(SEEN, resolution=self.resolution)


def _are_shortest(transcript: Transcript, edges: Edges, size: int, resolution: float) -> bool:
    """Whether no path that came back is longer than another along these edges."""
    answers = transcript.distances(edges.directed)
    shortest = distances_between(edges, size, answers.us, answers.vs)
    return bool((answers.weights <= shortest * (1 + TOLERANCE) + resolution).all())


PATHS = PathsInterface()
