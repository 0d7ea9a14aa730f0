"""Guides for the searches of paths: a way that is known already, and lower bounds from a few landmarks."""

import itertools

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.distance_row import DistanceRow
from recon.graph.numeric.edges import Edges, Walks
from recon.graph.numeric.paths import distances_between
from recon.oracles.neo4j.searches import SearchBounds


def far_apart(edges: Edges, size: int, start: int, count: int) -> Ints:
    """Vertices of the start's component, each as far from the earlier ones as these edges let it be."""
    everyone = np.arange(size)
    chosen = [start]
    nearest = np.full(size, np.inf)
    for _ in range(count):
        row = distances_between(edges.undirected(), size, np.full(size, chosen[-1]), everyone)
        nearest = np.minimum(nearest, np.where(np.isfinite(row), row, 0.0))
        chosen.append(int(nearest.argmax()))
    return np.unique(chosen[1:])


def bounds_along(ways: Walks, us: Ints, vs: Ints, size: int, rows: list[DistanceRow]) -> SearchBounds:
    """The searches of each pair start from all of its way at once, if it has one."""
    steps = ways.steps
    entries = [np.arange(2 * len(us)) * size + np.column_stack([us, vs]).ravel()]
    distances = [np.zeros(2 * len(us))]
    bounds = np.searchsorted(ways.owners, np.arange(len(us) + 1)).tolist()
    for pair, (start, stop) in enumerate(itertools.pairwise(bounds)):
        weights = steps.weights[start:stop]
        entries += [2 * pair * size + steps.vs[start:stop], (2 * pair + 1) * size + steps.us[start:stop][::-1]]
        distances += [weights.cumsum(), weights[::-1].cumsum()]  # Summed as a search would, bit for bit.
    order = np.argsort(np.concatenate(entries))

    def still_to_go(searches: Ints, vertices: Ints) -> Floats:
        is_backward = searches % 2 == 1
        starts = np.where(is_backward, us[searches // 2], vertices)
        ends = np.where(is_backward, vertices, vs[searches // 2])
        bounds = np.zeros(len(vertices))
        for row in rows:
            np.maximum(bounds, row.lower_bounds(starts, ends), out=bounds)
        return bounds

    return SearchBounds(np.concatenate(entries)[order], np.concatenate(distances)[order], still_to_go)
