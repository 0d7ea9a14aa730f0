"""The first paths, which give the most edges: those between the vertices that have the most left to show."""

import itertools
from collections.abc import Sequence

import numpy as np

from recon.extras.paths.learner.known_paths import KnownPaths
from recon.graph.numeric.arrays import Floats, Ints, highest
from recon.learners.core.logistic import LogisticModel

ROUND_GROWTH = 0.25
"""A round adds this share to the paths so far. Its paths cannot avoid one another, but each round is a round trip."""
LARGEST_ROUND = 0.1
"""The largest round, as a share of the vertices. In a larger round, vertices with little to show would have to be
taken."""
LEAST_GAIN = 0.2
"""The edges that a path must bring, on average, to beat rows and near pairs."""
FEWEST_JUDGED = 32
"""The gain is judged by at least this many paths."""
LEAST_JOINED = 0.02
"""The least share of the answers that count as paths. Where most pairs have none, rows find as little."""
PRIOR = np.array([4.0, -1.0, 0.0, 0.0, -2.0, 0.0])
"""The first coefficients for the columns of `_Ends._features`: an end with no known edge is all but sure to show one,
and a miss tells."""


def spread_paths(known: KnownPaths, origins: Sequence[int] = ()) -> float:
    """Pair off the vertices that no path has touched. Then go on with those that are likeliest to show another edge,
    by what such vertices have shown so far. If there are `origins`, they take turns to start the paths.

    Returns the share of the pairs that had a path.
    """
    size = known.embedding.size
    ends = _Ends(known, origins)
    asked = 0
    with_path = 0
    pays = size > 1
    while pays:
        asked_before = asked
        edges_before = len(known.edges)
        joined = 0
        while joined < FEWEST_JUDGED and asked < asked_before + FEWEST_JUDGED / LEAST_JOINED:
            count = min(1 + int(ROUND_GROWTH * asked), 1 + int(LARGEST_ROUND * size), size // 2)
            joined += ends.ask(count)
            asked += count
        pays = len(known.edges) - edges_before >= LEAST_GAIN * max(joined, LEAST_JOINED * (asked - asked_before))
        with_path += joined
    return with_path / asked if asked else 1.0


class _Ends:
    """The places where a path may start or stop. With direction a vertex has two: end v is its way out, and end
    size + v its way in."""

    def __init__(self, known: KnownPaths, origins: Sequence[int]) -> None:
        self._origins = itertools.cycle(origins) if origins else None
        self._known = known
        self._size = known.embedding.size
        self._hits = np.zeros_like(self._degrees())
        self._misses = np.zeros_like(self._hits)
        self._model = LogisticModel(PRIOR)

    def ask(self, count: int) -> int:
        """Ask `count` pairs, and return how many had a path."""
        degrees = self._degrees()
        features = self._features(degrees)
        chances = self._model.chances(features)
        ways_in = len(degrees) - self._size
        if self._origins:
            starts = np.fromiter(self._origins, np.int64, count)
            ends = stops = ways_in + self._best(chances[ways_in:], count)
        elif ways_in:
            starts = self._best(chances[:ways_in], count)
            stops = ways_in + self._best(chances[ways_in:], count)
            ends = np.r_[starts, stops]
        else:
            ends = self._best(chances, 2 * count)
            starts, stops = ends.reshape(2, count)
        lengths = self._known.ask(starts, stops - ways_in)
        is_hit = self._degrees()[ends] > degrees[ends]
        self._model.learn(features[ends], is_hit)
        self._hits[ends] += is_hit
        self._misses[ends] += ~is_hit
        return int(np.isfinite(lengths).sum())

    def _features(self, degrees: Ints) -> Floats:
        """A row for each end."""
        opposite = np.roll(degrees, self._size)
        columns = [
            degrees == 0,
            np.log1p(degrees),
            np.log1p(opposite),
            np.log1p(self._hits),
            np.log1p(self._misses),
            np.ones(len(degrees)),
        ]
        return np.column_stack(columns)

    def _degrees(self) -> Ints:
        edges = self._known.edges
        if not edges.directed:
            return edges.degrees(self._size)
        return np.bincount(np.r_[edges.us, self._size + edges.vs], minlength=2 * self._size)

    def _best(self, scores: Floats, count: int) -> Ints:
        """The `count` vertices with the best scores, in random order and with ties broken at random."""
        rng = self._known.rng
        shuffled = rng.permutation(len(scores))
        return rng.permutation(shuffled[highest(scores[shuffled], count)])
