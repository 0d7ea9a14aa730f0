"""The pairs whose interval is not empty yet: a sample of them to plan by, or all of them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from recon.learners.core.boxes import Boxes
from recon.learners.core.close_points import MOST_AT_ONCE, close_points
from recon.learners.core.knowledge import PRECISION, Knowledge
from recon.learners.core.row import SLACK, Row
from recon.numeric.arrays import Floats, Index, Ints, groups, runs, slices

DRAWS = 24
"""Random partners for each vertex, and up to eight times as many in a small graph. Enough to see a row's gain."""


@dataclass(frozen=True, eq=False)
class Pairs:
    us: Ints
    vs: Ints
    floors: Floats

    @classmethod
    def join(cls, parts: list["Pairs"]) -> "Pairs":
        every = [cls(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0)), *parts]
        return cls(
            np.concatenate([part.us for part in every]),
            np.concatenate([part.vs for part in every]),
            np.concatenate([part.floors for part in every]),
        )

    def __len__(self) -> int:
        return len(self.us)

    def __getitem__(self, which: Index) -> "Pairs":
        return Pairs(self.us[which], self.vs[which], self.floors[which])

    def under(self, limit: Floats) -> "Pairs":
        """Those that could be an edge lighter than the limit of both its ends."""
        return self[self.floors < self.limits(limit)]

    def limits(self, limit: Floats) -> Floats:
        return np.minimum(limit[self.us], limit[self.vs])

    def degrees(self, size: int) -> Ints:
        return np.bincount(self.us, minlength=size) + np.bincount(self.vs, minlength=size)

    def narrowed(self, row: Row) -> "Pairs":
        return Pairs(self.us, self.vs, np.maximum(self.floors, row.floors(self.us, self.vs)))


def sample_open_pairs(known: Knowledge) -> tuple[Pairs, Floats]:
    """The open ones among random pairs, and how many pairs each stands for under each component label."""
    order, starts, stops = runs(known.component[known.vertices])
    lined, sizes = known.vertices[order], np.repeat(stops - starts, stops - starts)
    first = np.repeat(starts, stops - starts)
    draws = DRAWS * max(1, min(8, 20_000 // max(1, len(lined))))
    parts = [_open_among(known, lined, lined[first + known.rng.integers(sizes)], known.ceiling) for _ in range(draws)]
    return Pairs.join(parts), known.sizes() / (draws if known.directed else 2 * draws)


def count_open_pairs(known: Knowledge) -> int:
    return sum(map(len, list_open_pairs(known, known.ceiling)))


def list_open_pairs(known: Knowledge, limit: Floats) -> Iterator[Pairs]:
    """Every pair that could be an unknown edge lighter than `limit` at both ends, in pieces that fit in memory."""
    waiting: list[Pairs] = []
    for us, vs in _rising_little(known, limit) if known.directed else _close_together(known, limit):
        kin = known.component[us] == known.component[vs]
        waiting.append(_open_among(known, us[kin], vs[kin], limit))
        if sum(map(len, waiting)) > MOST_AT_ONCE:
            yield _emptied(waiting)
    yield _emptied(waiting)


def _close_together(known: Knowledge, limit: Floats) -> Iterator[tuple[Ints, Ints]]:
    """Rows are coordinates, and open pairs are close in the maximum norm. Vertices with like limits form a class,
    and one search pairs a class with itself and all the classes above."""
    vertices = known.vertices
    classes = np.floor(np.log(limit[vertices]) / np.log(PRECISION))
    rank = np.full(known.size, -1)
    rank[vertices[np.argsort(classes, kind="stable")]] = np.arange(len(vertices))
    for group in groups(classes):
        own, others = vertices[group], vertices[classes >= classes[group[0]]]
        radius = float(limit[own].max())
        for mine, theirs in close_points(_points(known, own, radius), _points(known, others, radius)):
            us, vs = own[mine], others[theirs]
            once = rank[us] < rank[vs]
            yield us[once], vs[once]


def _rising_little(known: Knowledge, limit: Floats) -> Iterator[tuple[Ints, Ints]]:
    vertices, points = known.vertices, known.points()[known.vertices]
    shave = 2 * SLACK * (np.abs(points) + limit[vertices, None])
    for us, vs in Boxes(points).between(None, points + limit[vertices, None] + shave):
        yield vertices[us], vertices[vs]


def _emptied(parts: list[Pairs]) -> Pairs:
    joined = Pairs.join(parts)
    parts.clear()
    return joined


def _points(known: Knowledge, vertices: Ints, radius: float) -> Floats:
    """On this scale a gap of `radius`, plus its allowance for rounding, spans the same 1 at every distance."""
    rows = known.rows if radius < np.inf else []
    points = [np.log(radius + SLACK * row.out[vertices]) / SLACK for row in rows]
    return np.column_stack([2.0 * known.component[vertices], *points])


def _open_among(known: Knowledge, us: Ints, vs: Ints, limit: Floats) -> Pairs:
    parts = []
    for piece in slices(len(us), 1 << 16):
        pairs = Pairs(us[piece], vs[piece], np.full(len(us[piece]), known.threshold))
        for row in reversed(known.rows):
            pairs = pairs.narrowed(row).under(limit)
        parts.append(pairs[(pairs.us != pairs.vs) & ~known.settled(pairs.us, pairs.vs)])
    return Pairs.join(parts)
