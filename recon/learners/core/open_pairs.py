"""The pairs whose interval is not empty yet: a sample of them to plan by, or all of them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from recon.learners.core.atlas import atlas_of, close_pairs, nest_of
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.row import Row
from recon.learners.core.tuning import MOST_AT_ONCE, SAMPLE
from recon.numeric.arrays import Floats, Index, Ints, runs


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
        return self[np.flatnonzero(self.floors < self.limits(limit))]

    def limits(self, limit: Floats) -> Floats:
        return np.minimum(limit[self.us], limit[self.vs])

    def narrowed(self, row: Row) -> "Pairs":
        return Pairs(self.us, self.vs, np.maximum(self.floors, row.floors(self.us, self.vs)))


def sample_open_pairs(known: Knowledge) -> tuple[Pairs, Floats]:
    """The open ones among random pairs, and how many pairs each stands for under each component label."""
    order, starts, stops = runs(known.component[known.vertices])
    lined, sizes = known.vertices[order], np.repeat(stops - starts, stops - starts)
    first, parts = np.repeat(starts, stops - starts), []
    for _ in range(SAMPLE):
        others = lined[first + known.rng.integers(sizes)]
        drawn = Pairs(lined, others, known.floors(lined, others)).under(known.ceiling)
        parts.append(_unsettled(known, drawn, known.ceiling))
    return Pairs.join(parts), known.sizes() / (SAMPLE if known.directed else 2 * SAMPLE)


def count_open_pairs(known: Knowledge) -> int:
    return sum(map(len, list_open_pairs(known, known.ceiling)))


def list_open_pairs(known: Knowledge, limit: Floats) -> Iterator[Pairs]:
    """Every pair that could be an unknown edge lighter than `limit` at both ends, in pieces that fit in memory."""
    vertices = known.vertices
    if not len(vertices):
        return
    atlas = atlas_of(known, limit)
    # The most central go first. Where there are several pieces, the first then shows the hubs that the others need.
    askers = vertices[np.argsort(atlas.out.sum(axis=1)[vertices], kind="stable")]
    if not known.directed:
        atlas.rank[askers] = np.arange(len(askers))
    nest, parts, count = nest_of(known, atlas, vertices), [], 0
    while len(askers):
        # The calls start small, as one that is interpreted must not take long.
        us, vs, floors, served = close_pairs(atlas, nest, askers, min(len(vertices) + count, MOST_AT_ONCE - count))
        parts.append(_unsettled(known, Pairs(us, vs, floors), limit))
        askers, count = askers[served:], count + len(us)
        if count >= MOST_AT_ONCE or not len(askers):
            whole, parts, count = Pairs.join(parts), [], 0
            yield whole


def _unsettled(known: Knowledge, pairs: Pairs, limit: Floats) -> Pairs:
    np.maximum(pairs.floors, known.threshold, out=pairs.floors)
    is_open = (pairs.floors < pairs.limits(limit)) & (pairs.us != pairs.vs)
    return pairs[np.flatnonzero(is_open & ~known.settled(pairs.us, pairs.vs))]
