"""NT-R, no-threshold reconstruction (the paper's appendix)."""

import math
from functools import partial

import numpy as np

from recon.base.errors import InputError
from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Task
from recon.learners.paper import trace
from recon.learners.paper.estimated_centers import CellSample
from recon.learners.paper.exhaustive_query import exhaustive_query
from recon.learners.paper.lbl_r import granted
from recon.learners.paper.reconstruct import query_limit, reconstruct
from recon.learners.paper.reconstruct_sub import reconstruct_sub
from recon.learners.paper.rows import rows
from recon.queries.protocol import TOLERANCE, BatchOracle, Bounds, DistanceQueries


def nt_r(task: Task) -> Edges:
    """Every edge of a connected graph from distances and weights in layer 0, for Õ(D^(3·W_max)·n^(3/2)) queries."""
    oracle, size = task.oracle, task.size
    bounds, constants = granted(task), task.constants
    vertices = np.arange(size)
    trace.begin_layer(0.0)
    _require_connected(oracle, vertices)
    if size <= max(1.0, constants.small or 0):
        return exhaustive_query(oracle, [vertices], 0.0)

    @trace.routine("neighbors")
    def balls(oracle: BatchOracle, vertices: Ints, centers: Ints, threshold: float) -> list[Ints]:
        radius = 2 * bounds.max_weight * (1 + TOLERANCE)
        return [vertices[row <= radius] for _, row in rows(oracle, DistanceQueries, centers, vertices, threshold)]

    ball = ball_size(bounds, size)
    cell_sample = CellSample(size, constants.s_for(size, math.sqrt(ball * size)), constants.k, task.rng)
    attempt = partial(reconstruct_sub, cell_sample=cell_sample, neighborhoods=balls)
    return reconstruct(oracle, vertices, 0.0, attempt, query_limit(size, ball**1.5, constants.q))


@trace.routine("components")
def _require_connected(oracle: BatchOracle, vertices: Ints) -> None:
    if not len(vertices):
        return
    if apart := np.isinf(oracle.ask(DistanceQueries(np.zeros_like(vertices), vertices, 0.0))).sum():
        raise InputError(
            f"NT-R needs a connected graph, and this one is disconnected: {apart:,} of its {len(vertices):,} vertices "
            "cannot be reached from the first. Use the sieve or lbl-r."
        )
    trace.note_components([vertices])


def ball_size(bounds: Bounds, size: int) -> float:
    """b = 1 + D + … + D^(2·W_max), in units of the lightest weight. It is capped at n, which caps s at n."""
    hops = min(2 * bounds.max_weight / bounds.min_weight, size)
    total = shell = 1
    for _ in range(int(hops)):
        shell *= max(1, bounds.max_degree)
        total += shell
        if total >= size:
            return size
    return total
