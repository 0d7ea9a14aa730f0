"""The answers of a run by distances or paths, as they come."""

import copy

import numpy as np

from recon.extras.distances.answers import ByPair
from recon.graph.numeric.arrays import Floats, Ints, distinct, pair_ends
from recon.graph.numeric.edges import Edges


class AnswerLog:
    """All distances that a run has been given, by pair."""

    def __init__(self, directed: bool) -> None:
        self._sorted = ByPair.none(directed)
        self._unsorted: list[Edges] = []
        """Answers are sorted in only when they are needed, many batches at a time."""
        self._no_path = [np.zeros(0, np.int64)]
        """With direction, the pairs that were answered with infinity. They may lie within a component."""

    def note(self, answers: Edges) -> None:
        self._unsorted.append(answers[np.isfinite(answers.weights)])
        if self._sorted.directed:
            self._no_path.append(answers.pairs[np.isinf(answers.weights)])

    @property
    def finite(self) -> Edges:
        """Every finite answer, sorted by pair."""
        return self._by_pair().edges

    def recall(self, us: Ints, vs: Ints) -> Floats:
        """NaN where the pair has no finite answer."""
        return self._by_pair().recall(us, vs)

    def _by_pair(self) -> ByPair:
        if self._unsorted:
            self._sorted = self._sorted.with_new(self._sorted.new_among(Edges.join(self._unsorted)))
            self._unsorted = []
        return self._sorted

    def pairs_within(self, component: Ints) -> Ints:
        """The sorted pairs that were asked, and whose ends share a component."""
        no_path = distinct(*self._no_path)
        self._no_path = [no_path]
        us, vs = pair_ends(no_path)
        return np.sort(np.r_[self._by_pair().pairs, no_path[component[us] == component[vs]]], kind="stable")

    def frozen(self) -> "AnswerLog":
        """A copy whose finite answers stay as they are now."""
        twin = copy.copy(self)
        twin._unsorted = self._unsorted.copy()
        return twin
