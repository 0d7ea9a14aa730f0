"""Plays each of recon's outsiders against one interface, in memory."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from recon.audit.holdings import holdings
from recon.base.choices import GUESS
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.graph.tally import Tally, edges_of, tally
from recon.queries.interface import Interface
from recon.run.options import Options
from recon.run.plan import Unfit
from recon.run.planning import plan
from recon.run.running import run
from recon.sources.memory import GraphOracle

PERCENTS = (10, 50, 90, 99)
LEAST_PATIENCE = 200_000
PATIENCE = 2
PATIENCE_A_VERTEX = 50
"""A limit can keep an outsider asking for hours. Unless a budget says otherwise, it gets the most of these: so many
queries, so many times those that plain distances took, and so many for each vertex."""


class Attempt(NamedTuple):
    """One outsider with one seed. With a budget of `spent[i]` queries it returns `held[i]` true edges."""

    outsider: str | None
    """Its `--algorithm`, or None for the default."""
    spent: Ints
    held: Ints
    end: Tally
    by_type: dict[str, float]
    """The share of each type's arcs whose ends it holds in the end."""
    finished: bool

    def queries_for(self, edges: int) -> int | None:
        enough = self.spent[self.held >= edges]
        return int(enough[0]) if len(enough) else None


def edges_for(percent: int, graph: Graph) -> int:
    return -(-percent * graph.edge_count // 100)


def attempts(graph: Graph, interface: Interface, seed: int, budget: int | None, plain_cost: int = 0) -> list[Attempt]:
    """The exact learner's if it runs there, and then by distances the guess."""
    if budget is None and interface.limits:
        budget = max(LEAST_PATIENCE, PATIENCE * plain_cost, PATIENCE_A_VERTEX * len(graph))

    def options(algorithm: str | None) -> Options:
        return Options(algorithm or "sieve", interface.spec, graph.directed, seed, budget)

    if interface.name != "distances":
        return [_by_certain_answers(graph, options(None))]
    made = []
    for outsider in None, GUESS:
        with suppress(Unfit):
            made.append(_by_distances(graph, options(outsider), outsider))
    return made


def _by_certain_answers(graph: Graph, options: Options) -> Attempt:
    """With paths or the three queries, each edge is certain from the answer that shows it."""
    result = run(GraphOracle(graph), options)
    count = len(result.discoveries)
    spent = np.r_[0, result.discoveries, result.answers]
    held = np.r_[0 : count + 1, count]
    return Attempt(None, spent, held, Tally(count, 0), _by_type(graph, edges_of(result.recovered)), result.complete)


def _by_distances(graph: Graph, options: Options, outsider: str | None) -> Attempt:
    wanted = [edges_for(percent, graph) for percent in PERCENTS]
    held, found, finished = holdings(plan(GraphOracle(graph), options), graph, wanted)
    spent, counts = np.array(sorted(held.items())).T
    return Attempt(outsider, spent, counts, tally(graph, found), _by_type(graph, found), finished)


def _by_type(graph: Graph, found: Edges) -> dict[str, float]:
    if graph.arcs is None:
        return {}
    is_held = np.isin(graph.arcs.edges.pairs, found.pairs)
    types = np.array(graph.arcs.labels(), object)
    return {name: float(is_held[types == name].mean()) for name in graph.arcs.type_names}
