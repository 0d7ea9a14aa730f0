"""Turns a `Graph` into a networkx graph, with its labels, properties and caveats as attributes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from recon.graph import attributes
from recon.graph.graph import Graph
from recon.graph.labels import spell_labels

if TYPE_CHECKING:
    import networkx as nx


def to_networkx(graph: Graph) -> "nx.Graph[Any]":
    """A `Graph` if undirected, a `DiGraph` if seen through directed distances, and otherwise a `MultiDiGraph`."""
    import networkx as nx  # It takes a fifth of a second, and the command line seldom needs it.

    has_types = graph.arcs is not None and not graph.arcs.from_distances
    made: nx.Graph[Any] = nx.MultiDiGraph() if has_types else nx.Graph()
    if graph.directed and not has_types:
        made = nx.DiGraph(distances_only=True)
    made.graph.update(_graph_attributes(graph))
    _add_nodes(made, graph)
    edges = zip(graph.rows(), _edge_attributes(graph), strict=True)
    if has_types:
        made.add_edges_from((u, v, more | {"weight": weight, "type": name}) for (u, v, name, weight), more in edges)
    else:
        made.add_edges_from((u, v, more | {"weight": weight}) for (u, v, _, weight), more in edges)
    return made


def _add_nodes(made: "nx.Graph[Any]", graph: Graph) -> None:
    made.add_nodes_from(graph.keys)
    if graph.properties:
        of_nodes = attributes.node_attributes(graph.properties, graph.database_record)
        made.add_nodes_from(zip(graph.keys, of_nodes, strict=True))
    if graph.labels is not None:
        labelled = zip(graph.keys, graph.labels, strict=True)
        made.add_nodes_from((key, {"labels": spell_labels(labels)}) for key, labels in labelled)
    if graph.coordinates is not None:
        points = zip(graph.keys, graph.coordinates.tolist(), strict=True)
        made.add_nodes_from((key, {"lon": lon, "lat": lat}) for key, (lon, lat) in points)


def _graph_attributes(graph: Graph) -> dict[str, Any]:
    """The graph's caveats and database record, as text and numbers, since GraphML takes no list."""
    caveats = graph.caveats
    fields = caveats.guarantee.as_dict() if caveats.guarantee else {}
    fields.pop("assumes", None)
    if caveats.left_out:
        fields["ignored"] = ",".join(caveats.ignored)
    if record := graph.database_record:
        fields[attributes.RECORD] = record.model_dump_json()
    if caveats.guessed:
        fields["guess"] = True
    if caveats.moving:
        fields["moving"] = True
    return fields


def _edge_attributes(graph: Graph) -> Iterable[dict[str, Any]]:
    """The attributes of each arc, or of the lightest edge of each pair."""
    properties = graph.properties
    if properties and graph.arcs is not None:
        return attributes.edge_attributes(properties, graph.arcs)
    if not properties or properties.selection or properties.edges is None:
        return [{}] * graph.edge_count
    heaviest_first = properties.edges[np.argsort(-properties.edges.edges.weights)]
    pairs = heaviest_first.edges.undirected().pairs.tolist()
    by_pair = dict(zip(pairs, attributes.edge_attributes(properties, heaviest_first), strict=True))
    return (by_pair[pair] for pair in graph.edges.pairs.tolist())
