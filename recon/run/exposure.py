"""How much of a graph each interface gives away: an outsider is played against it, in memory."""

import logging
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from statistics import median_high
from typing import NamedTuple

import numpy as np

from recon.base import progress
from recon.base.errors import InputError
from recon.model.graph import Graph
from recon.model.tally import Tally
from recon.numeric.arrays import Floats, Ints
from recon.oracle.in_memory import GraphOracle
from recon.oracle.protocol import Distances
from recon.run.api import reconstruct
from recon.run.holdings import OUT_OF_BUDGET, by_distances

PERCENTS = (10, 50, 90, 99)
_PATIENCE, _LEAST_PATIENCE = 10, 200_000
"""Coarse rounding can keep the learner asking for hours. Unless a budget says otherwise, it gets this many times the
queries that it took without rounding, and at least so many."""
CAVEAT = "These are the figures of recon's own learners. An outsider may do better."


class Attempt(NamedTuple):
    """One seed's run. With a budget of `spent[i]` queries it returns `held[i]` true edges."""

    spent: Ints
    held: Ints
    end: Tally
    stopped: str | None

    def queries_for(self, edges: int) -> int | None:
        enough = self.spent[self.held >= edges]
        return int(enough[0]) if len(enough) else None


class Interface(NamedTuple):
    name: str
    round: float | None
    attempts: list[Attempt]


@dataclass(frozen=True)
class Exposure:
    graph: Graph
    interfaces: list[Interface]

    def queries(self, interface: Interface, percent: int) -> list[int | None]:
        """For each seed, those after which that share of the true edges was held, or None if it never was."""
        return [attempt.queries_for(_edges_for(percent, self.graph)) for attempt in interface.attempts]

    def table(self) -> list[list[str]]:
        """The medians over the seeds."""
        rows = [["interface", *(f"{percent}%" for percent in PERCENTS), "in the end", f"false {self.noun}s"]]
        for each in self.interfaces:
            queries = (median_high(math.inf if q is None else q for q in self.queries(each, p)) for p in PERCENTS)
            true, false = map(median_high, zip(*(attempt.end for attempt in each.attempts), strict=True))
            share = math.floor(1000 * true / self.graph.edge_count) / 10  # So that 100% means all.
            rows.append(
                [each.name, *("never" if q == math.inf else f"{q:,}" for q in queries), f"{share:g}%", f"{false:,}"]
            )
        return rows

    def notes(self) -> list[str]:
        seeds = len(self.interfaces[0].attempts)
        which = "for seed 0" if seeds == 1 else f"as the median over {seeds} seeds"
        notes = [f"A cell is the queries after which that share of the true {self.noun}s was held, {which}."]
        for each in self.interfaces:
            for attempt in [attempt for attempt in each.attempts if attempt.stopped][:1]:
                notes.append(
                    f"With {each.name}, a run stopped after {attempt.spent[-1]:,} queries, as {attempt.stopped}. "
                    "The row tells what was certain by then."
                )
        return [*notes, CAVEAT]

    @property
    def noun(self) -> str:
        return "arc" if self.graph.directed else "edge"


class _Rounded(GraphOracle):
    def __init__(self, graph: Graph, step: float) -> None:
        super().__init__(graph)
        self._step = step

    def _distances(self, batch: Distances) -> Floats:
        return np.round(super()._distances(batch) / self._step) * self._step


def check_rounds(rounds: Sequence[float]) -> None:
    for step in rounds:
        if not 0 < step < math.inf:
            raise InputError(f"--round is {step!r}. It must be above 0 and finite, in the unit of the weights.")


def exposure(graph: Graph, rounds: Sequence[float], seeds: int, budget: int | None) -> Exposure:
    check_rounds(rounds)
    if not graph.edge_count:
        raise InputError(f"There is no edge in {graph.origin}, so nothing can be given away. Check the selection.")
    steps = list(dict.fromkeys(rounds))
    interfaces = [Interface("three queries", None, []), Interface("distances", None, [])]
    interfaces += [Interface(f"distances rounded to {step:.15g}", step, []) for step in steps]
    with progress.task("Playing the outsider", len(interfaces) * seeds) as advance, _without_notices():
        for seed in range(seeds):
            for interface, attempt in zip(interfaces, _attempts(graph, steps, seed, budget), strict=True):
                interface.attempts.append(attempt)
                advance(1)
    return Exposure(graph, interfaces)


def _attempts(graph: Graph, steps: list[float], seed: int, budget: int | None) -> Iterator[Attempt]:
    yield _with_all_queries(graph, seed, budget)
    yield (plain := _with_distances(graph, None, seed, budget))
    patience = max(_PATIENCE * int(plain.spent[-1]), _LEAST_PATIENCE)
    for step in steps:
        yield _with_distances(graph, step, seed, patience if budget is None else budget)


def _with_all_queries(graph: Graph, seed: int, budget: int | None) -> Attempt:
    """Each edge is certain from the answer that shows it."""
    result = reconstruct(GraphOracle(graph), seed=seed, budget=budget, directed=graph.directed)
    count = len(result.discoveries)
    spent, held = np.r_[0, result.discoveries, result.answers], np.r_[0 : count + 1, count]
    return Attempt(spent, held, Tally(count, 0), None if result.complete else OUT_OF_BUDGET)


def _with_distances(graph: Graph, step: float | None, seed: int, budget: int | None) -> Attempt:
    source = (_Rounded(graph, step) if step else GraphOracle(graph)).oriented(graph.directed)
    wanted = [_edges_for(percent, graph) for percent in PERCENTS]
    held, end, stopped = by_distances(source, graph, wanted, seed, step and step / 2, budget)
    spent, counts = np.array(sorted(held.items())).T
    return Attempt(spent, counts, end, stopped)


def _edges_for(percent: int, graph: Graph) -> int:
    return -(-percent * graph.edge_count // 100)


@contextmanager
def _without_notices() -> Iterator[None]:
    """A run's advice is for one who pays for its queries."""
    log = logging.getLogger("recon")
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        yield
    finally:
        log.setLevel(level)
