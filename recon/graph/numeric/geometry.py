"""Places on the Earth."""

from collections.abc import Sequence

import numpy as np

from recon.graph.numeric.arrays import Floats

EARTH = 6_371_000.0
"""Its radius in metres."""


def in_space(degrees: Floats) -> Floats:
    """From longitudes and latitudes to metres from the middle of the Earth, where the antimeridian is no border."""
    lon, lat = np.radians(degrees).T
    return np.asarray(EARTH * np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]).T)


def metres(a: Sequence[float] | Floats, b: Sequence[float] | Floats) -> float:
    """
    >>> round(metres([179.999, 0], [-179.999, 0]))
    222
    """
    return float(np.linalg.norm(in_space(np.asarray(a)) - in_space(np.asarray(b))))
