"""Queries over a Cartesian product, as the paper writes q_d(A, V)."""

from collections.abc import Callable, Iterator

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints, slices
from recon.learners.core.brute_force import BATCH
from recon.queries.protocol import Batch, BatchOracle


def rows(
    oracle: BatchOracle,
    query: Callable[[Ints, Ints, float, int], Batch],
    sources: Ints,
    targets: Ints,
    threshold: float,
) -> Iterator[tuple[int, Floats]]:
    """Each distinct source with its answers for all the targets. Rows share batches, but are never all held at once."""
    distinct, times = np.unique(sources, return_counts=True)
    for some in slices(len(distinct), max(1, BATCH // len(targets))):
        block = distinct[some]
        repeats = int((times[some] - 1).sum()) * len(targets)
        answers = oracle.ask(query(np.repeat(block, len(targets)), np.tile(targets, len(block)), threshold, repeats))
        yield from zip(block.tolist(), answers.reshape(len(block), -1), strict=True)
