"""RECONSTRUCT-SUB (the paper's Algorithm 5): one attempt at one component."""

from collections.abc import Callable

import numpy as np

from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.learners.paper import trace
from recon.learners.paper.centers import Centers
from recon.learners.paper.estimated_centers import CellSample, crowded_by_every_draw, estimated_centers
from recon.learners.paper.exhaustive_query import exhaustive_query_overlapping
from recon.learners.paper.rows import rows
from recon.queries.protocol import TOLERANCE, BatchOracle, DistanceQueries

Neighborhoods = Callable[[BatchOracle, Ints, Ints, float], list[Ints]]
"""The one routine in which LBL-R's attempts differ from NT-R's. It takes the oracle, the component, the centers and the
threshold, and gives N2(a) for each center."""


def reconstruct_sub(
    oracle: BatchOracle, component: Ints, threshold: float, cell_sample: CellSample, neighborhoods: Neighborhoods
) -> Edges:
    """Edges of a connected component of layer t. With LBL-R's neighborhoods they include all that are below 2t."""
    centers = estimated_centers(oracle, component, threshold, cell_sample, crowded_by_every_draw)
    cells = extended_cells(oracle, centers, neighborhoods)
    edges = exhaustive_query_overlapping(oracle, cells, threshold)
    trace.note_cells(centers, cells)
    return edges


def extended_cells(oracle: BatchOracle, centers: Centers, neighborhoods: Neighborhoods) -> list[Ints]:
    """D_a for each center a: its neighborhood, and the cell of each vertex in that."""
    component, threshold = centers.component, centers.threshold
    around = neighborhoods(oracle, component, centers.vertices, threshold)
    # Rounding may only enlarge a cell: a near tie counts as closer.
    radii = centers.distance * (1 + TOLERANCE)
    answers = rows(oracle, DistanceQueries, np.concatenate(around), component, threshold)
    cell = {b: distances < radii for b, distances in answers}
    return [np.union1d(near, component[np.any([cell[b] for b in near.tolist()], axis=0)]) for near in around]
