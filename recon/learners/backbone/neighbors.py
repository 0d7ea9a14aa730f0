"""An edge that no row's shortest paths use still joins two vertices that the rows place near one another."""

import numpy as np

from recon.learners.backbone.chart import Chart
from recon.learners.core.odds import Odds
from recon.numeric.arrays import Floats, Ints, among, best_of_each, highest, pair_ends, pair_keys

NEAREST = 64
"""On road maps, 99% of the edges that rows miss have one end among so many nearest of the other."""
MISSED = 6e-4
"""The search ends when one query a vertex has found less than this share of the links; or twice that where rounding
hides some edges anyway."""


def link_neighbors(chart: Chart) -> None:
    """Ask the near pairs whose known path is a detour, the likeliest first."""
    chart.prune()
    us, vs, ranks = _near_pairs(chart)
    gaps, known, odds = chart.gaps(us, vs), chart.known(us, vs), Odds(np.array([-1.0, -1.0, 1.0, 0, 0, 0, -1.0]))
    count, found = max(len(chart.vertices), 1000) // 8, list[int]()
    enough = 2 * MISSED if chart.resolution else MISSED
    waiting = np.flatnonzero(gaps + chart.slack < known)
    while len(waiting) and (len(found) < 8 or sum(found[-8:]) > enough * len(chart.edges)):
        features = _features(chart, us[waiting], vs[waiting], ranks[waiting], gaps[waiting] / known[waiting])
        likely = highest(odds.chances(features), 2 * count)
        # Links found meanwhile may have shortened the known path, and then the pair waits for its new turn.
        before, known[waiting[likely]] = known[waiting[likely]], chart.known(us[waiting[likely]], vs[waiting[likely]])
        taken = likely[known[waiting[likely]] >= before]
        taken = chart.rng.permutation(taken[highest(odds.chances(features[taken]), count)])
        answers = chart.distances(us[waiting[taken]], vs[waiting[taken]])
        odds.learn(features[taken], hits := among(answers.pairs, chart.link(answers).pairs))
        if hits.any():
            chart.prune()  # Several pairs may show one missing edge.
        if len(taken) > count // 2:
            found.append(int(among(answers.pairs[hits], chart.edges.pairs).sum()))
        waiting = np.delete(waiting, taken)
        waiting = waiting[gaps[waiting] + chart.slack < known[waiting]]


def _near_pairs(chart: Chart) -> tuple[Ints, Ints, Ints]:
    """The unasked ones, each with the lower of the ranks that its ends have among each other's nearest."""
    keys, ranks = [], []
    for some, near in chart.nearest(chart.vertices, NEAREST):
        keys.append(pair_keys(some[:, None], near).ravel())
        ranks.append(np.tile(np.arange(near.shape[1]), len(some)))
    every, rank = np.concatenate(keys), np.concatenate(ranks)
    once = best_of_each(every, -rank)
    us, vs = pair_ends(every[once])
    fresh = (chart.component[us] == chart.component[vs]) & (us != vs) & ~among(every[once], chart.asked.pairs)
    return us[fresh], vs[fresh], rank[once][fresh]


def _features(chart: Chart, us: Ints, vs: Ints, ranks: Ints, shares: Floats) -> Floats:
    """`shares` are the gaps over the known paths."""
    degrees = np.log1p(chart.edges.degrees(chart.size))
    low, high = np.minimum(degrees[us], degrees[vs]), np.maximum(degrees[us], degrees[vs])
    shares = np.clip(shares, 0.02, 0.99)
    return np.array([np.log1p(ranks), np.log(shares), np.log1p(-shares), 3 * shares, low, high, np.full(len(us), 3)]).T
