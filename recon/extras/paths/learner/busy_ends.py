"""Where hardly any pair has a path, as in a hierarchy, the paths lie between the ends that have shown edges before."""

import numpy as np

from recon.extras.paths.learner.known_paths import KnownPaths
from recon.graph.numeric.arrays import Floats, Ints, among, distinct, highest, pair_ends

GROWTH = 0.1
"""A round asks a query for each vertex, or this share of the pairs so far if that is more."""
POOL = 4
"""The pairs that are drawn, as a multiple of those that are asked."""
DOUBT = 0.5
"""An end starts out as if it had shown this many edges, at the rate of all ends."""
LEAST_GAIN = 2
"""A round must find this many times the edges that as many pairs hold on average, by the edges known."""


def ask_between_busy_ends(known: KnownPaths) -> None:
    """A pair's chance is taken to be the product of the rates at which its two ends have shown edges."""
    size = known.embedding.size
    pays = True
    while pays:
        asked = known.asked_pairs()
        starts, stops = pair_ends(asked)
        leaving = _rates(known.edges.us, starts, size)
        entering = _rates(known.edges.vs, stops, size)
        count = max(size, int(GROWTH * len(asked)))
        us = known.rng.choice(size, POOL * count, p=_odds(leaving))
        vs = known.rng.choice(size, POOL * count, p=_odds(entering))
        drawn = distinct(known.embedding.keys(us[us != vs], vs[us != vs]))
        us, vs = pair_ends(known.rng.permutation(drawn[~among(drawn, asked)]))
        best = highest(leaving[us] * entering[vs], count)
        before = len(known.edges)
        known.ask(us[best], vs[best])
        pays = len(known.edges) - before > LEAST_GAIN * len(best) * before / size**2


def _rates(ends_of_edges: Ints, ends_asked: Ints, size: int) -> Floats:
    """For each vertex, the edges that it has shown for each query."""
    overall = (1 + len(ends_of_edges)) / (1 + len(ends_asked))
    hits = np.bincount(ends_of_edges, minlength=size)
    tries = np.bincount(ends_asked, minlength=size)
    return (hits + DOUBT) / (tries + DOUBT / overall)


def _odds(rates: Floats) -> Floats:
    """Squared, since the few busy ends would otherwise be lost among the many idle ones."""
    return np.asarray(rates**2 / (rates**2).sum())
