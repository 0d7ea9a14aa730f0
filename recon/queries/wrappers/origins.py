"""The limits `from` and `busiest`: each query must start at one of a few vertices, the origins."""

from collections.abc import Hashable, Sequence

import numpy as np

from recon.base.errors import UnsupportedQuery
from recon.graph.numeric.arrays import Floats, among
from recon.queries.protocol import Batch, BatchOracle


class NotAnOrigin(UnsupportedQuery):
    """A query starts at a vertex where the limits allow none."""

    def __init__(self, query: str) -> None:
        super().__init__(f"The learner asked {query}, but each query must start at one of the oracle's `origins`.")


class FromOrigins:
    """Refuses a query that starts anywhere else. It stands above the cache, which does not tell uv from vu."""

    def __init__(self, inner: BatchOracle, origins: Sequence[int], names: Sequence[Hashable]) -> None:
        self._inner = inner
        self._origins = np.sort(origins)
        self._names = names

    def ask(self, batch: Batch) -> Floats:
        is_allowed = among(batch.us, self._origins)
        if not is_allowed.all():
            raise NotAnOrigin(batch.spelled(int(is_allowed.argmin()), self._names))
        return self._inner.ask(batch)
