"""An edge that no row's shortest paths use still joins two vertices that the rows place near one another."""

from collections.abc import Iterator

import numpy as np

from recon.learners.backbone.chart import Chart
from recon.learners.backbone.discovery import link_ways_back
from recon.learners.core.odds import Odds
from recon.learners.core.row import NO_PATH
from recon.numeric.arrays import Floats, Ints, among, best_of_each, highest, pair_ends

NEAREST = 64
"""On road maps, 99% of the edges that rows miss have one end among so many nearest of the other."""
STRETCH = 4
"""At the end, the way back is asked wherever it might be an arc of up to so many times the length."""
MISSED = 6e-4
"""The search ends when one query a vertex, each way, has found less than this share of the links; or twice that
where rounding hides some edges anyway."""


def link_neighbors(chart: Chart) -> None:
    """Ask the near pairs whose known path is a detour, the likeliest first."""
    chart.prune()
    us, vs, ranks = _near_pairs(chart)
    gaps, known, odds = chart.gaps(us, vs), chart.known(us, vs), Odds(_first_weights(chart))
    count, found = max(len(chart.vertices), 1000) // 8, list[int]()
    enough = 2 * MISSED if chart.resolution else MISSED
    waiting = np.flatnonzero(gaps + chart.slack < np.minimum(known, NO_PATH / 2))
    window = 8 * len(chart.sides)
    while len(waiting) and (len(found) < window or sum(found[-window:]) > enough * len(chart.edges)):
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
    if chart.directed:
        link_ways_back(chart, STRETCH)


def _near_pairs(chart: Chart) -> tuple[Ints, Ints, Ints]:
    """The unasked ones, each with the lower of the ranks that its ends have among each other's nearest."""
    keys, ranks = [], []
    for backward in chart.sides:
        for askers, others in _scales(chart, backward):
            for some, near in chart.nearest(askers, NEAREST // len(chart.sides), backward, others):
                keys.append((chart.keys(near, some[:, None]) if backward else chart.keys(some[:, None], near)).ravel())
                ranks.append(np.tile(np.arange(near.shape[1]), len(some)))
    every, rank = np.concatenate(keys), np.concatenate(ranks)
    once = best_of_each(every, -rank)
    us, vs = pair_ends(every[once])
    fresh = (chart.component[us] == chart.component[vs]) & (us != vs) & ~among(every[once], chart.asked_pairs())
    return us[fresh], vs[fresh], rank[once][fresh]


def _scales(chart: Chart, backward: bool) -> Iterator[tuple[Ints, Ints]]:
    """Who seeks its nearest among whom. With direction, a junction may be a knot of short arcs that fills those lists.
    So the ends of the longest links also seek among themselves, at ever larger scales, as do the busiest vertices."""
    yield chart.vertices, chart.vertices
    links = chart.edges[np.argsort(-chart.edges.weights, kind="stable")]
    links, count = links.turned() if backward else links, len(chart.vertices)
    leaving, entering = (np.bincount(ends, minlength=chart.size)[chart.vertices] for ends in (links.us, links.vs))
    while chart.directed and (count := count // 4) > NEAREST:
        yield np.unique(links.us[:count]), np.unique(links.vs[:count])
        yield chart.vertices[highest(leaving, count)], chart.vertices[highest(entering, count)]


def _first_weights(chart: Chart) -> Floats:
    """With direction, most vertices have one way in or out. Rows have found those, so busy ends are likelier."""
    busy = 3.0 if chart.directed else 0.0
    return np.array([-1.0, -1.0, 1.0, 0, busy, busy, -1.0 - busy / 2])


def _features(chart: Chart, us: Ints, vs: Ints, ranks: Ints, shares: Floats) -> Floats:
    """`shares` are the gaps over the known paths."""
    arcs = chart.edges.arcs()
    leaving, entering = (np.log1p(np.bincount(ends, minlength=chart.size)) for ends in (arcs.us, arcs.vs))
    low, high = np.minimum(leaving[us], entering[vs]), np.maximum(leaving[us], entering[vs])
    shares = np.clip(shares, 0.02, 0.99)
    return np.array([np.log1p(ranks), np.log(shares), np.log1p(-shares), 3 * shares, low, high, np.full(len(us), 3)]).T
