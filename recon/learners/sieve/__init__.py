"""The sieve: narrow every pair's interval of possible weights in bulk, and ask only about those left open."""

import math

import numpy as np

from recon.base.errors import InputError
from recon.graph.numeric.edges import Edges
from recon.learners.core.allowance import Allowance, AllowanceExhausted
from recon.learners.core.band import announce, plan_band
from recon.learners.core.closing import close
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.learner import Task
from recon.learners.core.open_pairs import count_open_pairs, list_open_pairs
from recon.learners.core.parents import find_parents
from recon.learners.sieve.ceilings import find_ceilings
from recon.learners.sieve.opening import dense_components, head_start, search_whole
from recon.learners.sieve.prober import LayerProber
from recon.learners.sieve.split import split

MOST_QUERIES = 200_000_000
"""The most queries that the sieve sets out to ask without a budget. More would take hours, and exhaust the memory."""
FIRST_CEILINGS = 8
"""The queries for ceilings that come, with a row, before any pair can close."""


def sieve(task: Task) -> Edges:
    """Every edge of any graph, for any seed, within 1.1 times all pairs. Pairs that are `expected` to be edges are
    asked first, and spare most of the other queries where they prove right."""
    allowance = Allowance(task.oracle, math.comb(task.size, 2), lambda: count_open_pairs(known))
    prober = LayerProber(allowance, task.size, task.rng)
    known = Knowledge(prober, allowance)
    if (expected := task.expected) is not None:
        found = known.settle(expected.us, expected.vs, np.zeros(len(expected)))
        known.has_most_edges = len(found) > max(len(expected), task.size) / 2
    try:
        _open(known)
        _climb(known, prober, math.inf if task.has_budget else MOST_QUERIES)
    except AllowanceExhausted:
        for pairs in list_open_pairs(known, known.ceiling):
            known.settle(pairs.us, pairs.vs, pairs.lower_bounds, may_recur=False)
    return prober.edges.simple()


def _open(known: Knowledge) -> None:
    """Find the components, the first rows, the first edges and the ceilings."""
    first_row = known.embedding.size - len(known.prober.known_edges())
    if not known.allowance.covers(first_row + FIRST_CEILINGS):
        raise AllowanceExhausted
    split(known.prober)
    sparse = known.embedding.large_components() & ~dense_components(known)
    search_whole(known, ~sparse)  # These hold the cheapest edges, so they go first.
    head_start(known, sparse)
    find_parents(known, sparse)
    find_ceilings(known, sparse)


def _climb(known: Knowledge, prober: LayerProber, most_queries: float) -> None:
    """Settle one band of weights in each layer, until no vertex can have a heavier edge."""
    embedding = known.embedding
    while len(embedding.vertices):
        band = plan_band(known)
        if band.expected_queries > most_queries:
            raise InputError(
                f"The sieve would ask about {band.expected_queries:.0e} queries, as distances cannot tell a hub's "
                "neighbors apart. Pass --interface counts, which takes a few for each edge, or set a --budget."
            )
        announce(known, band)
        limit = np.where(band.unfinished[embedding.component], np.minimum(known.ceiling, band.top), known.ceiling)
        for pairs in list_open_pairs(known, limit):
            close(known, pairs, pairs.limits(limit))
        unfinished = embedding.members(band.unfinished)
        prober.rise(band.top, unfinished[known.ceiling[unfinished] > band.top])
        if len(embedding.vertices):
            split(prober)
