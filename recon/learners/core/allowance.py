"""Holds a run to 1.1 times all pairs, whatever the graph."""

import math
import sys
from collections.abc import Callable
from typing import Self

import numpy as np

from recon.graph.numeric.arrays import Floats
from recon.queries.protocol import Batch, BatchOracle, DistanceQueries, WeightQueries

OVERHEAD = 0.1


class AllowanceExhausted(Exception):
    """The allowance is used up, so every open pair is to be asked directly."""


class Allowance:
    """How many queries may be risked on anything but asking an open pair directly.

    The invariant: the queries asked, plus one for each pair still open, stay within the limit.

    Asking the weight of an open pair leaves that sum as it is. Every other query is paid from the room that is left,
    and every pair that it closes adds to the room again.
    """

    def __init__(self, inner: BatchOracle, pairs: int, count_open: Callable[[], int]) -> None:
        self._inner = inner
        self._count_open = count_open
        self._room = math.floor(OVERHEAD * pairs)
        self._limit = pairs + self._room
        self._asked = 0

    @classmethod
    def unlimited(cls, inner: BatchOracle) -> Self:
        """An allowance without a limit, for a learner whose every query settles a pair of its own, and so cannot exceed
        all pairs."""
        return cls(inner, sys.maxsize, lambda: 0)

    def ask(self, batch: Batch) -> Floats:
        count = int(np.count_nonzero(batch.us != batch.vs)) if isinstance(batch, DistanceQueries) else len(batch.us)
        if not isinstance(batch, WeightQueries):
            if not self.covers(count):
                raise AllowanceExhausted
            self._room -= count
        self._asked += count
        return self._inner.ask(batch)

    def covers(self, count: int) -> bool:
        """Whether the allowance covers this many queries. The open pairs are counted anew if need be."""
        if count > self._room:
            self._room = max(self._room, self._limit - self._asked - self._count_open())
        return count <= self._room

    def left(self) -> int:
        return self._room

    def earn(self, closed: int) -> None:
        """Report open pairs that will never be asked."""
        self._room += closed
