"""Every distance that the outsider has asked, by pair, by row and by nearness."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints, among, find, pair_keys, runs
from recon.graph.numeric.edges import Adjacency, Edges
from recon.graph.numeric.row import Row

NEAREST = 10
"""For each vertex, so many of its least answers are kept at hand."""


@dataclass(frozen=True, eq=False)
class Answers:
    size: int
    sorted_keys: Ints
    lengths: Floats
    near: Edges
    """The pairs that are among the nearest of either end, sorted."""
    longest: float = 0.0
    """Of the finite answers."""
    highest: float = 0.0
    """Of all answers. It is infinite or may be a cap, so no pair with this answer is taken for an edge."""
    landmarks: tuple[int, ...] = ()
    rows: tuple[Row, ...] = ()
    """An entry is infinite where the answer was."""

    @classmethod
    def none(cls, size: int, directed: bool) -> "Answers":
        return cls(size, np.zeros(0, np.int64), np.zeros(0), Edges.none(directed))

    def __len__(self) -> int:
        return len(self.sorted_keys)

    @property
    def directed(self) -> bool:
        return self.near.directed

    @cached_property
    def near_ways(self) -> Adjacency:
        """The `near` pairs at each vertex, whichever way they point, the nearest first."""
        both_ways = self.near.undirected().arcs()
        return both_ways[np.argsort(both_ways.weights, kind="stable")].adjacency(self.size)

    def keys(self, us: Ints, vs: Ints) -> Ints:
        return pair_keys(us, vs, self.directed)

    def recall(self, us: Ints, vs: Ints) -> Floats:
        """NaN where the pair was not asked."""
        at = find(self.keys(us, vs), self.sorted_keys)
        return np.where(at >= 0, self.lengths[at], np.nan) if len(self) else np.full(len(at), np.nan)

    def new_among(self, asked: Edges) -> Edges:
        return asked[~among(asked.pairs, self.sorted_keys)].simple()

    def with_new(self, fresh: Edges) -> "Answers":
        at = np.searchsorted(self.sorted_keys, fresh.pairs)
        finite = fresh[np.isfinite(fresh.weights)]
        return replace(
            self,
            sorted_keys=np.insert(self.sorted_keys, at, fresh.pairs),
            lengths=np.insert(self.lengths, at, fresh.weights),
            near=nearest_of_each(Edges.join([finite, self.near]), self.size, NEAREST),
            longest=float(finite.weights.max(initial=self.longest)),
            highest=float(fresh.weights.max(initial=self.highest)),
        )

    def with_row(self, landmark: int, row: Row) -> "Answers":
        return replace(self, landmarks=(*self.landmarks, landmark), rows=(*self.rows, row))


def nearest_of_each(pairs: Edges, size: int, count: int) -> Edges:
    """Those that are among the `count` shortest at either end. With direction, a vertex has so many each way."""
    by_length = pairs[np.argsort(pairs.weights, kind="stable")]
    ends = np.column_stack([by_length.us, by_length.vs + size * pairs.directed]).ravel()
    order, starts, stops = runs(ends)
    ranks = np.arange(len(order)) - np.repeat(starts, stops - starts)
    return by_length[order[ranks < count] // 2].simple()
