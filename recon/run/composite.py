"""The composite interface: the paper's distance, weight and component queries, each with a threshold."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from recon.graph.guarantee import Guarantee
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import ExactLearner, Task
from recon.learners.paper.exhaustive_query import exhaustive
from recon.learners.paper.lbl_r import lbl_r
from recon.learners.paper.lbl_r_lean import lbl_r_lean
from recon.learners.paper.nt_r import nt_r
from recon.learners.paper.trace import TracedLearner
from recon.learners.sieve import sieve
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import AnswerInterner, BatchOracle, ConnectedQueries, DistanceQueries, WeightQueries
from recon.run.checks import OracleChecks
from recon.run.cost import CostRange, LayerSurvey, Survey, range_by_distances, range_by_layers
from recon.run.interface import Interface
from recon.run.plan import Algorithm, Plan
from recon.run.stack import Stack
from recon.run.survey import survey_distances, survey_layers

CROSS_CHECKS = 3
"""The number of edges that were found, and of random pairs, that are put to each kind of query of a service."""
_ALL_THREE = "distance", "weight", "component"


def _of_the_paper(name: str, find_edges: Callable[[Task], Edges], needs: tuple[str, ...]) -> Algorithm:
    return Algorithm(name, partial(TracedLearner, find_edges), needs, takes=("bounds", "constants"))


class CompositeInterface(Interface):
    """The interface of the paper's three queries."""

    queries = AllowedQueries(_ALL_THREE, thresholds=True, name="composite")
    description = "the paper's three queries"
    algorithms = (
        Algorithm("sieve", partial(ExactLearner, sieve), _ALL_THREE, first_rows=1),
        _of_the_paper("lbl-r", lbl_r, _ALL_THREE),
        _of_the_paper("nt-r", nt_r, ("distance", "weight")),
        Algorithm("exhaustive", partial(ExactLearner, exhaustive), ("weight",)),
        _of_the_paper("lbl-r-lean", lbl_r_lean, _ALL_THREE),
    )
    seconds_per_query = 5e-6, 2e-4

    def checks(self, plan: Plan, stack: Stack, rng: np.random.Generator) -> OracleChecks:
        return _CompositeChecks(plan, stack, rng)

    def usual_survey(self, size: int) -> Survey:
        return Survey(size, LayerSurvey())

    def survey(
        self, probe: BatchOracle, oracle: Oracle, allowed: AllowedQueries, interner: AnswerInterner, seed: int
    ) -> Survey:
        """What a few queries show of the layers. Without `Bounds`, as of a service, no layer can be surveyed."""
        size = len(oracle.vertices)
        rng = np.random.default_rng(seed)
        bounds = oracle.bounds()
        return survey_layers(probe, size, bounds, rng) if bounds else survey_distances(probe, size, rng)

    def query_range(self, algorithm: str, allowed: AllowedQueries, survey: Survey) -> CostRange | None:
        if survey.layers:
            return range_by_layers(algorithm, survey, survey.layers, allowed.directed)
        return (survey.pairs, survey.pairs) if algorithm == "exhaustive" else range_by_distances(survey, ways=1)


class _CompositeChecks(OracleChecks):
    """Tests that the three kinds of query agree with each other and with the result."""

    def confirmed(self, edges: Edges, claim: Guarantee) -> Guarantee:
        """The recovered graph must give every answer that the oracle gave."""
        if not (self._allowed.is_whole or self._has_each_kind_shown_an_edge()):
            self._cross_examine(edges)
        self._require_same_answers(edges)
        if (bounds := self._plan.bounds) and self._oracle.bounds() is None:  # They were taken on trust.
            return replace(claim, max_weight=bounds.max_weight, min_weight=bounds.min_weight)
        return claim

    def _has_each_kind_shown_an_edge(self) -> bool:
        """Whether each kind of query has shown an edge. One that always answered "nothing" would agree with an empty
        graph."""
        kinds = self._stack.transcript.kinds_that_found()
        relied_on = set(self._plan.algorithm.needs) - set(self._plan.options.without)
        return len(kinds) >= 2 and relied_on <= kinds

    def _cross_examine(self, edges: Edges) -> None:
        """Put the same few pairs to each kind of query, so that one which is broken contradicts another."""
        size = len(self._oracle.vertices)
        if size < 2:
            return
        found = edges[self._rng.permutation(len(edges))[:CROSS_CHECKS]]
        random_us = self._rng.integers(size, size=CROSS_CHECKS)
        random_vs = (random_us + self._rng.integers(1, size, size=CROSS_CHECKS)) % size
        us, vs = np.r_[found.us, random_us], np.r_[found.vs, random_vs]
        targets, positions = np.unique(vs, return_inverse=True)
        connected = ConnectedQueries(us, targets, positions, positions + 1, 0.0)
        for batch in DistanceQueries(us, vs, 0.0), WeightQueries(us, vs, 0.0), connected:
            if batch.kind in self._allowed.kinds:
                self._stack.oracle.ask(batch)


COMPOSITE = CompositeInterface()


def takes_constants(algorithm: str) -> bool:
    """Whether the algorithm of this name is one of the paper's, which take `Constants` and `Bounds`."""
    return any(each.name == algorithm and "constants" in each.takes for each in COMPOSITE.algorithms)
