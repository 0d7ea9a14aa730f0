"""The pairs whose interval is not empty yet: a sample of them to plan by, or all of them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from recon.graph.numeric.arrays import Floats, Index, Ints, runs
from recon.graph.numeric.distance_row import DistanceRow
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.pair_search import coordinates_of, near_pairs, tree_of

MOST_AT_ONCE = 1 << 23
"""The number of pairs that are listed at a time. With all that is kept about them, they take under a gigabyte."""
DRAWS = 32
"""The random partners of each vertex in a sample."""


@dataclass(frozen=True, eq=False)
class OpenPairs:
    """Pairs that may still be edges, each with the least that it could weigh."""

    us: Ints
    vs: Ints
    lower_bounds: Floats

    @classmethod
    def join(cls, parts: list["OpenPairs"]) -> "OpenPairs":
        every = [cls(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0)), *parts]
        return cls(
            np.concatenate([part.us for part in every]),
            np.concatenate([part.vs for part in every]),
            np.concatenate([part.lower_bounds for part in every]),
        )

    def __len__(self) -> int:
        return len(self.us)

    def __getitem__(self, which: Index) -> "OpenPairs":
        return OpenPairs(self.us[which], self.vs[which], self.lower_bounds[which])

    def under(self, limit: Floats) -> "OpenPairs":
        """The pairs that could be an edge lighter than the limit of both its ends."""
        return self[np.flatnonzero(self.lower_bounds < self.limits(limit))]

    def limits(self, limit: Floats) -> Floats:
        """Each pair's limit, which is the lower of those of its two ends."""
        return np.minimum(limit[self.us], limit[self.vs])

    def narrowed(self, row: DistanceRow) -> "OpenPairs":
        return OpenPairs(self.us, self.vs, np.maximum(self.lower_bounds, row.lower_bounds(self.us, self.vs)))


def sample_open_pairs(known: Knowledge) -> tuple[OpenPairs, Floats]:
    """The open ones among random pairs, and by component how many pairs each stands for."""
    embedding = known.embedding
    order, starts, stops = runs(embedding.component[embedding.vertices])
    lined = embedding.vertices[order]
    sizes = np.repeat(stops - starts, stops - starts)
    firsts = np.repeat(starts, stops - starts)
    parts = []
    for _ in range(DRAWS):
        others = lined[firsts + known.prober.rng.integers(sizes)]
        drawn = OpenPairs(lined, others, known.lower_bounds(lined, others)).under(known.ceiling)
        parts.append(_unsettled(known, drawn, known.ceiling))
    ends_that_draw = 1 if embedding.directed else 2
    return OpenPairs.join(parts), embedding.sizes() / (ends_that_draw * DRAWS)


def count_open_pairs(known: Knowledge) -> int:
    return sum(map(len, list_open_pairs(known, known.ceiling)))


def list_open_pairs(known: Knowledge, limit: Floats) -> Iterator[OpenPairs]:
    """Every pair that could be an unknown edge lighter than `limit` at both ends, in pieces that fit in memory."""
    vertices = known.embedding.vertices
    if not len(vertices):
        return
    coordinates = coordinates_of(known.embedding, limit)
    # The most central go first. Where there are several pieces, the first then shows the hubs that the others need.
    askers = vertices[np.argsort(coordinates.out.sum(axis=1)[vertices], kind="stable")]
    if not known.embedding.directed:
        coordinates.rank[askers] = np.arange(len(askers))  # So each pair is listed from one end only.
    tree = tree_of(known.embedding, coordinates)
    parts: list[OpenPairs] = []
    count = 0
    while len(askers):
        # The calls start small, as one that is interpreted must not take long.
        most = min(len(vertices) + count, MOST_AT_ONCE - count)
        us, vs, lower_bounds, served = near_pairs(coordinates, tree, askers, most)
        parts.append(_unsettled(known, OpenPairs(us, vs, lower_bounds), limit))
        askers = askers[served:]
        count += len(us)
        if count >= MOST_AT_ONCE or not len(askers):
            piece = OpenPairs.join(parts)
            parts = []
            count = 0
            yield piece


def _unsettled(known: Knowledge, pairs: OpenPairs, limit: Floats) -> OpenPairs:
    np.maximum(pairs.lower_bounds, known.prober.threshold, out=pairs.lower_bounds)
    is_open = (pairs.lower_bounds < pairs.limits(limit)) & (pairs.us != pairs.vs)
    return pairs[np.flatnonzero(is_open & ~known.settled(pairs.us, pairs.vs))]
