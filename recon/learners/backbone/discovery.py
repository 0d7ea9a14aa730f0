"""Find the links along the rows' shortest paths."""

import numpy as np

from recon.learners.backbone.chart import Chart
from recon.learners.core.knowledge import SMALL
from recon.learners.core.rows import add_far_row
from recon.numeric.arrays import Bools, Ints

FIRST_ROWS, ROWS = 3, 6
"""Three place a vertex of a flat map. Later ones are mostly inferred from the links that these give."""
NEWS = 0.05
"""More rows follow while each adds this share to the links, as in a small world."""
NEAREST = 16
"""The candidates for a parent at first. There are eight times as many whenever none of them fits."""


def discover(chart: Chart) -> None:
    large = chart.sizes() > SMALL
    while large.any() and len(chart.rows) < FIRST_ROWS:
        add_far_row(chart, large)
    link_parents(chart)
    before = 0
    while large.any() and (len(chart.rows) < ROWS or len(chart.edges) > (1 + NEWS) * before):
        before = len(chart.edges)
        add_far_row(chart, large)
        link_parents(chart)


def link_parents(chart: Chart) -> None:
    """Go on until the links explain every entry of every row.

    A vertex's parent in a row differs from it by just their distance in that row, so by no more in any other. Each
    vertex that lacks a parent asks such candidates, nearest first.
    """
    count = NEAREST
    while len(orphans := np.flatnonzero(_lacks_a_parent(chart).any(axis=0))):
        for some, near in chart.nearest(orphans, count):
            _ask_candidates(chart, some, near)
        if count >= len(chart.vertices):
            break
        count *= 8


def _lacks_a_parent(chart: Chart) -> Bools:
    """For each row and vertex."""
    links, lacks = chart.edges.both_ways(), np.array(chart.rows).reshape(-1, chart.size) > 0
    for row, orphan in zip(chart.rows, lacks, strict=True):
        leads = (row[links.us] < row[links.vs]) & (row[links.us] + links.weights <= row[links.vs] + 1.5 * chart.slack)
        orphan[links.vs[leads]] = False
    return lacks


def _ask_candidates(chart: Chart, orphans: Ints, near: Ints) -> None:
    widest = chart.gaps(orphans[:, None], near)
    untried = (chart.component[near] == chart.component[orphans, None]) & (near != orphans[:, None])
    at_once = 1.0
    while len(orphans):
        useful = np.zeros_like(untried)
        for row, lacks in zip(chart.rows, _lacks_a_parent(chart), strict=True):
            due = np.flatnonzero(lacks[orphans])
            step = row[orphans[due], None] - row[near[due]]
            useful[due] |= (step > 0) & (step >= widest[due] - 2 * chart.slack)
        useful &= untried
        askers, choices = np.nonzero(useful & (np.cumsum(useful, axis=1) <= at_once))
        untried[askers, choices] = False
        chart.link(chart.distances(orphans[askers], near[askers, choices]))
        going, at_once = useful.any(axis=1), 1.2 * at_once
        orphans, near, widest, untried = orphans[going], near[going], widest[going], untried[going]
