"""The distances from and to a landmark, and what they say of any pair."""

from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import TOLERANCE

INFERRED = 24
"""The most tolerances by which an entry of a row that was inferred, and not asked, exceeds the truth."""
GAP_ERROR = 2 * (INFERRED + 1) * TOLERANCE
"""The most by which a gap can be off, as a share of its larger entry. Each entry may be inferred, from an answer that
is itself off by one tolerance."""
NO_PATH = 1e300
"""What a row holds for an infinite distance. It exceeds any length, and two of them differ by 0 and not by NaN."""


class DistanceRow(NamedTuple):
    """The distances between a landmark and every vertex.

    For a landmark s, `out` is d(s, ·) and `back` is d(·, s). Without direction they are the same array.
    """

    out: Floats
    back: Floats

    def gaps(self, us: Ints, vs: Ints) -> Floats:
        """A lower bound on the distance of each pair.

        No way from u to v is shorter, or it would shorten one from the landmark to v, or from u to the landmark.
        """
        if self.out is self.back:
            return np.abs(self.out[us] - self.out[vs])
        return np.maximum(self.out[vs] - self.out[us], self.back[us] - self.back[vs])

    def lower_bounds(self, us: Ints, vs: Ints) -> Floats:
        """The gaps, shaved in proportion to the distances, since rounding must never close a pair."""
        if self.out is self.back:
            to_u, to_v = self.out[us], self.out[vs]
            return np.abs(to_u - to_v) - GAP_ERROR * np.maximum(to_u, to_v)
        ahead = self.out[vs] * (1 - GAP_ERROR) - self.out[us]
        behind = self.back[us] * (1 - GAP_ERROR) - self.back[vs]
        return np.maximum(ahead, behind)

    def round_trips(self, vertices: Ints) -> Floats:
        """How far each is from the landmark: the mean of both ways, and infinite unless both exist."""
        both = (self.out[vertices] + self.back[vertices]) / 2
        return np.where(both < NO_PATH / 2, both, np.inf)
