"""What a run is likely to cost, from a few counted queries."""

import logging
import math
import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from recon.arrays import Floats, Ints
from recon.learners.paper.constants import log_log
from recon.oracle.counter import Counts
from recon.oracle.protocol import Batch, Bounds, Distances, Oracle, Reaches, Weights
from recon.oracle.source import Source
from recon.oracle.stack import stacked

# The sieve's cost for each edge lies in this range on most graphs. Its ends are a factor of almost 4 apart.
SIEVE_LOW, SIEVE_HIGH = 3.5, 13.9
_MOST_PAIRS, _PAIRS_A_LAYER, _MOST_LAYERS = 20_000, 24, 12
_PRIOR = 3
"""The bounds' guess at the mean degree weighs as much as this many random pairs for each vertex."""
_OWN_SECONDS = {"sieve": 4e-6, "lbl-r": 1e-6, "nt-r": 1e-6, "exhaustive": 2e-7}
"""What recon itself spends on a query."""
log = logging.getLogger("recon")


@dataclass(frozen=True)
class Forecast:
    algorithm: str
    queries: tuple[int, int] | None
    seconds: tuple[float, float] | None
    note: str = ""


@dataclass(frozen=True)
class Estimate:
    vertices: int
    forecasts: list[Forecast]
    cost: Counts
    seconds: float

    def as_dict(self) -> dict[str, Any]:
        def ends(pair: tuple[float, float] | None) -> dict[str, float] | None:
            return pair and {"low": pair[0], "high": pair[1]}

        return {
            "vertices": self.vertices,
            "algorithms": {
                each.algorithm: {"queries": ends(each.queries), "seconds": ends(each.seconds), "note": each.note}
                for each in self.forecasts
            },
            "cost": {"queries": self.cost.as_dict(), "seconds": self.seconds},
        }


def estimate(source: Source, seed: int = 0) -> Estimate:
    """For a source that supplies Bounds. It asks up to one query a vertex, and a few hundred more."""
    started, size, rng = time.perf_counter(), len(source.vertices), np.random.default_rng(seed)
    with stacked(source) as stack:
        bounds = source.bounds()
        assert bounds is not None
        probe = _Probe(stack.oracle, size, rng)
        ranges = _ranges(probe, bounds) if size > 1 else dict.fromkeys(_OWN_SECONDS, (0.0, 0.0))
    forecasts = []
    for algorithm, span in ranges.items():
        if span is None:
            forecasts.append(Forecast(algorithm, None, None, "needs a connected graph"))
            continue
        rates = [probe.rates.get("weight", 0.0), *([] if algorithm == "exhaustive" else probe.rates.values())]
        own = _OWN_SECONDS[algorithm]
        # The probes run cold and in small batches, so a run is often several times faster for each query.
        seconds = span[0] * (own / 2 + min(rates) / 10), span[1] * (2 * own + max(rates)) + 0.1
        forecasts.append(Forecast(algorithm, (math.ceil(span[0]), math.floor(span[1])), seconds))
    return Estimate(size, forecasts, stack.paid.counts(), time.perf_counter() - started)


def rough_cost(algorithm: str, size: int) -> int:
    """Asks nothing. On a connected graph, every algorithm but the sieve asks about all pairs or more."""
    pairs = size * (size - 1) // 2
    return {"sieve": min(pairs, 10 * size), "verify": min(pairs, 5 * size), "exhaustive": pairs}.get(
        algorithm, 3 * pairs
    )


def warn_if_slow(source: Source, algorithm: str, budget: int | None) -> None:
    size = len(source.vertices)
    queries = min(rough_cost(algorithm, size), math.inf if budget is None else budget)
    if algorithm != "sieve" and (hours := queries * source.seconds_a_query / 3600) >= 0.5:
        log.warning(
            "On %s vertices %s may ask %.0e queries, which would take hours (%.1f or more) and memory to match. "
            "--algorithm sieve is as exact, and likely to need about %.0e.",
            *(f"{size:,}", algorithm, queries, hours, rough_cost("sieve", size)),
        )


class _Probe:
    def __init__(self, oracle: Oracle, size: int, rng: np.random.Generator) -> None:
        self._oracle, self.size, self._rng = oracle, size, rng
        self.rates: dict[str, float] = {}
        """Seconds a query, by kind."""

    def mean_degree(self, prior: float) -> float:
        count = min(self.size, _MOST_PAIRS)
        hits = np.count_nonzero(self._timed(Weights.at(*self._pairs(count), 0.0)))
        return float((hits + _PRIOR * prior) / (count / (self.size - 1) + _PRIOR))

    def joined_share(self, threshold: float) -> float:
        """The share of pairs that a layer connects."""
        us, vs = self._pairs(_PAIRS_A_LAYER)
        places = np.arange(len(us))
        return float(self._oracle.ask(Reaches(us, vs, places, places + 1, threshold)).mean())

    def reaches_all_of_a_sample(self) -> bool:
        targets = 1 + self._rng.permutation(self.size - 1)[: min(self.size // 4 + 1, 1000)]
        return bool(np.isfinite(self._timed(Distances(np.zeros_like(targets), targets, 0.0))).all())

    def _pairs(self, count: int) -> tuple[Ints, Ints]:
        us = self._rng.integers(self.size, size=count)
        return us, (us + self._rng.integers(1, self.size, size=count)) % self.size

    def _timed(self, batch: Batch) -> Floats:
        self._oracle.ask(batch[:1])  # This one bears the cost of planning the call and preparing the layer.
        started = time.perf_counter()
        answers = self._oracle.ask(batch)
        self.rates[batch.kind] = (time.perf_counter() - started) / max(len(answers), 1000)
        return answers


def _ranges(probe: _Probe, bounds: Bounds) -> dict[str, tuple[float, float] | None]:
    size, degree = probe.size, max(1, bounds.max_degree)
    pairs = size * (size - 1) / 2
    # Knowing only that the mean degree lies between 1 and D, guess their geometric mean.
    edges = size * probe.mean_degree(prior=math.sqrt(degree)) / 2
    # Few queries can tell a hub's neighbors apart, so most pairs of them may have to be asked.
    high = min(max(SIEVE_HIGH * edges, 0.6 * degree**2), 1.15 * pairs + size)
    low = min(SIEVE_LOW * edges, high / 2)

    layers = math.floor(math.log2(bounds.max_weight) - math.log2(bounds.min_weight)) + 1
    stride = math.ceil(layers / _MOST_LAYERS)
    shares = [probe.joined_share(math.ldexp(bounds.min_weight, layer)) for layer in range(0, layers, stride)]
    # LBL-R asks a layer's distances until it has them all, or as many as its samples call for; and the weights once.
    a_layer = min(pairs, degree * size**1.5 * math.log(size) * log_log(size))
    lbl_r = a_layer * (stride * sum(shares) + shares[0]) + size * math.log2(size)
    connected = probe.reaches_all_of_a_sample() and shares[0] == 1
    return {
        "sieve": (low, high),
        "lbl-r": (lbl_r / 2, lbl_r * 2),
        "nt-r": (min(a_layer, pairs), 2 * pairs) if connected else None,
        "exhaustive": (pairs, pairs),
    }
