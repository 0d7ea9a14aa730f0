"""The distances from and to a source, and what they say of any pair."""

from typing import NamedTuple

import numpy as np

from recon.numeric.arrays import Floats, Ints
from recon.oracle.protocol import TOLERANCE

INFERRED = 24
"""An entry of a row that was inferred, and not asked, exceeds the truth by at most this many tolerances."""
SLACK = 2 * (INFERRED + 1) * TOLERANCE
NO_PATH = 1e300
"""What a row holds for an infinite distance. It exceeds any length, and two of them differ by 0 and not by NaN."""


class Row(NamedTuple):
    """`out` is d(s, ·) and `back` is d(·, s). Without direction they are the same array."""

    out: Floats
    back: Floats

    def gaps(self, us: Ints, vs: Ints) -> Floats:
        """No way from u to v is shorter, or it would shorten one from the source to v, or from u to the source."""
        if self.out is self.back:
            return np.abs(self.out[us] - self.out[vs])
        return np.maximum(self.out[vs] - self.out[us], self.back[us] - self.back[vs])

    def floors(self, us: Ints, vs: Ints) -> Floats:
        """Rounding must never close a pair, so each gap is shaved in proportion to the distances."""
        if self.out is self.back:
            a, b = self.out[us], self.out[vs]
            return np.abs(a - b) - SLACK * np.maximum(a, b)
        return np.maximum(self.out[vs] * (1 - SLACK) - self.out[us], self.back[us] * (1 - SLACK) - self.back[vs])

    def round_trips(self, vertices: Ints) -> Floats:
        """How far each is from the source: the mean of both ways, and infinite unless both exist."""
        both = (self.out[vertices] + self.back[vertices]) / 2
        return np.where(both < NO_PATH / 2, both, np.inf)
