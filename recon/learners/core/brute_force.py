"""Every pair of a set of vertices, and the weight queries that tell which are edges."""

from collections.abc import Iterable, Iterator

import numpy as np

from recon.graph.numeric.arrays import Ints, groups, runs, slices, spans
from recon.graph.numeric.edges import Edges
from recon.queries.protocol import Oracle, Weights

BATCH = 1 << 20


def ask_edges(oracle: Oracle, batch: Weights) -> Edges:
    """The pairs of a batch that turn out to be edges."""
    weights = oracle.ask(batch)
    return Edges(batch.us, batch.vs, weights)[weights > 0]


def pairs_within(cells: Iterable[Ints]) -> Iterator[tuple[Ints, Ints]]:
    """Every pair of every cell, in pieces of about `BATCH`: small cells share a piece, and a large one fills many."""
    us: list[Ints] = []
    vs: list[Ints] = []
    waiting = 0
    for cell in cells:
        for rows in slices(len(cell), max(1, BATCH // max(1, len(cell)))):
            firsts = np.arange(rows.start, rows.stop)
            row, seconds = spans(firsts + 1, np.full(len(firsts), len(cell)))
            us.append(cell[firsts[row]])
            vs.append(cell[seconds])
            waiting += len(row)
            if waiting >= BATCH // 2:
                yield np.concatenate(us), np.concatenate(vs)
                us, vs = [], []
                waiting = 0
    if waiting:
        yield np.concatenate(us), np.concatenate(vs)


def pairs_alike(vertices: Ints, labels: Ints) -> Iterator[tuple[Ints, Ints]]:
    """The same for the cells that these labels make, however many there are."""
    order, starts, stops = runs(labels)
    lined = vertices[order]
    ends = np.repeat(stops, stops - starts)
    positions = np.arange(len(order))
    for some in groups(np.cumsum(ends - positions) // BATCH):
        firsts, seconds = spans(some + 1, ends[some])
        yield lined[some[firsts]], lined[seconds]
