"""Every distance that the outsider has asked, by pair, by row and by nearness."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from recon.extras.distances.answers import ByPair
from recon.graph.numeric.arrays import Ints, pair_keys, runs
from recon.graph.numeric.distance_row import DistanceRow
from recon.graph.numeric.edges import Adjacency, Edges

NEAREST = 10
"""The number of least answers that are kept at hand for each vertex."""


@dataclass(frozen=True, eq=False)
class RoughAnswers:
    """The blurred or capped distances that an outsider has been given."""

    size: int
    by_pair: ByPair
    near: Edges
    """The pairs that are among the nearest of either end, sorted."""
    longest: float = 0.0
    """The longest finite answer."""
    highest: float = 0.0
    """The highest of all answers. It is infinite or may be a cap, so no pair with this answer is taken for an edge."""
    landmarks: tuple[int, ...] = ()
    rows: tuple[DistanceRow, ...] = ()
    """An entry is infinite where the answer was."""

    @classmethod
    def none(cls, size: int, directed: bool) -> "RoughAnswers":
        return cls(size, ByPair.none(directed), Edges.none(directed))

    def __len__(self) -> int:
        return len(self.by_pair.pairs)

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

    def with_new(self, fresh: Edges) -> "RoughAnswers":
        finite = fresh[np.isfinite(fresh.weights)]
        return replace(
            self,
            by_pair=self.by_pair.with_new(fresh),
            near=nearest_of_each(Edges.join([finite, self.near]), self.size, NEAREST),
            longest=float(finite.weights.max(initial=self.longest)),
            highest=float(fresh.weights.max(initial=self.highest)),
        )

    def with_row(self, landmark: int, row: DistanceRow) -> "RoughAnswers":
        return replace(self, landmarks=(*self.landmarks, landmark), rows=(*self.rows, row))


def nearest_of_each(pairs: Edges, size: int, count: int) -> Edges:
    """The pairs that are among the `count` shortest at either end. With direction, a vertex has that many each way."""
    by_length = pairs[np.argsort(pairs.weights, kind="stable")]
    ends = np.column_stack([by_length.us, by_length.vs + size * pairs.directed]).ravel()
    order, starts, stops = runs(ends)
    ranks = np.arange(len(order)) - np.repeat(starts, stops - starts)
    return by_length[order[ranks < count] // 2].simple()
