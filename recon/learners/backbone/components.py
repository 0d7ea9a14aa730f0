"""The components, by distances alone."""

import numpy as np

from recon.learners.backbone.chart import Chart
from recon.learners.core.rows import add_row, outlying


def find_components(chart: Chart) -> None:
    """A vertex that is not placed yet asks all the others that are not. The finite answers are its component's first
    row. Links tie vertices into clusters, so one delegate asks for each cluster."""
    vertices, cluster = chart.vertices, chart.edges.components(chart.size)
    waiting = vertices[np.sort(np.unique(cluster[vertices], return_index=True)[1])]
    leader = np.zeros(chart.size, np.int64)
    source = outlying(chart, int(waiting[0]))
    while len(waiting):
        others = waiting[cluster[waiting] != cluster[source]]
        inside = np.isfinite(chart.ask(np.full(len(others), source), others))
        leader[cluster[np.append(others[inside], source)]] = source
        waiting = others[~inside]
        source = int(waiting[0]) if len(waiting) else -1
    chart.regroup(leader[cluster[vertices]])
    add_row(chart, np.unique(chart.component[chart.vertices]))
