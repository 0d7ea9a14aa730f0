"""The counts interface: `count(u, others)`, with the weight or the relationships of each pair that is found."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from recon.base.errors import OracleError
from recon.graph.graph import Graph
from recon.graph.guarantee import Guarantee
from recon.graph.inventory import Inventory
from recon.graph.numeric.edges import Edges
from recon.learners.bisect import bisect
from recon.learners.core.learner import ExactLearner, Learner, LearnerResult
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import AnswerInterner, BatchOracle, CountQueries, WeightQueries
from recon.run.checks import OracleChecks
from recon.run.cost import CostRange, Survey
from recon.run.interface import Interface
from recon.run.options import Options
from recon.run.plan import Algorithm, Plan
from recon.run.stack import Stack

SURVEYED_VERTICES = 1000
"""The most vertices whose degrees `estimate` asks."""
RANDOM_PAIRS = 3
"""The number of pairs that are asked directly of a service whose counts show no edge."""


class CountsInterface(Interface):
    """The interface of count queries, whose learner is bisect."""

    queries = AllowedQueries(("count", "weight"), name="counts")
    description = "only counts, and the weights of pairs"
    algorithms = (Algorithm("bisect", partial(ExactLearner, bisect), ("count", "weight"), first_rows=1),)
    seconds_per_query = 2e-7, 3e-6

    def oriented(self, oracle: Oracle, options: Options, expected: Graph | None) -> Oracle:
        """The oracle for this run. It needs no weights if it keeps, and compares, the properties that hold them."""
        compares_weights = expected is not None and not (
            expected.data_selection and Inventory(expected).knows_edge_properties
        )
        lenient = oracle.for_counts(needs_weights=compares_weights)
        tells_only_relationships = {"weight", "relationship"}.intersection(oracle.offers.kinds) == {"relationship"}
        if self.is_directed(lenient, options, expected) or (tells_only_relationships and options.directed is None):
            return lenient.oriented(True)
        return oracle.for_counts(needs_weights=True).oriented(False)

    def checks(self, plan: Plan, stack: Stack, rng: np.random.Generator) -> OracleChecks:
        return _CountChecks(plan, stack, rng)

    def survey(
        self, probe: BatchOracle, oracle: Oracle, allowed: AllowedQueries, interner: AnswerInterner, seed: int
    ) -> Survey:
        """The mean degree of a sample of the vertices."""
        size = len(oracle.vertices)
        sample = np.random.default_rng(seed).permutation(size)[:SURVEYED_VERTICES]
        starts = np.zeros(len(sample), np.int64)
        degrees = probe.ask(CountQueries(sample, oracle.count_order(), starts, starts + size))
        return Survey(size, mean_degree=float(degrees.mean()))

    def query_range(self, algorithm: str, allowed: AllowedQueries, survey: Survey) -> CostRange:
        """From two queries for each edge up to the learner's bound, with twice the edges if a hub may be unseen."""
        edges = survey.size * survey.mean_degree / 2
        most_edges = edges if survey.size <= SURVEYED_VERTICES else 2 * edges
        per_vertex = 2 if allowed.directed else 1  # Its degree, and its loops.
        fewest = per_vertex * survey.size + 2 * edges
        return fewest, (per_vertex + 1) * survey.size + most_edges * (1 + math.log2(survey.size))


class _CountChecks(OracleChecks):
    """Tests that the counts agree with the edges that were found."""

    def learn(self, new_learner: Callable[[], Learner]) -> LearnerResult:
        """Run the learner. If its counts fit no graph because the graph has changed, the error says just that."""
        try:
            return super().learn(new_learner)
        except OracleError:
            self._oracle.check_unchanged()
            raise

    def confirmed(self, edges: Edges, claim: Guarantee) -> Guarantee:
        """The recovered graph must give every answer. Counts that were always 0 must agree with a few pairs."""
        size = len(self._oracle.vertices)
        if size > 1 and not (len(edges) or self._allowed.is_whole):
            us = self._rng.integers(size, size=RANDOM_PAIRS)
            vs = (us + self._rng.integers(1, size, size=RANDOM_PAIRS)) % size
            if self._stack.oracle.ask(WeightQueries(us, vs)).any():
                raise OracleError("The oracle counts no neighbor of any vertex, yet it has edges. Correct its `count`.")
        self._require_same_answers(edges)
        return claim


COUNTS = CountsInterface()
