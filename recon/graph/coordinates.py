"""Where the vertices lie: a longitude and a latitude for each."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from recon.base.errors import InputError
from recon.base.wording import listed, nfc_text
from recon.graph.numeric.arrays import Floats

NAMES = ("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"), ("long", "lat"), ("x", "y")
"""The attributes that may hold them, in any case, and in order of preference."""


def in_degrees(points: Iterable[Any]) -> Floats | None:
    """The points as an array, or None unless each is a longitude and a latitude. A height may follow."""
    try:
        degrees = np.array([point[:2] for point in points], np.float64)
    except (TypeError, ValueError, OverflowError, LookupError):
        return None
    is_on_earth = degrees.shape[1:] == (2,) and (np.abs(degrees) <= [360, 90]).all()
    return degrees if is_on_earth else None


def among_attributes(names: Iterable[object], values: Callable[[Any], Iterable[Any]]) -> Floats | None:
    """The coordinates from the attributes of the vertices, if all have them. `values` gives one attribute of each
    vertex in turn."""
    spelled = {str(name).lower(): name for name in names}
    pairs = [pair for pair in NAMES if set(pair) <= spelled.keys()]
    found = (in_degrees(zip(values(spelled[lon]), values(spelled[lat]), strict=True)) for lon, lat in pairs)
    return next((each for each in found if each is not None), None)


def coordinates_of(keys: Sequence[Hashable], positions: Mapping[Hashable, Any], called: str = "`positions`") -> Floats:
    """The coordinates of these vertices. A file holds keys as text, so a key may go by its spelling."""
    spelled = {nfc_text(key): point for key, point in positions.items()}
    if lacking := [str(key) for key in keys if nfc_text(key) not in spelled]:
        raise InputError(f"{called} has no point for {listed(lacking)}. Add one for each vertex.")
    degrees = in_degrees(positions.get(key, spelled[nfc_text(key)]) for key in keys)
    if degrees is None and keys:
        raise InputError(f"{called} has a point that is no (lon, lat). Give both in degrees.")
    return np.zeros((0, 2)) if degrees is None else degrees
