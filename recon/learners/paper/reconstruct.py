"""RECONSTRUCT (the paper's Algorithm 6): attempts under a query limit."""

import math
from collections.abc import Callable
from typing import TypeVar

from recon.graph.numeric.arrays import Floats, Ints
from recon.learners.core.constants import log_log
from recon.learners.paper import trace
from recon.queries.protocol import Batch, BatchOracle

Found = TypeVar("Found")
ReconstructSub = Callable[[BatchOracle, Ints, float], Found]
"""RECONSTRUCT-SUB. It takes the oracle, a component and the threshold."""


def reconstruct(
    oracle: BatchOracle, component: Ints, threshold: float, attempt: ReconstructSub[Found], limit: float
) -> Found:
    """Make the attempt, starting afresh whenever it would ask more than `limit` queries.

    The paper fixes Q up to a constant. One that is too small would restart for ever, so each restart doubles it.
    """
    while True:
        try:
            return attempt(_QueryLimiter(oracle, limit), component, threshold)
        except _LimitReached:
            trace.note_restart()
            limit *= 2


def query_limit(size: int, degree_term: float, factor: float) -> float:
    """Q, where `degree_term` is D³ for LBL-R."""
    return max(1.0, factor * degree_term * math.pow(size, 1.5) * max(1.0, math.log(size)) ** 2 * log_log(size))


class _LimitReached(Exception):
    """An attempt has used up its queries."""


class _QueryLimiter:
    """A wrapper that ends an attempt at its limit of queries."""

    def __init__(self, inner: BatchOracle, limit: float) -> None:
        self._inner = inner
        self._left = limit

    def ask(self, batch: Batch) -> Floats:
        self._left -= len(batch.us) + batch.repeats
        if self._left < 0:
            raise _LimitReached
        return self._inner.ask(batch)
