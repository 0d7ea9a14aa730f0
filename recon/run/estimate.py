"""What a run is likely to cost, from a few counted queries."""

import math
import time
from dataclasses import replace

from recon.base.choices import GUESS
from recon.base.errors import InputError, UnsupportedQuery
from recon.base.records import Amount, Count, Range, Record
from recon.graph.numeric.arrays import Floats
from recon.graph.records import OriginDocument
from recon.oracles.base import Oracle
from recon.queries.protocol import Batch, BatchOracle
from recon.run.cost import CostRange, Survey
from recon.run.defaults import with_defaults
from recon.run.interfaces import interface_of
from recon.run.options import Options
from recon.run.planning import allowed_queries, oriented, plan
from recon.run.stack import stacked

_WARM_GAIN = 10
"""The factor by which an oracle may be faster in a run than in the probes, which run cold and in small batches."""
_START_SECONDS = 0.1
_OWN_SECONDS = {
    GUESS: (2e-5, 6e-4),
    "lbl-r": (5e-7, 2e-6),
    "nt-r": (5e-7, 2e-6),
    "exhaustive": (1e-7, 4e-7),
}
"""The least and the most that recon itself spends on a query, for the algorithms that differ from their interface."""


class Forecast(Record):
    """One algorithm's likely queries and time. `note` tells why there are no figures, if there are none."""

    queries: Range | None
    seconds: Range | None
    note: str


class Cost(Record):
    """The queries and the seconds that an estimate itself took."""

    queries: dict[str, Count]
    seconds: Amount


class Estimate(OriginDocument):
    """Each algorithm's likely queries and time, and what the estimate cost."""

    vertices: Count
    interface: str
    algorithms: dict[str, Forecast]
    cost: Cost


def estimate(oracle: Oracle, options: Options | None = None) -> Estimate:
    """Foretell what each algorithm would cost. That takes up to about a quarter of the sieve's queries, and is rougher
    for an oracle without `Bounds`, such as a service.

    Only an algorithm that `run` would accept is given a price.
    """
    started = time.perf_counter()
    options = with_defaults(oracle, options or Options())
    oracle = oriented(oracle, options)
    allowed = allowed_queries(oracle, options)
    interface = interface_of(allowed)
    if interface.seconds_per_query is None:
        raise InputError(f"Nothing foretells the cost on {allowed.name}. `recon exposure` measures it.")
    size = len(oracle.vertices)
    seed = int(options.seed)
    with stacked(oracle, interface.wrapped(oracle, allowed, seed), allowed, options, {}) as stack:
        lacks = {name: _lack(oracle, replace(options, algorithm=name)) for name in interface.priced_algorithms(allowed)}
        probe = _Probe(stack.oracle, oracle.least_batch)
        can_survey = size > 1 and not allowed.origins  # No probe may start elsewhere than at an origin.
        survey = interface.survey(probe, oracle, allowed, stack.interner, seed) if can_survey else Survey(size)
    usual_rate = probe.rates.get("weight" if survey.layers else allowed.kinds[0], 0.0)
    forecasts = {}
    for name, lack in lacks.items():
        queries = interface.query_range(name, allowed, survey) if size > 1 else (0, 0)
        if lack or not queries:
            forecasts[name] = Forecast(queries=None, seconds=None, note=lack or "needs a connected graph")
        else:
            rates = [usual_rate] if name == "exhaustive" else [usual_rate, *probe.rates.values()]
            forecasts[name] = _forecast(queries, _OWN_SECONDS.get(name) or interface.seconds_per_query, rates)
    return Estimate(
        vertices=size,
        interface=allowed.spec,
        algorithms=forecasts,
        cost=Cost(queries=stack.paid.counts().as_dict(), seconds=time.perf_counter() - started),
        selection=oracle.selection,
        reading=oracle.reading,
    )


def _lack(oracle: Oracle, options: Options) -> str:
    """Why the algorithm of these options cannot run, in a few words. It is empty if it can."""
    try:
        plan(oracle, options)
    except UnsupportedQuery as unsupported:
        return unsupported.lack
    return ""


def _forecast(queries: CostRange, own_seconds: CostRange, rates: list[float]) -> Forecast:
    """One algorithm's forecast. `rates` are the seconds that the oracle took per query, for each kind that is asked."""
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
        """The seconds per query, by kind."""

    def ask(self, batch: Batch) -> Floats:
        self._oracle.ask(batch[:1])  # This one bears the cost of planning the call and preparing the layer.
        started = time.perf_counter()
        answers = self._oracle.ask(batch)
        if batch.kind != "component":  # A survey asks too few of those to time them.
            self.rates[batch.kind] = (time.perf_counter() - started) / max(len(answers), self._least_batch)
        return answers
