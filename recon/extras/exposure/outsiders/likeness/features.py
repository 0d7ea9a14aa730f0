"""What speaks for or against a pair being an edge."""

import numpy as np

from recon.extras.exposure.outsiders.likeness.answers import RoughAnswers
from recon.extras.exposure.outsiders.likeness.claims import Claims
from recon.extras.exposure.outsiders.likeness.likeness import Likeness
from recon.graph.numeric.arrays import Bools, Floats, Ints, among
from recon.graph.numeric.edges import Adjacency

PRIOR = {
    "unlikeness": -2.0,
    "unlikeness, beside what is usual around the ends": -1.0,
    "lower bound": -1.0,
    "lower bound is over one step": -1.0,
    "remoteness of the first end": 0.0,
    "remoteness of the second": 0.0,
    "degree of the first": 0.0,
    "degree of the second": 0.0,
    "misses of the first": -0.3,
    "misses of the second": -0.3,
    "common neighbors": 0.0,
    "neighbors of one end that are two steps from the other": 0.3,
    "those that are farther": -1.0,
    "any is farther": -1.0,
    "no claimed path joins the ends": 1.0,
    "it would settle a doubt": 1.0,
}
"""The features, each with the log-odds that it is given before the run has taught any."""
NEIGHBORS = 12
"""The number of neighbors of each end that are looked up."""
USUAL_RANK = 5
"""A vertex's usual unlikeness is that of its so-manieth most alike."""
LEAST_UNLIKENESS = 0.1
"""An amount that is added to each unlikeness, so that equal rows have a logarithm."""


def describe(us: Ints, vs: Ints, answers: RoughAnswers, likeness: Likeness, claims: Claims, misses: Floats) -> Floats:
    """A row for each pair, with the columns of `PRIOR`. `misses` has a row for first ends and one for second ends."""
    forward, backward = claims.edges.ways(answers.size)
    leaving = np.diff(forward.offsets)
    entering = np.diff(backward.offsets)
    if not answers.directed:  # The end with fewer edges comes first.
        us, vs = np.where(leaving[us] > leaving[vs], [vs, us], [us, vs])

    def around(ways_of_u: Adjacency, ways_of_v: Adjacency) -> tuple[Ints, Floats]:
        """The answers from u to the neighbors of v, and from those of u to v, each with its pair's position."""
        of_u, entries_u = ways_of_u.first_entries(us, NEIGHBORS)
        of_v, entries_v = ways_of_v.first_entries(vs, NEIGHBORS)
        starts = np.r_[ways_of_u.neighbors[entries_u], us[of_v]]
        ends = np.r_[vs[of_u], ways_of_v.neighbors[entries_v]]
        return np.r_[of_u, of_v], answers.by_pair.recall(starts, ends)

    def count(owners: Ints, which: Bools) -> Floats:
        return np.log1p(np.bincount(owners[which], minlength=len(us)))

    inner_owners, inner = around(forward, backward)
    outer_owners, outer = around(backward, forward) if answers.directed else (inner_owners, inner)
    farther = count(outer_owners, outer > claims.two_steps)
    unlikeness = likeness.unlikeness(us, vs) + LEAST_UNLIKENESS
    usual = likeness.alike[:, : USUAL_RANK + 1][:, -1]
    spacing = likeness.unlikeness(np.arange(answers.size), usual) + LEAST_UNLIKENESS
    lower_bounds = likeness.lower_bounds(us, vs)
    component = claims.edges.components(answers.size)
    columns = [
        np.log(unlikeness),
        np.log(unlikeness / np.maximum(spacing[us], spacing[vs])),
        np.log1p(lower_bounds / likeness.unit),
        lower_bounds > claims.one_step,
        likeness.remoteness[us],
        likeness.remoteness[vs],
        np.log1p(leaving[us]),
        np.log1p(entering[vs]),
        np.log1p(misses[0, us]),
        np.log1p(misses[-1, vs]),
        count(inner_owners, inner <= claims.one_step),
        count(outer_owners, (outer > claims.one_step) & (outer <= claims.two_steps)),
        farther,
        farther > 0,
        component[us] != component[vs],
        among(answers.keys(us, vs), claims.doubts),
    ]
    return np.column_stack(columns)
