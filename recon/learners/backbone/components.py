"""The components, by distances alone."""

import numpy as np

from recon.learners.backbone.chart import Chart
from recon.learners.core.rows import add_row, outlying
from recon.learners.core.tuning import SMALL
from recon.numeric.arrays import Bools, Ints


def find_components(chart: Chart) -> None:
    """Each gets its first row too. Links tie vertices into clusters, so one delegate asks for each cluster."""
    vertices, cluster = chart.vertices, chart.edges.components(chart.size, strong=True)
    delegates = vertices[np.sort(np.unique(cluster[vertices], return_index=True)[1])]
    leader = (_with_direction if chart.directed else _without_direction)(chart, delegates, cluster)
    chart.regroup(leader[cluster[vertices]])
    add_row(chart, np.unique(chart.component[chart.vertices]))


def _without_direction(chart: Chart, waiting: Ints, cluster: Ints) -> Ints:
    """A vertex that is not placed yet asks all the others that are not. Returns who asked, for each cluster."""
    leader, source = np.zeros(chart.size, np.int64), outlying(chart, int(waiting[0]))
    while len(waiting):
        others = waiting[cluster[waiting] != cluster[source]]
        inside = np.isfinite(chart.ask(np.full(len(others), source), others))
        leader[cluster[np.append(others[inside], source)]] = source
        waiting = others[~inside]
        source = int(waiting[0]) if len(waiting) else -1
    return leader


def _with_direction(chart: Chart, delegates: Ints, cluster: Ints) -> Ints:
    """The same, both ways. A vertex that is not placed can reach none that reaches an earlier source, and be reached
    by none that such a source reaches, so those are not asked. Groups merge wherever a distance is finite."""
    group, sources = chart.edges.components(chart.size), [outlying(chart, _well_connected(chart))]
    unreached = unreaching = delegates

    def merge(us: Ints, vs: Ints) -> Bools:
        joined = np.isfinite(chart.ask(us, vs))
        if len(labels := group[np.r_[us[joined], vs[joined]]]):
            group[np.isin(group, labels)] = labels[0]
        return joined

    while True:
        targets, origins = (some[cluster[some] != cluster[sources[-1]]] for some in (unreaching, unreached))
        reached = targets[merge(np.full(len(targets), sources[-1]), targets)]
        reaching = origins[merge(origins, np.full(len(origins), sources[-1]))]
        unreached, unreaching = origins[~np.isin(origins, reached)], targets[~np.isin(targets, reaching)]
        unplaced = unreached[np.isin(unreached, unreaching)]
        if not len(unplaced) or (group == group[0]).all():
            break
        sources.append(int(unplaced[0]))
    # An arc between two groups can only be left from a vertex that no source reaches to one that reaches none.
    for origin in unreached:
        targets = unreaching[group[unreaching] != group[origin]]
        merge(np.full(len(targets), origin), targets)
    first, leader = np.zeros(chart.size, np.int64), np.zeros(chart.size, np.int64)
    first[group[sources[::-1]]] = sources[::-1]
    leader[cluster] = first[group]
    return leader


def _well_connected(chart: Chart) -> int:
    """Of a few vertices, the one that has a round trip to most of the others. It is likely in the giant part."""
    some, best = chart.vertices[:SMALL], (0, int(chart.vertices[0]))
    for vertex in some.tolist():
        here = np.full(len(some), vertex)
        best = max(best, (int(np.isfinite(chart.ask(here, some) + chart.ask(some, here)).sum()), vertex))
        if 2 * best[0] > len(some):
            break
    return best[1]
