"""Digests of sets of vertices, by which the cache and the journal know a query about a set."""

import numpy as np
from numpy.typing import NDArray

from recon.graph.numeric.arrays import Ints, scrambled

Digests = NDArray[np.uint64]
"""128 bits for each set, as two columns: the sum of its members' tags."""


def tags(vertices: Ints) -> Digests:
    """Two well-mixed words for each vertex. Journals depend on them."""
    return scrambled((vertices[:, None] * 2 + [1, 2]).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15))


def slice_digests(order: Ints, starts: Ints, stops: Ints) -> Digests:
    """The digest of each set `order[starts[i]:stops[i]]`."""
    sums = np.zeros((len(order) + 1, 2), np.uint64)
    np.cumsum(tags(order), axis=0, out=sums[1:])
    return np.asarray(sums[stops] - sums[starts])
