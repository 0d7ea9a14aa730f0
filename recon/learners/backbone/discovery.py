"""Find the links along the rows' shortest paths."""

import numpy as np
from scipy.spatial import KDTree

from recon.learners.backbone.chart import Chart
from recon.learners.core.row import NO_PATH
from recon.learners.core.rows import add_far_row
from recon.learners.core.tuning import SMALL
from recon.numeric.arrays import Bools, Floats, Ints, among

FIRST_ROWS, ROWS = 3, 6
"""Three place a vertex of a flat map. Later ones are mostly inferred from the links that these give."""
NEWS, DIRECTED_NEWS = 0.05, 0.002
"""More rows follow while each adds this share to the links, as in a small world. With direction, the search among near
pairs is the weaker way to find the last links, so rows go on longer."""
BOLD = 12
"""If the first parents take more queries a vertex, the rows tell too little, and the search grows wary."""
NEAREST = 16
"""The candidates for a parent at first. There are eight times as many whenever none of them fits."""


def discover(chart: Chart) -> None:
    large = chart.sizes() > SMALL
    while large.any() and len(chart.rows) < FIRST_ROWS:
        add_far_row(chart, large)
    # What rounding blurs, more rows do not sharpen. So it is no reason to grow wary.
    bold = BOLD * len(chart.vertices) if large.any() and not chart.resolution else np.inf
    if not chart.wary and not link_parents(chart, bold):
        chart.grow_wary()
    # A wary search breaks off once it has cost about as much as two rows, and a row comes first.
    patience = 2.0 * len(chart.vertices) if chart.wary and large.any() else np.inf
    before, explained = chart.edges[:0].pairs, not chart.wary or link_parents(chart, patience)
    news = DIRECTED_NEWS if chart.directed else NEWS
    while large.any() and (
        not explained or len(chart.rows) < ROWS or (~among(chart.edges.pairs, before)).sum() > news * len(before)
    ):
        before, patience = chart.edges.pairs, patience * (2 if chart.resolution else 1 + NEWS)
        add_far_row(chart, large)
        explained = link_parents(chart, patience)


def link_parents(chart: Chart, patience: float = np.inf) -> bool:
    """Go on until the links explain every entry of every row, or about `patience` queries are spent. Returns which.

    A vertex's parent in a row is the next on its way to the source, or on the way from there the one before it. The two
    differ by just their distance in that row, so by no more in any other. Each vertex that lacks a parent asks such
    candidates, nearest first.
    """
    for backward in chart.sides if chart.wary else ():
        orphans = np.flatnonzero(lacks_a_parent(chart, backward).all(axis=0))
        _ask_candidates(chart, orphans, _aligned(chart, orphans, backward), backward, patience, len(chart.rows))
    explained = True
    for backward in chart.sides:
        if chart.directed:
            link_ways_back(chart)
        count, left = NEAREST, patience / len(chart.sides)
        while left > 0 and len(orphans := np.flatnonzero(lacks_a_parent(chart, backward).any(axis=0))):
            for some, near in chart.nearest(orphans, count, backward):
                left = _ask_candidates(chart, some, near, backward, left)
            if count >= len(chart.vertices):
                break
            count *= 8
        explained &= left > 0
    return explained


def _aligned(chart: Chart, orphans: Ints, backward: bool) -> Ints:
    """For each, the vertices that differ from it by about the same in every row. Where a vertex has only one arc on
    that side, the other end of it does so exactly, however long the arc."""
    sides = len(chart.sides)
    points = chart.points()[:, (0 if backward else sides - 1) : sides * len(chart.rows) : sides]
    stretched = np.column_stack([points[:, 0], len(chart.vertices) * (points[:, 1:] - points[:, :1])])
    ranks = np.arange(1, min(NEAREST, len(chart.vertices)) + 1)
    return chart.vertices[KDTree(stretched[chart.vertices]).query(stretched[orphans], ranks, p=np.inf)[1]]


def lacks_a_parent(chart: Chart, backward: bool) -> Bools:
    """For each row and vertex: on the way to the source, or if `backward` on the way from there."""
    links, sides = chart.edges.arcs() if backward else chart.edges.turned().arcs(), _sides(chart, backward)
    lacks = np.array([(row > 0) & (row < NO_PATH) for row in sides]).reshape(-1, chart.size)
    for row, orphan in zip(sides, lacks, strict=True):
        leads = (row[links.us] < row[links.vs]) & (row[links.us] + links.weights <= row[links.vs] + 1.5 * chart.slack)
        orphan[links.vs[leads]] = False
    return lacks


def _sides(chart: Chart, backward: bool) -> list[Floats]:
    return [row.out if backward else row.back for row in chart.rows]


def _ask_candidates(chart: Chart, orphans: Ints, near: Ints, backward: bool, left: float, rows: int = 1) -> float:
    """Those that could be the parent in so many `rows`. Returns how many of the queries that were `left` still are."""

    def pairs(children: Ints, parents: Ints) -> tuple[Ints, Ints]:
        return (parents, children) if backward else (children, parents)

    widest, sides = chart.gaps(*pairs(orphans[:, None], near)), _sides(chart, backward)
    if chart.wary:
        recalled = chart.recall(*pairs(np.repeat(orphans, near.shape[1]), near.ravel()))
        widest = np.fmax(widest, recalled.reshape(near.shape))
        # The same gap in several rows is seldom chance: one path runs through both vertices.
        ahead = [row.out[orphans, None] - row.out[near] for row in chart.rows]
        behind = [row.back[near] - row.back[orphans, None] for row in chart.rows]
        alike = sum((step if backward else -step) >= widest - 2 * chart.slack for step in ahead + behind)
        order = np.argsort(widest * 0.25**alike, axis=1, kind="stable")
        near, widest = np.take_along_axis(near, order, axis=1), np.take_along_axis(widest, order, axis=1)
    untried = (chart.component[near] == chart.component[orphans, None]) & (near != orphans[:, None])
    at_once = 1.0
    while len(orphans) and left > 0:
        served = np.zeros(untried.shape, np.int16)
        for row, lacks in zip(sides, lacks_a_parent(chart, backward), strict=True):
            due = np.flatnonzero(lacks[orphans])
            step = row[orphans[due], None] - row[near[due]]
            served[due] += (step > 0) & (step >= widest[due] - 2 * chart.slack)
        useful = untried & (served >= rows)
        askers, choices = np.nonzero(useful & (np.cumsum(useful, axis=1) <= at_once))
        untried[askers, choices] = False
        answers = chart.distances(*pairs(orphans[askers], near[askers, choices]))
        chart.link(answers[answers.weights <= widest[askers, choices] + 3 * chart.slack] if chart.wary else answers)
        going, at_once, left = useful.any(axis=1), 1.2 * at_once, left - len(askers)
        orphans, near, widest, untried = orphans[going], near[going], widest[going], untried[going]
    return left


def link_ways_back(chart: Chart, stretch: float = 1.0) -> None:
    """Many streets are open both ways. So ask the way back where the rows allow one of `stretch` times the length,
    and shorter than the known path."""
    chart.prune()
    back = chart.edges.turned()
    gaps = chart.gaps(back.us, back.vs)
    back = back[(gaps <= stretch * back.weights + 2 * chart.slack) & ~among(back.pairs, chart.asked_pairs())]
    back = back[chart.gaps(back.us, back.vs) + chart.slack < chart.known(back.us, back.vs)]
    answers = chart.distances(back.us, back.vs)
    chart.link(answers[answers.weights <= 2 * stretch * back.weights])
