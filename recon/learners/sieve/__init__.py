"""The sieve: narrow every pair's interval of possible weights in bulk, and ask only about those left open."""

import numpy as np

from recon.learners.core.allowance import Exhausted
from recon.learners.core.band import plan_band
from recon.learners.core.closing import close
from recon.learners.core.guess import first_edges
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.notice import announce
from recon.learners.core.open_pairs import count_open_pairs, list_open_pairs
from recon.learners.core.tuning import SMALL
from recon.learners.sieve.ceilings import find_ceilings
from recon.learners.sieve.opening import dense_components, head_start, search_whole
from recon.learners.sieve.split import split
from recon.numeric.edges import Edges
from recon.oracle.protocol import Oracle


def sieve(oracle: Oracle, size: int, rng: np.random.Generator, expected: Edges | None = None) -> Edges:
    """Every edge of any graph, for any seed, within 1.1 times all pairs. Pairs that are `expected` to be edges are
    asked first, and spare most of the other queries where they prove right."""
    known = Knowledge(oracle, size, rng, count_open_pairs)
    known.confirmed = expected is not None and (
        len(known.settle(expected.us, expected.vs, np.zeros(len(expected)))) > max(len(expected), size) / 2
    )
    try:
        _sift(known)
    except Exhausted:
        for pairs in list_open_pairs(known, known.ceiling):
            known.settle(pairs.us, pairs.vs, pairs.floors, may_recur=False)
    return known.edges.simple()


def _sift(known: Knowledge) -> None:
    if not known.allowance.covers(known.size - len(known.edges) + SMALL):
        raise Exhausted  # Nothing closes before a row and some ceilings are paid for.
    split(known)
    sparse = (known.sizes() > SMALL) & ~dense_components(known)
    search_whole(known, ~sparse)  # These hold the cheapest edges, so they go first.
    head_start(known, sparse)
    first_edges(known, sparse)
    find_ceilings(known, sparse)
    while len(known.vertices):
        band = plan_band(known)
        announce(known, band)
        limit = np.where(band.unfinished[known.component], np.minimum(known.ceiling, band.top), known.ceiling)
        for pairs in list_open_pairs(known, limit):
            close(known, pairs, pairs.limits(limit))
        known.rise(band.top, band.unfinished)
        if len(known.vertices):
            split(known)
