"""Tests by a few counted queries whether an oracle's distances are those of a graph on the given vertices."""

import logging
import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from recon.base.errors import OracleError
from recon.extras.distances import margins
from recon.extras.distances.errors import NoMetric, TooHeavy
from recon.extras.distances.inspector import inspector_of
from recon.extras.distances.learner import caps
from recon.graph.guarantee import Guarantee
from recon.graph.numeric.edges import TOLERANCE, Edges
from recon.learners.core.learner import Learner, LearnerResult
from recon.queries.protocol import DistanceQueries
from recon.queries.wrappers.budget import BudgetReached
from recon.run.checks import OracleChecks
from recon.run.options import is_own

BOTH_WAYS_SAMPLE = 200
"""The number of edges that are asked the other way too. If one in fifty is one-way, that shows 98 times in 100."""
log = logging.getLogger("recon")


class DistanceChecks(OracleChecks):
    """Tests that the oracle's distances are a metric, and measures their resolution."""

    def learn(self, new_learner: Callable[[], Learner]) -> LearnerResult:
        """Run the learner.

        If the distances prove rougher than they seemed, the learner starts again. Its answers are then free.
        """
        try:
            self._measure_resolution()
            learned = None
            while learned is None:
                learned = self._attempt(new_learner())
            return learned
        except TooHeavy:
            self._oracle.check_unchanged()
            raise
        except NoMetric as evidence:
            self._oracle.check_unchanged()
            raise self._explained(evidence) from None

    def confirmed(self, edges: Edges, claim: Guarantee) -> Guarantee:
        self._test_vertices_and_symmetry(edges)
        return claim

    def _measure_resolution(self) -> None:
        """The resolution is the user's word, or else what the oracle's inspector finds."""
        if self._plan.is_guess:
            return
        inspector = inspector_of(self._oracle)
        stack = self._stack
        self.resolution = inspector.resolution(stack.uncached, self._allowed.resolution)
        is_resumed = stack.journal and stack.journal.resumed
        if not (is_resumed or self._plan.expected is not None or is_own(self._plan.options.algorithm)):
            inspector.advise(stack.uncached, self.resolution)

    def _attempt(self, learner: Learner) -> LearnerResult | None:
        """The learner's result, or None if it must start again with a rougher resolution."""
        try:
            return learner.learn()
        except (NoMetric, TooHeavy) as fault:
            if isinstance(fault, NoMetric) and self._is_only_rough(fault):
                self.resolution = math.ceil(fault.excess)
                log.info("The distances are rougher than that, and are now taken to be within %g.", self.resolution)
                return None
            with suppress(BudgetReached):  # A one-way street looks like either fault, and is the likelier cause.
                self._test_vertices_and_symmetry(learner.task.distances(None))
            raise

    def _is_only_rough(self, fault: NoMetric) -> bool:
        return self._allowed.resolution is None and self.resolution < fault.excess < self._allowed.roughness

    def _test_vertices_and_symmetry(self, edges: Edges) -> None:
        """A vertex must stay where it is, and without direction a distance must be the same both ways.

        A run that a journal answered whole has been through this.
        """
        journal = self._stack.journal
        if journal and not journal.new_answers:
            return
        inspector_of(self._oracle).check_vertices(self._stack.uncached)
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

    def _explained(self, evidence: NoMetric) -> OracleError:
        """The error for distances that no graph has.

        A cap is to blame if one of them is the highest answer, such as infinity or 999, and the others add up to a
        length between that and the next highest.
        """
        oracle = self._oracle
        answers = self._stack.transcript.distances(oracle.directed).weights
        beyond = answers.max(initial=0.0)
        cap = answers[answers < beyond].max(initial=0.0)
        lengths = [length for _, _, length in evidence.distances]
        others = [length for length in lengths if length != beyond]
        piles_up = (answers == beyond).sum() >= caps.TOO_MANY
        if cap and piles_up and beyond in lengths and (not others or cap < sum(others) < beyond):
            return evidence.blamed_on_cap(oracle.vertices, cap, beyond)
        return evidence.explained(oracle.vertices, oracle.directed, inspector_of(oracle).other_cause(evidence))
