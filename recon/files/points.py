"""A table of points: id, lon and lat."""

import csv
import math
from collections.abc import Hashable
from pathlib import Path

import numpy as np

from recon.base.errors import InputError
from recon.files.text import decode, read_bytes
from recon.numeric.arrays import Floats

_NAMES = {
    "id": ("id", "name", "key", "node", "vertex"),
    "lon": ("lon", "lng", "long", "longitude", "x"),
    "lat": ("lat", "latitude", "y"),
}


def read_points(path: Path) -> tuple[list[Hashable], Floats]:
    """The ids, and a row of longitude and latitude for each."""
    text = decode(path, read_bytes(path))
    delimiter = max(",;\t", key=text.head().strip().partition("\n")[0].count)
    reader = csv.reader((line for _, line in text.lines()), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if any(row)]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: this is not CSV ({error}). Correct it.") from None
    header = [cell.lower() for cell in rows[0][1]] if rows else []
    columns = [next((header.index(name) for name in names if name in header), -1) for names in _NAMES.values()]
    if lacking := [name for name, column in zip(_NAMES, columns, strict=True) if column < 0]:
        raise InputError(f"{path} has no column {' or '.join(lacking)}. Begin it with the line id,lon,lat.")
    coordinates: dict[Hashable, list[float]] = {}
    for line, cells in rows[1:]:
        key, *numbers = (cells[column] if column < len(cells) else "" for column in columns)
        if len(cells) > len(header):
            raise InputError(f"{path}, line {line}: there are more cells than in the header. Check the decimal marks.")
        if not key or key in coordinates:
            fault = f"{key!r} is there twice" if key else "the id is missing"
            raise InputError(f"{path}, line {line}: {fault}. Give each point an id of its own.")
        lon, lat = coordinates[key] = [_degrees(number) for number in numbers]
        if not (abs(lon) <= 180 and abs(lat) <= 90):
            raise InputError(
                f"{path}, line {line}: {', '.join(map(repr, numbers))} is no longitude and latitude. Give degrees."
            )
    if not coordinates:
        raise InputError(f"{path} holds no points. Check that it is the right file.")
    return list(coordinates), np.array(list(coordinates.values()))


def _degrees(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan
