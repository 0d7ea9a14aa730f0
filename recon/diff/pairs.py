"""Compares two graphs by the lightest edge of each pair. Either may have been seen through distances or paths."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recon.graph.graph import Graph
from recon.graph.guarantee import Guarantee
from recon.graph.numeric.arrays import Bools, Floats, among, values_at
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.paths import distances_between

_LAST_BITS = 1e-9
"""Two sums along the same path may differ by this share."""
_ROUNDED_ANSWERS = 4
"""The learner drops an edge that saves no more than the rounding of three answers, and its own weight is a fourth."""


class PairDifferences(NamedTuple):
    """The pairs that only one of two graphs joins, and those whose weights differ."""

    missing: Edges
    extra: Edges
    unseen: Edges
    changed: Edges
    """The edges whose weights differ, with their weights in the first graph."""
    new_weights: Floats
    shared: Edges
    """The pairs that both graphs join, with their weights in the first."""


class _ComparedGraph(NamedTuple):
    """One side of a comparison by pairs, with what is known of its distances."""

    edges: Edges
    size: int
    guarantee: Guarantee | None
    answers: Edges
    """Distances that its source gave, sorted by pair."""

    @property
    def resolution(self) -> float:
        return self.guarantee.resolution * (1 + 1e-6) if self.guarantee else 0.0

    @property
    def is_blurred(self) -> bool:
        """Whether the graph comes from rounded answers. An edge then says only roughly how far apart its ends are."""
        return bool(self.guarantee and self.guarantee.resolution and not self.guarantee.paths)

    def distances(self, pairs: Edges) -> Floats:
        return distances_between(self.edges, self.size, pairs.us, pairs.vs)

    def answered(self, pairs: Edges) -> Floats:
        """NaN for those that were not asked."""
        return values_at(pairs.pairs, self.answers.pairs, self.answers.weights, np.nan)


def compare_pairs(first: Graph, second: Graph, keys: list[Hashable], answers: Edges | None) -> PairDifferences:
    """Vertices are numbered as in `keys`. `answers` are distances that the second graph's source gave."""
    directed = first.directed
    none = Edges.none(directed)
    asked = none if answers is None else second.renumbered(replace(answers, directed=directed), keys).simple()
    before = _ComparedGraph(first.edges_among(keys, directed), len(keys), first.caveats.guarantee, none)
    after = _ComparedGraph(second.edges_among(keys, directed), len(keys), second.caveats.guarantee, asked)
    is_kept = among(before.edges.pairs, after.edges.pairs)
    is_shared = among(after.edges.pairs, before.edges.pairs)

    old, new = before.edges[is_kept], after.edges[is_shared]
    differs = np.abs(old.weights - new.weights) > before.resolution + after.resolution
    old, new = old[differs], new[differs]
    is_changed = ~(_are_distances(old, before, after) | _are_distances(new, after, before))

    missing, unseen_after = _lacking(before.edges[~is_kept], before, after)
    extra, unseen_before = _lacking(after.edges[~is_shared], after, before)
    unseen = Edges.join([unseen_after, unseen_before])
    return PairDifferences(missing, extra, unseen, old[is_changed], new[is_changed].weights, before.edges[is_kept])


def _are_distances(edges: Edges, owner: _ComparedGraph, other: _ComparedGraph) -> Bools:
    """Which edges of a blurred graph are, to within its rounding, distances in a graph that is whole."""
    if not owner.is_blurred or other.is_blurred:
        return np.zeros(len(edges), np.bool_)
    return np.isclose(other.distances(edges), edges.weights, rtol=_LAST_BITS, atol=owner.resolution)


def _lacking(edges: Edges, owner: _ComparedGraph, other: _ComparedGraph) -> tuple[Edges, Edges]:
    """The edges that `other` lacks, in two sets: those that it rules out, and those that it leaves open."""
    if other.guarantee is None:
        return edges[~_are_distances(edges, owner, other)], edges[:0]
    answered = other.answered(edges)
    if other.guarantee.name == "seen":  # Its paths need not be the shortest, so only "no path" rules an edge out.
        return edges[answered == np.inf], edges[answered != np.inf]

    # A path may be off by as much as any distance in the graph, but not by more for each of its edges.
    resolution = max(owner.resolution, other.resolution)
    margin = _ROUNDED_ANSWERS * resolution + max(2 * resolution, other.guarantee.tolerance)
    lengths = other.distances(edges)
    weights = edges.weights * (1 + _LAST_BITS)
    is_ruled_out = np.where(
        np.isnan(answered), lengths > weights + margin, answered > weights + owner.resolution + other.resolution
    )
    is_rounded_away = (lengths >= edges.weights - margin) & (owner.is_blurred or other.is_blurred)
    return edges[is_ruled_out], edges[~is_ruled_out & ~is_rounded_away]
