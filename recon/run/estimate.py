"""What a run is likely to cost, from a few counted queries."""

import math
import time
from dataclasses import replace

import numpy as np

from recon.base.choices import ALGORITHMS, GUESS
from recon.base.errors import InputError, UnsupportedQuery
from recon.base.records import Amount, Count, Range, Record
from recon.graph.numeric.arrays import Floats
from recon.graph.records import OriginDocument
from recon.oracles.base import Oracle
from recon.queries.allowed import NAMED, AllowedQueries
from recon.queries.protocol import Batch, BatchOracle
from recon.run.cost import CostRange, Survey, span
from recon.run.options import Options
from recon.run.planning import interface_of, oriented, plan
from recon.run.stack import stacked
from recon.run.survey import survey_distances, survey_layers, survey_paths

_WARM_GAIN = 10
"""The probes run cold and in small batches, so a source may be so many times faster in a run."""
_START_SECONDS = 0.1
_OWN_SECONDS = {
    "composite": (5e-6, 2e-4),
    "distances": (1e-5, 4e-4),
    "paths": (2e-5, 6e-4),
    GUESS: (2e-5, 6e-4),
    "lbl-r": (5e-7, 2e-6),
    "nt-r": (5e-7, 2e-6),
    "exhaustive": (1e-7, 4e-7),
}
"""The least and the most that recon itself spends on a query: by the algorithm, or else by its interface."""


class Forecast(Record):
    """`note` tells why there are no figures."""

    queries: Range | None
    seconds: Range | None
    note: str


class Cost(Record):
    queries: dict[str, Count]
    seconds: Amount


class Estimate(OriginDocument):
    """Each algorithm's likely queries and time, and what the estimate cost."""

    vertices: Count
    interface: str
    algorithms: dict[str, Forecast]
    cost: Cost


def estimate(oracle: Oracle, options: Options | None = None) -> Estimate:
    """It asks up to about a quarter of what the sieve will. Without Bounds, as of a service, it is rougher.

    Only an algorithm that `run` would accept is given a price.
    """
    started = time.perf_counter()
    options = options or Options()
    oracle = oriented(oracle, options)
    interface = interface_of(oracle, options)
    if interface.name not in NAMED:
        raise InputError(f"Nothing foretells the cost on {interface.name}. `recon exposure` measures it.")
    size = len(oracle.vertices)
    rng = np.random.default_rng(options.seed)
    with stacked(oracle, interface, options, {}) as stack:
        lacks = _lacks(oracle, interface, options)
        probe = _Probe(stack.oracle, oracle.least_batch)
        bounds = oracle.bounds() if interface.thresholds else None
        if size <= 1 or interface.origins:  # No probe may start elsewhere than at an origin.
            survey = Survey(size)
        elif interface.name == "paths":
            survey = survey_paths(probe, size, stack.interner, interface.directed, rng)
        else:
            survey = survey_layers(probe, size, bounds, rng) if bounds else survey_distances(probe, size, rng)
    usual_rate = probe.rates.get("weight" if bounds else interface.kinds[0], 0.0)
    forecasts = {}
    for name, lack in lacks.items():
        if lack or not (queries := span(name, interface, survey)):
            forecasts[name] = Forecast(queries=None, seconds=None, note=lack or "needs a connected graph")
        else:
            rates = [usual_rate] if name == "exhaustive" else [usual_rate, *probe.rates.values()]
            forecasts[name] = _forecast(queries, _OWN_SECONDS.get(name) or _OWN_SECONDS[interface.name], rates)
    return Estimate(
        vertices=size,
        interface=interface.spec,
        algorithms=forecasts,
        cost=Cost(queries=stack.paid.counts().as_dict(), seconds=time.perf_counter() - started),
        selection=oracle.selection,
        reading=oracle.reading,
    )


def _lacks(oracle: Oracle, interface: AllowedQueries, options: Options) -> dict[str, str]:
    """For each algorithm, why it cannot run, or nothing. Without thresholds, the paper's are not listed."""
    is_blurred = interface.name == "distances" and bool(interface.limits)
    lacks = {}
    for algorithm in ALGORITHMS if interface.thresholds else ("sieve", "exhaustive", *[GUESS] * is_blurred):
        try:
            plan(oracle, replace(options, algorithm=algorithm))
            lacks[algorithm] = ""
        except UnsupportedQuery as unsupported:
            lacks[algorithm] = unsupported.lack
    return lacks


def _forecast(queries: CostRange, own_seconds: CostRange, rates: list[float]) -> Forecast:
    """`rates` are the seconds that the source took for a query, of each kind that the learner asks."""
    fewest, most = queries
    quickest = fewest * (own_seconds[0] + min(rates) / _WARM_GAIN)
    slowest = most * (own_seconds[1] + max(rates)) + _START_SECONDS
    likely = Range(low=math.ceil(fewest), high=math.floor(most))
    return Forecast(queries=likely, seconds=Range(low=quickest, high=slowest), note="")


class _Probe:
    """An oracle that times what passes."""

    def __init__(self, oracle: BatchOracle, least_batch: int) -> None:
        self._oracle = oracle
        self._least_batch = least_batch
        self.rates: dict[str, float] = {}
        """Seconds a query, by kind."""

    def ask(self, batch: Batch) -> Floats:
        self._oracle.ask(batch[:1])  # This one bears the cost of planning the call and preparing the layer.
        started = time.perf_counter()
        answers = self._oracle.ask(batch)
        if batch.kind != "component":  # A survey asks too few of those to time them.
            self.rates[batch.kind] = (time.perf_counter() - started) / max(len(answers), self._least_batch)
        return answers
