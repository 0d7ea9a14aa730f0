"""The distances that were asked, by pair."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints, among, pair_ends, pair_keys, values_at
from recon.graph.numeric.edges import Edges


@dataclass(frozen=True, eq=False)
class ByPair:
    """Answers sorted by pair. An instance never changes, so a snapshot of a learner may share it."""

    pairs: Ints
    """Sorted."""
    lengths: Floats
    directed: bool

    @classmethod
    def none(cls, directed: bool) -> "ByPair":
        return cls(np.zeros(0, np.int64), np.zeros(0), directed)

    @cached_property
    def edges(self) -> Edges:
        return Edges(*pair_ends(self.pairs), self.lengths, self.directed)

    def recall(self, us: Ints, vs: Ints) -> Floats:
        """NaN for a pair that it lacks."""
        return values_at(pair_keys(us, vs, self.directed), self.pairs, self.lengths, np.nan)

    def new_among(self, asked: Edges) -> Edges:
        return asked[~among(asked.pairs, self.pairs)].simple()

    def with_new(self, fresh: Edges) -> "ByPair":
        at = np.searchsorted(self.pairs, fresh.pairs)
        return ByPair(np.insert(self.pairs, at, fresh.pairs), np.insert(self.lengths, at, fresh.weights), self.directed)
