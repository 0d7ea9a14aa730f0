"""Tell edges from longer paths: a candidate is an edge if no vertex lies between its ends."""

import numpy as np

from recon.extras.distances import margins
from recon.extras.distances.learner.known_distances import KnownDistances
from recon.extras.distances.learner.nearby import around
from recon.graph.numeric.arrays import Bools, Floats, Ints, among
from recon.graph.numeric.edges import Edges

QUICK_LOOK = 32
"""A first look tries one in this many of the vertices around a candidate, which mostly finds one that lies on it."""


def check_candidates(known: KnownDistances) -> None:
    """Make every candidate an edge, or replace it by its two parts if a vertex lies on it."""
    known.prune()
    while len(unchecked := known.unchecked()):
        is_split, parts = _split(known, unchecked)
        known.confirm(unchecked[~is_split])
        known.drop(unchecked[is_split])
        known.propose(parts)
        known.prune()


def confirm_edges_among(known: KnownDistances, answers: Edges) -> None:
    """Take each of these answers that has no vertex on it for an edge, even if a known path seems to explain it."""
    if len(answers):
        is_split, _ = _split(known, answers)
        known.confirm(answers[~is_split])


def certain_edges(known: KnownDistances) -> Edges:
    """The candidates that are edges by what is known already. No query is asked."""
    embedding = known.embedding
    if not embedding.rows:
        return Edges.none(embedding.directed)
    known.prune()
    unchecked = known.unchecked()
    doubted = np.zeros(len(unchecked), np.bool_)
    for which, vertices in around(embedding, unchecked, known.slack):
        for stride in QUICK_LOOK, 1:
            due = stride * np.flatnonzero(~doubted[which[::stride]])
            paths = unchecked[which[due]]
            middles = vertices[due]
            allowed, _ = _allowed(known, paths, middles)
            if not known.resolution:  # A vertex on a path is less than the whole path away from either end.
                longer_part = np.maximum(embedding.gaps(paths.us, middles), embedding.gaps(middles, paths.vs))
                allowed &= longer_part < paths.weights
            doubted[which[due[allowed]]] = True
    return known.candidates[~among(known.candidates.pairs, np.sort(unchecked.pairs[doubted]))]


def _split(known: KnownDistances, paths: Edges) -> tuple[Bools, Edges]:
    """Which of these shortest paths have a vertex on them, and their parts."""
    which, middles = _possible_middles(known, paths)
    is_split = np.zeros(len(paths), np.bool_)
    parts = []
    tries = 1
    while len(which):
        turn = np.arange(len(which)) - np.searchsorted(which, which)
        due = turn < tries
        whole = paths[which[due]]
        middle = middles[due]
        first = known.distances(whole.us, middle)
        hopeful = add_up(known, whole.weights, first.weights, _least(known, middle, whole.vs))
        second = known.distances(middle[hopeful], whole.vs[hopeful])
        between = add_up(known, whole.weights[hopeful], first.weights[hopeful], second.weights)
        is_split[which[due][hopeful][between]] = True
        parts += [first[hopeful][between], second[between]]
        left = ~due & ~is_split[which]
        which, middles = which[left], middles[left]
        tries *= 2
    return is_split, Edges.join(parts)


def _possible_middles(known: KnownDistances, paths: Edges) -> tuple[Ints, Ints]:
    """Pairs of a path's position and a vertex that the lower bounds allow on it, each path's likeliest first."""
    found = []
    for which, middles in around(known.embedding, paths, known.slack):
        allowed, inset = _allowed(known, paths[which], middles)
        found.append(Edges(which, middles, -inset)[allowed])
    joined = Edges.join(found)
    order = np.lexsort((joined.weights, joined.us))
    return joined.us[order], joined.vs[order]


def _allowed(known: KnownDistances, paths: Edges, middles: Ints) -> tuple[Bools, Floats]:
    """Whether the lower bounds allow each vertex on its path, and how far from the nearer end it then is at least."""
    before = _least(known, paths.us, middles)
    after = _least(known, middles, paths.vs)
    component = known.embedding.component
    is_inner = (middles != paths.us) & (middles != paths.vs) & (component[middles] == component[paths.us])
    return is_inner & add_up(known, paths.weights, before, after), np.minimum(before, after)


def _least(known: KnownDistances, us: Ints, vs: Ints) -> Floats:
    """The answer where there is one, and else the least that it could be."""
    answers = known.log.recall(us, vs)
    lower_bounds = np.maximum(known.embedding.gaps(us, vs) - margins.GAP_AND_ANSWER * known.slack, 0)
    return np.where(np.isnan(answers), lower_bounds, answers)


def add_up(known: KnownDistances, whole: Floats, first: Floats, second: Floats) -> Bools:
    """Whether the two parts add up to the whole.

    Each part must be shorter than the whole, or two vertices that nearly coincide would split each other's edges.
    """
    no_longer = first + second <= whole + margins.WHOLE_AND_PARTS * known.error(whole)
    return np.asarray(no_longer & (np.maximum(first, second) < whole))
