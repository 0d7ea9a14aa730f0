"""RECONSTRUCT-SUB (the paper's Algorithm 5): one attempt at one component."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from recon.learners.paper.estimated_centers import estimated_centers
from recon.learners.paper.exhaustive_query import exhaustive_query_overlapping
from recon.learners.paper.rows import rows
from recon.numeric.arrays import Ints
from recon.numeric.edges import Edges
from recon.oracle.protocol import TOLERANCE, Distances, Oracle


@dataclass(frozen=True)
class Scheme:
    """All that differs between LBL-R's attempts and NT-R's."""

    s: float
    k: float
    neighborhoods: Callable[[Oracle, Ints, Ints, float], list[Ints]]
    """Takes the oracle, the vertices, the centers and the threshold, and gives N2(a) for each center."""


def reconstruct_sub(
    oracle: Oracle, vertices: Ints, threshold: float, scheme: Scheme, rng: np.random.Generator
) -> Edges:
    """Edges of a connected component of layer t. With LBL-R's scheme they include all that are lighter than 2t."""
    cells = extended_cells(oracle, vertices, threshold, scheme, rng)
    return exhaustive_query_overlapping(oracle, cells, threshold)


def extended_cells(
    oracle: Oracle, vertices: Ints, threshold: float, scheme: Scheme, rng: np.random.Generator
) -> list[Ints]:
    """D_a for each center a: its neighborhood, and the cell of each vertex in that."""
    centers, to_centers = estimated_centers(oracle, vertices, min(scheme.s, len(vertices)), scheme.k, threshold, rng)
    neighborhoods = scheme.neighborhoods(oracle, vertices, centers, threshold)
    # Rounding may only enlarge a cell: a near tie counts as closer.
    reach = to_centers * (1 + TOLERANCE)
    answers = rows(oracle, Distances, np.concatenate(neighborhoods), vertices, threshold)
    cell = {b: distances < reach for b, distances in answers}
    return [np.union1d(near, vertices[np.any([cell[b] for b in near.tolist()], axis=0)]) for near in neighborhoods]
