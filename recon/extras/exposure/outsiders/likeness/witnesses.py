"""Judges a pair by its witnesses: the vertices around it, of which one may lie between its ends."""

from typing import NamedTuple

import numpy as np

from recon.extras.exposure.outsiders.likeness.answers import RoughAnswers
from recon.extras.exposure.outsiders.likeness.likeness import Likeness
from recon.graph.numeric.arrays import Bools, Floats, Ints, distinct, pair_ends, pair_keys, slices
from recon.graph.numeric.edges import Edges

NEAR_WITNESSES = 16
ALIKE_WITNESSES = 4
"""The number of witnesses at each end that are the nearest by their answers, and likewise by their rows."""
CLEARLY = 0.08
"""The deviations of a pair's length by which a witness must be nearer to both ends. In a near tie both stand."""
DETOUR = 7.0
"""The most standard deviations by which the way through a witness may be longer, if it lies between a pair. A false
edge costs the outsider more than one that hardly saves anything."""
CAUTION = 1.1
"""Witnesses were picked for their narrow gaps, so a leg that was not asked is so much longer than it seems."""
COARSE = 0.05
"""Rounding to this share of a usual edge leaves ties that are worth breaking."""
GAP_ERROR = 0.4
"""Gaps tell a length to about this share of it."""
_PAIRS_AT_ONCE = 1 << 13


class WitnessEvidence(NamedTuple):
    """What third vertices, the *witnesses*, show of whether pairs are edges."""

    unexplained: Edges
    """The pairs that no vertex is known to lie between."""
    is_doubted: Bools
    """Whether a witness may yet lie between each pair."""
    doubts: Ints
    """The sorted pairs whose answers would tell."""


def judge(pairs: Edges, answers: RoughAnswers, likeness: Likeness) -> WitnessEvidence:
    """What the witnesses show of these pairs, which have their answers for weights."""
    parts = [_judge(pairs[some], answers, likeness) for some in slices(len(pairs), _PAIRS_AT_ONCE)]
    return WitnessEvidence(
        Edges.join([pairs[:0], *(part.unexplained for part in parts)]),
        np.concatenate([np.zeros(0, np.bool_), *(part.is_doubted for part in parts)]),
        distinct(pairs.us[:0], *(part.doubts for part in parts)),
    )


def _judge(pairs: Edges, answers: RoughAnswers, likeness: Likeness) -> WitnessEvidence:
    """The arrays of the two legs, to the witness and on from it, have a row for each leg."""
    owners, witnesses = _witnesses(pairs, answers, likeness)
    starts = np.array([pairs.us[owners], witnesses])
    ends = np.array([witnesses, pairs.vs[owners]])
    legs = answers.by_pair.recall(starts.ravel(), ends.ravel()).reshape(2, -1)
    may_be_nearer = ~(legs > pairs.weights[owners]).any(axis=0)
    owners = owners[may_be_nearer]
    starts = starts[:, may_be_nearer]
    ends = ends[:, may_be_nearer]
    legs = legs[:, may_be_nearer]

    is_asked = ~np.isnan(legs)
    asked_legs = Edges(starts[is_asked], ends[is_asked], legs[is_asked], answers.directed)
    legs[is_asked], _ = _refined(asked_legs, answers, likeness)
    legs[~is_asked] = CAUTION * likeness.lengths(starts[~is_asked], ends[~is_asked])
    lengths, deviations = _refined(pairs, answers, likeness)
    is_nearer = legs.max(axis=0) < (lengths - CLEARLY * deviations)[owners]
    is_between = legs.sum(axis=0) <= (lengths + DETOUR * deviations)[owners]

    is_known = is_asked.all(axis=0)
    is_explained = np.bincount(owners[is_nearer & is_between & is_known], minlength=len(pairs)) > 0
    raises_doubt = is_nearer & ~is_known & ~is_explained[owners]
    is_doubted = np.bincount(owners[raises_doubt], minlength=len(pairs)) > 0
    telling = raises_doubt & ~is_asked
    return WitnessEvidence(
        pairs[~is_explained], is_doubted[~is_explained], answers.keys(starts[telling], ends[telling])
    )


def _witnesses(pairs: Edges, answers: RoughAnswers, likeness: Likeness) -> tuple[Ints, Ints]:
    """The witnesses of the pairs, each with the position of its pair."""
    ends = np.r_[pairs.us, pairs.vs]
    owners = np.tile(np.arange(len(pairs)), 2)
    which, entries = answers.near_ways.first_entries(ends, NEAR_WITNESSES)
    is_nearer = answers.near_ways.weights[entries] <= pairs.weights[owners[which]]
    near = pair_keys(owners[which], answers.near_ways.neighbors[entries], directed=True)[is_nearer]
    alike = pair_keys(owners[:, None], likeness.alike[ends, :ALIKE_WITNESSES], directed=True)
    owners, witnesses = pair_ends(distinct(near, alike))
    is_third = (witnesses != pairs.us[owners]) & (witnesses != pairs.vs[owners])
    return owners[is_third], witnesses[is_third]


def _refined(pairs: Edges, answers: RoughAnswers, likeness: Likeness) -> tuple[Floats, Floats]:
    """The likeliest lengths of pairs that were asked, and their deviations. Gaps place a length within its rounding."""
    blur = likeness.blur
    deviations = blur.deviation(pairs.weights)
    if blur.step < COARSE * likeness.unit:
        return pairs.weights, deviations
    keys, place = np.unique(pairs.pairs, return_inverse=True)
    by_gaps = _usual_gaps(*pair_ends(keys), answers, likeness)[place]
    trust = deviations**2 / (deviations**2 + (GAP_ERROR * pairs.weights) ** 2)
    lengths = pairs.weights + trust * np.clip(by_gaps - pairs.weights, -blur.step, blur.step)
    return lengths, deviations * np.sqrt(1 - trust)


def _usual_gaps(us: Ints, vs: Ints, answers: RoughAnswers, likeness: Likeness) -> Floats:
    """The root mean square, over the landmarks and over each near vertex from which both ends were asked."""
    which, entries = answers.near_ways.first_entries(np.r_[us, vs], NEAR_WITNESSES)
    owners = which % max(1, len(us))
    viewers = answers.near_ways.neighbors[entries]
    with np.errstate(invalid="ignore"):
        gaps = answers.by_pair.recall(viewers, us[owners]) - answers.by_pair.recall(viewers, vs[owners])
    is_known = np.isfinite(gaps)
    squares = np.square(likeness.entries[us] - likeness.entries[vs]).sum(axis=1)
    squares += np.bincount(owners[is_known], gaps[is_known] ** 2, len(us))
    counts = likeness.entries.shape[1] + np.bincount(owners[is_known], minlength=len(us))
    return np.asarray(np.maximum(np.sqrt(squares / counts), likeness.lower_bounds(us, vs)))
