"""What a run by distances would return if its budget ended it here or there, all from one run.

Such a run returns only the edges that are certain by then, and those take work to tell. So they are told at a few
moments, and more closely around those at which a wanted number of true edges is reached.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from recon.base.errors import NoMetric, OracleError
from recon.learners.backbone import Backbone
from recon.model.graph import Graph
from recon.model.guarantee import DistanceTerms
from recon.model.tally import Tally, tally
from recon.numeric.arrays import Floats
from recon.numeric.edges import Edges
from recon.oracle.budget import BudgetReached
from recon.oracle.protocol import Batch
from recon.oracle.source import Source
from recon.oracle.stack import Stack, stacked

OUT_OF_BUDGET = "it reached its budget, which --budget sets"
_STEP = 1.02
"""Each moment that is kept comes this many times later than the one before."""
_KEPT = 24
"""So many are kept at a time, and then the last of them is told."""


class Holdings(NamedTuple):
    held: dict[int, int]
    """The true edges that some budgets give. The largest budget is all that the run asked."""
    end: Tally
    stopped: str | None
    """Why the run did not finish, if it did not."""


class _Moment(NamedTuple):
    queries: int
    learner: Backbone
    """As it stood when it asked the batch in which that budget would end."""


def by_distances(
    source: Source, truth: Graph, wanted: Sequence[int], seed: int, resolution: float | None, budget: int | None
) -> Holdings:
    """The run is that of `reconstruct` with these options. `wanted` are numbers of true edges."""
    with stacked(source, budget, rounding=resolution or 0.0) as stack:
        watcher = _Watcher(stack, truth, wanted)
        terms, rng = DistanceTerms(resolution=resolution or 0.0), np.random.default_rng(seed)
        watcher.learner = learner = Backbone(watcher, len(truth), rng, terms, truth.directed)
        try:
            found, stopped = learner.learn().edges, None
        except (BudgetReached, NoMetric, OracleError) as reason:
            found = learner.so_far(stack.transcript.distances(truth.directed))
            stopped = OUT_OF_BUDGET if isinstance(reason, BudgetReached) else "the answers fit no graph"
        end = tally(truth, found)
        watcher.tell(end.true)
    return Holdings(watcher.held | {len(stack.transcript): end.true}, end, stopped)


class _Watcher:
    """Stands between the learner and its oracle, and changes nothing that passes."""

    learner: Backbone

    def __init__(self, stack: Stack, truth: Graph, wanted: Sequence[int]) -> None:
        self._stack, self._truth, self._wanted = stack, truth, sorted(wanted)
        self._moments: list[_Moment] = []
        self._next = len(truth)  # Nothing is certain before the first row.
        self.held = {0: 0}

    def ask(self, batch: Batch) -> Floats:
        transcript = self._stack.transcript
        before = self.learner.frozen() if len(transcript) + len(batch.us) > self._next else None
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
            low, stride = bisect_left(self._moments, wanted, key=self._asked_by), 1
            while (high := low + stride - 1) < len(self._moments) and self._held_at(self._moments[high]) < wanted:
                low, stride = high + 1, 2 * stride
            first = bisect_left(self._moments, wanted, low, min(high, len(self._moments)), key=self._held_at)
            self._moments = self._moments[first:]
        self._moments = []

    def _answers(self, moment: _Moment) -> Edges:
        return self._stack.transcript.distances(self._truth.directed)[: moment.queries]

    def _asked_by(self, moment: _Moment) -> int:
        return tally(self._truth, self._answers(moment)).true

    def _held_at(self, moment: _Moment) -> int:
        if moment.queries not in self.held:
            found = moment.learner.frozen().so_far(self._answers(moment))
            self.held[moment.queries] = tally(self._truth, found).true
        return self.held[moment.queries]
