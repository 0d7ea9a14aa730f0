"""Makes the edges account for every answer: an answer that is shorter than its known path betrays a missing edge."""

import numpy as np

from recon.graph.numeric.arrays import among
from recon.graph.numeric.edges import Edges
from recon.learners.backbone.checking import check_candidates
from recon.learners.backbone.known_distances import KnownDistances

SHORTEST_FIRST = 1.5
"""A few short edges explain most long answers. So a round follows the shortcuts within this factor of the shortest."""


def explain_answers(known: KnownDistances) -> None:
    """Afterwards every candidate is an edge, and no answer is surely shorter than its known path."""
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
