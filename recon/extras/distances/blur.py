"""The limits that change distances: noise, rounding and a cap."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from recon.base.errors import OracleError
from recon.graph.numeric.arrays import Bools, Floats, pair_keys, scrambled
from recon.queries.allowed import AllowedQueries
from recon.queries.limits import Limits
from recon.queries.protocol import TOLERANCE, Batch, BatchOracle, DistanceQueries


class BlurringWrapper:
    """Makes a graph answer as a guarded service would. Noise comes before rounding, and the cap last.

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


class DeployedLimits:
    """Refuses an answer that a service would not give under its declared limits. No answer shows missing noise."""

    def __init__(self, inner: BatchOracle, allowed: AllowedQueries, names: Sequence[Hashable]) -> None:
        self._inner = inner
        self._allowed = allowed
        self._names = names

    def ask(self, batch: Batch) -> Floats:
        answers = self._inner.ask(batch)
        cap = self._allowed.limits.cap
        step = self._allowed.limits.round
        lengths = np.where(np.isfinite(answers), answers, 0.0)
        if cap:
            self._refuse(lengths > cap * (1 + TOLERANCE), batch, answers, f"capped at {cap:g}")
        if step:
            is_multiple = np.isclose(
                lengths, np.round(lengths / step) * step, rtol=TOLERANCE, atol=self._allowed.length_step
            )
            self._refuse(~is_multiple & (lengths != cap), batch, answers, f"rounded to {step:g}")
        return answers

    def _refuse(self, is_wrong: Bools, batch: Batch, answers: Floats, limit: str) -> None:
        if is_wrong.any():
            first = int(is_wrong.argmax())
            raise OracleError(
                f"The oracle answered {answers[first]:.10g} to {batch.spelled(first, self._names)}, which is not "
                f"{limit}. recon applies no such limit to a service. Deploy it, correct --interface, or try it with "
                "`recon exposure`."
            )
