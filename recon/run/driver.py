"""Drives any learner through the wrappers, from its start to what it found."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from recon.base.errors import NoMetric, TooHeavy
from recon.graph.numeric.edges import Edges
from recon.learners.core.constants import Constants
from recon.learners.core.learner import Finding, Learner, Task
from recon.queries.wrappers.budget import BudgetReached
from recon.run.plan import Plan
from recon.run.premises import Premises
from recon.run.stack import Stack


class Driver:
    def __init__(self, plan: Plan, stack: Stack) -> None:
        self._plan = plan
        self._stack = stack
        self._rng = np.random.default_rng(plan.options.seed)
        self._premises = Premises(plan, stack, self._rng)
        self.learner: Learner | None = None

    def finish(self) -> Finding:
        """Raises `BudgetReached` if that comes first."""
        try:
            return self._finding()
        except TooHeavy:
            self._plan.source.check_unchanged()
            raise
        except NoMetric as evidence:
            self._plan.source.check_unchanged()
            raise self._premises.explained(evidence) from None

    def _finding(self) -> Finding:
        self._premises.measure()
        finding = None
        while finding is None:
            finding = self._attempt()
        if self._stack.describer:
            self._stack.describer.finish(finding.edges[:0] if finding.fault else finding.edges)
        self._plan.source.check_unchanged()
        if finding.guarantee is None:
            return finding
        return finding._replace(guarantee=self._premises.tested(finding.edges, finding.guarantee))

    def so_far(self) -> Edges:
        self._plan.source.check_unchanged()
        return self.learner.so_far() if self.learner else Edges.none(self._plan.interface.follows_arcs)

    def _attempt(self) -> Finding | None:
        """None if it must start again with a rougher resolution. The answers so far then cost nothing."""
        self.learner = self._plan.algorithm.start(self._task())
        try:
            return self.learner.learn()
        except (NoMetric, TooHeavy) as fault:
            if isinstance(fault, NoMetric) and self._premises.bear(fault):
                return None
            if self._plan.interface.name == "distances":
                with suppress(BudgetReached):  # A broken premise looks like either fault, and is the likelier cause.
                    self._premises.test_distances(self.learner.task.distances(None))
            raise

    def _spent(self) -> int:
        paid = self._stack.paid.counts()
        return paid.distance + paid.weight + paid.component

    def _task(self) -> Task:
        plan = self._plan
        return Task(
            oracle=self._stack.oracle,
            names=plan.source.vertices,
            interface=plan.interface,
            seed=int(plan.options.seed),
            rng=self._rng,
            transcript=self._stack.transcript,
            spent=self._spent,
            catalog=self._stack.catalog,
            own={name: partial(self._stack.own.ask, name) for name in plan.own_queries},
            terms=replace(plan.options.distance_terms(), resolution=self._premises.resolution),
            constants=plan.options.constants or Constants(),
            bounds=plan.bounds,
            expected=plan.expected,
            coordinates=plan.coordinates,
        )
