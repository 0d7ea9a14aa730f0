"""The distances that were asked, by pair."""

import copy

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints, among, distinct, find, pair_ends, pair_keys
from recon.graph.numeric.edges import Edges


class AnswerLog:
    def __init__(self, directed: bool) -> None:
        self._directed = directed
        self._sorted = Edges.none(directed)
        self._keys = self._sorted.pairs
        self._unsorted: list[Edges] = []
        """Answers are sorted in only when they are needed, many batches at a time."""
        self._no_path = [np.zeros(0, np.int64)]
        """With direction, the pairs that were answered with infinity. They may lie within a component."""

    def note(self, answers: Edges) -> None:
        self._unsorted.append(answers[np.isfinite(answers.weights)])
        if self._directed:
            self._no_path.append(answers.pairs[np.isinf(answers.weights)])

    @property
    def finite(self) -> Edges:
        """Every finite answer, sorted by pair."""
        if self._unsorted:
            fresh = Edges.union(self._unsorted)
            fresh = fresh[~among(fresh.pairs, self._keys)]
            at = np.searchsorted(self._keys, fresh.pairs)
            self._keys = np.insert(self._keys, at, fresh.pairs)
            lengths = np.insert(self._sorted.weights, at, fresh.weights)
            self._sorted = Edges(*pair_ends(self._keys), lengths, self._directed)
            self._unsorted = []
        return self._sorted

    def recall(self, us: Ints, vs: Ints) -> Floats:
        """NaN where the pair has no finite answer."""
        lengths = self.finite.weights
        at = find(pair_keys(us, vs, self._directed), self._keys)
        return np.where(at >= 0, lengths[at], np.nan) if len(lengths) else np.full(len(at), np.nan)

    def pairs_within(self, component: Ints) -> Ints:
        """The sorted pairs that were asked, and whose ends share a component."""
        no_path = distinct(*self._no_path)
        self._no_path = [no_path]
        us, vs = pair_ends(no_path)
        return np.sort(np.r_[self.finite.pairs, no_path[component[us] == component[vs]]], kind="stable")

    def frozen(self) -> "AnswerLog":
        """A copy whose finite answers stay as they are now."""
        twin = copy.copy(self)
        twin._unsorted = self._unsorted.copy()
        return twin
