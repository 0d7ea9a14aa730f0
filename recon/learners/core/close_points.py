"""Pairs of points that are close in every coordinate, found without an array of all pairs."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from recon.numeric.arrays import Floats, Ints, slices

MOST_AT_ONCE = 1 << 23
_REACH = 1.001
_BINS = 128


def close_points(own: Floats, others: Floats) -> Iterator[tuple[Ints, Ints]]:
    """Positions in `own` and in `others`, of at least all pairs that differ by at most 1 in each coordinate."""
    spreads = np.subtract(*np.quantile(others, [0.75, 0.25], axis=0))
    # Where no one coordinate parts many points, as in a graph of small diameter, a tree can prune nothing.
    return _by_bit_sets(own, others) if spreads.max() < 3 and others.shape[1] > 4 else _by_tree(own, others)


def _by_tree(own: Floats, others: Floats) -> Iterator[tuple[Ints, Ints]]:
    around, in_turn = KDTree(others, balanced_tree=False), KDTree(own, balanced_tree=False).indices
    start, length = 0, max(1, MOST_AT_ONCE // len(others))
    while start < len(own):
        some = in_turn[start : start + length]
        close = KDTree(own[some]).sparse_distance_matrix(around, _REACH, p=np.inf, output_type="ndarray")
        yield some[close["i"]], close["j"]
        start, length = start + length, max(1, min(4 * length, length * MOST_AT_ONCE // 4 // max(1, len(close))))


def _by_bit_sets(own: Floats, others: Floats) -> Iterator[tuple[Ints, Ints]]:
    """Each coordinate allows a point a range of the others, as a set of bits, and the sets are intersected."""
    padding, tables = np.zeros(-len(others) % 64, np.bool_), []
    for mine, theirs in zip(own.T, np.ascontiguousarray(others.T), strict=True):
        cuts = np.r_[-np.inf, np.unique(np.quantile(theirs, np.linspace(0, 1, _BINS))), np.inf]
        below = np.array([np.packbits(np.r_[theirs < cut, padding]).view(np.uint64) for cut in cuts])
        tables.append((below, np.searchsorted(cuts, mine - _REACH) - 1, np.searchsorted(cuts, mine + _REACH, "right")))
    for some in slices(len(own), max(1, MOST_AT_ONCE // 2 // len(others))):
        allowed = np.full((some.stop - some.start, (len(others) + len(padding)) // 64), ~np.uint64(0))
        for below, low, high in tables:
            allowed &= below[high[some]] ^ below[low[some]]
        points, words = np.nonzero(allowed)
        hits, bits = np.nonzero(np.unpackbits(allowed[points, words].view(np.uint8)).reshape(-1, 64))
        yield some.start + points[hits], 64 * words[hits] + bits
