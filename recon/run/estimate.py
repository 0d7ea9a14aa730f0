"""What a run is likely to cost, from a few counted queries."""

import logging
import math
import time
from dataclasses import dataclass

import numpy as np

from recon.base.choices import ALGORITHMS
from recon.learners.paper.constants import log_log
from recon.numeric.arrays import Floats, Ints
from recon.oracle.counter import Counts
from recon.oracle.protocol import Batch, Bounds, Oracle, Reaches
from recon.oracle.source import Source
from recon.oracle.stack import stacked
from recon.run.survey import span_by_distances, survey

_PAIRS_A_LAYER, _MOST_LAYERS = 24, 12
_OWN_SECONDS = {"sieve": 1e-5, "distances-only": 2e-5, "lbl-r": 1e-6, "nt-r": 1e-6, "exhaustive": 2e-7}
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


def estimate(source: Source, seed: int = 0, distances_only: bool = False) -> Estimate:
    """It asks up to about a quarter of what the sieve will. Without Bounds, as of a service, it is rougher."""
    started, size, rng = time.perf_counter(), len(source.vertices), np.random.default_rng(seed)
    plain = distances_only or source.distances_only
    with stacked(source) as stack:
        probe = _Probe(stack.oracle, size, rng, source.least_batch)
        bounds = None if plain else source.bounds()
        ranges: dict[str, tuple[float, float] | None]
        if size <= 1:
            ranges = dict.fromkeys(["distances-only"] if plain else ALGORITHMS, (0.0, 0.0))
        else:
            ranges = _ranges(probe, bounds, source.directed) if bounds else _rough_ranges(probe, plain, source.directed)
    forecasts = []
    for algorithm, span in ranges.items():
        if span is None:
            forecasts.append(Forecast(algorithm, None, None, "needs a connected graph" if bounds else "needs Bounds"))
            continue
        rates = [
            probe.rates.get("weight" if bounds else "distance", 0.0),
            *([] if algorithm == "exhaustive" else probe.rates.values()),
        ]
        own = _OWN_SECONDS[algorithm]
        # The probes run cold and in small batches, so a run is often several times faster for each query.
        seconds = (
            span[0] * (own / 2 + min(rates) / 10),
            span[1] * ((20 if algorithm in ("sieve", "distances-only") else 2) * own + max(rates)) + 0.1,
        )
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


def warn_if_futile(size: int, budget: int | None, rows: int) -> None:
    """So many `rows` are paid for before the learner looks for edges."""
    if budget is not None and budget < (least := min(rows * size, size * (size - 1) // 20)):
        log.warning(
            "A budget of %s will find hardly any edge among %s vertices, as the first %s queries or more go into "
            "placing them. `recon estimate` tells what a whole run costs.",
            *(f"{count:,}" for count in (budget, size, least)),
        )


class _Probe:
    def __init__(self, oracle: Oracle, size: int, rng: np.random.Generator, least: int) -> None:
        """A batch of fewer than `least` queries is taken to cost as much time as one of so many."""
        self._oracle, self.size, self.rng, self._least = oracle, size, rng, least
        self.rates: dict[str, float] = {}
        """Seconds a query, by kind."""

    def ask(self, batch: Batch) -> Floats:
        self._oracle.ask(batch[:1])  # This one bears the cost of planning the call and preparing the layer.
        started = time.perf_counter()
        answers = self._oracle.ask(batch)
        self.rates[batch.kind] = (time.perf_counter() - started) / max(len(answers), self._least)
        return answers

    def joined_share(self, threshold: float) -> float:
        """The share of pairs that a layer connects."""
        us, vs = self._pairs(min(_PAIRS_A_LAYER, 2 + self.size // 50))
        positions = np.arange(len(us))
        return float(self._oracle.ask(Reaches(us, vs, positions, positions + 1, threshold)).mean())

    def _pairs(self, count: int) -> tuple[Ints, Ints]:
        us = self.rng.integers(self.size, size=count)
        return us, (us + self.rng.integers(1, self.size, size=count)) % self.size


def _rough_ranges(probe: _Probe, plain: bool, directed: bool) -> dict[str, tuple[float, float] | None]:
    ways = 2 if plain and directed else 1
    pairs = ways * probe.size * (probe.size - 1) / 2
    low, high = (min(ways * end, pairs) for end in span_by_distances(probe, probe.size, probe.rng))
    if plain:
        return {"distances-only": (low, high), "exhaustive": (pairs, pairs)}
    return {"sieve": (low, high), "lbl-r": None, "nt-r": None, "exhaustive": (pairs, pairs)}


def _ranges(probe: _Probe, bounds: Bounds, directed: bool) -> dict[str, tuple[float, float] | None]:
    size, degree = probe.size, max(1, bounds.max_degree)
    pairs = size * (size - 1) / 2
    found = survey(probe, size, bounds, probe.rng)
    layers = math.floor(math.log2(bounds.max_weight) - math.log2(bounds.min_weight)) + 1
    stride = math.ceil(layers / _MOST_LAYERS)
    shares = [probe.joined_share(math.ldexp(bounds.min_weight, layer)) for layer in range(0, layers, stride)]
    # LBL-R asks a layer's distances until it has them all, or as many as its samples call for; and the weights once.
    a_layer = min(pairs, degree * size**1.5 * math.log(size) * log_log(size))
    lbl_r = a_layer * (stride * sum(shares) + shares[0]) + size * math.log2(size)
    connected = not found.strays and shares[0] == 1
    ranges = {
        "sieve": found.span(),
        "lbl-r": (lbl_r / 2, lbl_r * 2),
        "nt-r": (min(a_layer, pairs), 2 * pairs) if connected else None,
        "exhaustive": (pairs, pairs),
    }
    if not directed:
        return ranges
    # A query for each vertex and each edge, of which the survey may count half or twice too many.
    fewest, most = size + found.edges / 2, size + min(2 * found.edges + size, size * bounds.max_degree / 2)
    return {name: span and (span[0] + min(fewest, most), span[1] + most) for name, span in ranges.items()}
