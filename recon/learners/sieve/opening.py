"""The sieve's first weight queries, which tell dense components and give a small budget some edges."""

import numpy as np

from recon.graph.numeric.arrays import Bools, Ints, pair_keys, runs
from recon.learners.core.brute_force import pairs_alike
from recon.learners.core.embedding import TINY_COMPONENT
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.parents import LEAST_HIT_RATE_OF_POOR_ROWS, go_on_while_hitting, rounds_of_tries

DENSE_SHARE = 0.15
"""The share of a large component's pairs that must be edges for sieving to cost more than it spares."""
DENSE_EXTRA_DEGREE = 16
"""The further edges at each vertex that a small component must have, to count as dense."""
DENSE_AT_ANY_SIZE = 1 / 2
DENSITY_TRIES = 128
"""The random pairs that a component is tried with, unless it proves sparse sooner."""
BAD_LUCK = 3
"""The hits by which a dense component may fall short in those tries."""
HEAD_START = 1 / 8
"""The share of the vertices that get their first edges before the second row."""
SMALLEST_HEAD_START = 64
"""The fewest vertices that are worth a head start, with two rows of their own."""


def dense_components(known: Knowledge) -> Bools:
    """The components in which random pairs are edges often enough that every pair had better be asked."""
    embedding = known.embedding
    dense = embedding.large_components()
    hits = np.zeros(embedding.size)
    share = np.minimum(DENSE_SHARE + DENSE_EXTRA_DEGREE / embedding.sizes().clip(1), DENSE_AT_ANY_SIZE)
    # Each round tries a random chain, of as many pairs as every large component has room for.
    for tried in range(TINY_COMPONENT, DENSITY_TRIES + 1, TINY_COMPONENT):
        if not dense.any():
            break
        members = known.prober.rng.permutation(embedding.members(dense))
        order, starts, _ = runs(embedding.component[members])
        chain = members[order[starts[:, None] + np.arange(TINY_COMPONENT + 1)]]
        us, vs = chain[:, :-1].ravel(), chain[:, 1:].ravel()
        _settle_fresh(known, us, vs, may_recur=True)
        np.add.at(hits, embedding.component[us], np.isin(pair_keys(us, vs), known.prober.known_edges().pairs))
        dense &= hits + BAD_LUCK >= share * tried
    return dense


def search_whole(known: Knowledge, components: Bools) -> None:
    members = known.embedding.members(components)
    for us, vs in pairs_alike(members, known.embedding.component[members]):
        _settle_fresh(known, us, vs, may_recur=False)
    known.embedding.finish(components)


def _settle_fresh(known: Knowledge, us: Ints, vs: Ints, *, may_recur: bool) -> None:
    fresh = ~known.settled(us, vs)
    known.settle(us[fresh], vs[fresh], np.zeros(np.count_nonzero(fresh)), may_recur=may_recur)


def head_start(known: Knowledge, components: Bools) -> None:
    """Find the edges around the first landmark before more whole rows are paid for, so that a small budget gets some.

    Of the two short rows that this takes, the first is part of the next whole one.
    """
    embedding = known.embedding
    if len(embedding.rows) != 1 or known.has_most_edges:
        return
    first = embedding.rows[0].out
    members = embedding.members(components)
    served = members[first[members] > 0]
    count = int(HEAD_START * len(served))
    if count < SMALLEST_HEAD_START:
        return
    farthest_first = served[np.argsort(-first[served], kind="stable")]
    ball = farthest_first[-count:]
    second = np.zeros(embedding.size)
    second[ball] = known.prober.distances(np.full(count, farthest_first[0]), ball).weights
    aside = ball[np.argmax(np.minimum(first[ball], second[ball] - second[ball].min()))]
    third = np.zeros(embedding.size)
    third[ball] = known.prober.distances(np.full(count, aside), ball).weights
    go_on_while_hitting(rounds_of_tries(known, ball, [first, second, third], count), LEAST_HIT_RATE_OF_POOR_ROWS)
