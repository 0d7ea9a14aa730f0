"""q_d: the length of a shortest path within a layer."""

from dataclasses import dataclass

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints, pair_ends, pair_keys
from recon.graph.numeric.edges import TOLERANCE, Edges
from recon.queries.protocol.batch import CacheKeys, PairBatch, VertexNames
from recon.queries.protocol.interner import AnswerInterner

ORDERED = -1.0
"""The cache partition of the queries that follow arcs. They have no thresholds."""


@dataclass(eq=False)
class DistanceQueries(PairBatch):
    """q_d(us[i], vs[i], threshold): a length, or infinity. Cheapest when few vertices fill `us`."""

    kind = method = "distance"
    handler = "answer_distances"
    code = 0

    threshold: float = 0.0
    repeats: int = 0
    directed: bool = False
    """Whether paths follow the arcs, from `us` to `vs`."""
    horizon: float = np.inf
    """The distance beyond which a cap hides all, so that an oracle need not search."""

    def cache_keys(self, size: int) -> CacheKeys:
        """Where the answers are kept. Each threshold has a partition."""
        cache_partition = ORDERED if self.directed else self.threshold
        return CacheKeys(self.kind, cache_partition, pair_keys(self.us, self.vs, self.directed))

    def checked(self, answers: Floats, names: VertexNames, resolution: float) -> Floats:
        if resolution:  # A short distance may be rounded down to nothing.
            answers = np.where(answers == 0, resolution / 2, answers)
        valid = (answers > 0) & (answers >= self.threshold) | self.trivial()
        self._require(valid, answers, names, "A distance is positive and at least the threshold, or math.inf")
        return answers

    def revealed(self, answers: Floats) -> tuple[Edges, Ints]:
        """The edges that the answers reveal. A path shorter than twice the threshold has room for one edge only."""
        single = np.flatnonzero(answers < 2 * self.threshold)
        return Edges(self.us, self.vs, answers)[single], single

    def lengths(self, answers: Floats) -> Floats:
        return answers

    def agree(self, answers: Floats, others: Floats, margin: float = 0.0) -> Bools:
        return np.isclose(answers, others, rtol=TOLERANCE, atol=margin)

    @classmethod
    def again(cls, cache_keys: CacheKeys, interner: AnswerInterner) -> "DistanceQueries":
        return cls(
            *pair_ends(cache_keys.keys),
            max(cache_keys.cache_partition, 0.0),
            directed=cache_keys.cache_partition == ORDERED,
        )
