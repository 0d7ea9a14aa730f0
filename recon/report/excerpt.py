"""The part of a graph that the page draws."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse.csgraph import dijkstra

from recon.diff.change_list import some_of_each_kind
from recon.diff.changes import Arc, EdgeChange, NodeChange
from recon.diff.verdict import Diff
from recon.graph.arcs import Arcs
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges

MOST_VERTICES = 60_000
MOST_EDGES = 55_000
MOST_DIFFERENCES = 300
_NEIGHBORS_SHOWN = 2


@dataclass(frozen=True)
class Excerpt:
    """The part of a graph that is drawn, with a note if that is not all of it."""

    graph: Graph
    """The part to draw. It includes the edges that are missing, so that they can be highlighted."""
    note: str


def excerpt(recovered: Graph, found: Diff | None) -> Excerpt:
    """All of a graph, or of a huge one what is nearest to its differences, or else to its busiest vertex."""
    graph = _with_missing(recovered, found) if found else recovered
    number = {key: index for index, key in enumerate(graph.keys)}
    marked = np.array([number[key] for key in _marked(found) if key in number], np.int64)
    order = _by_nearness(graph, marked)
    # Take as many vertices as keep the edges between them within bounds.
    place = np.argsort(order)
    edges = graph.listed.edges
    joins = np.sort(np.maximum(place[edges.us], place[edges.vs]))
    count = min(len(graph), MOST_VERTICES, int(joins[MOST_EDGES]) if len(joins) > MOST_EDGES else len(graph))
    if count == len(graph):
        return Excerpt(graph, "The whole graph is shown.")
    keys = [graph.keys[vertex] for vertex in order[:count].tolist()]
    around = "the surroundings of the differences" if len(marked) else "a sample around the vertex of highest degree"
    if len(marked) and found and len(found.changes) > MOST_DIFFERENCES:
        around = f"the surroundings of {MOST_DIFFERENCES} of the differences"
    coordinates = None if graph.coordinates is None else graph.coordinates[order[:count]]
    part = replace(graph.among(keys), coordinates=coordinates)
    return Excerpt(part, f"Shown are {part.size_in_words}, of {graph.size_in_words}: {around}.")


def surroundings(recovered: Graph, found: Diff) -> Graph:
    """The ends of the differences, each with a few of its neighbors. A hub's would bury them."""
    graph = _with_missing(recovered, found)
    number = {key: index for index, key in enumerate(graph.keys)}
    marked = np.array([number[key] for key in _marked(found) if key in number], np.int64)
    ways = graph.edges.adjacency(len(graph))
    _, entries = ways.first_entries(marked, _NEIGHBORS_SHOWN)
    return graph.among([graph.keys[vertex] for vertex in np.union1d(marked, ways.neighbors[entries]).tolist()])


def _with_missing(graph: Graph, found: Diff) -> Graph:
    keys = list(dict.fromkeys([*graph.keys, *found.missing_vertices]))
    graph = replace(graph, keys=keys, coordinates=graph.coordinates if len(keys) == len(graph) else None)
    if graph.arcs is None:
        return replace(graph, edges=Edges.union([graph.edges, Graph.from_triples(keys, found.missing).edges]))
    number = {key: index for index, key in enumerate(keys)}
    gone = (each.before for each in found.edges_first_to_second if each.after is None)
    missing = (each for each in gone if isinstance(each, Arc))
    return graph.with_arcs(
        Arcs.of([*graph.arcs.rows(), *((number[u], number[v], name, weight) for u, v, name, weight in missing)])
    )


def _marked(found: Diff | None) -> list[Hashable]:
    """The vertices of the changes that the page lists."""
    listed = some_of_each_kind(found.changes, MOST_DIFFERENCES) if found else []
    ends = [end for each in listed if isinstance(each, EdgeChange) for end in each.edge[:2]]
    return ends + [each.vertex for each in listed if isinstance(each, NodeChange)]


def _by_nearness(graph: Graph, marked: Ints) -> Ints:
    size = len(graph)
    if not size:
        return marked
    centers = marked if len(marked) else np.array([graph.edges.degrees(size).argmax()])
    hops = dijkstra(graph.edges.matrix(size), directed=False, indices=centers, unweighted=True, min_only=True)
    return np.lexsort([graph.edges.components(size), hops])
