"""Tell edges from longer paths: a link is an edge if no vertex lies between its ends."""

import numpy as np

from recon.learners.backbone.chart import Chart
from recon.numeric.arrays import Bools, Floats, Ints
from recon.numeric.edges import Edges


def check_links(chart: Chart) -> None:
    """Afterwards every link is an edge. One that has a vertex on it gives way to its two parts."""
    chart.prune()
    while len(links := chart.edges[~chart.is_checked(chart.edges)]):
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
        chart.confirm(links[~split])
        chart.drop(links[split])
        chart.link(Edges.join(parts))
        chart.prune()


def certain_links(chart: Chart) -> Edges:
    """Those that are edges by what is known already. No query is asked."""
    if not chart.rows:
        return Edges.none(chart.directed)
    chart.prune()
    doubtful = np.bincount(_candidates(chart, chart.edges)[0], minlength=len(chart.edges)) > 0
    return chart.edges[~doubtful | chart.is_checked(chart.edges)]


def _candidates(chart: Chart, links: Edges) -> tuple[Ints, Ints]:
    """Pairs of a link's position and a vertex that the floors allow on it, each link's likeliest first."""
    found = []
    for which, middles in chart.around(links):
        ends = links[which]
        before, after = _floors(chart, ends.us, middles), _floors(chart, middles, ends.vs)
        kept = _fits(chart, ends.weights, before, after) & (middles != ends.us) & (middles != ends.vs)
        kept &= chart.component[middles] == chart.component[ends.us]
        found.append(Edges(which, middles, -np.minimum(before, after))[kept])
    joined = Edges.join(found)
    order = np.lexsort((joined.weights, joined.us))
    return joined.us[order], joined.vs[order]


def _floors(chart: Chart, us: Ints, vs: Ints) -> Floats:
    """The answer where there is one, and else the least that it could be."""
    answers = chart.recall(us, vs)
    return np.where(np.isnan(answers), np.maximum(chart.gaps(us, vs) - 1.5 * chart.slack, 0), answers)


def _fits(chart: Chart, whole: Floats, first: Floats, second: Floats) -> Bools:
    """Each part must be shorter than the whole, or two vertices that nearly coincide would split each other's links."""
    return np.asarray((first + second <= whole + 3 * chart.blur(whole)) & (np.maximum(first, second) < whole))


def _first_of_each(labels: Ints, count: int) -> Bools:
    return np.asarray(np.arange(len(labels)) - np.searchsorted(labels, labels) < count)
