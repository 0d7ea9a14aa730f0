"""Finds the pairs that the rows leave open in a bounding-box tree, without an array of all pairs."""

from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.distance_row import GAP_ERROR
from recon.graph.numeric.kernels import kernel, lean_helper
from recon.learners.core.box_tree import BoxTree, balanced_tree, extremes
from recon.learners.core.embedding import Embedding


class RowCoordinates(NamedTuple):
    """For each vertex, or for each box of them: the least `out` and the most `back` in each row, the range of the
    components, and the highest limit and rank. So no pair that ends in a box has a lower bound below the box's."""

    out: Floats
    back: Floats
    first_component: Ints
    last_component: Ints
    limit: Floats
    rank: Ints


class VertexTree(NamedTuple):
    """A `BoxTree` of the vertices, placed by their rows."""

    boxes: BoxTree
    """The tree of boxes, whose `order` lists vertices."""
    of_boxes: RowCoordinates
    of_members: RowCoordinates
    """The vertices as they come in that order, which spares the processor's cache."""


def coordinates_of(embedding: Embedding, limit: Floats) -> RowCoordinates:
    """The vertices' coordinates, each of rank 0. The newest row comes first, as it rules out the most."""

    def side(which: int) -> Floats:
        return np.reshape([row[which] for row in reversed(embedding.rows)], (-1, embedding.size)).T.copy()

    out = side(0)
    back = side(1) if embedding.directed else out
    return RowCoordinates(
        out, back, embedding.component, embedding.component, limit, np.zeros(embedding.size, np.int64)
    )


def tree_of(embedding: Embedding, coordinates: RowCoordinates) -> VertexTree:
    positions, starts = balanced_tree(embedding.points()[embedding.vertices])
    order = embedding.vertices[positions]
    boxes = BoxTree(order, starts)
    out = coordinates.out[order]
    back = coordinates.back[order] if embedding.directed else out
    components = embedding.component[order]
    members = RowCoordinates(out, back, components, components, coordinates.limit[order], coordinates.rank[order])
    of_boxes = RowCoordinates(
        out=extremes(boxes, out, np.minimum),
        back=extremes(boxes, back, np.maximum),
        first_component=extremes(boxes, components, np.minimum),
        last_component=extremes(boxes, components, np.maximum),
        limit=extremes(boxes, members.limit, np.maximum),
        rank=extremes(boxes, members.rank, np.maximum),
    )
    return VertexTree(boxes, of_boxes, members)


@kernel
def near_pairs(
    coordinates: RowCoordinates, tree: VertexTree, askers: Ints, most: int
) -> tuple[Ints, Ints, Floats, int]:
    """The pairs that rows leave open from each asker in turn to the vertices of no lower rank, until there are `most`.

    Returns their two ends, their lower bounds, and the number of askers served.
    """
    order, starts = tree.boxes
    of_boxes = tree.of_boxes
    of_members = tree.of_members
    leaves = len(starts) - 1
    room = most + len(order)
    us = np.empty(room, np.int64)
    vs = np.empty(room, np.int64)
    lower_bounds = np.empty(room)
    count = served = 0
    while served < len(askers) and count < most:
        u = askers[served]
        served += 1
        box = 1
        while box:
            if _lower_bound(coordinates, u, of_boxes, box) < np.inf:
                if box < leaves:
                    box *= 2
                    continue
                for position in range(starts[box - leaves], starts[box - leaves + 1]):
                    us[count] = u
                    vs[count] = order[position]
                    lower_bounds[count] = _lower_bound(coordinates, u, of_members, position)
                    count += int(lower_bounds[count] < np.inf)  # A closed pair is overwritten, which spares a branch.
            while box % 2:  # Up from the boxes that are done, and on to the next.
                box //= 2
            box += int(box > 0)
    return us[:count], vs[:count], lower_bounds[:count], served


@lean_helper
def _lower_bound(own: RowCoordinates, u: int, others: RowCoordinates, v: int) -> float:
    """The best lower bound that any row gives for the pair's distance, or infinity if the pair is closed."""
    if (
        not others.first_component[v] <= own.first_component[u] <= others.last_component[v]
        or others.rank[v] < own.rank[u]
    ):
        return np.inf
    bound = 0.0
    limit = min(own.limit[u], others.limit[v])
    for row in range(own.out.shape[1]):
        ahead = others.out[v, row] * (1 - GAP_ERROR) - own.out[u, row]
        behind = own.back[u, row] * (1 - GAP_ERROR) - others.back[v, row]
        if ahead > bound or behind > bound:  # Seldom, so that the processor foresees it.
            bound = max(ahead, behind)
            if bound >= limit:
                return np.inf
    return bound
