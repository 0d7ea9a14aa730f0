"""The sieve's first weight queries, which tell dense components and give a small budget some edges."""

import numpy as np

from recon.learners.core.brute_force import pairs_alike
from recon.learners.core.guess import guess_parents, while_likely
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.tuning import BAD_LUCK, HEAD_START, LIKELY, PASS_MARK, SAMPLE, SMALL
from recon.numeric.arrays import Bools, pair_keys, runs


def dense_components(known: Knowledge) -> Bools:
    """The components in which so many random pairs are edges that sieving would cost more than it spares."""
    dense, hits = known.sizes() > SMALL, np.zeros(known.size)
    bar = np.minimum(LIKELY + 2 * SMALL / known.sizes().clip(1), 1 / 2)  # A small component needs more to stand out.
    for tried in range(SMALL, SMALL * SAMPLE // 2 + 1, SMALL):
        if not dense.any():
            break
        members = known.rng.permutation(known.members(dense))
        order, starts, _ = runs(known.component[members])
        chain = members[order[starts[:, None] + np.arange(SMALL + 1)]]
        us, vs = chain[:, :-1].ravel(), chain[:, 1:].ravel()
        keys = pair_keys(us, vs)
        fresh = ~known.settled(us, vs)
        known.settle(us[fresh], vs[fresh], np.zeros(np.count_nonzero(fresh)))
        np.add.at(hits, known.component[us], np.isin(keys, known.edges.pairs))
        dense &= hits + BAD_LUCK >= bar * tried
    return dense


def search_whole(known: Knowledge, components: Bools) -> None:
    members = known.members(components)
    for us, vs in pairs_alike(members, known.component[members]):
        fresh = ~known.settled(us, vs)
        known.settle(us[fresh], vs[fresh], np.zeros(np.count_nonzero(fresh)), may_recur=False)
    known.finish(components)


def head_start(known: Knowledge, components: Bools) -> None:
    """Find the edges around the first source before more whole rows are paid for, so that a small budget gets some.
    Of the two short rows that this takes, the first is part of the next whole one."""
    members = known.members(components)
    if len(known.rows) != 1 or known.confirmed:
        return
    served = members[known.rows[0].out[members] > 0]
    if (count := int(HEAD_START * len(served))) < 2 * SAMPLE:
        return
    by_distance = served[np.argsort(-known.rows[0].out[served], kind="stable")]
    ball, rows = by_distance[-count:], [known.rows[0].out, np.zeros(known.size), np.zeros(known.size)]
    rows[1][ball] = known.distances(np.full(count, by_distance[0]), ball).weights
    aside = ball[np.argmax(np.minimum(rows[0][ball], rows[1][ball] - rows[1][ball].min()))]
    rows[2][ball] = known.distances(np.full(count, aside), ball).weights
    while_likely(guess_parents(known, ball, rows, count), 1 - PASS_MARK)
