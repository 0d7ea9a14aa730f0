"""LBL-R without the queries whose outcome the centers' rows already decide, and in bands as wide as those allow."""

import math
from collections import defaultdict

import numpy as np

from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Task
from recon.learners.paper import trace
from recon.learners.paper.estimated_centers import estimated_centers
from recon.learners.paper.exhaustive_query import exhaustive_query
from recon.learners.paper.find_connected_components import find_connected_components
from recon.learners.paper.lbl_r import cell_sample, granted, limit, small_size
from recon.learners.paper.needed_draws import crowded_by_needed_draws
from recon.learners.paper.reconstruct import reconstruct
from recon.learners.paper.wide_band import lean_cell, search_band
from recon.queries.protocol import BatchOracle


def lbl_r_lean(task: Task) -> Edges:
    """LBL-R without the queries that decide nothing. A small component is finished once it is searched, and a large one
    goes on from its band's top."""
    bounds = granted(task)
    small = small_size(task)

    def attempt(oracle: BatchOracle, component: Ints, threshold: float) -> tuple[Edges, float]:
        sampling = cell_sample(task, len(component), default_s(len(component)))
        centers = estimated_centers(oracle, component, threshold, sampling, crowded_by_needed_draws)
        edges, top = search_band(oracle, centers, bounds.max_weight)
        trace.note_cells(centers, [component[lean_cell(centers, row, top)] for row in centers.rows])
        return edges, top

    found = []
    waiting = defaultdict(list, {float(bounds.min_weight): [np.arange(task.size)]})
    while (threshold := min(waiting, default=math.inf)) <= bounds.max_weight:
        trace.begin_layer(threshold)
        components = find_connected_components(task.oracle, np.concatenate(waiting.pop(threshold)), threshold)
        found.append(exhaustive_query(task.oracle, [c for c in components if len(c) <= small], threshold))
        for component in (c for c in components if len(c) > small):
            edges, top = reconstruct(task.oracle, component, threshold, attempt, limit(task, len(component)))
            found.append(edges)
            waiting[top].append(component)
    return Edges.union(found)


def default_s(size: int) -> float:
    """Lean LBL-R's s, chosen by trial. It grows as the paper's does, and the 4 gives a small component a few
    centers."""
    return 4 + math.sqrt(size) / 32
