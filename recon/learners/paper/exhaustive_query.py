"""EXHAUSTIVE-QUERY: a weight query for every pair."""

from collections.abc import Sequence

import numpy as np

from recon.graph.numeric.arrays import Ints, slices
from recon.graph.numeric.edges import Edges
from recon.learners.core.brute_force import BATCH, ask_edges, pairs_alike
from recon.learners.core.learner import Task
from recon.queries.protocol import BatchOracle, WeightQueries


def exhaustive(task: Task) -> Edges:
    """Brute force: every pair of the graph."""
    return exhaustive_query(task.oracle, [np.arange(task.size)], 0.0)


def exhaustive_query(oracle: BatchOracle, cells: Sequence[Ints], threshold: float) -> Edges:
    """The edges of a layer that lie within any of `cells`, for k(k-1)/2 queries a cell of k vertices."""
    members = np.concatenate([np.zeros(0, np.int64), *cells])
    labels = np.repeat(np.arange(len(cells)), [len(cell) for cell in cells])
    return Edges.union(ask_edges(oracle, WeightQueries(us, vs, threshold)) for us, vs in pairs_alike(members, labels))


def exhaustive_query_overlapping(oracle: BatchOracle, cells: Sequence[Ints], threshold: float) -> Edges:
    """`exhaustive_query` of each cell: the same edges for the same count of queries asked, in less time where the cells
    share many pairs."""
    vertices = np.unique(np.concatenate(cells))
    member = np.zeros((len(vertices), len(cells)), np.float32)
    for number, cell in enumerate(cells):
        member[np.searchsorted(vertices, cell), number] = 1
    found = []
    for some in slices(len(vertices), max(1, BATCH // len(vertices))):
        shared = np.triu(member[some] @ member.T, some.start + 1)
        us, vs = np.nonzero(shared)
        repeats = int(shared.sum(dtype=np.float64)) - len(us)
        found.append(ask_edges(oracle, WeightQueries(vertices[some][us], vertices[vs], threshold, repeats)))
    return Edges.union(found)
