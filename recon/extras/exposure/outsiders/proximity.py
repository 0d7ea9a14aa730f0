"""The outsiders who ask nothing, and join the vertices that have no other between them on the map."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from recon.graph.numeric.arrays import Bools, Floats, slices
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Learner, LearnerResult

NEAREST = 12
"""The number of others with which each vertex is paired."""
TIE = 0.02
"""Lengths within this share of each other count as equal, so that the corners of a grid do."""
SHORTEST = 0.01
"""The metres between two vertices on one spot, since an edge must weigh something."""
_PAIRS_AT_ONCE = 1 << 14


class NearPairs(NamedTuple):
    """The pairs of vertices that lie near each other on the map."""

    pairs: Edges
    """The pairs, with the straight lines for weights."""
    lune: Floats
    """How near a third vertex comes to both ends, in lengths of the pair."""
    circle: Floats
    """The least sum of the squares of a third vertex's two distances, in squares of that length."""

    def has_empty_circle(self) -> Bools:
        return self.circle > 1 + TIE


def near_pairs(positions: Floats, *, directed: bool) -> NearPairs:
    """Each vertex paired with its nearest. With direction, each pair comes both ways."""
    size = len(positions)
    ranks = np.arange(1, min(NEAREST + 1, size or 1) + 1)
    nearest = np.asarray(KDTree(positions).query(positions, ranks)[1], np.int64)
    pairs = Edges(np.repeat(np.arange(size), nearest.shape[1]), nearest.ravel(), np.ones(nearest.size)).simple()
    pairs = pairs.arcs() if directed else pairs
    lengths = np.maximum(np.linalg.norm(positions[pairs.us] - positions[pairs.vs], axis=1), SHORTEST)
    found = NearPairs(pairs.with_weights(lengths), np.zeros(len(pairs)), np.zeros(len(pairs)))
    for some in slices(len(pairs), _PAIRS_AT_ONCE):
        ends = np.array([pairs.us[some], pairs.vs[some]])[:, :, None]
        thirds = np.column_stack([nearest[pairs.us[some]], nearest[pairs.vs[some]]])
        legs = np.linalg.norm(positions[thirds] - positions[ends], axis=-1) / lengths[some, None]
        legs[:, (thirds == ends).any(axis=0)] = np.inf
        found.lune[some] = legs.max(axis=0).min(axis=1)
        found.circle[some] = np.square(legs).sum(axis=0).min(axis=1)
    return found


class GabrielGraph(Learner):
    """An outsider that joins two vertices if no third lies in the circle that has them for a diameter."""

    needs = ("coordinates",)

    def learn(self) -> LearnerResult:
        return LearnerResult(self.so_far())

    def so_far(self, query_index: int | None = None) -> Edges:
        near = near_pairs(self.task.positions, directed=self.task.allowed.directed)
        return near.pairs[self.joins(near)]

    def joins(self, near: NearPairs) -> Bools:
        return near.has_empty_circle()


class NeighborhoodGraph(GabrielGraph):
    """The relative neighborhood graph is sparser: no third vertex is nearer to both ends than they are."""

    def joins(self, near: NearPairs) -> Bools:
        return near.lune > 1 - TIE
