"""ESTIMATED-CENTERS (the paper's Algorithm 4)."""

import math

import numpy as np

from recon.learners.core.brute_force import BATCH
from recon.learners.paper.constants import log_log
from recon.learners.paper.rows import rows
from recon.learners.paper.sample import sample
from recon.numeric.arrays import Floats, Ints, slices
from recon.oracle.protocol import TOLERANCE, Distances, Oracle


def estimated_centers(
    oracle: Oracle, vertices: Ints, s: float, k: float, threshold: float, rng: np.random.Generator
) -> tuple[Ints, Floats]:
    """Centers A such that every cell {v : d(w, v) < d(A, v)} is likely to hold O(n/s) vertices, and d(A, ·)."""
    size = len(vertices)
    draws = max(1, math.ceil(k * s * math.log(size) * log_log(size)))
    centers, to_centers, crowded = vertices[:0], np.full(size, np.inf), vertices
    while len(crowded):
        new = sample(crowded, s, rng)
        for _, distances in rows(oracle, Distances, new, vertices, threshold):
            to_centers = np.minimum(to_centers, distances)
        centers = np.concatenate([centers, new])
        cell_sizes = np.empty(len(crowded))
        for some in slices(len(crowded), max(1, BATCH // max(draws, size))):
            asking = crowded[some]
            drawn = rng.integers(size, size=(len(asking), draws)) + size * np.arange(len(asking))[:, None]
            times = np.bincount(drawn.ravel())
            asker, target = np.divmod(np.flatnonzero(times), size)
            distances = oracle.ask(Distances(asking[asker], vertices[target], threshold, drawn.size - len(asker)))
            # Rounding must leave a center's own cell empty, or the center would stay crowded for ever.
            in_cell = distances < to_centers[target] * (1 - TOLERANCE)
            cell_sizes[some] = np.bincount(asker, in_cell * times[times > 0]) / draws * size
        # Below s = 5 even a cell of everything counts as small, and the first sample may have been empty.
        crowded = crowded[(cell_sizes >= 5 * size / s) | (len(centers) == 0)]
    return centers, to_centers
