"""LBL-R, layer-by-layer reconstruction (the paper's Algorithm 1)."""

import math

import numpy as np

from recon.learners.paper.constants import Constants
from recon.learners.paper.exhaustive_query import exhaustive_query
from recon.learners.paper.find_connected_components import find_connected_components
from recon.learners.paper.find_neighbors import find_neighbors
from recon.learners.paper.reconstruct import query_limit, reconstruct
from recon.learners.paper.reconstruct_sub import Scheme
from recon.numeric.edges import Edges
from recon.oracle.protocol import Bounds, Oracle


def lbl_r(oracle: Oracle, size: int, rng: np.random.Generator, bounds: Bounds, constants: Constants) -> Edges:
    """Every edge, found in bands of weight [t, 2t), for Õ(D³·n^(3/2)) queries a layer.

    From Goodrich, Liu and Panageas, "Exact Learning of Weighted Graphs Using Composite Queries".
    """
    small = max(1.0, constants.small or size**0.25)
    degree = max(1, bounds.max_degree)
    found = []
    vertices, threshold = np.arange(size), float(bounds.min_weight)
    while threshold <= bounds.max_weight:
        components = find_connected_components(oracle, vertices, threshold)
        found.append(exhaustive_query(oracle, (c for c in components if len(c) <= small), threshold))
        large = [c for c in components if len(c) > small]
        for component in large:
            scheme = Scheme(constants.s or degree * math.sqrt(len(component)), constants.k, find_neighbors)
            limit = query_limit(len(component), degree**3, constants.q)
            found.append(reconstruct(oracle, component, threshold, scheme, limit, rng))
        if not large:
            break
        # The small components are finished in every layer, as the paper remarks.
        vertices, threshold = np.concatenate(large), 2 * threshold
    return Edges.union(found)
