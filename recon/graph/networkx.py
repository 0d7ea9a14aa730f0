"""Makes a `Graph` of a networkx graph."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from recon.base.choices import ASPECTS
from recon.base.errors import InputError
from recon.base.wording import choose_among
from recon.graph import attributes
from recon.graph.arcs import Arcs
from recon.graph.caveats import Caveats
from recon.graph.coordinates import among_attributes
from recon.graph.data import DatabaseRecord, Properties
from recon.graph.graph import Graph
from recon.graph.guarantee import Guarantee
from recon.graph.labels import read_labels
from recon.graph.records import GuaranteeRecord
from recon.graph.weights import weight_fault

if TYPE_CHECKING:
    import networkx as nx

NetworkxEdge = tuple[Any, Any, dict[str, Any]]


def as_graph(graph: "Graph | nx.Graph[Any]", weight: str = "weight", *, directed: bool | None = None) -> Graph:
    """Take any networkx graph. With no weights at all, each is 1.

    It is directed if the graph is, unless `directed` says otherwise. An undirected edge is then an arc each way.
    """
    if isinstance(graph, Graph):
        return graph.oriented(directed)
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"Expected a networkx graph, not {type(graph).__name__}.")
    if directed is None:
        directed = graph.is_directed()
    number = {key: index for index, key in enumerate(graph)}
    edges = [edge for edge in graph.edges(data=True) if directed or edge[0] != edge[1]]
    weighed = zip(edges, _weights(edges, weight), strict=True)
    rows = [(number[u], number[v], _type(data), float(value)) for (u, v, data), value in weighed]
    record = _database_record(graph.graph)
    maps = [attributes.edge_properties(data, record, weight) for _, _, data in edges]
    if directed and not graph.is_directed():
        maps += [each for (u, v, _), each in zip(edges, maps, strict=True) if u != v]
        rows += [(v, u, name, value) for u, v, name, value in rows if u != v]
    arcs = Arcs.of(rows, maps if not record or record.edge_properties else None)

    left_out = {aspect for aspect in ASPECTS if aspect in str(graph.graph.get("ignored"))}
    if not directed:
        left_out |= arcs.beyond_pairs(ordered=False) - (set() if graph.is_directed() else {"direction"})
        left_out |= {"loops"} if len(edges) < graph.number_of_edges() else set()
    elif graph.graph.get("distances_only") is True:
        arcs = Arcs(arcs.edges.simple())
    nodes = graph.nodes.values()
    labels = read_labels([each.get("labels") for each in nodes])
    properties = Properties(
        [attributes.node_properties(each, record, has_labels=labels is not None) for each in nodes],
        record.selection if record else None,
        edges=None if directed else arcs,
        weight_attributes=dict.fromkeys([None, *arcs.type_names], weight),
    )
    caveats = Caveats(
        guarantee=_guarantee_among(graph.graph | {"directed": directed}),
        left_out=frozenset(left_out),
        guessed=graph.graph.get("guess") is True,
        moving=graph.graph.get("moving") is True,
    )
    return Graph(
        list(number),
        arcs.edges.undirected().simple(),
        arcs=arcs.sorted() if directed else None,
        caveats=caveats,
        labels=labels or ([[]] * len(nodes) if record else None),
        properties=properties if record or "properties" not in left_out else None,
        coordinates=among_attributes(next(iter(nodes), ()), lambda name: (each.get(name) for each in nodes)),
    )


def as_graphs(graphs: Sequence["Graph | nx.Graph[Any]"], weight: str, *, directed: bool | None) -> list[Graph]:
    """Several networkx graphs as `Graph`s.

    One that lacks the attribute named, which another has, may have its weights in "weight", as recon's do.
    """

    def has(graph: Any, name: str) -> bool:
        return hasattr(graph, "is_multigraph") and any(name in data for _, _, data in graph.edges(data=True))

    some = weight != "weight" and any(has(graph, weight) for graph in graphs)
    names = ["weight" if some and not has(graph, weight) and has(graph, "weight") else weight for graph in graphs]
    return [as_graph(graph, name, directed=directed) for graph, name in zip(graphs, names, strict=True)]


def _weights(edges: list[NetworkxEdge], name: str) -> list[Any]:
    """Each edge's weight. A type whose edges never have the attribute weighs 1."""
    weighted_types = {_type(data) for _, _, data in edges if data.get(name) is not None}
    if edges and not weighted_types and name != "weight":
        others = choose_among("weight=", str(name), {str(each) for _, _, data in edges for each in data})
        raise InputError(f"No edge has the attribute {name!r}. {others}")
    weights = [data.get(name) if _type(data) in weighted_types else 1.0 for _, _, data in edges]
    for (u, v, _), value in zip(edges, weights, strict=True):
        if fault := weight_fault(value):
            raise InputError(f"Edge {u!r}–{v!r} has {fault}. Correct its {name!r} attribute, or remove the edge.")
    return weights


def _database_record(of_graph: dict[str, Any]) -> DatabaseRecord | None:
    if not isinstance(text := of_graph.get(attributes.RECORD), str) or not text.startswith('{"format"'):
        return None
    return DatabaseRecord.parse(
        text, "The graph's record of its database", f"Delete graph.graph[{attributes.RECORD!r}]."
    )


def _type(data: dict[str, Any]) -> str | None:
    """An edge's type, if it has one. pandas leaves NaN where there is none."""
    value = data.get("type")
    return None if value is None or value != value else str(value) or None


def _guarantee_among(of_graph: dict[str, Any]) -> Guarantee | None:
    if of_graph.get("guarantee") not in ("backbone", "sampled", "seen"):
        return None
    way_out = "Delete graph.graph['guarantee']."
    return GuaranteeRecord.parse(of_graph | {"ignored": []}, "The graph's guarantee", way_out).through_distances()
