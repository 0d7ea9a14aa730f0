"""Makes a `Graph` of a networkx graph."""

from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from recon.base.choices import ASPECTS
from recon.base.errors import InputError
from recon.base.wording import choose_among
from recon.graph.arcs import Arcs
from recon.graph.coordinates import among_attributes
from recon.graph.graph import Graph
from recon.graph.guarantee import Guarantee
from recon.graph.labels import read_labels
from recon.graph.records import GuaranteeRecord
from recon.graph.weights import weight_fault

if TYPE_CHECKING:
    import networkx as nx

Edge = tuple[Any, Any, dict[str, Any]]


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
    if directed and not graph.is_directed():
        rows += [(v, u, name, value) for u, v, name, value in rows if u != v]
    arcs = Arcs.of(rows)

    left_out = {aspect for aspect in ASPECTS if aspect in str(graph.graph.get("ignored"))}
    if not directed:
        left_out |= arcs.beyond_pairs(ordered=False) - (set() if graph.is_directed() else {"direction"})
        left_out |= {"loops"} if len(edges) < graph.number_of_edges() else set()
    elif graph.graph.get("distances_only") is True:
        arcs = Arcs(arcs.edges.simple())
    nodes = graph.nodes.values()
    return Graph(
        list(number),
        arcs.edges.undirected().simple(),
        arcs=arcs.sorted() if directed else None,
        guarantee=_guarantee_among(graph.graph | {"directed": directed}),
        guessed=graph.graph.get("guess") is True,
        left_out=frozenset(left_out),
        unused=_other_numbers(edges, weight),
        labels=read_labels([attributes.get("labels") for attributes in nodes]),
        coordinates=among_attributes(next(iter(nodes), ()), lambda name: (each.get(name) for each in nodes)),
    )


def as_graphs(graphs: Sequence["Graph | nx.Graph[Any]"], weight: str, *, directed: bool | None) -> list[Graph]:
    """One that lacks the attribute named, which another has, may have its weights in "weight", as recon's do."""

    def has(graph: Any, name: str) -> bool:
        return hasattr(graph, "is_multigraph") and any(name in data for _, _, data in graph.edges(data=True))

    some = weight != "weight" and any(has(graph, weight) for graph in graphs)
    names = ["weight" if some and not has(graph, weight) and has(graph, "weight") else weight for graph in graphs]
    return [as_graph(graph, name, directed=directed) for graph, name in zip(graphs, names, strict=True)]


def _weights(edges: list[Edge], name: str) -> list[Any]:
    """A type whose edges never have the attribute weighs 1."""
    weighted_types = {_type(data) for _, _, data in edges if data.get(name) is not None}
    if edges and not weighted_types and name != "weight":
        others = choose_among("weight=", str(name), {str(each) for _, _, data in edges for each in data})
        raise InputError(f"No edge has the attribute {name!r}. {others}")
    weights = [data.get(name) if _type(data) in weighted_types else 1.0 for _, _, data in edges]
    for (u, v, _), value in zip(edges, weights, strict=True):
        if fault := weight_fault(value):
            raise InputError(f"Edge {u!r}–{v!r} has {fault}. Correct its {name!r} attribute, or remove the edge.")
    return weights


def _other_numbers(edges: list[Edge], weight: str) -> tuple[str, ...]:
    others = ((name, value) for _, _, data in edges for name, value in data.items() if name not in (weight, "type"))
    return tuple(sorted({str(name) for name, value in others if type(value) is not bool and isinstance(value, Real)}))


def _type(attributes: dict[str, Any]) -> str | None:
    """pandas leaves NaN where there is none."""
    value = attributes.get("type")
    return None if value is None or value != value else str(value) or None


def _guarantee_among(attributes: dict[str, Any]) -> Guarantee | None:
    if attributes.get("guarantee") not in ("backbone", "sampled", "seen"):
        return None
    way_out = "Delete graph.graph['guarantee']."
    return GuaranteeRecord.parse(attributes | {"ignored": []}, "The graph's guarantee", way_out).through_distances()
