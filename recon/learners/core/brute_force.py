"""Every pair of a set of vertices, and the weight queries that tell which are edges."""

from collections.abc import Iterator

import numpy as np

from recon.graph.numeric.arrays import Ints, groups, runs, spans
from recon.graph.numeric.edges import Edges
from recon.queries.protocol import BatchOracle, WeightQueries

BATCH = 1 << 20


def ask_edges(oracle: BatchOracle, batch: WeightQueries) -> Edges:
    """The pairs of a batch that turn out to be edges."""
    weights = oracle.ask(batch)
    return Edges(batch.us, batch.vs, weights)[weights > 0]


def pairs_alike(vertices: Ints, labels: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Every pair that shares a label, in pieces of about `BATCH`: small cells share one, and a large one fills many."""
    order, starts, stops = runs(labels)
    lined = vertices[order]
    ends = np.repeat(stops, stops - starts)
    positions = np.arange(len(order))
    for some in groups(np.cumsum(ends - positions) // BATCH):
        firsts, seconds = spans(some + 1, ends[some])
        yield lined[some[firsts]], lined[seconds]
