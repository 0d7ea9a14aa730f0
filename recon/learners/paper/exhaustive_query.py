"""EXHAUSTIVE-QUERY: a weight query for every pair."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from recon.numeric.arrays import Ints, slices, spans
from recon.numeric.edges import Edges
from recon.oracle.protocol import Oracle, Weights

BATCH = 1 << 20


def exhaustive_query(oracle: Oracle, cells: Iterable[Ints], threshold: float) -> Edges:
    """The edges of a layer that lie within any of `cells`, for k(k-1)/2 queries a cell of k vertices."""
    return Edges.union(ask_edges(oracle, Weights.at(us, vs, threshold)) for us, vs in pairs_within(cells))


def exhaustive_query_overlapping(oracle: Oracle, cells: Sequence[Ints], threshold: float) -> Edges:
    """The same edges for the same count of queries asked, in less time where the cells share many pairs."""
    vertices = np.unique(np.concatenate(cells))
    member = np.zeros((len(vertices), len(cells)), np.float32)
    for number, cell in enumerate(cells):
        member[np.searchsorted(vertices, cell), number] = 1
    found = []
    for some in slices(len(vertices), max(1, BATCH // len(vertices))):
        shared = np.triu(member[some] @ member.T, some.start + 1)
        us, vs = np.nonzero(shared)
        repeats = int(shared.sum(dtype=np.float64)) - len(us)
        found.append(ask_edges(oracle, Weights.at(vertices[some][us], vertices[vs], threshold, repeats)))
    return Edges.union(found)


def ask_edges(oracle: Oracle, batch: Weights) -> Edges:
    """The pairs of a batch that turn out to be edges."""
    weights = oracle.ask(batch)
    return Edges(batch.us, batch.vs, weights)[weights > 0]


def pairs_within(cells: Iterable[Ints]) -> Iterator[tuple[Ints, Ints]]:
    """Every pair of every cell, in pieces of about `BATCH`: small cells share a piece, and a large one fills many."""
    us, vs, waiting = [], [], 0
    for cell in cells:
        for rows in slices(len(cell), max(1, BATCH // max(1, len(cell)))):
            firsts = np.arange(rows.start, rows.stop)
            row, seconds = spans(firsts + 1, np.full(len(firsts), len(cell)))
            us.append(cell[firsts[row]])
            vs.append(cell[seconds])
            waiting += len(row)
            if waiting >= BATCH // 2:
                yield np.concatenate(us), np.concatenate(vs)
                us, vs, waiting = [], [], 0
    if waiting:
        yield np.concatenate(us), np.concatenate(vs)
