"""Holds a run to its budget, and its batches to a size."""

import sys

import numpy as np

from recon.base.progress import ProgressCallback
from recon.graph.numeric.arrays import Floats, slices
from recon.queries.protocol import Batch, BatchOracle


class BudgetReached(Exception):
    """Unwinds the learner when the budget cannot pay for its next query."""


class Budget:
    """Answers the first `limit` queries, and NaN from then on.

    It does not raise, so that the wrappers above can keep the part of a batch that was paid for.
    """

    def __init__(self, inner: BatchOracle, limit: int | None, advance: ProgressCallback) -> None:
        self._inner = inner
        self._limit = limit
        self._advance = advance
        self._spent = 0

    def left(self) -> int:
        return sys.maxsize if self._limit is None else self._limit - self._spent

    def spend_one(self) -> None:
        """Pay for one query that travels in no batch."""
        if not self.left():
            raise BudgetReached
        self._spent += 1
        self._advance(1)

    def ask(self, batch: Batch) -> Floats:
        answers = np.full(len(batch.us), np.nan)
        allowed = min(len(answers), self.left())
        if allowed:
            answers[:allowed] = self._inner.ask(batch[:allowed])
            self._spent += allowed
            self._advance(allowed)
        return answers


class BatchSplitter:
    """Cuts batches to `size`, and ends the run at the first query that the budget left unanswered."""

    def __init__(self, inner: BatchOracle, size: int) -> None:
        self._inner = inner
        self._size = size

    def ask(self, batch: Batch) -> Floats:
        answers = np.empty(len(batch.us))
        for piece in slices(len(answers), self._size):
            answers[piece] = self._inner.ask(batch[piece])
            if np.isnan(answers[piece]).any():
                raise BudgetReached
        return answers
