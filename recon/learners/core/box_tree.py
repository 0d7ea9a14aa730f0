"""A bounding-box tree over points, which lets a search pass over whole boxes."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from recon.graph.numeric.arrays import Floats, Ints

LEAF_SIZE = 8
"""The most points in a smallest box. Testing that many costs about as much as descending to them."""


class BoxTree(NamedTuple):
    """Box 1 holds all points, and box b holds boxes 2b and 2b + 1. The second half of the boxes are the leaves."""

    order: Ints
    """The positions of the points, with near ones together."""
    starts: Ints
    """Leaf i holds `order[starts[i]:starts[i + 1]]`. The last leaves may be empty."""


def balanced_tree(points: Floats) -> BoxTree:
    """A tree in which each box is cut at its median, so that all leaves are about as full."""
    leaves = 1 << (len(points) // LEAF_SIZE).bit_length()
    return BoxTree(KDTree(points, LEAF_SIZE).indices, np.arange(leaves + 1) * len(points) // leaves)


def packed_tree(points: Floats) -> BoxTree:
    """A tree in which every leaf is full until the points run out, and the leaves are a power of `LEAF_SIZE`. So numpy
    can descend several levels at a time, in arrays of one shape."""
    leaves = 1
    while leaves * LEAF_SIZE < len(points):
        leaves *= LEAF_SIZE
    order = np.arange(len(points))
    length = 1 << len(points).bit_length()
    while length > LEAF_SIZE:  # Sort each run of that length along its longest side.
        firsts = np.arange(0, len(points), length)
        run = np.arange(len(points)) // length
        lined = points[order]
        axes = (np.maximum.reduceat(lined, firsts) - np.minimum.reduceat(lined, firsts)).argmax(axis=1)
        order = order[np.lexsort((lined[np.arange(len(lined)), axes[run]], run))]
        length //= 2
    return BoxTree(order, np.minimum(LEAF_SIZE * np.arange(leaves + 1), len(points)))


def extremes(tree: BoxTree, lined: NDArray[Any], extreme: np.ufunc, empty: float = 0) -> NDArray[Any]:
    """For each box, the `np.minimum` or the `np.maximum` of values that come in the tree's order. Entry 0 is no box.

    >>> extremes(BoxTree(np.arange(3), np.array([0, 2, 3])), np.array([5, 7, 6]), np.maximum)[1:].tolist()
    [7, 7, 6]
    """
    firsts = tree.starts[:-1]
    filled = firsts < len(lined)
    leaves = np.full((len(firsts), *lined.shape[1:]), empty, lined.dtype)
    leaves[filled] = extreme.reduceat(lined, firsts[filled])
    levels = [leaves]
    while len(levels[0]) > 1:
        levels.insert(0, extreme(levels[0][::2], levels[0][1::2]))
    return np.concatenate([levels[0], *levels])
