"""What a run by distances would return if its budget ended it here or there, all from one run.

The edges that such a run returns take work to tell. So they are told at a few
moments, and more closely around those at which a wanted number of true edges is reached.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from recon.base.errors import OracleError
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Floats
from recon.graph.numeric.edges import Edges
from recon.graph.tally import tally
from recon.learners.core.learner import Learner
from recon.queries.protocol import Batch
from recon.queries.wrappers.budget import BudgetReached
from recon.run.driver import Driver
from recon.run.plan import Plan
from recon.run.stack import Stack

_STEP = 1.02
"""Each moment that is kept comes this many times later than the one before."""
_KEPT = 24
"""So many are kept at a time, and then the last of them is told."""


class Holdings(NamedTuple):
    held: dict[int, int]
    """The true edges that some budgets give. The largest budget is all that the run asked."""
    found: Edges
    """What it returns in the end. Of a guess that does not count by then, it is the best that did."""
    finished: bool
    """False if the budget ended it."""


class _Moment(NamedTuple):
    queries: int
    learner: Learner
    """As it stood when it asked the batch in which that budget would end."""


def holdings(plan: Plan, truth: Graph, wanted: Sequence[int]) -> Holdings:
    """Of the plan of a run by distances. `wanted` are numbers of true edges."""
    with plan.stacked() as stack:
        watcher = _Watcher(plan, stack, truth, wanted)
        finished = True
        try:
            found = watcher.driver.finish().edges
        except (BudgetReached, OracleError) as reason:
            found = watcher.driver.so_far()
            finished = not isinstance(reason, BudgetReached)  # An exact learner that the answers defeat cannot go on.
        true = watcher.credit(found)
        watcher.tell(true)
    return Holdings(watcher.held | {len(stack.transcript): true}, found if true else watcher.best, finished)


class _Watcher:
    """Stands between the learner and its oracle, and changes nothing that passes."""

    def __init__(self, plan: Plan, stack: Stack, truth: Graph, wanted: Sequence[int]) -> None:
        self._stack = stack
        self._truth = truth
        self._wanted = sorted(wanted)
        self._moments: list[_Moment] = []
        self._next = len(truth)  # Nothing is certain before the first row.
        self._holds_only_asked = not plan.interface.origins
        self.held = {0: 0}
        self.best = Edges.none(truth.directed)
        self._is_guess = plan.is_guess
        self.driver = Driver(plan, stack, self)

    def credit(self, found: Edges) -> int:
        """The true edges. A guess counts only while at least half of those that it claims are true."""
        true, false = tally(self._truth, found)
        if self._is_guess and false > true:
            return 0
        if true > max(self.held.values()):
            self.best = found
        return true

    def ask(self, batch: Batch) -> Floats:
        transcript = self._stack.transcript
        learner = self.driver.learner
        before = learner.frozen() if learner and len(transcript) + len(batch.us) > self._next else None
        try:
            return self._stack.oracle.ask(batch)
        finally:
            while before and self._next < len(transcript):
                self._moments.append(_Moment(self._next, before))
                self._next = math.ceil(_STEP * self._next)
                if len(self._moments) == _KEPT:
                    self.tell(self._held_at(self._moments[-1]))

    def tell(self, latest: int) -> None:
        """Among the moments kept, find the first at which each number up to the `latest` is held."""
        while self._wanted and self._wanted[0] <= latest:
            wanted = self._wanted.pop(0)
            # It comes once so many edges were asked, and mostly soon after.
            low = bisect_left(self._moments, wanted, key=self._asked_by) if self._holds_only_asked else 0
            stride = 1
            while (high := low + stride - 1) < len(self._moments) and self._held_at(self._moments[high]) < wanted:
                low = high + 1
                stride *= 2
            first = bisect_left(self._moments, wanted, low, min(high, len(self._moments)), key=self._held_at)
            self._moments = self._moments[first:]
        self._moments = []

    def _asked_by(self, moment: _Moment) -> int:
        return tally(self._truth, moment.learner.task.distances(moment.queries)).true

    def _held_at(self, moment: _Moment) -> int:
        if moment.queries not in self.held:
            found = moment.learner.frozen().so_far(moment.queries)
            self.held[moment.queries] = self.credit(found)
        return self.held[moment.queries]
