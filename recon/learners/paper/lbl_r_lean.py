"""LBL-R without the queries whose outcome the centers' rows already decide."""

import math

import numpy as np

from recon.graph.numeric.arrays import Ints, slices
from recon.graph.numeric.edges import Edges
from recon.learners.core.brute_force import BATCH, ask_edges
from recon.learners.core.learner import Task
from recon.learners.paper.centers import Centers
from recon.learners.paper.estimated_centers import CellSample, estimated_centers
from recon.learners.paper.lbl_r import granted, layer_by_layer
from recon.learners.paper.needed_draws import crowded_by_needed_draws
from recon.queries.protocol import TOLERANCE, Oracle, Weights


def lbl_r_lean(task: Task) -> Edges:
    """Every edge. With LBL-R's s and seed it has LBL-R's centers, and asks some of LBL-R's queries and no others."""
    bounds, constants = granted(task), task.constants

    def attempt(oracle: Oracle, component: Ints, threshold: float) -> Edges:
        s = constants.s or default_s(len(component))
        cell_sample = CellSample(len(component), min(s, len(component)), constants.k, task.rng)
        centers = estimated_centers(oracle, component, threshold, cell_sample, crowded_by_needed_draws)
        # Heavier edges belong to a later layer, if there are any.
        top = min(2 * threshold, math.nextafter(bounds.max_weight, math.inf))
        us, vs = np.hstack([_candidate_edges(centers, center, top) for center in range(len(centers.rows))])
        return ask_edges(oracle, Weights.at(component[us], component[vs], threshold))

    return layer_by_layer(task.oracle, task.size, bounds, constants, attempt)


def default_s(size: int) -> float:
    """Chosen by trial. It grows as the paper's s does, and the 2 keeps a small component from having one center."""
    return 2 + math.sqrt(size) / 5


def _candidate_edges(centers: Centers, center: int, top: float) -> Ints:
    """The pairs uv of one center's cell that could be an edge lighter than `top`, as two rows of positions.

    Let u be the end that is nearer to the centers, and a the center nearest to it. Then d(a, v) ≤ d(A, u) + w(uv),
    which is below d(A, v) + top. So the cell need hold no other v, and no query is needed to find it.
    """
    rounding = TOLERANCE * np.maximum(centers.distance, centers.threshold)
    cell = np.flatnonzero(centers.rows[center] < centers.distance + top + rounding)
    own = np.flatnonzero(centers.nearest == center)
    found = [np.zeros((2, 0), np.int64)]
    for some in slices(len(own), max(1, BATCH // len(cell))):
        farther = centers.distance[cell] - centers.distance[own[some], None]
        first, second = np.nonzero((farther > 0) | (farther == 0) & (cell > own[some, None]))
        pairs = np.array([own[some][first], cell[second]])
        found.append(pairs[:, centers.may_be_closer(pairs[0], pairs[1], np.full(len(first), top))])
    return np.hstack(found)
