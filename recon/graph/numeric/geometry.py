"""Places on the Earth."""

from collections.abc import Sequence

import numpy as np

from recon.graph.numeric.arrays import Floats

EARTH = 6_371_000.0
"""The Earth's radius in metres."""


def in_space(degrees: Floats) -> Floats:
    """Longitudes and latitudes as points in metres from the Earth's center, where the antimeridian is no border."""
    lon, lat = np.radians(degrees).T
    return np.asarray(EARTH * np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]).T)


def metres(a: Sequence[float] | Floats, b: Sequence[float] | Floats) -> float:
    """The distance between two points on the Earth, in metres.

    >>> round(metres([179.999, 0], [-179.999, 0]))
    222
    """
    return float(np.linalg.norm(in_space(np.asarray(a)) - in_space(np.asarray(b))))
