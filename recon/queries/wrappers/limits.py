"""The limits, so that a graph in a file or in Neo4j answers as a guarded service would."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from recon.base.errors import OracleError, UnsupportedQuery
from recon.graph.numeric.arrays import Floats, among, pair_keys, scrambled
from recon.queries.allowed import AllowedQueries
from recon.queries.limits import Limits
from recon.queries.protocol import TOLERANCE, Batch, BatchOracle, DistanceQueries


class Blurred:
    """Noise comes before rounding, and the cap last.

    A pair's noise follows from the pair and the seed, so asking again gains nothing, and no table is kept.
    """

    def __init__(self, inner: BatchOracle, limits: Limits, seed: int) -> None:
        self._inner = inner
        self._limits = limits
        self._salt = np.random.default_rng([seed, 1]).integers(1 << 64, dtype=np.uint64)

    def ask(self, batch: Batch) -> Floats:
        if not isinstance(batch, DistanceQueries):
            return self._inner.ask(batch)
        noise = self._limits.noise or 0.0
        step = self._limits.round or 0.0
        cap = self._limits.cap or np.inf
        horizon = (cap + step) / (1 - noise)  # Whatever blurs it, a longer distance comes out above the cap.
        lengths = self._inner.ask(replace(batch, horizon=horizon))
        if noise:
            bits = scrambled(pair_keys(batch.us, batch.vs, batch.directed).astype(np.uint64) + self._salt)
            lengths = lengths * (1 + noise * (bits / 2.0**63 - 1))
        if step:
            lengths = np.round(lengths / step) * step  # A half goes to the even multiple.
        return np.minimum(lengths, cap)


def require_deployed(allowed: AllowedQueries, batch: Batch, answers: Floats, names: Sequence[Hashable]) -> None:
    """For a service that is said to apply the limits itself. No single answer can show that noise is missing."""
    cap, step = allowed.limits.cap, allowed.limits.round
    lengths = np.where(np.isfinite(answers), answers, 0.0)
    faults = {f"capped at {cap or 0:g}": lengths > (cap or np.inf) * (1 + TOLERANCE)}
    if step:
        is_multiple = np.isclose(lengths, np.round(lengths / step) * step, rtol=TOLERANCE, atol=allowed.grain)
        faults[f"rounded to {step:g}"] = ~is_multiple & (lengths != cap)
    for limit, is_wrong in faults.items():
        if is_wrong.any():
            at = int(is_wrong.argmax())
            raise OracleError(
                f"The oracle answered {answers[at]:.10g} to {batch.spelled(at, names)}, which is not {limit}. recon "
                "applies no such limit to a service. Deploy it, correct --interface, or try it with `recon exposure`."
            )


class NotAnOrigin(UnsupportedQuery):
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
