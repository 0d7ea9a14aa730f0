"""Find the candidate edges along the rows' shortest paths.

A vertex's *parent* in a row is the next on its way to the landmark, or on the way from there the one before it. The two
differ by just their distance in that row, so by no more in any other. An *orphan* has no candidate edge to a parent.
"""

import numpy as np
from scipy.spatial import KDTree

from recon.extras.distances import margins
from recon.extras.distances.learner.known_distances import KnownDistances
from recon.extras.distances.learner.nearby import nearest, sides
from recon.extras.distances.learner.short_cycles import rows_are_often_infinite
from recon.graph.numeric.arrays import Bools, Floats, Ints, among
from recon.graph.numeric.distance_row import NO_PATH
from recon.learners.core.embedding import Embedding
from recon.learners.core.rows import FEWEST_ROWS, add_far_row

ROWS = 6
"""A run asks at least this many. All but the first three are mostly inferred from the candidates that those give."""
LEAST_GROWTH = 0.05
"""More rows follow while each adds this share to the candidates, as in a small world."""
LEAST_DIRECTED_GROWTH = 0.002
"""The least growth of the edges for which a directed run asks another row.

With direction, the search among near pairs is the weaker way to find the last edges, so rows go on longer.
"""
IDLE_ROWS = 3
"""A row that is often infinite sees little of the graph. Such rows end only when this many in turn add too little."""
STRICT_AFTER = 12
"""The queries per vertex for the first parents above which the rows tell too little, and the learner grows strict."""
PATIENCE = 2.0
"""A strict search for parents breaks off after this many queries a vertex, and another row comes first."""
PATIENCE_GROWTH = 1.05
ROUNDED_PATIENCE_GROWTH = 2
"""The factor by which each row raises `PATIENCE`, so that the search ends. More rows do not undo rounding."""
NEAREST = 16
"""An orphan first seeks its parent among this many vertices."""
WIDENING = 8
"""The factor by which an orphan widens its search whenever no candidate fits."""
TRIES_GROWTH = 1.2
"""The factor by which the vertices that an orphan tries grow from round to round."""
AGREEMENT = 0.25
"""The factor on a candidate's gap for each further row with the same gap, which is seldom chance."""
WAY_BACK_EXCESS = 2
"""A way back becomes a candidate if it is at most this many times as long as was hoped."""


def discover(known: KnownDistances, *, before_proof: bool) -> None:
    """Ask rows, and find the parents in them, until a further row shows little that is new.

    `before_proof`, an edge that the rows miss is found anyway.
    """
    embedding = known.embedding
    large = embedding.large_components()
    while large.any() and len(embedding.rows) < FEWEST_ROWS:
        add_far_row(known, large)
    first_patience = STRICT_AFTER * len(embedding.vertices) if large.any() and not known.resolution else np.inf
    if not known.strict and not _find_parents(known, first_patience):
        known.grow_strict()
    patience = PATIENCE * len(embedding.vertices) if known.strict and large.any() else np.inf
    explained = not known.strict or _find_parents(known, patience)
    least_growth = LEAST_DIRECTED_GROWTH if embedding.directed else LEAST_GROWTH
    before = np.zeros(0, np.int64)
    idle_rows = 0
    while large.any():
        is_growing = (~among(known.candidates.pairs, before)).sum() > least_growth * len(before)
        idle_rows = 0 if is_growing else idle_rows + 1
        enough = IDLE_ROWS if not before_proof and rows_are_often_infinite(embedding) else 1
        if explained and len(embedding.rows) >= ROWS and idle_rows >= enough:
            return
        before = known.candidates.pairs
        patience *= ROUNDED_PATIENCE_GROWTH if known.resolution else PATIENCE_GROWTH
        add_far_row(known, large)
        explained = _find_parents(known, patience)


def _find_parents(known: KnownDistances, patience: float) -> bool:
    """Go on until no row has an orphan, or about `patience` queries are spent. Returns whether they sufficed."""
    embedding = known.embedding
    if known.strict:
        for backward in sides(embedding):
            orphans = np.flatnonzero(lacks_a_parent(known, backward).all(axis=0))
            aligned = _aligned(embedding, orphans, backward)
            _try_parents(known, orphans, aligned, backward, patience, in_rows=len(embedding.rows))
    sufficed = True
    for backward in sides(embedding):
        if embedding.directed:
            ask_ways_back(known)
        count = NEAREST
        left = patience / len(sides(embedding))
        while left > 0 and len(orphans := np.flatnonzero(lacks_a_parent(known, backward).any(axis=0))):
            for some, near in nearest(embedding, orphans, count, backward):
                left = _try_parents(known, some, near, backward, left)
            if count >= len(embedding.vertices):
                break
            count *= WIDENING
        sufficed &= left > 0
    return sufficed


def lacks_a_parent(known: KnownDistances, backward: bool) -> Bools:
    """Whether each vertex lacks a parent in each row, on the way to the landmark or, if `backward`, from it."""
    arcs = known.candidates.arcs() if backward else known.candidates.turned().arcs()
    rows = _entries(known.embedding, backward)
    lacks = np.array([(row > 0) & (row < NO_PATH) for row in rows]).reshape(-1, known.embedding.size)
    margin = margins.GAP_AND_ANSWER * known.slack
    for row, is_orphan in zip(rows, lacks, strict=True):
        from_parent = (row[arcs.us] < row[arcs.vs]) & (row[arcs.us] + arcs.weights <= row[arcs.vs] + margin)
        is_orphan[arcs.vs[from_parent]] = False
    return lacks


def _entries(embedding: Embedding, backward: bool) -> list[Floats]:
    return [row.out if backward else row.back for row in embedding.rows]


def _aligned(embedding: Embedding, orphans: Ints, backward: bool) -> Ints:
    """For each orphan, the vertices that differ from it by about the same in every row. Where a vertex has only one arc
    on that side, the other end of it does so exactly, however long the arc."""
    vertices = embedding.vertices
    stride = len(sides(embedding))
    first = 0 if backward else stride - 1
    points = embedding.points()[:, first : stride * len(embedding.rows) : stride]
    stretched = np.column_stack([points[:, 0], len(vertices) * (points[:, 1:] - points[:, :1])])
    ranks = np.arange(1, min(NEAREST, len(vertices)) + 1)
    return vertices[KDTree(stretched[vertices]).query(stretched[orphans], ranks, p=np.inf)[1]]


def _try_parents(
    known: KnownDistances, orphans: Ints, near: Ints, backward: bool, left: float, in_rows: int = 1
) -> float:
    """Ask each orphan about its `near` vertices that could be its parent in `in_rows` rows, nearest first.

    Returns how many of the queries that were `left` still are.
    """
    embedding = known.embedding
    gaps = embedding.gaps(*_pairs(orphans[:, None], near, backward))
    if known.strict:
        near, gaps = _best_agreed_first(known, orphans, near, gaps, backward)
    untried = (embedding.component[near] == embedding.component[orphans, None]) & (near != orphans[:, None])
    tries = 1.0
    while len(orphans) and left > 0:
        rows_served = np.zeros(untried.shape, np.int16)
        for row, lacks in zip(_entries(embedding, backward), lacks_a_parent(known, backward), strict=True):
            due = np.flatnonzero(lacks[orphans])
            step = row[orphans[due], None] - row[near[due]]
            rows_served[due] += (step > 0) & (step >= gaps[due] - margins.TWO_GAPS * known.slack)
        useful = untried & (rows_served >= in_rows)
        askers, choices = np.nonzero(useful & (np.cumsum(useful, axis=1) <= tries))
        untried[askers, choices] = False
        answers = known.distances(*_pairs(orphans[askers], near[askers, choices], backward))
        if known.strict:
            answers = answers[answers.weights <= gaps[askers, choices] + margins.BORNE_OUT * known.slack]
        known.propose(answers)
        left -= len(askers)
        tries *= TRIES_GROWTH
        going = useful.any(axis=1)
        orphans, near, gaps, untried = (each[going] for each in (orphans, near, gaps, untried))
    return left


def _best_agreed_first(
    known: KnownDistances, orphans: Ints, near: Ints, gaps: Floats, backward: bool
) -> tuple[Ints, Floats]:
    """`near` and `gaps` in the order to try. An answer that is known already stands for its pair's gap."""
    recalled = known.log.recall(*_pairs(np.repeat(orphans, near.shape[1]), near.ravel(), backward))
    gaps = np.fmax(gaps, recalled.reshape(near.shape))
    ahead = [row.out[orphans, None] - row.out[near] for row in known.embedding.rows]
    behind = [row.back[near] - row.back[orphans, None] for row in known.embedding.rows]
    nearly = gaps - margins.TWO_GAPS * known.slack
    agreeing = sum((step if backward else -step) >= nearly for step in ahead + behind)
    order = np.argsort(gaps * AGREEMENT**agreeing, axis=1, kind="stable")
    return np.take_along_axis(near, order, axis=1), np.take_along_axis(gaps, order, axis=1)


def _pairs(children: Ints, parents: Ints, backward: bool) -> tuple[Ints, Ints]:
    return (parents, children) if backward else (children, parents)


def ask_ways_back(known: KnownDistances, stretch: float = 1.0) -> None:
    """Many streets are open both ways. So ask the way back where the rows allow one of `stretch` times the length,
    and shorter than the known path."""
    known.prune()
    back = known.candidates.turned()
    allowed = known.embedding.gaps(back.us, back.vs) <= stretch * back.weights + margins.TWO_GAPS * known.slack
    back = back[allowed & ~among(back.pairs, known.asked_pairs())]
    back = back[known.embedding.gaps(back.us, back.vs) + known.slack < known.known_path(back.us, back.vs)]
    answers = known.distances(back.us, back.vs)
    known.propose(answers[answers.weights <= WAY_BACK_EXCESS * stretch * back.weights])
