"""The centers of one component of one layer, and what their rows say of any pair."""

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.learners.paper.rows import rows
from recon.queries.protocol import TOLERANCE, BatchOracle, DistanceQueries


class Centers:
    """The paper's set A. Every array here goes by position in `component`."""

    def __init__(self, component: Ints, threshold: float) -> None:
        self.component = component
        self.threshold = threshold
        self.vertices = component[:0]
        self.rows: list[Floats] = []
        """d(a, ·) for each center a."""
        self.distance = np.full(len(component), np.inf)
        """d(A, ·): how far the nearest center is."""
        self.nearest = np.zeros(len(component), np.int64)
        """Which of `rows` is that center's."""

    def add(self, oracle: BatchOracle, new: Ints) -> None:
        """Ask the row of each of these vertices."""
        for _, row in rows(oracle, DistanceQueries, new, self.component, self.threshold):
            self.nearest[row < self.distance] = len(self.rows)
            self.distance = np.minimum(self.distance, row)
            self.rows.append(row)
        self.vertices = np.concatenate([self.vertices, new])

    def may_be_closer(self, us: Ints, vs: Ints, limits: Floats) -> Ints:
        """The positions of the pairs whose lower bound, the largest |d(a, u) − d(a, v)|, is below their limit."""
        kept = np.arange(len(us))
        for row in self.rows:
            to_u = row[us]
            to_v = row[vs]
            # Rounding must never rule a pair out. Each entry may be off by a tolerance, and so may the pair's distance.
            rounding = 2 * TOLERANCE * (to_u + to_v)
            possible = np.flatnonzero(np.abs(to_u - to_v) - rounding < limits)
            if len(possible) < len(kept):
                us, vs = us[possible], vs[possible]
                limits = limits[possible]
                kept = kept[possible]
        return kept
