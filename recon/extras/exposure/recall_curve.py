"""What a run would return if its budget ended it here or there, all from one run.

The edges that such a run returns take work to tell. So they are told at a few
moments, and more closely around those at which a wanted number of true edges is reached.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from recon.base.choices import ALGORITHMS
from recon.base.errors import OracleError
from recon.extras.tally import Tally, tally
from recon.graph.graph import Graph
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Learner
from recon.queries.wrappers.budget import BudgetReached
from recon.run.driver import Driver
from recon.run.interfaces import interface_of
from recon.run.plan import Plan
from recon.run.stack import Stack

STEP = 1.02
"""The ratio between one budget that is tried and the one before."""
_KEPT = 24
"""The number of snapshots that are kept at a time, after which the last of them is scored."""


class RecallCurve:
    """The true edges that an outsider holds, against the queries that it has asked."""

    def __init__(self, truth: Graph) -> None:
        self._truth = truth
        self.held = {0: 0}
        """The true edges that some budgets give."""
        self.best = Edges.none(truth.directed)
        """The claims that held the most."""
        self.set_aside: dict[int, Tally] = {}
        """The budgets that give claims of which over half are false."""
        self.finished = True
        """Whether the outsider finished within the budget."""

    def credit(self, queries: int, found: Edges) -> None:
        """Claims count only if at least half of them are true."""
        true, false = tally(self._truth, found)
        counts = 2 * false <= len(found)
        if not counts:
            self.set_aside[queries] = Tally(true, false)
        elif true >= max(self.held.values()):
            self.best = found
        self.held[queries] = true if counts else 0


def recall_curve(plan: Plan, truth: Graph, wanted: Sequence[int], at: int = 0) -> RecallCurve:
    """Play an outsider, and score it as its budget grows.

    `wanted` are numbers of true edges. The budget `at` is told whatever it gives.
    """
    found = RecallCurve(truth)
    with interface_of(plan.allowed).stacked(plan) as stack:
        driver = Driver(plan, stack)
        watcher = _Watcher(driver, stack, found, wanted, at)
        try:
            edges = driver.finish().edges
        except BudgetReached:
            edges, found.finished = driver.so_far(), False
        except OracleError:
            if plan.algorithm.name not in ALGORITHMS:
                raise
            edges = driver.so_far()  # The answers have defeated an exact learner.
        watcher.close(edges)
    return found


class _Snapshot(NamedTuple):
    queries: int
    learner: Learner
    """The learner as it stood when it asked the batch in which that budget would end."""


class _Watcher:
    """Takes snapshots of an outsider as it runs, and scores them."""

    def __init__(self, driver: Driver, stack: Stack, found: RecallCurve, wanted: Sequence[int], at: int) -> None:
        self._driver = driver
        self._transcript = stack.transcript
        self._transcript.on_asking = self._keep_snapshots
        self._found = found
        self._wanted = sorted(wanted)
        self._at = at
        self._query_indexes: list[_Snapshot] = []
        self._next = 0
        self._told: set[int] = set()

    def close(self, edges: Edges) -> None:
        """The run has ended with these."""
        self._tell_kept()
        self._found.credit(len(self._transcript), edges)

    def _keep_snapshots(self, count: int) -> None:
        """Keep a snapshot for each budget that falls among the next `count` queries."""
        end = len(self._transcript) + count
        if len(self._query_indexes) >= _KEPT:
            self._tell_kept()
        if self._driver.learner is None or self._next >= end:
            return
        learner = self._driver.learner.frozen()
        while self._next < end:
            self._query_indexes.append(_Snapshot(self._next, learner))
            following = max(self._next + 1, math.ceil(STEP * self._next))
            self._next = self._at if self._next < self._at < following else following

    def _tell_kept(self) -> None:
        """Tell the last, and find the first at which each wanted number is held.

        Claims that grow too false hold the most just before they are set aside, so that moment is found too.
        """
        query_indexes = [
            query_index for query_index in self._query_indexes if query_index.queries < len(self._transcript)
        ]
        self._query_indexes = []
        telling = {
            at
            for at, query_index in enumerate(query_indexes)
            if query_index.queries in (0, self._at) or query_index is query_indexes[-1]
        }
        if query_indexes and self._is_set_aside(query_indexes[-1]):
            telling.add(max(0, bisect_left(query_indexes, True, key=self._is_set_aside) - 1))
        for at in sorted(telling):
            held = self._held_at(query_indexes[at])
            while self._wanted and self._wanted[0] <= held:
                bisect_left(query_indexes, self._wanted.pop(0), hi=at, key=self._held_at)

    def _is_set_aside(self, query_index: _Snapshot) -> bool:
        return not self._held_at(query_index) and query_index.queries in self._found.set_aside

    def _held_at(self, query_index: _Snapshot) -> int:
        if query_index.queries not in self._told:
            self._told.add(query_index.queries)
            self._found.credit(query_index.queries, query_index.learner.frozen().so_far(query_index.queries))
        return self._found.held[query_index.queries]
