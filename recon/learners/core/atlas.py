"""Rows as coordinates, in which the open pairs lie close together. They are found without an array of all pairs."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from recon.learners.core.knowledge import Knowledge
from recon.learners.core.row import SLACK
from recon.learners.core.tuning import SMALL
from recon.numeric.arrays import Floats, Ints
from recon.numeric.kernels import kernel, lean_helper


class Atlas(NamedTuple):
    """For each vertex, or for each box of them: the least `out` and the most `back` in each row, the range of the
    components, and the highest limit and rank. So no pair that ends in a box has a lower floor than the box itself."""

    out: Floats
    back: Floats
    first_component: Ints
    last_component: Ints
    limit: Floats
    rank: Ints


class Nest(NamedTuple):
    """Box 1 holds all vertices, and box b holds boxes 2b and 2b + 1. The second half of the boxes are the smallest,
    and hold the runs of `order` that begin at `starts`."""

    order: Ints
    starts: Ints
    boxes: Atlas
    lined: Atlas
    """The vertices as they come in `order`, which spares the processor's cache."""


def atlas_of(known: Knowledge, limit: Floats) -> Atlas:
    def side(which: int) -> Floats:
        return np.reshape([row[which] for row in reversed(known.rows)], (-1, known.size)).T.copy()

    out = side(0)
    return Atlas(
        out, side(1) if known.directed else out, known.component, known.component, limit, np.zeros(known.size, np.int64)
    )


def nest_of(known: Knowledge, atlas: Atlas, vertices: Ints) -> Nest:
    """Of these vertices, in an order that keeps near ones together."""
    order = vertices[KDTree(known.points()[vertices], SMALL).indices]
    leaves = 1 << (len(order) // SMALL).bit_length()
    starts = np.arange(leaves + 1) * len(order) // leaves

    def bounds(values: NDArray[Any], extreme: np.ufunc) -> NDArray[Any]:
        levels = [extreme.reduceat(values, starts[:-1])]
        while len(levels[0]) > 1:
            levels.insert(0, extreme(levels[0][::2], levels[0][1::2]))
        return np.concatenate([levels[0], *levels])

    least, most = np.minimum, np.maximum
    out, components = atlas.out[order], known.component[order]
    lined = Atlas(
        out, atlas.back[order] if known.directed else out, components, components, atlas.limit[order], atlas.rank[order]
    )
    return Nest(order, starts, Atlas(*map(bounds, lined, (least, most, least, most, most, most))), lined)


@kernel
def close_pairs(atlas: Atlas, nest: Nest, askers: Ints, most: int) -> tuple[Ints, Ints, Floats, int]:
    """The pairs that rows leave open from each asker in turn to the vertices of no lower rank, until there are `most`.
    Returns their ends, their floors, and the number of askers served."""
    (order, starts, boxes, lined), room = nest, most + len(nest.order)
    us, vs, floors = np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room)
    leaves, count, served = len(starts) - 1, 0, 0
    while served < len(askers) and count < most:
        u, box, served = askers[served], 1, served + 1
        while box:
            if _floor(atlas, u, boxes, box) < np.inf:
                if box < leaves:
                    box *= 2
                    continue
                for position in range(starts[box - leaves], starts[box - leaves + 1]):
                    us[count], vs[count], floors[count] = u, order[position], _floor(atlas, u, lined, position)
                    count += int(floors[count] < np.inf)
            while box % 2:  # Up from the boxes that are done, and on to the next.
                box //= 2
            box += int(box > 0)
    return us[:count], vs[:count], floors[:count], served


@lean_helper
def _floor(atlas: Atlas, u: int, others: Atlas, v: int) -> float:
    """`Row.floors` over all the rows, or infinity if the pair is closed."""
    if (
        not others.first_component[v] <= atlas.first_component[u] <= others.last_component[v]
        or others.rank[v] < atlas.rank[u]
    ):
        return np.inf
    floor, limit = 0.0, min(atlas.limit[u], others.limit[v])
    for row in range(atlas.out.shape[1]):
        ahead = others.out[v, row] * (1 - SLACK) - atlas.out[u, row]
        behind = atlas.back[u, row] * (1 - SLACK) - others.back[v, row]
        if ahead > floor or behind > floor:  # Seldom, so that the processor foresees it.
            floor = max(ahead, behind)
            if floor >= limit:
                return np.inf
    return floor
