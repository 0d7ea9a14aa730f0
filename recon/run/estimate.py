"""What a run is likely to cost, from a few counted queries."""

import math
import time
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from recon.base.choices import ALGORITHMS, GUESS
from recon.graph.numeric.arrays import Floats
from recon.learners.paper.constants import log_log
from recon.learners.paper.lbl_r_lean import default_s
from recon.queries.interface import Interface
from recon.queries.protocol import Batch, Bounds, Catalog, Oracle, Paths, Reaches
from recon.queries.wrappers.counter import Counts
from recon.run.options import Options
from recon.run.plan import Unfit
from recon.run.planning import interface_of, oriented, plan
from recon.run.stack import stacked
from recon.run.survey import span_by_distances, survey
from recon.sources.source import Source

if TYPE_CHECKING:
    from recon.graph.records import Origin
    from recon.run.records import EstimateRecord

Span = tuple[float, float]
_MOST_LAYERS = 12
"""Of more layers, only every so many are probed."""
_MOST_PAIRS_A_LAYER = 24
_VERTICES_A_PAIR = 50
"""A layer is probed with two pairs, and one more for so many vertices."""
_LEAN_ROWS = 1.5
"""Lean LBL-R asks about so many times s rows in a layer, with its estimates of the cells."""
_PATHS_PROBED = 16
_PATHS_A_VERTEX_ON_A_MAP = 0.7, 12
_PATHS_A_VERTEX_IN_A_SMALL_WORLD = 3, 200
_ROWS_SAVED_BY_PATHS = 8
_GUESSING = 20
"""Under a limit, guessing takes up to so many times the queries of plain distances."""
_WARM_GAIN = 10
"""The probes run cold and in small batches, so a source may be so many times faster in a run."""
_START_SECONDS = 0.1


class _OwnTime(NamedTuple):
    """The seconds that recon itself spends on a query."""

    least: float
    most: float


_OWN_TIMES = {
    "sieve": _OwnTime(5e-6, 2e-4),
    "distances-only": _OwnTime(1e-5, 4e-4),
    "paths": _OwnTime(2e-5, 6e-4),
    GUESS: _OwnTime(2e-5, 6e-4),
    "lbl-r": _OwnTime(5e-7, 2e-6),
    "lbl-r-lean": _OwnTime(5e-6, 2e-4),
    "nt-r": _OwnTime(5e-7, 2e-6),
    "exhaustive": _OwnTime(1e-7, 4e-7),
}


@dataclass(frozen=True)
class Forecast:
    algorithm: str
    queries: tuple[int, int] | None
    seconds: Span | None
    note: str = ""
    """Why there are no figures."""


@dataclass(frozen=True)
class Estimate:
    vertices: int
    forecasts: list[Forecast]
    cost: Counts
    seconds: float

    def record(self, origin: "Origin") -> "EstimateRecord":
        from recon.run.records import Cost, EstimateRecord, ForecastRecord, Queries, Range

        algorithms = {
            each.algorithm: ForecastRecord(
                queries=Range.of(each.queries), seconds=Range.of(each.seconds), note=each.note
            )
            for each in self.forecasts
        }
        cost = Cost(queries=Queries(**self.cost.as_dict()), seconds=self.seconds)
        return EstimateRecord(vertices=self.vertices, algorithms=algorithms, cost=cost, **dict(origin))


def estimate(source: Source, options: Options | None = None) -> Estimate:
    """It asks up to about a quarter of what the sieve will. Without Bounds, as of a service, it is rougher.

    Only an algorithm that `run` would accept is given a price.
    """
    started = time.perf_counter()
    options = options or Options()
    source = oriented(source, options)
    interface = interface_of(source, options)
    with stacked(source, interface, seed=int(options.seed)) as stack:
        lacks = _lacks(source, interface, options)
        probe = _Probe(stack.oracle, source, np.random.default_rng(options.seed))
        bounds = source.bounds() if interface.thresholds else None
        if probe.size <= 1:
            spans: dict[str, Span] = dict.fromkeys(lacks, (0.0, 0.0))
        elif interface.origins:  # Nothing but their rows can be asked, and no probe may start elsewhere.
            rows = len(interface.origins) * probe.size
            spans = {GUESS: (rows / 2, rows), "paths": (rows / _ROWS_SAVED_BY_PATHS, rows)}
        elif interface.name == "paths":
            spans = {"paths": _span_by_paths(probe, stack.catalog, interface.directed)}
        else:
            spans = _spans(probe, bounds, source.directed) if bounds else _rough_spans(probe, interface)
    usual_rate = probe.rates.get("weight" if bounds else interface.kinds[0], 0.0)
    forecasts = []
    for name, lack in lacks.items():
        if lack or name not in spans:
            forecasts.append(Forecast(name, None, None, lack or "needs a connected graph"))
        else:
            rates = [usual_rate] if name == "exhaustive" else [usual_rate, *probe.rates.values()]
            forecasts.append(_forecast(name, spans[name], rates))
    return Estimate(probe.size, forecasts, stack.paid.counts(), time.perf_counter() - started)


def _lacks(source: Source, interface: Interface, options: Options) -> dict[str, str]:
    """For each learner, why it cannot run, or nothing. Without thresholds, only those that come to mind are listed."""
    is_blurred = interface.name == "distances" and bool(interface.limits)
    lacks = {}
    for algorithm in ALGORITHMS if interface.thresholds else ("sieve", "exhaustive", *[GUESS] * is_blurred):
        try:
            lacks[plan(source, replace(options, algorithm=algorithm)).learner.name] = ""
        except Unfit as unfit:
            lacks[algorithm] = unfit.lack
    return lacks


def _forecast(name: str, span: Span, rates: list[float]) -> Forecast:
    """`rates` are the seconds that the source took for a query, of each kind that the learner asks."""
    fewest, most = span
    quickest = fewest * (_OWN_TIMES[name].least + min(rates) / _WARM_GAIN)
    slowest = most * (_OWN_TIMES[name].most + max(rates)) + _START_SECONDS
    return Forecast(name, (math.ceil(fewest), math.floor(most)), (quickest, slowest))


class _Probe:
    """An oracle that times what passes."""

    def __init__(self, oracle: Oracle, source: Source, rng: np.random.Generator) -> None:
        self._oracle = oracle
        self._least_batch = source.least_batch
        self.size = len(source.vertices)
        self.rng = rng
        self.rates: dict[str, float] = {}
        """Seconds a query, by kind."""

    def ask(self, batch: Batch) -> Floats:
        self._oracle.ask(batch[:1])  # This one bears the cost of planning the call and preparing the layer.
        started = time.perf_counter()
        answers = self._oracle.ask(batch)
        self.rates[batch.kind] = (time.perf_counter() - started) / max(len(answers), self._least_batch)
        return answers

    def joined_share(self, threshold: float) -> float:
        """The share of pairs that a layer connects."""
        count = min(_MOST_PAIRS_A_LAYER, 2 + self.size // _VERTICES_A_PAIR)
        us = self.rng.integers(self.size, size=count)
        vs = (us + self.rng.integers(1, self.size, size=count)) % self.size
        positions = np.arange(count)
        return float(self._oracle.ask(Reaches(us, vs, positions, positions + 1, threshold)).mean())


def _span_by_paths(probe: _Probe, catalog: Catalog, directed: bool) -> Span:
    """A few paths tell a map from a small world, in which they have about log n edges at most."""
    size = probe.size
    us = probe.rng.integers(size, size=min(size, _PATHS_PROBED))
    vs = (us + probe.rng.integers(1, size, size=len(us))) % size
    batch = Paths(us, vs, catalog, directed)
    most_hops = np.bincount(batch.walks(probe.ask(batch)).owners).max(initial=0)
    low, high = _PATHS_A_VERTEX_ON_A_MAP if most_hops > 2 * math.log2(size) else _PATHS_A_VERTEX_IN_A_SMALL_WORLD
    pairs = size * (size - 1) / (1 if directed else 2)
    return min(low * size, pairs / 2), min(high * size, pairs)


def _rough_spans(probe: _Probe, interface: Interface) -> dict[str, Span]:
    sides = 2 if interface.follows_arcs else 1
    pairs = sides * probe.size * (probe.size - 1) / 2
    low, high = (min(sides * end, pairs) for end in span_by_distances(probe, probe.size, probe.rng))
    guessing = low, min(_GUESSING * high, pairs)
    return {"sieve": (low, high), "distances-only": (low, high), "exhaustive": (pairs, pairs), GUESS: guessing}


def _spans(probe: _Probe, bounds: Bounds, directed: bool) -> dict[str, Span]:
    size = probe.size
    pairs = size * (size - 1) / 2
    found = survey(probe, size, bounds, probe.rng)
    layers = math.floor(math.log2(bounds.max_weight) - math.log2(bounds.min_weight)) + 1
    stride = math.ceil(layers / _MOST_LAYERS)
    shares = [probe.joined_share(math.ldexp(bounds.min_weight, layer)) for layer in range(0, layers, stride)]
    components = size * math.log2(size)
    # LBL-R asks a layer's distances until it has them all, or as many as its samples call for; and the weights once.
    a_layer = min(pairs, max(1, bounds.max_degree) * size**1.5 * math.log(size) * log_log(size))
    lbl_r = a_layer * (stride * sum(shares) + shares[0]) + components
    # Lean LBL-R asks the centers' rows in each layer's largest component, and the pairs that those leave open.
    giants = [size * math.sqrt(share) for share in shares]
    rows = stride * sum(_LEAN_ROWS * giant * default_s(round(giant)) for giant in giants)
    lean = rows + components + found.open_pairs / 2
    spans = {
        "sieve": found.span(),
        "lbl-r": (lbl_r / 2, lbl_r * 2),
        "lbl-r-lean": (lean / 2, lean * 4),
        "exhaustive": (pairs, pairs),
    }
    if not found.strays and shares[0] == 1:
        spans["nt-r"] = min(a_layer, pairs), 2 * pairs
    if not directed:
        return spans
    # A query for each vertex and each edge, of which the survey may count half or twice too many.
    most = size + min(2 * found.edges + size, size * bounds.max_degree / 2)
    fewest = min(size + found.edges / 2, most)
    return {name: (low + fewest, high + most) for name, (low, high) in spans.items()}
