"""LBL-R, layer-by-layer reconstruction (the paper's Algorithm 1)."""

import math

import numpy as np

from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Task
from recon.learners.paper import trace
from recon.learners.paper.estimated_centers import CellSample
from recon.learners.paper.exhaustive_query import exhaustive_query
from recon.learners.paper.find_connected_components import find_connected_components
from recon.learners.paper.find_neighbors import find_neighbors
from recon.learners.paper.reconstruct import query_limit, reconstruct
from recon.learners.paper.reconstruct_sub import reconstruct_sub
from recon.queries.protocol import BatchOracle, Bounds


def lbl_r(task: Task) -> Edges:
    """Every edge, found in bands of weight [t, 2t), for Õ(D³·n^(3/2)) queries a layer.

    From Goodrich, Liu and Panageas, "Exact Learning of Weighted Graphs Using Composite Queries".
    """

    def attempt(oracle: BatchOracle, component: Ints, threshold: float) -> Edges:
        return reconstruct_sub(oracle, component, threshold, cell_sample(task, len(component)), find_neighbors)

    bounds = granted(task)
    small = small_size(task)
    found = []
    threshold = float(bounds.min_weight)
    while threshold <= bounds.max_weight:
        trace.begin_layer(threshold)
        components = find_connected_components(task.oracle, np.arange(task.size), threshold)
        found.append(exhaustive_query(task.oracle, [c for c in components if len(c) <= small], threshold))
        large = [c for c in components if len(c) > small]
        for component in large:
            found.append(reconstruct(task.oracle, component, threshold, attempt, limit(task, len(component))))
        if not large:
            break
        threshold *= 2
    return Edges.union(found)


def granted(task: Task) -> Bounds:
    assert task.bounds is not None, "The paper's algorithms are planned with their Bounds."
    return task.bounds


def small_size(task: Task) -> float:
    return max(1.0, task.constants.small or task.size**0.25)


def cell_sample(task: Task, size: int, default_s: float | None = None) -> CellSample:
    """The `CellSample` for a component of this size. By default s is the paper's D·√n."""
    papers_s = max(1, granted(task).max_degree) * math.sqrt(size)
    return CellSample(size, task.constants.s_for(size, papers_s, default_s), task.constants.k, task.rng)


def limit(task: Task, size: int) -> float:
    return query_limit(size, max(1, granted(task).max_degree) ** 3, task.constants.q)
