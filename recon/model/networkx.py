"""To and from networkx, which takes a fifth of a second to import and which the command line seldom needs."""

from dataclasses import replace
from typing import Any

import networkx as nx

from recon.base.errors import InputError
from recon.base.wording import choose_among
from recon.model.arcs import Arcs
from recon.model.graph import Graph, weight_fault
from recon.model.guarantee import Guarantee


def from_networkx(graph: "nx.Graph[Any]", weight: str, directed: bool) -> Graph:
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"Expected a networkx graph, not {type(graph).__name__}.")
    edges = [edge for edge in graph.edges(data=True) if directed or edge[0] != edge[1]]
    weights, keys = _weights(edges, weight), list(graph)
    if not directed:
        plain = Graph.from_triples(keys, ((u, v, value) for (u, v, _), value in zip(edges, weights, strict=True)))
        richer = graph.is_directed() or graph.is_multigraph() or len(edges) < graph.number_of_edges()
        flattened = richer or any("type" in data for _, _, data in edges)
        return replace(plain, guarantee=_guarantee_among(graph.graph), flattened=flattened)
    number = {key: index for index, key in enumerate(keys)}
    rows = [
        (number[u], number[v], _type(data.get("type")), float(value))
        for (u, v, data), value in zip(edges, weights, strict=True)
    ]
    arcs = Arcs.of(rows if graph.is_directed() else rows + [(v, u, name, w) for u, v, name, w in rows if u != v])
    if graph.graph.get("distances_only") is True:
        arcs = Arcs(arcs.edges.simple())
    return replace(Graph.from_arcs(keys, arcs), guarantee=_guarantee_among(graph.graph | {"directed": True}))


def to_networkx(graph: Graph) -> "nx.Graph[Any]":
    typed = graph.arcs is not None and not graph.arcs.from_distances
    made: nx.Graph[Any] = (
        nx.MultiDiGraph() if typed else nx.DiGraph(distances_only=True) if graph.directed else nx.Graph()
    )
    fields = graph.guarantee.as_dict() if graph.guarantee else {}
    made.graph.update({name: value for name, value in fields.items() if name != "assumes"})  # GraphML takes no list.
    made.add_nodes_from(graph.keys)
    if graph.coordinates is not None:
        points = zip(graph.keys, graph.coordinates.tolist(), strict=True)
        made.add_nodes_from((key, {"lon": lon, "lat": lat}) for key, (lon, lat) in points)
    if typed:
        made.add_edges_from((u, v, {"weight": weight, "type": name}) for u, v, name, weight in graph.rows())
    else:
        made.add_weighted_edges_from((u, v, weight) for u, v, _, weight in graph.rows())
    return made


def _weights(edges: list[tuple[Any, Any, dict[str, Any]]], name: str) -> list[Any]:
    weights = [data.get(name) for _, _, data in edges]
    if all(value is None for value in weights):
        if edges and name != "weight":
            others = choose_among("weight=", str(name), {str(each) for _, _, data in edges for each in data})
            raise InputError(f"No edge has the attribute {name!r}. {others}")
        return [1.0] * len(edges)
    for (u, v, _), value in zip(edges, weights, strict=True):
        if fault := weight_fault(value):
            raise InputError(f"Edge {u!r}–{v!r} has {fault}. Correct its {name!r} attribute, or remove the edge.")
    return weights


def _type(value: object) -> str | None:
    """pandas leaves NaN where there is none."""
    return None if value is None or value != value else str(value) or None


def _guarantee_among(attributes: dict[str, Any]) -> Guarantee | None:
    if attributes.get("guarantee") not in ("backbone", "sampled"):
        return None
    from recon.model.records import GuaranteeRecord

    way_out = "Delete graph.graph['guarantee']."
    return GuaranteeRecord.parse(attributes, "The graph's guarantee", way_out).through_distances()
