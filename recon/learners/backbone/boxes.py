"""Finds pairs by their floor where there is direction.

The floor from u to v is then the most that any coordinate *rises* from u to v. A fall says nothing, so the vertices
near u fill no ball around it, and a k-d tree cannot be asked for them. Nested boxes can.
"""

from collections.abc import Iterator

import numpy as np

from recon.numeric.arrays import Floats, Ints, slices

_FAN = 8
"""The boxes in a box."""
_AT_ONCE = 1 << 18


class Boxes:
    def __init__(self, points: Floats) -> None:
        self._order = _nested_order(points)
        low = high = points[self._order]
        self._levels: list[tuple[Floats, Floats]] = []
        """From the largest boxes down to the points. Each corner is indexed by coordinate, outer box and box."""
        while not self._levels or len(low) > 1:
            padding = np.full((-len(low) % _FAN, points.shape[1]), np.inf)  # Boxes that hold nothing.
            lows, highs = (
                np.r_[each].T.reshape(points.shape[1], -1, _FAN) for each in ((low, padding), (high, -padding))
            )
            self._levels.insert(0, (np.ascontiguousarray(lows), np.ascontiguousarray(highs)))
            low, high = lows.min(axis=2).T, highs.max(axis=2).T

    def between(self, lows: Floats | None, highs: Floats) -> Iterator[tuple[Ints, Ints]]:
        """Pieces of pairs: the position of a pair of corners, and that of a point between them."""
        waiting = [(0, np.arange(len(highs)), np.zeros(len(highs), np.int64))]
        while waiting:
            depth, which, boxes = waiting.pop()
            if depth == len(self._levels):
                yield which, self._order[boxes]
                continue
            for some in slices(len(which), _AT_ONCE // _FAN):
                (low, high), asker, outer = self._levels[depth], which[some], boxes[some]
                meets = low[0][outer] < np.inf
                for axis in range(len(low)):
                    meets &= low[axis][outer] <= highs[asker, axis, None]
                    if lows is not None:
                        meets &= high[axis][outer] >= lows[asker, axis, None]
                rows, inner = np.nonzero(meets)
                waiting.append((depth + 1, asker[rows], _FAN * outer[rows] + inner))

    def nearest(self, origins: Floats, count: int) -> Ints:
        """For each origin, the positions of the points that rise least above it, in order. It follows only the most
        promising boxes, enough for three times `count`, so it may miss some unless it is asked for all."""
        found = np.empty((len(origins), count), np.int64)
        for some in slices(len(origins), max(1, _AT_ONCE // _FAN // (_FAN + count))):
            boxes, size = np.zeros((some.stop - some.start, 1), np.int64), len(self._order)
            for depth, (low, _) in enumerate(self._levels, 1):
                rise = np.zeros((*boxes.shape, _FAN))
                for axis in range(len(low)):
                    np.maximum(rise, low[axis][boxes] - origins[some, axis, None, None], out=rise)
                filled = -(-size // _FAN ** (len(self._levels) - depth))
                kept = count if depth == len(self._levels) else _FAN + 3 * count // _FAN
                best = np.argsort(rise.reshape(len(boxes), -1), axis=1, kind="stable")[:, : min(kept, filled)]
                boxes = _FAN * np.take_along_axis(boxes, best // _FAN, axis=1) + best % _FAN
            found[some] = self._order[boxes]
        return found


def _nested_order(points: Floats) -> Ints:
    """An order in which each run of 2, 4, 8, ... points is half of the next longer run, cut across its longest side."""
    order, length = np.arange(len(points)), 1 << len(points).bit_length()
    while length > _FAN:
        starts, runs = np.arange(0, len(points), length), np.arange(len(points)) // length
        lined = points[order]
        axes = (np.maximum.reduceat(lined, starts) - np.minimum.reduceat(lined, starts)).argmax(axis=1)
        order, length = order[np.lexsort((lined[np.arange(len(lined)), axes[runs]], runs))], length // 2
    return order
