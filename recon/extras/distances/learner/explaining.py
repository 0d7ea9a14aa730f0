"""Makes the edges account for every answer: an answer that is shorter than its known path betrays a missing edge."""

import numpy as np

from recon.extras.distances import margins
from recon.extras.distances.learner.checking import check_candidates, confirm_edges_among
from recon.extras.distances.learner.discovery import lacks_a_parent
from recon.extras.distances.learner.known_distances import KnownDistances
from recon.extras.distances.learner.nearby import sides
from recon.graph.numeric.arrays import Ints, among, highest
from recon.graph.numeric.edges import Edges

MOST_DOUBTS = 200
"""The number of rounded answers that are checked at a time. If far more are doubtful, rounding is the cause."""
SHORTEST_FIRST = 1.5
"""A few short edges explain most long answers. So a round follows the shortcuts within this factor of the shortest."""


class Explainer:
    """Finds the edges that explain each answer which is shorter than any known path."""

    def __init__(self, known: KnownDistances) -> None:
        self._known = known
        self._cleared = np.zeros(0, np.int64)
        """The pairs whose rounded answers need not be doubted again."""

    def explain(self) -> None:
        """Ask until every candidate is an edge, and no answer is surely shorter than its known path."""
        self._follow_shortcuts()
        if self._known.resolution:
            self._clear_doubts()
            self._follow_shortcuts()

    def _follow_shortcuts(self) -> None:
        known = self._known
        check_candidates(known)
        tried = np.zeros(0, np.int64)

        def untried_shortcuts(answers: Edges) -> Edges:
            answers = answers[~np.isin(answers.pairs, tried)]
            return answers[known.is_shortcut(answers)]

        while len(shortcuts := untried_shortcuts(known.log.finite)):
            while len(shortcuts):
                due = shortcuts.weights <= SHORTEST_FIRST * shortcuts.weights.min()
                asked_before = known.log.finite.pairs
                known.propose(shortcuts[due])
                tried = np.r_[tried, shortcuts[due].pairs]
                check_candidates(known)
                fresh = known.log.finite[~among(known.log.finite.pairs, asked_before)]
                shortcuts = untried_shortcuts(Edges.union([shortcuts[~due], fresh]))

    def _clear_doubts(self) -> None:
        """Rounding along a long path may explain why an answer is somewhat shorter, but so may an edge. It is one if no
        vertex lies on it. The answers that this takes are not doubted in their turn, as that would go on and on."""
        known = self._known
        fresh = known.log.finite[~np.isin(known.log.finite.pairs, np.r_[self._cleared, _with_parents(known)])]
        paths = known.known_path(fresh.us, fresh.vs, rounded=0)
        savings = paths - fresh.weights - margins.WHOLE_AND_PARTS * known.error(fresh.weights)
        drifts = paths - known.known_path(fresh.us, fresh.vs)
        # Errors of rounding add up to about the root of their number. Savings far beyond that are the least likely.
        with np.errstate(invalid="ignore"):
            doubts = np.nan_to_num(savings / np.sqrt(drifts + known.resolution))
        worst = highest(doubts, MOST_DOUBTS)
        confirm_edges_among(known, fresh[worst[doubts[worst] > 0]])
        self._cleared = known.log.finite.pairs


def _with_parents(known: KnownDistances) -> Ints:
    """The pairs of the rows' entries that a candidate explains from another entry."""
    embedding = known.embedding
    pairs = [np.zeros(0, np.int64)]
    for backward in sides(embedding):
        for landmarks, lacks in zip(embedding.landmarks, lacks_a_parent(known, backward), strict=True):
            ends = np.flatnonzero((landmarks >= 0) & ~lacks)
            starts = landmarks[ends].astype(np.int64)
            pairs.append(embedding.keys(starts, ends) if backward else embedding.keys(ends, starts))
    return np.concatenate(pairs)
