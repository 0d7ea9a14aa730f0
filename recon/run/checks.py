"""The base of the tests, by a few counted queries, of what a learner takes on trust of its oracle."""

from collections.abc import Callable

import numpy as np

from recon.base.errors import OracleError
from recon.graph.graph import Graph
from recon.graph.guarantee import Guarantee
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Learner, LearnerResult
from recon.oracles.memory import GraphOracle
from recon.run.plan import Plan
from recon.run.stack import Stack


class OracleChecks:
    """The tests of an oracle's answers. This base class tests nothing, and each interface has a subclass."""

    def __init__(self, plan: Plan, stack: Stack, rng: np.random.Generator) -> None:
        self._plan = plan
        self._allowed = plan.allowed
        self._oracle = plan.oracle
        self._stack = stack
        self._rng = rng
        self.resolution = plan.allowed.resolution or 0.0
        """How far an answer may be from the truth."""

    def learn(self, new_learner: Callable[[], Learner]) -> LearnerResult:
        """Run a learner. A subclass may first measure the oracle, explain a failure, or try again."""
        return new_learner().learn()

    def confirmed(self, edges: Edges, claim: Guarantee) -> Guarantee:
        """What is left of the learner's claim after the tests. They raise if the oracle proves to be of no use."""
        return claim

    def _require_same_answers(self, edges: Edges) -> None:
        """Raise unless the recovered graph gives every answer that the oracle gave."""
        if self._oracle.infallible:
            return
        names = self._oracle.vertices
        if fault := self._stack.transcript.contradiction(GraphOracle(Graph(names, edges)), names):
            causes = "The graph changed during the run, or the oracle is inconsistent."
            if self._allowed.thresholds:
                causes = f"{causes} Or the bounds given were too narrow."
            raise OracleError(f"{fault} {causes} Correct that and run again, with a new journal.")
