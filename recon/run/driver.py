"""Starts a plan's learner with its task, and has the oracle checked before and after."""

from dataclasses import replace
from functools import partial

import numpy as np

from recon.graph.numeric.edges import Edges
from recon.learners.core.constants import Constants
from recon.learners.core.learner import Learner, LearnerResult, Task
from recon.run.interfaces import interface_of
from recon.run.plan import Plan
from recon.run.stack import Stack


class Driver:
    """Runs the learner of one plan. After the budget has ended it, the edges so far can still be had."""

    def __init__(self, plan: Plan, stack: Stack) -> None:
        self._plan = plan
        self._stack = stack
        self._rng = np.random.default_rng(int(plan.options.seed))
        self._checks = interface_of(plan.allowed).checks(plan, stack, self._rng)
        self.learner: Learner | None = None
        """The learner, once it has started."""

    def finish(self) -> LearnerResult:
        """Learn the whole graph. Raises `BudgetReached` if the budget ends first."""
        learned = self._checks.learn(self._new_learner)
        if fetcher := self._stack.relationship_fetcher:
            fetcher.finish(learned.edges[:0] if learned.fault else learned.edges)
        self._plan.oracle.check_unchanged()
        if learned.guarantee is None:
            return learned
        return learned._replace(guarantee=self._checks.confirmed(learned.edges, learned.guarantee))

    def so_far(self) -> Edges:
        """The edges that the learner holds now."""
        self._plan.oracle.check_unchanged()
        return self.learner.so_far() if self.learner else Edges.none(self._plan.allowed.follows_arcs)

    def _new_learner(self) -> Learner:
        self.learner = self._plan.algorithm.start(self._task())
        return self.learner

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
            has_budget=plan.options.budget is not None,
            count_order=plan.oracle.count_order,
        )
