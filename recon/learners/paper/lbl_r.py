"""LBL-R, layer-by-layer reconstruction (the paper's Algorithm 1)."""

import math

import numpy as np

from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.learners.core.constants import Constants
from recon.learners.core.learner import Task
from recon.learners.paper.estimated_centers import CellSample
from recon.learners.paper.exhaustive_query import exhaustive_query
from recon.learners.paper.find_connected_components import find_connected_components
from recon.learners.paper.find_neighbors import find_neighbors
from recon.learners.paper.reconstruct import Attempt, query_limit, reconstruct
from recon.learners.paper.reconstruct_sub import reconstruct_sub
from recon.queries.protocol import Bounds, Oracle


def lbl_r(task: Task) -> Edges:
    """Every edge, found in bands of weight [t, 2t), for Õ(D³·n^(3/2)) queries a layer.

    From Goodrich, Liu and Panageas, "Exact Learning of Weighted Graphs Using Composite Queries".
    """
    bounds, constants = granted(task), task.constants

    def attempt(oracle: Oracle, component: Ints, threshold: float) -> Edges:
        s = constants.s or max(1, bounds.max_degree) * math.sqrt(len(component))
        cell_sample = CellSample(len(component), min(s, len(component)), constants.k, task.rng)
        return reconstruct_sub(oracle, component, threshold, cell_sample, find_neighbors)

    return layer_by_layer(task.oracle, task.size, bounds, constants, attempt)


def granted(task: Task) -> Bounds:
    assert task.bounds is not None, "The paper's algorithms are planned with their Bounds."
    return task.bounds


def layer_by_layer(oracle: Oracle, size: int, bounds: Bounds, constants: Constants, attempt: Attempt) -> Edges:
    """Algorithm 1. An `attempt` must find the edges of its component that are lighter than twice the threshold."""
    small = max(1.0, constants.small or size**0.25)
    degree = max(1, bounds.max_degree)
    found = []
    vertices = np.arange(size)
    threshold = float(bounds.min_weight)
    while threshold <= bounds.max_weight:
        components = find_connected_components(oracle, vertices, threshold)
        found.append(exhaustive_query(oracle, (c for c in components if len(c) <= small), threshold))
        large = [c for c in components if len(c) > small]
        for component in large:
            limit = query_limit(len(component), degree**3, constants.q)
            found.append(reconstruct(oracle, component, threshold, attempt, limit))
        if not large:
            break
        # The small components are finished in every layer, as the paper remarks.
        vertices = np.concatenate(large)
        threshold *= 2
    return Edges.union(found)
