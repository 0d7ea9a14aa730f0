"""Which of the pairs asked are claimed as edges."""

from dataclasses import dataclass

import numpy as np

from recon.extras.exposure.outsiders.likeness.answers import RoughAnswers
from recon.extras.exposure.outsiders.likeness.likeness import Likeness
from recon.extras.exposure.outsiders.likeness.witnesses import judge
from recon.graph.numeric.arrays import Ints, among
from recon.graph.numeric.edges import Edges

SECOND_STEPS = 4
"""The number of second steps that are looked up after each step at the least answer."""
FOLLOWED_UP = 2
"""A pair in doubt is judged again in each round if it is no longer than this many steps."""
USUAL_EDGES = 0.9
"""The length of one step is this quantile of the claims."""
FAR = 25
"""The longest pair that may be claimed, in usual edges. That far out the rows cannot tell which witness is nearer, so
on a large map many random pairs would pass for edges."""
ROW_RANK = 30
"""The number of a landmark's nearest vertices that may be claimed. The rest of its row would outnumber the true claims,
and be taken for the usual edges."""


@dataclass(frozen=True, eq=False)
class Claims:
    """The pairs that an outsider takes for edges. They are sorted, and have their answers for weights."""

    edges: Edges
    unexplained: Edges
    """The `edges`, and those that are withheld until the `doubts` are asked."""
    doubts: Ints
    least: Edges
    """The pairs with the least answer."""
    are_equal: bool
    """Whether all edges seem to weigh the same, so that the least answer tells one."""
    one_step: float = 0.0
    two_steps: float = 0.0
    """The longest answers that are usual for one edge, and for two."""

    @classmethod
    def none(cls, directed: bool) -> "Claims":
        nothing = Edges.none(directed)
        return cls(nothing, nothing, nothing.pairs, nothing, are_equal=True)

    def revised(self, answers: RoughAnswers, likeness: Likeness, fresh: Edges, *, anew: bool) -> "Claims":
        """A pair that was explained stays so, unless all are judged `anew`."""
        width = likeness.blur.level_width
        pairs = Edges.union([self.least, answers.near, fresh])
        pairs = pairs[pairs.weights < answers.highest]
        top = float(pairs.weights.min(initial=answers.longest)) * width
        least = pairs[pairs.weights <= top]
        if _seem_equal(answers, least, top, width):
            second = float(pairs.weights[pairs.weights > top].min(initial=np.inf))
            return Claims(least, least, least.pairs[:0], least, True, top, second * width)

        near = _possible_edges(answers, likeness.unit)
        due = near if anew or self.are_equal else near[among(near.pairs, fresh.pairs)]
        verdict = judge(Edges.union([self.unexplained, due]), answers, likeness)
        edges = verdict.unexplained[~verdict.is_doubted]
        usual = float(np.quantile(np.append(edges.weights, top), USUAL_EDGES))
        one_step = max(usual, likeness.blur.step) * width  # Most edges may be rounded to nothing, but not all.
        unexplained = verdict.unexplained[~verdict.is_doubted | (verdict.unexplained.weights <= FOLLOWED_UP * one_step)]
        return Claims(edges, unexplained, verdict.doubts, least, False, one_step, 2 * one_step)


def _possible_edges(answers: RoughAnswers, unit: float) -> Edges:
    longest_leaving = np.full(answers.size, FAR * unit)
    longest_entering = longest_leaving.copy()
    rank = min(ROW_RANK, answers.size - 1)
    for landmark, row in zip(answers.landmarks, answers.rows, strict=True):
        longest_leaving[landmark] = min(FAR * unit, np.partition(row.out, rank)[rank])
        longest_entering[landmark] = min(FAR * unit, np.partition(row.back, rank)[rank])
    near = answers.near[answers.near.weights < answers.highest]
    return near[near.weights <= np.minimum(longest_leaving[near.us], longest_entering[near.vs])]


def _seem_equal(answers: RoughAnswers, least: Edges, top: float, width: float) -> bool:
    """Whether all weights seem to be equal.

    If all weights are equal, each landmark has a neighbor at the least answer, which ends at `top`. And two such steps
    that are no edge themselves always make one length.
    """
    for landmark, row in zip(answers.landmarks, answers.rows, strict=True):
        if top < np.delete(row.out, landmark).min() < answers.highest:
            return False
    steps = least.arcs()
    ways = least.adjacency(answers.size)
    first, second = ways.first_entries(steps.vs, SECOND_STEPS)
    lengths = answers.by_pair.recall(steps.us[first], ways.neighbors[second])
    lengths = lengths[lengths > top]
    return not len(lengths) or bool(lengths.max() <= lengths.min() * width)
