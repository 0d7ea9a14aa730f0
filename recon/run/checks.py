"""What a learner takes on trust of its source, put to the test by a few counted queries."""

import logging
import math
from dataclasses import replace

import numpy as np

from recon.base.errors import NoMetric, OracleError
from recon.extras.distances import margins
from recon.extras.distances.learner import caps
from recon.graph.graph import Graph
from recon.graph.guarantee import SEEN, Guarantee
from recon.graph.numeric.edges import Edges
from recon.oracles.memory import GraphOracle
from recon.queries.protocol import TOLERANCE, ConnectedQueries, DistanceQueries, WeightQueries
from recon.run.options import is_own
from recon.run.plan import Plan
from recon.run.stack import Stack

CROSS_CHECKS = 3
"""So many edges that were found, and so many random pairs, are put to each kind of query of a service."""
BOTH_WAYS_SAMPLE = 200
"""If one edge in fifty is one-way, so many show one of them 98 times in 100."""
log = logging.getLogger("recon")


class OracleChecks:
    def __init__(self, plan: Plan, stack: Stack, rng: np.random.Generator) -> None:
        self._plan = plan
        self._allowed = plan.allowed
        self._oracle = plan.oracle
        self._stack = stack
        self._rng = rng
        self.resolution = plan.allowed.resolution or 0.0
        """How far an answer may be from the truth."""

    def measure(self) -> None:
        """Before the learner starts: the resolution is the user's word, or else the source's."""
        inspector, stack = self._oracle.inspector, self._stack
        if self._allowed.name == "paths" and self._allowed.resolution is None:
            self.resolution = inspector.path_resolution
        if self._allowed.name == "distances" and not self._plan.is_guess:
            self.resolution = inspector.resolution(stack.uncached, self._allowed.resolution)
            is_resumed = stack.journal and stack.journal.resumed
            if not (is_resumed or self._plan.expected is not None or is_own(self._plan.options.algorithm)):
                inspector.advise(stack.uncached, self.resolution)

    def bear(self, fault: NoMetric) -> bool:
        """Whether the distances are only rougher than they seemed. The resolution then rises."""
        if self._allowed.resolution is not None or not self.resolution < fault.excess < self._allowed.roughness:
            return False
        self.resolution = math.ceil(fault.excess)
        log.info("The distances are rougher than that, and are now taken to be within %g.", self.resolution)
        return True

    def tested(self, edges: Edges, claim: Guarantee) -> Guarantee:
        """What is left of the learner's claim. It raises if the source proves to be of no use."""
        if self._allowed.name == "distances":
            self.test_distances(edges)
            return claim
        if self._allowed.name == "paths":
            return self._tested_paths(edges, claim)
        self._test_three_queries(edges)
        if (bounds := self._plan.bounds) and self._oracle.bounds() is None:  # They were taken on trust.
            return replace(claim, max_weight=bounds.max_weight, min_weight=bounds.min_weight)
        return claim

    def _test_three_queries(self, edges: Edges) -> None:
        """The graph must give every answer. For that to mean much, several kinds of query, and all that the learner
        relies on, must each have shown something to be joined."""
        names, transcript = self._oracle.vertices, self._stack.transcript
        if not self._allowed.is_whole:
            kinds = transcript.kinds_that_found()
            if len(kinds) < 2 or set(self._plan.algorithm.needs) - set(self._plan.options.without) - kinds:
                self._cross_examine(edges)
        if not self._oracle.infallible and (fault := transcript.contradiction(GraphOracle(Graph(names, edges)), names)):
            raise OracleError(
                f"{fault} The graph changed during the run, the oracle is inconsistent, or the bounds given were too "
                "narrow. Correct that and run again, with a new journal."
            )

    def _cross_examine(self, edges: Edges) -> None:
        """Put the same few pairs to each kind of query, so that one which is broken contradicts another."""
        size = len(self._oracle.vertices)
        if size < 2:
            return
        some = edges[self._rng.permutation(len(edges))[:CROSS_CHECKS]]
        us = self._rng.integers(size, size=CROSS_CHECKS)
        vs = (us + self._rng.integers(1, size, size=CROSS_CHECKS)) % size
        us, vs = np.r_[some.us, us], np.r_[some.vs, vs]
        targets, places = np.unique(vs, return_inverse=True)
        for batch in (
            DistanceQueries(us, vs, 0.0),
            WeightQueries(us, vs, 0.0),
            ConnectedQueries(us, targets, places, places + 1, 0.0),
        ):
            if batch.kind in self._allowed.kinds:
                self._stack.oracle.ask(batch)

    def _tested_paths(self, edges: Edges, claim: Guarantee) -> Guarantee:
        transcript, size = self._stack.transcript, len(self._oracle.vertices)
        if claim != SEEN and (self._oracle.infallible or transcript.are_shortest(edges, size, self.resolution)):
            return claim
        if not self._allowed.origins:
            log.warning("Some paths were not the shortest, or not given, so nothing tells when all edges are found.")
        return replace(SEEN, resolution=self.resolution)

    def test_distances(self, edges: Edges) -> None:
        """A vertex must stay where it is, and without direction a distance must be the same both ways.

        A run that a journal answered whole has been through this.
        """
        journal = self._stack.journal
        if journal and not journal.new_answers:
            return
        self._oracle.inspector.check_vertices(self._stack.uncached)
        if self._allowed.directed or self._allowed.symmetric:
            return
        answers = self._stack.transcript.distances(directed=False)
        of_edges = np.flatnonzero(np.isin(answers.pairs, edges.pairs))
        ahead = answers[self._rng.permutation(of_edges)[:BOTH_WAYS_SAMPLE]]
        back = self._stack.uncached.ask(DistanceQueries(ahead.vs, ahead.us, 0.0))
        differs = ~np.isclose(back, ahead.weights, rtol=TOLERANCE, atol=0)
        skew = np.abs(np.subtract(back, ahead.weights, out=np.zeros(len(back)), where=differs))
        if skew.max(initial=0) > max(margins.BOTH_WAYS * self.resolution, self._allowed.roughness):
            at = skew.argmax()
            u, v = self._oracle.vertices[ahead.us[at]], self._oracle.vertices[ahead.vs[at]]
            raise OracleError(
                f"{u} to {v} is {ahead.weights[at]:.10g}, but {v} to {u} is {back[at]:.10g}, as with a one-way street. "
                "Pass --directed (directed=True). If the answers are only noisy, pass --resolution."
            )

    def explained(self, evidence: NoMetric) -> OracleError:
        """A cap is to blame if one of the distances is the highest answer, such as infinity or 999, where the others
        add up to a length between that and the next highest."""
        oracle = self._oracle
        answers = self._stack.transcript.distances(oracle.directed).weights
        beyond = answers.max(initial=0.0)
        cap = answers[answers < beyond].max(initial=0.0)
        lengths = [length for _, _, length in evidence.distances]
        others = [length for length in lengths if length != beyond]
        piles_up = (answers == beyond).sum() >= caps.TOO_MANY
        if cap and piles_up and beyond in lengths and (not others or cap < sum(others) < beyond):
            return evidence.blamed_on_cap(oracle.vertices, cap, beyond)
        return evidence.explained(oracle.vertices, oracle.directed, oracle.inspector.other_cause(evidence))
