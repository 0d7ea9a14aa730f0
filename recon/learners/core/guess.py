"""Ask first about the pairs that are likeliest to be edges. Nothing here bears on exactness."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from recon.learners.core.knowledge import Knowledge
from recon.learners.core.rows import add_far_row
from recon.learners.core.tuning import FEWEST_ROWS, LIKELY, MOST_AT_ONCE, MOST_ROWS, NEAREST, PASS_MARK, SAMPLE
from recon.numeric.arrays import Bools, Floats, Ints, slices

_EQUAL = 1e-10
"""Gaps that differ by this share of the distance are taken for the same."""
RowSets = NDArray[np.uint8]
"""A bit for each row."""


def first_edges(known: Knowledge, components: Bools) -> None:
    """In each row a vertex has a parent, the one before it on a shortest path. The edge to it weighs just their gap
    in that row, so no other row shows a wider one. Each vertex asks its nearest such candidates while it lacks one."""
    members = known.members(components)

    fewest = FEWEST_ROWS - known.confirmed  # With most edges known, rows need only close pairs.
    # Half a row's worth is held back for the first ceilings, without which no row closes anything.
    while len(members) and len(known.rows) < MOST_ROWS and known.allowance.covers(len(members) + len(members) // 2):
        if len(known.rows) >= FEWEST_ROWS and _are_coarse(outs(known), members):
            while_likely(guess_parents(known, members, outs(known), 2 * SAMPLE), 1 - PASS_MARK)
            return
        if len(known.rows) >= fewest and next(guess_parents(known, members, outs(known), 2 * SAMPLE), 1.0) >= PASS_MARK:
            break
        add_far_row(known, components)
    while_likely(guess_parents(known, members, outs(known), known.size), LIKELY)


def outs(known: Knowledge) -> list[Floats]:
    """These guesses are for undirected graphs, whose rows have one side."""
    return [row.out for row in known.rows]


def _are_coarse(rows: list[Floats], members: Ints) -> bool:
    """Whether they take fewer values than on a grid, as in a small world of tied weights. A parent is then one of many
    equal candidates, so a few edges must do, to start the ceilings. The suspects of the open pairs find the rest."""
    return all(len(np.unique(row[members])) ** 2 < len(members) for row in rows)


def while_likely(hit_rates: Iterator[float], least: float) -> None:
    for hit_rate in hit_rates:
        if hit_rate < least:
            return


def guess_parents(known: Knowledge, members: Ints, rows: list[Floats], most_askers: int) -> Iterator[float]:
    """Rounds of one guess for each vertex that lacks a parent, with the share of hits in each."""
    lacking = members[_rows_without_parent(known, rows)[members] > 0][:most_askers]
    if not len(lacking):
        return
    candidates, serves = _candidates(known, rows, members, lacking)
    for _ in range(NEAREST):
        useful = (serves & _rows_without_parent(known, rows)[lacking, None]) > 0
        askers = np.flatnonzero(useful.any(axis=1))
        choices = useful[askers].argmax(axis=1)
        serves[askers, choices] = 0
        us, vs = lacking[askers], candidates[askers, choices].astype(np.int64)
        fresh = ~known.settled(us, vs) & (known.floors(us, vs) < np.minimum(known.ceiling[us], known.ceiling[vs]))
        us, vs = us[fresh], vs[fresh]
        yield len(known.settle(us, vs, known.floors(us, vs))) / max(1, len(us))


def _rows_without_parent(known: Knowledge, rows: list[Floats]) -> RowSets:
    edges, lacks = known.edges.arcs(), np.zeros(known.size, np.uint8)
    for bit, row in enumerate(rows):
        orphan = row > 0
        orphan[edges.vs[row[edges.us] + edges.weights <= row[edges.vs] * (1 + _EQUAL)]] = False
        lacks |= orphan.astype(np.uint8) << bit
    return lacks


def _candidates(known: Knowledge, rows: list[Floats], members: Ints, askers: Ints) -> tuple[NDArray[np.int32], RowSets]:
    """Each asker's nearest members, best first, and the rows in which each could be its parent."""
    points = np.column_stack(rows)
    scaled = np.column_stack([points / points[members].max(), 2.0 * known.component])
    tree, count = KDTree(scaled[members], balanced_tree=False), min(NEAREST + 1, len(members))
    candidates, serves = np.empty((len(askers), count), np.int32), np.empty((len(askers), count), np.uint8)
    by_place = np.argsort(rows[0][askers])  # Neighbors in turn keep the tree's nodes in the processor's cache.
    for piece in slices(len(askers), MOST_AT_ONCE // NEAREST**2):
        some = askers[by_place[piece]]
        near = members[tree.query(scaled[some], count, p=np.inf)[1]]
        steps = [row[some, None] - row[near] for row in rows]
        widest = np.abs(steps).max(axis=0)
        nearly = widest - _EQUAL * points[some].max(axis=1, keepdims=True)
        possible = (known.component[near] == known.component[some, None]) & (widest > 0)
        row_sets = sum((step >= nearly).astype(np.uint8) << bit for bit, step in enumerate(steps)) * possible
        # The same gap in several rows is seldom chance: one path runs through both vertices.
        order = np.argsort(widest / 2.0 ** (np.abs(steps) >= nearly).sum(axis=0), axis=1, kind="stable")
        candidates[by_place[piece]] = np.take_along_axis(near, order, axis=1)
        serves[by_place[piece]] = np.take_along_axis(row_sets, order, axis=1)
    return candidates, serves
