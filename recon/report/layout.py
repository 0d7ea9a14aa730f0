"""Positions vertices so that distances on the page follow the number of hops."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Floats, runs

_STEPS = 80
_TERMS, _FEWEST_PIVOTS = 1_500_000, 40
_MARGIN = 2.0
_ASPECT = 1.7


def layout(graph: Graph) -> Floats:
    """A position for each vertex. Each component is laid out by itself, and they stand in rows, largest first."""
    order, starts, stops = runs(graph.edges.components(len(graph)))
    matrix = graph.edges.arcs().matrix(len(graph))[order][:, order]
    positions = np.zeros((len(graph), 2))
    spans = sorted(map(slice, starts, stops), key=lambda span: span.start - span.stop)
    components = [order[span] for span in spans]
    drawings = [_drawn(matrix, span) for span in spans]
    boxes = [drawing.max(axis=0) + _MARGIN for drawing in drawings]
    width = np.sqrt(_ASPECT * sum(box.prod() for box in boxes))
    x = y = height = 0.0
    for part, drawing, box in zip(components, drawings, boxes, strict=True):
        if x and x + box[0] > width:
            x, y, height = 0.0, y + height, 0.0
        positions[part] = drawing + np.array([x, y])
        x, height = x + box[0], max(height, box[1])
    return positions * [1, -1]


def _drawn(matrix: "csr_array[np.float64]", span: slice) -> Floats:
    """The positions of one component: classical scaling for the outline, then stress majorization for the detail.

    Both look at the hops to some pivots only: to every vertex of a small component, and to a few of a large one.
    """
    if (size := span.stop - span.start) < 3:
        return np.column_stack([np.arange(size), np.zeros(size)]).astype(np.float64)
    links, rng = matrix[span, span], np.random.default_rng(0)
    pivots = np.sort(rng.permutation(size)[: max(_FEWEST_PIVOTS, _TERMS // size)])
    hops = shortest_path(links, unweighted=True, indices=pivots).T
    squares = hops**2
    centered = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    left, values, _ = np.linalg.svd(centered, full_matrices=False)
    positions = left[:, :2] * np.sqrt(values[:2])
    positions = positions * hops.mean() / max(cdist(positions, positions[pivots]).mean(), 1e-9) + rng.normal(
        0, 0.1, (size, 2)
    )

    pull = np.divide(size / len(pivots), squares, out=np.zeros_like(squares), where=squares > 0)
    us, vs = links.nonzero()
    total = pull.sum(axis=1) + np.bincount(us, minlength=size)
    for _ in range(_STEPS):
        push = pull * hops / np.maximum(cdist(positions, positions[pivots]), 1e-9)
        wanted = (pull - push) @ positions[pivots] + push.sum(axis=1)[:, None] * positions
        along = positions[us] - positions[vs]
        np.add.at(wanted, us, positions[vs] + along / np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-9))
        positions = wanted / total[:, None]
    return np.asarray(positions - positions.min(axis=0))
