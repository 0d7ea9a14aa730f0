"""Tell edges from longer paths: a link is an edge if no vertex lies between its ends."""

import numpy as np

from recon.learners.backbone.chart import Chart
from recon.learners.backbone.discovery import lacks_a_parent
from recon.learners.core.tuning import SAMPLE
from recon.numeric.arrays import Bools, Floats, Ints, among, highest
from recon.numeric.edges import Edges

MOST_DOUBTS = 200
"""So many rounded answers are checked at a time. Where far more fall short of their paths, rounding is the cause."""


def check_links(chart: Chart) -> None:
    """Afterwards every link is an edge. One that has a vertex on it gives way to its two parts."""
    chart.prune()
    while len(links := chart.edges[~chart.is_checked(chart.edges)]):
        split, parts = _split(chart, links)
        chart.confirm(links[~split])
        chart.drop(links[split])
        chart.link(parts)
        chart.prune()


def reinstate(chart: Chart, expected: Edges) -> None:
    """With rounded answers, a path of links may seem to explain an edge although no vertex lies on it. Whether it does
    depends on which links were found. An edge that is `expected` is held to the one rule that a found edge passed."""
    dropped = expected[np.isfinite(expected.weights) & ~among(expected.pairs, chart.edges.pairs)]
    if len(dropped):
        chart.confirm(dropped[~_split(chart, dropped)[0]])


def _split(chart: Chart, links: Edges) -> tuple[Bools, Edges]:
    """Which links have a vertex on them, and their parts."""
    which, middles = _candidates(chart, links)
    split, parts, at_once = np.zeros(len(links), np.bool_), [], 1
    while len(which):
        due = _first_of_each(which, at_once)
        ends, middle = links[which[due]], middles[due]
        first = chart.distances(ends.us, middle)
        hopeful = _fits(chart, ends.weights, first.weights, _floors(chart, middle, ends.vs))
        second = chart.distances(middle[hopeful], ends.vs[hopeful])
        between = _fits(chart, ends.weights[hopeful], first.weights[hopeful], second.weights)
        split[which[due][hopeful][between]] = True
        parts += [first[hopeful][between], second[between]]
        left = ~due & ~split[which]
        which, middles, at_once = which[left], middles[left], 2 * at_once
    return split, Edges.join(parts)


def explain_answers(chart: Chart) -> None:
    """Afterwards every link is an edge, and no answer is surely shorter than its known path."""
    _follow_news(chart)
    if chart.resolution:
        _clear_doubts(chart)
        _follow_news(chart)


def _follow_news(chart: Chart) -> None:
    check_links(chart)
    tried = np.zeros(0, np.int64)

    def untried_news(answers: Edges) -> Edges:
        answers = answers[~np.isin(answers.pairs, tried)]
        return answers[chart.is_news(answers)]

    while len(news := untried_news(chart.asked)):
        while len(news):  # Shortest first, since a few short links explain most of the long answers.
            due, before = news.weights <= 1.5 * news.weights.min(), chart.asked.pairs
            tried = np.r_[tried, chart.link(news[due]).pairs, news[due].pairs]
            check_links(chart)
            news = untried_news(Edges.union([news[~due], chart.asked[~among(chart.asked.pairs, before)]]))


def _clear_doubts(chart: Chart) -> None:
    """Rounding along a long path may explain why an answer is somewhat shorter, but so may an edge. It is one if no
    vertex lies on it. The answers that this takes are not doubted in their turn, as that would go on and on."""
    fresh = chart.asked[~np.isin(chart.asked.pairs, np.r_[chart.cleared, _with_parents(chart)])]
    known = chart.known(fresh.us, fresh.vs, 0)
    savings, drifts = known - fresh.weights - 3 * chart.blur(fresh.weights), known - chart.known(fresh.us, fresh.vs)
    # Errors of rounding add up to about the root of their number. Those that exceed that most are the least likely.
    with np.errstate(invalid="ignore"):
        doubts = np.nan_to_num(savings / np.sqrt(drifts + chart.resolution))
    worst = highest(doubts, MOST_DOUBTS)
    if len(doubtful := fresh[worst[doubts[worst] > 0]]):
        chart.confirm(doubtful[~_split(chart, doubtful)[0]])
    chart.cleared = chart.asked.pairs


def _with_parents(chart: Chart) -> Ints:
    """The pairs of the rows' entries that a link explains from another entry."""
    pairs = [np.zeros(0, np.int64)]
    for backward in chart.sides:
        for sources, lacks in zip(chart.sources, lacks_a_parent(chart, backward), strict=True):
            ends = np.flatnonzero((sources >= 0) & ~lacks)
            starts = sources[ends].astype(np.int64)
            pairs.append(chart.keys(starts, ends) if backward else chart.keys(ends, starts))
    return np.concatenate(pairs)


def certain_links(chart: Chart) -> Edges:
    """Those that are edges by what is known already. No query is asked."""
    if not chart.rows:
        return Edges.none(chart.directed)
    chart.prune()
    links = chart.edges[~chart.is_checked(chart.edges)]
    doubted = np.zeros(len(links), np.bool_)
    for all_links, all_middles in chart.around(links) if len(links) else ():
        for stride in SAMPLE, 1:  # One vertex is enough for doubt, and a sample mostly has one.
            due = stride * np.flatnonzero(~doubted[all_links[::stride]])
            ends, middles = links[all_links[due]], all_middles[due]
            allowed = _allowed(chart, ends, middles)[0]
            if not chart.resolution:  # A vertex on a link is less than the whole link away from either end.
                allowed &= np.maximum(chart.gaps(ends.us, middles), chart.gaps(middles, ends.vs)) < ends.weights
            doubted[all_links[due[allowed]]] = True
    return chart.edges[~among(chart.edges.pairs, np.sort(links.pairs[doubted]))]


def _candidates(chart: Chart, links: Edges) -> tuple[Ints, Ints]:
    """Pairs of a link's position and a vertex that the floors allow on it, each link's likeliest first."""
    found = []
    for which, middles in chart.around(links) if len(links) else ():
        allowed, inset = _allowed(chart, links[which], middles)
        found.append(Edges(which, middles, -inset)[allowed])
    joined = Edges.join(found)
    order = np.lexsort((joined.weights, joined.us))
    return joined.us[order], joined.vs[order]


def _allowed(chart: Chart, links: Edges, middles: Ints) -> tuple[Bools, Floats]:
    """Whether the floors allow each vertex on its link, and how far from the nearer end it then is at least."""
    before, after = _floors(chart, links.us, middles), _floors(chart, middles, links.vs)
    allowed = _fits(chart, links.weights, before, after) & (middles != links.us) & (middles != links.vs)
    return allowed & (chart.component[middles] == chart.component[links.us]), np.minimum(before, after)


def _floors(chart: Chart, us: Ints, vs: Ints) -> Floats:
    """The answer where there is one, and else the least that it could be."""
    answers = chart.recall(us, vs)
    return np.where(np.isnan(answers), np.maximum(chart.gaps(us, vs) - 1.5 * chart.slack, 0), answers)


def _fits(chart: Chart, whole: Floats, first: Floats, second: Floats) -> Bools:
    """Each part must be shorter than the whole, or two vertices that nearly coincide would split each other's links."""
    return np.asarray((first + second <= whole + 3 * chart.blur(whole)) & (np.maximum(first, second) < whole))


def _first_of_each(labels: Ints, count: int) -> Bools:
    return np.asarray(np.arange(len(labels)) - np.searchsorted(labels, labels) < count)
