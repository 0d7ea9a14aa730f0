"""How much of a graph each interface gives away: outsiders are played against it, in memory."""

from collections.abc import Iterable, Iterator
from numbers import Integral
from typing import TYPE_CHECKING, Any

from recon.audit.bending import bend
from recon.audit.findings import Exposure
from recon.audit.outsiders import attempts
from recon.audit.rows import Row
from recon.base import progress
from recon.base.errors import InputError
from recon.graph.graph import Graph
from recon.queries.interface import Interface, named
from recon.run.options import Options
from recon.run.planning import interface_of
from recon.sources.memory import GraphOracle

if TYPE_CHECKING:
    import networkx as nx

DEFAULT_ROWS = "paths", "distances", "composite"


def exposure(
    graph: "nx.Graph[Any] | Graph",
    interfaces: Iterable[str] = (),
    *,
    seeds: int = 3,
    budget: int | None = None,
    directed: bool = False,
) -> Exposure:
    """Measure after how many queries an outsider holds how much of your graph.

    A figure shows that a limit is too loose, and never that it is safe: another outsider may do better.

    Args:
        graph: A networkx graph, with its weights in "weight" and any types in "type".
        interfaces: Those to try beside paths, distances and composite, such as "distances:round=500,from=20".
        seeds: How many, from 0 on.
        budget: The most queries for each outsider. Under a limit there is a default.
        directed: Count arcs, and let paths and distances follow them.

    >>> import networkx as nx
    >>> rows = exposure(nx.path_graph(30), ["distances:cap=3"], seeds=1).as_dict()["rows"]
    >>> rows[-1]["interface"], rows[-1]["false"], rows[-1]["outsider"]["50"]
    ('distances:cap=3', [0], ['guess'])
    """
    whole = Graph.of(graph, directed=directed)
    return Exposure(whole, list(measure_rows(whole, chosen_interfaces(interfaces), seeds, budget)))


def chosen_interfaces(specs: Iterable[str]) -> list[Interface]:
    """The default rows, and then these, each once."""
    return list(dict.fromkeys(map(named, [*DEFAULT_ROWS, *([specs] if isinstance(specs, str) else specs)])))


def measure_rows(graph: Graph, interfaces: list[Interface], seeds: int, budget: int | None) -> Iterator[Row]:
    """Each row as it is finished. Whatever is wrong with the arguments is raised by this call already."""
    if not graph.edge_count:
        raise InputError(f"There is no edge in {graph.origin}, so nothing can be given away. Check the selection.")
    if not isinstance(seeds, Integral) or seeds < 1:
        raise InputError(f"seeds is {seeds!r}. It must be a whole number, 1 or more.")
    for interface in interfaces:
        interface_of(GraphOracle(graph), Options(interface=interface.spec, budget=budget))
    return _rows(graph, interfaces, seeds, budget)


def _rows(graph: Graph, interfaces: list[Interface], seeds: int, budget: int | None) -> Iterator[Row]:
    plain_costs = [0] * seeds
    for interface in interfaces:
        by_seed = []
        with progress.task(f"Playing outsiders on {interface.spec}", seeds) as advance, progress.quiet():
            for seed in range(seeds):
                by_seed.append(attempts(graph, interface, seed, budget, plain_costs[seed]))
                advance(1)
        if interface.spec == "distances":
            plain_costs = [int(exact.spent[-1]) for exact, _ in by_seed]
        yield Row(interface, by_seed, bend(graph, interface.limits))
