"""The outsider who asks from a few origins where distances count hops, and predicts the edges between the others.

It hides one origin's row at a time, and learns to tell that origin's edges from the other rows. The same model then
judges the pairs that cannot be asked.
"""

import itertools

import numpy as np
from scipy.special import expit

from recon.extras.exposure.outsiders.by_distances import ByDistances
from recon.graph.numeric.arrays import Floats, Ints, highest
from recon.graph.numeric.edges import Edges
from recon.learners.core.logistic import fitted

TEACHERS = 60
"""The most origins that are hidden in turn, to train the model."""
MOST_NON_EDGES = 4000
"""The most non-edges of one row that the model is trained on."""
HUBS_PER_ORIGIN = 5
"""The number of busiest vertices, for each origin, whose pairs are judged. That spares a table of all pairs."""
PRECISION = 0.7
"""The likeliest pairs are claimed while this share of all claims is expected to be true."""
LEAST_CHANCE = 0.05
"""The least chance of being an edge at which a pair is claimed."""
ENOUGH_ORIGINS = 10
"""Fewer teach too little to rely on. No more edges are then predicted than were seen."""
SMALL_WORLD = 16
"""The usual distance, in hops, above which the origins are too far from most pairs to tell anything by levels."""
LEVELS = 3
"""The number of levels: one hop, two, and more."""


class ByHops(ByDistances):
    """An outsider that predicts edges from the origins' distances in hops."""

    needs = "distances", "origins"

    def ask_all(self) -> None:
        self.ask_rows()

    def hop(self, answers: Edges) -> float:
        """The length of one, if the answers are a few whole multiples of that. Otherwise 0."""
        lengths = answers.weights[np.isfinite(self.bounds(answers.weights)[1])]
        if not len(lengths):
            return 0.0
        hop = lengths.min() / (1 - (self.task.allowed.limits.noise or 0.0))
        least, most = self.bounds(lengths)
        is_whole = np.abs(lengths - np.round(lengths / hop) * hop) <= most - least
        return float(hop) if is_whole.all() and np.median(lengths) <= SMALL_WORLD * hop else 0.0

    def claims(self, answers: Edges) -> Edges:
        if not (hop := self.hop(answers)):
            return answers[:0]
        origins, rows = self.rows(answers)
        told = answers[np.isfinite(self.bounds(answers.weights)[1])]
        seen = told[told.weights < 1.5 * hop].simple()
        if len(origins) < 2:
            return seen
        levels = np.where(np.isfinite(self.bounds(rows)[1]), np.clip(np.round(rows / hop), 1, LEVELS), LEVELS) - 1
        pairs = _judged_pairs(origins, levels.astype(np.int64), answers.directed)
        pairs = pairs[np.argsort(pairs.weights, kind="stable")]
        expected_true = len(seen) + np.cumsum(1 - pairs.weights)
        count = np.count_nonzero(expected_true >= PRECISION * (len(seen) + 1 + np.arange(len(pairs))))
        predicted = pairs[: count if len(origins) >= ENOUGH_ORIGINS else min(count, len(seen))]
        return Edges.union([seen, predicted.with_weights(np.full(len(predicted), hop))])


def _judged_pairs(origins: Ints, levels: Ints, directed: bool) -> Edges:
    """Pairs that cannot be asked, each weighing its chance of being no edge."""
    size = levels.shape[1]
    at_level = np.array([levels == level for level in range(LEVELS)], np.float64)
    teachers = origins[:TEACHERS]
    is_edge = levels[:TEACHERS] == 0
    stride = 1 + size // MOST_NON_EDGES
    is_taught = (is_edge | (np.arange(size) % stride == 0)) & (teachers[:, None] != np.arange(size))
    lessons = [
        _features(np.delete(at_level, at, axis=1), origins[at : at + 1], directed)[0, taught]
        for at, taught in enumerate(is_taught)
    ]
    coefficients = fitted(np.concatenate(lessons), is_edge[is_taught])
    coefficients[0] -= np.log(stride)  # The non-edges that were passed over lower the odds of every pair.

    others = np.setdiff1d(np.arange(size), origins)
    busyness = (LEVELS - 1 - levels).sum(axis=0) + len(origins) * (levels == 0).sum(axis=0)
    hubs = others[highest(busyness[others], HUBS_PER_ORIGIN * len(origins))]
    parts = [Edges.none(directed)]
    for some in np.array_split(hubs, HUBS_PER_ORIGIN):
        chances = expit(_features(at_level, some, directed) @ coefficients)
        if not directed:  # Those pairs were asked.
            chances[:, origins] = 0
        which, ends = np.nonzero(chances > LEAST_CHANCE)
        parts.append(Edges(some[which], ends, 1 - chances[which, ends], directed))
    return Edges.union(parts)


def _features(at_level: Floats, starts: Ints, directed: bool) -> Floats:
    """For each start and each vertex: how many origins have the two at each two levels, with an origin's rare levels
    weighing more, and how many have each of them near."""
    size = at_level.shape[2]
    rarity = np.log(size / np.maximum(at_level.sum(axis=2), 1)) ** 2

    def origins_at(first: int, second: int) -> Floats:
        return np.asarray((at_level[first][:, starts].T * rarity[min(first, second)]) @ at_level[second])

    columns = [np.ones((len(starts), size))]
    for first, second in itertools.combinations_with_replacement(range(LEVELS), 2):
        if first < LEVELS - 1:
            ways = [origins_at(first, second), origins_at(second, first)]
            for counts in ways if directed and first != second else [ways[0] + ways[1]]:
                columns += [np.log1p(counts), np.sqrt(counts), counts > 0]
    for counts in np.log1p(at_level[:-1].sum(axis=1)):
        ends = np.broadcast_arrays(counts[starts, None], counts)
        columns += ends if directed else [np.minimum(*ends), np.maximum(*ends)]
        columns.append(ends[0] * ends[1])
    return np.stack(columns, axis=-1)
