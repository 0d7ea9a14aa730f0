"""The part of a graph that the page draws."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse.csgraph import dijkstra

from recon.graph.arcs import Arcs
from recon.graph.differences import Arc
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.graph.verdict import Diff

MOST_VERTICES = 60_000
MOST_EDGES = 55_000
MOST_DIFFERENCES = 300
_NEIGHBORS_SHOWN = 2


@dataclass(frozen=True)
class Excerpt:
    graph: Graph
    """It includes what is missing, so that there is something to mark."""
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
    if len(marked) and found and len(found.missing) + len(found.extra) + len(found.changed) > MOST_DIFFERENCES:
        around = f"the surroundings of the first {MOST_DIFFERENCES} differences"
    coordinates = None if graph.coordinates is None else graph.coordinates[order[:count]]
    part = replace(graph.among(keys), coordinates=coordinates)
    return Excerpt(part, f"Shown are {part.size_in_words}, of {graph.size_in_words}: {around}.")


def surroundings(recovered: Graph, found: Diff) -> Graph:
    """The ends of the differences, each with a few of its neighbors. A hub's would bury them."""
    graph = _with_missing(recovered, found)
    number = {key: index for index, key in enumerate(graph.keys)}
    lone = {*found.missing_vertices, *found.extra_vertices}  # Their edges are folded, as in the list.
    missing, extra = ([edge for edge in edges if lone.isdisjoint(edge[:2])] for edges in (found.missing, found.extra))
    ends = _marked(replace(found, missing=missing, extra=extra))
    marked = np.array([number[key] for key in ends if key in number], np.int64)
    ways = graph.edges.adjacency(len(graph))
    _, entries = ways.first_entries(marked, _NEIGHBORS_SHOWN)
    return graph.among([graph.keys[vertex] for vertex in np.union1d(marked, ways.neighbors[entries]).tolist()])


def _with_missing(graph: Graph, found: Diff) -> Graph:
    keys = list(dict.fromkeys([*graph.keys, *found.missing_vertices]))
    graph = replace(graph, keys=keys, coordinates=graph.coordinates if len(keys) == len(graph) else None)
    if graph.arcs is None:
        return replace(graph, edges=Edges.union([graph.edges, Graph.from_triples(keys, found.missing).edges]))
    number = {key: index for index, key in enumerate(keys)}
    missing = (each for each in found.unaltered()[0] if isinstance(each, Arc))
    return graph.with_arcs(
        Arcs.of([*graph.arcs.rows(), *((number[u], number[v], name, weight) for u, v, name, weight in missing)])
    )


def _marked(found: Diff | None) -> list[Hashable]:
    if found is None:
        return []
    pairs = [edge[:2] for edge in (*found.missing, *found.extra, *found.changed)]
    lone = [(key,) for key in (*found.missing_vertices, *found.extra_vertices)]
    lone += [(each.vertex,) for each in found.relabelled]
    return [key for keys in [*pairs, *lone][:MOST_DIFFERENCES] for key in keys]


def _by_nearness(graph: Graph, marked: Ints) -> Ints:
    size = len(graph)
    if not size:
        return marked
    centers = marked if len(marked) else np.array([graph.edges.degrees(size).argmax()])
    hops = dijkstra(graph.edges.matrix(size), directed=False, indices=centers, unweighted=True, min_only=True)
    return np.lexsort([graph.edges.components(size), hops])
