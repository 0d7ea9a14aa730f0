"""Drives any learner through the wrappers, from its start to what it found."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from recon.base.errors import NoMetric, TooHeavy
from recon.graph.numeric.edges import Edges
from recon.learners.core.constants import Constants
from recon.learners.core.learner import Learner, LearnerResult, Task
from recon.queries.wrappers.budget import BudgetReached
from recon.run.checks import OracleChecks
from recon.run.plan import Plan
from recon.run.stack import Stack


class Driver:
    def __init__(self, plan: Plan, stack: Stack) -> None:
        self._plan = plan
        self._stack = stack
        self._rng = np.random.default_rng(plan.options.seed)
        self._checks = OracleChecks(plan, stack, self._rng)
        self.learner: Learner | None = None

    def finish(self) -> LearnerResult:
        """Raises `BudgetReached` if that comes first."""
        try:
            return self._learned_graph()
        except TooHeavy:
            self._plan.oracle.check_unchanged()
            raise
        except NoMetric as evidence:
            self._plan.oracle.check_unchanged()
            raise self._checks.explained(evidence) from None

    def _learned_graph(self) -> LearnerResult:
        self._checks.measure()
        learned = None
        while learned is None:
            learned = self._attempt()
        if self._stack.relationship_fetcher:
            self._stack.relationship_fetcher.finish(learned.edges[:0] if learned.fault else learned.edges)
        self._plan.oracle.check_unchanged()
        if learned.guarantee is None:
            return learned
        return learned._replace(guarantee=self._checks.tested(learned.edges, learned.guarantee))

    def so_far(self) -> Edges:
        self._plan.oracle.check_unchanged()
        return self.learner.so_far() if self.learner else Edges.none(self._plan.allowed.follows_arcs)

    def _attempt(self) -> LearnerResult | None:
        """None if it must start again with a rougher resolution. The answers so far then cost nothing."""
        self.learner = self._plan.algorithm.start(self._task())
        try:
            return self.learner.learn()
        except (NoMetric, TooHeavy) as fault:
            if isinstance(fault, NoMetric) and self._checks.bear(fault):
                return None
            if self._plan.allowed.name == "distances":
                with suppress(BudgetReached):  # A broken premise looks like either fault, and is the likelier cause.
                    self._checks.test_distances(self.learner.task.distances(None))
            raise

    def _spent(self) -> int:
        paid = self._stack.paid.counts()
        return paid.distance + paid.weight + paid.component

    def _task(self) -> Task:
        plan = self._plan
        return Task(
            oracle=self._stack.oracle,
            names=plan.oracle.vertices,
            allowed=plan.allowed,
            seed=int(plan.options.seed),
            rng=self._rng,
            transcript=self._stack.transcript,
            spent=self._spent,
            interner=self._stack.interner,
            own={name: partial(self._stack.own.ask, name) for name in plan.own_queries},
            terms=replace(plan.options.distance_terms(), resolution=self._checks.resolution),
            constants=plan.options.constants or Constants(),
            bounds=plan.bounds,
            expected=plan.expected,
            coordinates=plan.coordinates,
        )
