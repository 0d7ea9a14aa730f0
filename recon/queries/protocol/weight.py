"""q_w: the weight of an edge within a layer."""

from dataclasses import dataclass

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints, pair_ends
from recon.graph.numeric.edges import Edges
from recon.queries.protocol.batch import CacheKeys, PairBatch, VertexNames
from recon.queries.protocol.interner import AnswerInterner


@dataclass(eq=False)
class WeightQueries(PairBatch):
    """q_w(us[i], vs[i], thresholds[i]): a weight, or 0."""

    kind = method = "weight"
    handler = "answer_weights"
    code = 1

    threshold: float | Floats = 0.0
    repeats: int = 0
    final: bool = False
    are_likely_edges: bool = False
    """Whether most pairs are edges, so that an oracle had better look each up than scan the edges of one end."""

    def to_cached(self, answers: Floats) -> Floats:
        """The answers as the cache holds them. That layer t has no such edge is stored as -t."""
        return np.where(answers > 0, answers, -self.thresholds)

    def from_cached(self, cached: Floats) -> Floats:
        """The answers that cached facts give. A weight answers for every layer, and an absence for its own and those
        above."""
        known_absent = np.where(-cached <= self.thresholds, 0, np.nan)
        return np.where(cached >= self.thresholds, np.maximum(cached, 0), known_absent)

    def checked(self, answers: Floats, names: VertexNames, resolution: float) -> Floats:
        valid = (answers == 0) | (answers > 0) & (answers >= self.thresholds) & np.isfinite(answers)
        self._require(valid, answers, names, "A weight is finite and at least the threshold, or 0.0")
        return answers

    def revealed(self, answers: Floats) -> tuple[Edges, Ints]:
        hits = np.flatnonzero(answers > 0)
        return Edges(self.us, self.vs, answers)[hits], hits

    def testable(self, answers: Floats) -> Bools:
        """Which answers are kept to test the result by.

        The result cannot hold an edge that was denied and never asked again, so those denials need not be kept.
        """
        return answers > 0 if self.final else super().testable(answers)

    @classmethod
    def again(cls, cache_keys: CacheKeys, interner: AnswerInterner) -> "WeightQueries":
        return cls(*pair_ends(cache_keys.keys), 0.0)
