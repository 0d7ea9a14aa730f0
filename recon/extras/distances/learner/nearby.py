"""Finds the vertices that the rows place near a vertex, or between two.

Without direction, a k-d tree does that. With it, the gap from u to v is the most that any coordinate *rises* from u to
v. A fall says nothing, so the vertices near u fill no ball around it, and it takes the boxes of a `BoxTree`.
"""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from recon.extras.distances import margins
from recon.graph.numeric.arrays import Floats, Ints, slices
from recon.graph.numeric.edges import Edges
from recon.learners.core.box_tree import LEAF_SIZE, extremes, packed_tree
from recon.learners.core.embedding import Embedding

BEAM = 3
"""A search for the nearest follows the most promising boxes only: enough for this many times the points wanted."""
_FAN = LEAF_SIZE
"""A search looks into this many boxes of a box at a time."""
_BOXES_AT_ONCE = 1 << 18
_NEAREST_AT_ONCE = 1 << 20
_BALLS_AT_ONCE = 4096


def sides(embedding: Embedding) -> tuple[bool, ...]:
    """The values of `backward` that differ: without direction, looking back shows what looking ahead does."""
    return (False, True) if embedding.directed else (False,)


def nearest(
    embedding: Embedding, vertices: Ints, count: int, backward: bool = False, others: Ints | None = None
) -> Iterator[tuple[Ints, Ints]]:
    """Some of `vertices` at a time, and for each a row of the `others` with the narrowest gaps, nearest first.

    The gaps are those from the vertex, or if `backward` those to it.
    """
    others = embedding.vertices if others is None else others
    points = -embedding.points() if backward else embedding.points()
    count = min(count + 1, len(others))  # The vertex itself is among them.
    index = BoxSearch(points[others]) if embedding.directed else KDTree(points[others], balanced_tree=False)
    for some in np.array_split(vertices, 1 + len(vertices) * count // _NEAREST_AT_ONCE):
        if isinstance(index, BoxSearch):
            yield some, others[index.nearest(points[some], count)]
        else:
            yield some, others[index.query(points[some], np.arange(1, count + 1), p=np.inf)[1]]


def around(embedding: Embedding, paths: Edges, slack: float) -> Iterator[tuple[Ints, Ints]]:
    """Pieces of pairs of a path's position and a vertex, among which are all that lie on one of these paths."""
    if not len(paths):
        return
    vertices = embedding.vertices
    points = embedding.points()
    starts, ends = points[paths.us], points[paths.vs]
    if embedding.directed:
        reach = paths.weights[:, None] + margins.AROUND_THE_ENDS * slack
        for which, found in BoxSearch(points[vertices]).between(ends - reach, starts + reach):
            yield which, vertices[found]
        return
    tree = KDTree(points[vertices], balanced_tree=False)
    radii = paths.weights / 2 + margins.AROUND_THE_MIDPOINT * slack
    for some in np.array_split(np.arange(len(paths)), 1 + len(paths) // _BALLS_AT_ONCE):
        balls = tree.query_ball_point((starts[some] + ends[some]) / 2, radii[some], p=np.inf)
        found = np.concatenate([np.zeros(0, np.int64), *balls]).astype(np.int64)
        yield np.repeat(some, [len(ball) for ball in balls]), vertices[found]


class BoxSearch:
    """Descends a `BoxTree` for many askers at once, `_FAN` boxes at a time."""

    def __init__(self, points: Floats) -> None:
        tree = packed_tree(points)
        self._order = tree.order
        lined = points[tree.order]
        lows = extremes(tree, lined, np.minimum, empty=np.inf)
        highs = extremes(tree, lined, np.maximum, empty=-np.inf)
        self._levels: list[tuple[Floats, Floats]] = []
        """The low and the high corners, from the largest boxes down to the points."""
        width = _FAN
        while width < len(lows):
            self._levels.append((_fanned(lows[width : 2 * width]), _fanned(highs[width : 2 * width])))
            width *= _FAN
        padding = np.full((-len(lined) % _FAN, points.shape[1]), np.inf)
        self._levels.append((_fanned(np.r_[lined, padding]), _fanned(np.r_[lined, -padding])))

    def between(self, lows: Floats, highs: Floats) -> Iterator[tuple[Ints, Ints]]:
        """Pieces of pairs: the position of a pair of corners, and that of a point between them."""
        waiting = [(0, np.arange(len(highs)), np.zeros(len(highs), np.int64))]
        while waiting:
            depth, askers, boxes = waiting.pop()
            if depth == len(self._levels):
                yield askers, self._order[boxes]
                continue
            low, high = self._levels[depth]
            for some in slices(len(askers), _BOXES_AT_ONCE // _FAN):
                asker = askers[some]
                outer = boxes[some]
                meets = low[0][outer] < np.inf
                for axis in range(len(low)):
                    meets &= low[axis][outer] <= highs[asker, axis, None]
                    meets &= high[axis][outer] >= lows[asker, axis, None]
                rows, inner = np.nonzero(meets)
                waiting.append((depth + 1, asker[rows], _FAN * outer[rows] + inner))

    def nearest(self, origins: Floats, count: int) -> Ints:
        """For each origin, the positions of the points that rise least above it, in order. It may miss some, unless it
        is asked for all."""
        found = np.empty((len(origins), count), np.int64)
        for some in slices(len(origins), max(1, _BOXES_AT_ONCE // _FAN // (_FAN + count))):
            boxes = np.zeros((some.stop - some.start, 1), np.int64)
            for depth, (low, _) in enumerate(self._levels, 1):
                rise = np.zeros((*boxes.shape, _FAN))
                for axis in range(len(low)):
                    np.maximum(rise, low[axis][boxes] - origins[some, axis, None, None], out=rise)
                levels_below = len(self._levels) - depth
                filled = -(-len(self._order) // _FAN**levels_below)
                kept = _FAN + BEAM * count // _FAN if levels_below else count
                best = np.argsort(rise.reshape(len(boxes), -1), axis=1, kind="stable")[:, : min(kept, filled)]
                boxes = _FAN * np.take_along_axis(boxes, best // _FAN, axis=1) + best % _FAN
            found[some] = self._order[boxes]
        return found


def _fanned(corners: Floats) -> Floats:
    """The boxes' corners, rearranged from a row for each box to an array by coordinate, outer box and inner box."""
    return np.ascontiguousarray(corners.T.reshape(corners.shape[1], -1, _FAN))
