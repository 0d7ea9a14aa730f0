"""Finds the first edges of an undirected graph. Nothing here bears on exactness.

In each row a vertex has a *parent*, the one before it on a shortest path from the landmark. The edge to it weighs just
their gap in that row, so no other row shows a wider one. Each vertex tries its nearest such candidates. An *orphan*
is a vertex whose parent is not known yet.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from recon.graph.numeric.arrays import Bools, Floats, Ints, slices
from recon.learners.core.embedding import Embedding
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.rows import FEWEST_ROWS, add_far_row

MOST_ROWS = 5
"""The most rows that are used to find parents. If these do not place a vertex, the open pairs serve better."""
CANDIDATES = 32
"""The number of candidates for a vertex's parent. On roads, more add hardly an edge."""
TRIAL_ASKERS = 64
"""The number of vertices that are tried first, to show how well the rows point at parents."""
PASS_MARK = 0.6
"""The share of that trial that must hit. Below it, another row comes first."""
LEAST_HIT_RATE = 0.15
"""The share of hits down to which tries go on. A miss wastes a query, and a hit makes several pairs cheap to close."""
LEAST_HIT_RATE_OF_POOR_ROWS = 0.4
"""`LEAST_HIT_RATE` where the rows are short or coarse. Other moves will then find the edges for less."""
_ASKERS_AT_ONCE = 1 << 13
_SAME_GAP = 1e-10
"""The share of the distance by which two gaps may differ, and be taken for the same."""
RowSets = NDArray[np.uint8]
"""Sets of rows, with a bit for each row."""


def find_parents(known: Knowledge, components: Bools) -> None:
    """Ask rows until they point at parents well, and then try the parents of every vertex."""
    embedding = known.embedding
    members = embedding.members(components)
    fewest = FEWEST_ROWS - 1 if known.has_most_edges else FEWEST_ROWS  # With most edges, rows need only close pairs.
    # Half a row's worth is held back for the first ceilings, without which no row closes anything.
    needed = len(members) + len(members) // 2
    while len(members) and len(embedding.rows) < MOST_ROWS and known.allowance.covers(needed):
        trial = rounds_of_tries(known, members, _distances(embedding), TRIAL_ASKERS)
        if len(embedding.rows) >= FEWEST_ROWS and _are_coarse(_distances(embedding), members):
            go_on_while_hitting(trial, LEAST_HIT_RATE_OF_POOR_ROWS)
            return
        if len(embedding.rows) >= fewest and next(trial, 1.0) >= PASS_MARK:
            break
        add_far_row(known.prober, components)
    go_on_while_hitting(rounds_of_tries(known, members, _distances(embedding), embedding.size), LEAST_HIT_RATE)


def _distances(embedding: Embedding) -> list[Floats]:
    return [row.out for row in embedding.rows]


def _are_coarse(rows: list[Floats], members: Ints) -> bool:
    """Whether they take fewer values than on a grid, as in a small world of tied weights. A parent is then one of many
    equal candidates, so a few edges must do, to start the ceilings. The suspects of the open pairs find the rest."""
    return all(len(np.unique(row[members])) ** 2 < len(members) for row in rows)


def go_on_while_hitting(hit_rates: Iterator[float], least: float) -> None:
    for hit_rate in hit_rates:
        if hit_rate < least:
            return


def rounds_of_tries(known: Knowledge, members: Ints, rows: list[Floats], most_askers: int) -> Iterator[float]:
    """Try one candidate in each round for each vertex that lacks a parent, and yield the round's share of hits."""
    orphans = members[_rows_without_parent(known, rows)[members] > 0][:most_askers]
    if not len(orphans):
        return
    candidates, serves = _candidates(known.embedding, rows, members, orphans)
    for _ in range(CANDIDATES):
        useful = (serves & _rows_without_parent(known, rows)[orphans, None]) > 0
        askers = np.flatnonzero(useful.any(axis=1))
        choices = useful[askers].argmax(axis=1)
        serves[askers, choices] = 0
        us, vs = orphans[askers], candidates[askers, choices].astype(np.int64)
        lower_bounds = known.lower_bounds(us, vs)
        is_open = ~known.settled(us, vs) & (lower_bounds < np.minimum(known.ceiling[us], known.ceiling[vs]))
        found = known.settle(us[is_open], vs[is_open], lower_bounds[is_open])
        yield len(found) / max(1, int(is_open.sum()))


def _rows_without_parent(known: Knowledge, rows: list[Floats]) -> RowSets:
    arcs = known.prober.known_edges().arcs()
    lacks = np.zeros(known.embedding.size, np.uint8)
    for bit, row in enumerate(rows):
        is_orphan = row > 0
        from_parent = row[arcs.us] + arcs.weights <= row[arcs.vs] * (1 + _SAME_GAP)
        is_orphan[arcs.vs[from_parent]] = False
        lacks |= is_orphan.astype(np.uint8) << bit
    return lacks


def _candidates(
    embedding: Embedding, rows: list[Floats], members: Ints, orphans: Ints
) -> tuple[NDArray[np.int32], RowSets]:
    """Each orphan's nearest members, best first, and the rows in which each could be its parent."""
    component = embedding.component
    points = np.column_stack(rows)
    scaled = np.column_stack([points / points[members].max(), 2.0 * component])
    tree = KDTree(scaled[members], balanced_tree=False)
    count = min(CANDIDATES + 1, len(members))
    candidates = np.empty((len(orphans), count), np.int32)
    serves = np.empty((len(orphans), count), np.uint8)
    by_place = np.argsort(rows[0][orphans])  # Neighbors in turn keep the tree's nodes in the processor's cache.
    for piece in slices(len(orphans), _ASKERS_AT_ONCE):
        some = orphans[by_place[piece]]
        near = members[tree.query(scaled[some], count, p=np.inf)[1]]
        steps = [row[some, None] - row[near] for row in rows]
        widest = np.abs(steps).max(axis=0)
        nearly = widest - _SAME_GAP * points[some].max(axis=1, keepdims=True)
        possible = (component[near] == component[some, None]) & (widest > 0)
        row_sets = sum((step >= nearly).astype(np.uint8) << bit for bit, step in enumerate(steps)) * possible
        # The same gap in several rows is seldom chance: one path runs through both vertices.
        agreeing_rows = (np.abs(steps) >= nearly).sum(axis=0)
        order = np.argsort(widest / 2.0**agreeing_rows, axis=1, kind="stable")
        candidates[by_place[piece]] = np.take_along_axis(near, order, axis=1)
        serves[by_place[piece]] = np.take_along_axis(row_sets, order, axis=1)
    return candidates, serves
