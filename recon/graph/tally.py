"""How much of a graph another one holds. Weights do not count, and an edge is true if its ends are joined."""

from typing import NamedTuple

import numpy as np

from recon.graph.graph import Graph
from recon.graph.numeric.edges import Edges


class Tally(NamedTuple):
    true: int
    false: int


def tally(truth: Graph, found: Edges) -> Tally:
    """`found` is numbered as `truth` is. Of parallel arcs, as many are true as the truth has."""
    true = edges_of(truth) if found.directed else truth.edges
    pairs, counts = zip(*(np.unique(edges.pairs, return_counts=True) for edges in (true, found)), strict=True)
    _, there, here = np.intersect1d(pairs[0], pairs[1], assume_unique=True, return_indices=True)
    shared = int(np.minimum(counts[0][there], counts[1][here]).sum())
    return Tally(shared, len(found) - shared)


def edges_of(graph: Graph) -> Edges:
    """Those that `edge_count` counts: the arcs of a directed graph."""
    return graph.edges if graph.arcs is None else graph.arcs.edges
