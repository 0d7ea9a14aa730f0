"""The outsider who asks from a few origins on a road map, and rebuilds their trees of shortest paths."""

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import KDTree

from recon.extras.exposure.outsiders.by_distances import ByDistances
from recon.graph.numeric.arrays import Bools, Floats, Ints
from recon.graph.numeric.edges import TOLERANCE, Edges

NEAREST = 96
"""A vertex seeks its parents among this many of those whose rows are most like its own."""
DIMENSIONS = 8
"""A k-d tree is slow in more, so the rows are projected onto their principal axes."""
WITNESSES = 2
"""The number of origins that must attain a pair's largest gap for it to lie on shortest paths. One always does."""
TWO_WAY = 0.2
"""The share of the doubt that is left if the gap is the same both ways, which is seldom chance."""
WAY_BACK = 0.02
"""Two vertices on different streets may have a narrow gap one way. So this share of the gap back adds to the doubt."""


class ByTrees(ByDistances):
    """An outsider that rebuilds each origin's tree of shortest paths."""

    needs = "distances", "origins"

    def ask_all(self) -> None:
        self.ask_rows()

    def claims(self, answers: Edges) -> Edges:
        origins, rows = self.rows(answers)
        directed = answers.directed
        is_told = np.isfinite(self.bounds(rows)[1])
        if not rows[is_told].any():
            return Edges.none(directed)
        longest = rows[is_told].max()
        rows = np.where(is_told, rows, 2 * longest)
        nearest = _most_alike(rows)
        limits = self.task.allowed.limits
        if limits.round or limits.noise:
            tree = _spanning_tree(rows, nearest, np.asarray(is_told.any(axis=0)))
            return tree.arcs() if directed else tree
        parents = _parents(rows, nearest, is_told, directed, TOLERANCE * longest)
        others = np.where(is_told & (rows > 0), rows, np.inf)
        first_steps = Edges(origins, others.argmin(axis=1), others.min(axis=1), directed)
        return Edges.union([parents, first_steps[np.isfinite(first_steps.weights)]])


def _most_alike(rows: Floats) -> Ints:
    """A row for each vertex."""
    points = rows.T - rows.mean(axis=1)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, -DIMENSIONS:]
    ranks = np.arange(1, min(NEAREST + 1, len(points)) + 1)
    return np.asarray(KDTree(points).query(points, ranks, eps=0.5)[1], np.int64)


def _parents(rows: Floats, nearest: Ints, is_told: Bools, directed: bool, margin: float) -> Edges:
    """An arc uv weighs at least the most that any row rises from u to v. In an origin's tree, the parent of v is a u at
    which that origin attains this gap: the nearer the better, and the more other origins attain it too."""
    ahead = np.zeros(nearest.shape)
    back = np.zeros(nearest.shape)
    for row in rows:
        ahead = np.maximum(ahead, row[:, None] - row[nearest])
        back = np.maximum(back, row[nearest] - row[:, None])
    gaps = ahead if directed else np.maximum(ahead, back)
    witnesses = np.zeros(nearest.shape, np.int64)
    for row in rows:
        rises = row[:, None] - row[nearest]
        witnesses += (rises if directed else np.abs(rises)) >= gaps - margin
    doubts = gaps / np.maximum(witnesses, 1) * np.where(np.abs(ahead - back) <= margin, TWO_WAY, 1) + WAY_BACK * back
    doubts[(witnesses < WITNESSES) | (gaps <= margin)] = np.inf
    parts = [Edges.none(directed)]
    for row, told in zip(rows, is_told, strict=True):
        in_tree = np.where(row[:, None] - row[nearest] >= gaps - margin, doubts, np.inf)
        children = np.flatnonzero(told & np.isfinite(in_tree).any(axis=1))
        best = in_tree[children].argmin(axis=1)
        parts.append(Edges(nearest[children, best], children, gaps[children, best], directed))
    return Edges.join(parts)


def _spanning_tree(rows: Floats, nearest: Ints, is_placed: Bools) -> Edges:
    """Blurred rows attain no gap exactly, but they still place the vertices."""
    squares = sum(np.square(row[:, None] - row[nearest]) for row in rows)
    lengths = np.sqrt(squares / len(rows)) + TOLERANCE * rows.max()
    pairs = Edges(np.repeat(np.arange(len(nearest)), nearest.shape[1]), nearest.ravel(), lengths.ravel()).simple()
    tree = minimum_spanning_tree(pairs[is_placed[pairs.us] & is_placed[pairs.vs]].matrix(len(nearest))).tocoo()
    return Edges(tree.row.astype(np.int64), tree.col.astype(np.int64), tree.data)
