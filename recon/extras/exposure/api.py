"""The public function `exposure`."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from recon.extras.exposure.findings import Exposure
from recon.extras.exposure.period import Period, Rate
from recon.extras.exposure.playing import Audit
from recon.graph.graph import Graph
from recon.graph.networkx import as_graph
from recon.oracles.base import Query
from recon.run.interfaces import OWN, parse_interface
from recon.run.options import LearnerFunction

if TYPE_CHECKING:
    import networkx as nx


def exposure(
    graph: "nx.Graph[Any] | Graph",
    interfaces: Iterable[str] = (),
    *,
    positions: Mapping[Hashable, Sequence[float]] | None = None,
    outsiders: Sequence[str | LearnerFunction] = (),
    queries: Sequence[Query] = (),
    rate: str | None = None,
    days: float | None = None,
    allow: str | float | None = None,
    seeds: int = 3,
    budget: int | None = None,
    directed: bool = False,
) -> Exposure:
    """Measure after how many queries an outsider holds how much of your graph.

    A figure shows that a limit is too loose, and never that it is safe: another outsider may do better.

    Args:
        graph: A networkx graph, with its weights in "weight" and any types in "type".
        interfaces: Those to try beside paths, distances and composite, such as "distances:round=500,from=20".
        positions: The (lon, lat) of each vertex, which the outsiders then know. By default those that its nodes have.
        outsiders: Your own learners. Each plays beside recon's, on every interface that it can run on.
        queries: Your own, for those outsiders. They add the row "own".
        rate: What each account may ask, such as "1000/day".
        days: For so long. Each row then has the share that is `held` by then.
        allow: The share that may be, such as "10%" or 0.1. The result's `exceeds` tells whether more is.
        seeds: How many, from 0 on.
        budget: The most queries for each outsider. Under a limit there is a default.
        directed: Count arcs, and let paths and distances follow them.

    >>> import networkx as nx
    >>> rows = exposure(nx.path_graph(30), ["distances:cap=3"], seeds=1).as_dict()["rows"]
    >>> rows[-1]["interface"], rows[-1]["found"], rows[-1]["false"]
    ('distances:cap=3', [1.0], [0])
    """
    limit = None if rate is None else Rate.parse(rate)
    specs = asked_for([interfaces] if isinstance(interfaces, str) else interfaces, queries)
    found = Exposure(as_graph(graph, directed=directed).placed(positions), specs, limit, Period.of(limit, days, allow))
    learners = [outsiders] if isinstance(outsiders, str) or callable(outsiders) else outsiders
    audit = Audit(found, learners, queries, seeds, budget)
    for interface in audit.interfaces:
        audit.play(interface)
    return found


def asked_for(specs: Iterable[str], queries: Sequence[Query]) -> list[str]:
    """The rows that the user adds, spelled as the table spells them."""
    return [parse_interface(spec).spec for spec in specs] + [OWN.queries.name] * bool(queries)
