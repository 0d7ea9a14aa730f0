"""FIND-NEIGHBORS (the paper's Algorithm 3), for all centers at once."""

import numpy as np

from recon.graph.numeric.arrays import Ints
from recon.learners.paper import trace
from recon.learners.paper.rows import rows
from recon.queries.protocol import BatchOracle, WeightQueries


@trace.routine("neighbors")
def find_neighbors(oracle: BatchOracle, vertices: Ints, centers: Ints, threshold: float) -> list[Ints]:
    """N2(a) for each center a: the vertices within two hops of it in the layer, a included."""

    def adjacent(sources: Ints) -> dict[int, Ints]:
        return {u: vertices[weights > 0] for u, weights in rows(oracle, WeightQueries, sources, vertices, threshold)}

    first = adjacent(centers)
    second = adjacent(np.concatenate(list(first.values())))
    return [np.unique(np.concatenate([[a], near, *(second[v] for v in near.tolist())])) for a, near in first.items()]
