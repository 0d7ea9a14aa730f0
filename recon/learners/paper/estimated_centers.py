"""ESTIMATED-CENTERS (the paper's Algorithm 4)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints, slices
from recon.learners.core.brute_force import BATCH
from recon.learners.core.constants import log_log
from recon.learners.paper import trace
from recon.learners.paper.centers import Centers
from recon.learners.paper.sample import sample
from recon.queries.protocol import TOLERANCE, BatchOracle, DistanceQueries


@dataclass(frozen=True)
class CellSample:
    """How the cell {x : d(w, x) < d(A, x)} of a vertex w is measured: by vertices x that are drawn at random."""

    size: int
    """The vertices of the component."""
    s: float
    k: float
    rng: np.random.Generator

    @property
    def draws(self) -> int:
        return max(1, math.ceil(self.k * self.s * math.log(self.size) * log_log(self.size)))

    @property
    def crowd(self) -> float:
        """About the number of hits from which a cell is crowded."""
        return 5 * self.draws / self.s

    def draw(self, cells: int) -> Ints:
        """A row of random positions in the component, for each of `cells` cells."""
        return self.rng.integers(self.size, size=(cells, self.draws))

    def is_crowded(self, hits: Floats) -> Bools:
        """Whether a cell that holds this many of its draws seems to have 5n/s vertices or more."""
        return hits / self.draws * self.size >= 5 * self.size / self.s


CrowdTest = Callable[[BatchOracle, Centers, Ints, CellSample], Bools]
"""Tells which of some positions in the component have a crowded cell."""


@trace.routine("centers")
def estimated_centers(
    oracle: BatchOracle, component: Ints, threshold: float, cell_sample: CellSample, are_crowded: CrowdTest
) -> Centers:
    """Centers A such that every cell is likely to hold O(n/s) vertices."""
    centers = Centers(component, threshold)
    crowded = np.arange(len(component))
    while len(crowded):
        centers.add(oracle, component[sample(crowded, cell_sample.s, cell_sample.rng)])
        still_crowded = are_crowded(oracle, centers, crowded, cell_sample)
        # Below s = 5 even a cell of everything counts as small, and the first sample may have been empty.
        if centers.rows:
            crowded = crowded[still_crowded]
    return centers


def cell_radii(centers: Centers) -> Floats:
    """Each vertex's radius: x is in the cell of any vertex that is nearer to x than that.

    Rounding must leave a center's own cell empty, or the center would stay crowded for ever.
    """
    return np.asarray(centers.distance * (1 - TOLERANCE))


def crowded_by_every_draw(oracle: BatchOracle, centers: Centers, candidates: Ints, cell_sample: CellSample) -> Bools:
    """The paper's test, which asks the distance to each vertex that is drawn."""
    size = cell_sample.size
    radii = cell_radii(centers)
    hits = np.empty(len(candidates))
    for some in slices(len(candidates), max(1, BATCH // max(cell_sample.draws, size))):
        askers = centers.component[candidates[some]]
        drawn = cell_sample.draw(len(askers)) + size * np.arange(len(askers))[:, None]
        times = np.bincount(drawn.ravel())
        asker, target = np.divmod(np.flatnonzero(times), size)
        repeats = drawn.size - len(asker)
        distances = oracle.ask(DistanceQueries(askers[asker], centers.component[target], centers.threshold, repeats))
        hits[some] = np.bincount(asker, (distances < radii[target]) * times[times > 0])
    return cell_sample.is_crowded(hits)
