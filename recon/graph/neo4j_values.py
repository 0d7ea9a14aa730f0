"""Neo4j's temporal, spatial and vector values as text, under the type names of its Query API.

This module imports the driver, which is slow. So `values.py` loads it only when it meets such a value.
"""

import re
from collections.abc import Callable
from datetime import UTC
from decimal import Decimal
from typing import Any

import pytz
from neo4j.spatial import CartesianPoint, Point, WGS84Point
from neo4j.time import Date, DateTime, Duration, Time
from neo4j.vector import Vector

_NANOSECONDS = 10**9
_POINTS = {7203: CartesianPoint, 9157: CartesianPoint, 4326: WGS84Point, 4979: WGS84Point}
"""The driver's class for each coordinate system, by SRID."""


def as_text(value: object) -> tuple[str, str]:
    """The name of the value's type, and a text that holds the whole value.

    >>> as_text(Date(2020, 1, 2)), as_text(Duration(months=14, seconds=-1.5))
    (('Date', '2020-01-02'), ('Duration', 'P14M0DT-1.5S'))
    """
    if isinstance(value, Date):
        return "Date", value.iso_format()
    if isinstance(value, Time):
        return "Time" if value.tzinfo else "LocalTime", _without_zeros(value.iso_format())
    if isinstance(value, DateTime):
        return _date_time_as_text(value)
    if isinstance(value, Duration):
        seconds = Decimal(value.seconds * _NANOSECONDS + value.nanoseconds) / _NANOSECONDS
        return "Duration", f"P{value.months}M{value.days}DT{seconds:f}S"
    if isinstance(value, Point):
        return "Point", f"SRID={value.srid};POINT{' Z' * (len(value) == 3)} ({' '.join(map(repr, value))})"
    if isinstance(value, Vector):
        return "Vector", f"{value.dtype.value} ({' '.join(map(repr, value.to_native()))})"
    return type(value).__name__, repr(value)


def from_text(type_name: str, text: str) -> Any:
    """The inverse of `as_text`. It raises `ValueError` or `LookupError` for any other type or text."""
    return _PARSERS[type_name](text)


def as_parameter(value: object) -> object:
    """The value in the form in which the driver sends it unchanged.

    The driver reads the offset Z as the zone UTC. To Cypher those differ, and `datetime()` gives the offset.
    """
    return value.replace(tzinfo=UTC) if isinstance(value, DateTime) and value.tzinfo is pytz.UTC else value


def _without_zeros(iso_text: str) -> str:
    return re.sub(r"\.0{9}(?!\d)", "", iso_text)


def _date_time_as_text(value: DateTime) -> tuple[str, str]:
    text = _without_zeros(value.iso_format())
    if value.tzinfo is None:
        return "LocalDateTime", text
    zone = getattr(value.tzinfo, "zone", None) or getattr(value.tzinfo, "key", None)
    return ("OffsetDateTime", text) if zone in (None, "UTC") else ("ZonedDateTime", f"{text}[{zone}]")


def _zoned_date_time(text: str) -> DateTime:
    instant, zone = _groups(r"(.*)\[(.*)\]", text)
    return DateTime.from_iso_format(instant).as_timezone(pytz.timezone(zone))


def _duration(text: str) -> Duration:
    months, days, seconds = _groups(r"P(-?\d+)M(-?\d+)DT(-?\d+(?:\.\d+)?)S", text)
    whole_seconds, nanoseconds = divmod(int(Decimal(seconds) * _NANOSECONDS), _NANOSECONDS)
    return Duration(months=int(months), days=int(days), seconds=whole_seconds, nanoseconds=nanoseconds)


def _point(text: str) -> Point:
    srid, coordinates = _groups(r"SRID=(\d+);POINT(?: Z)? \((.*)\)", text)
    return _POINTS[int(srid)](map(float, coordinates.split()))


def _vector(text: str) -> Vector:
    element_type, elements = _groups(r"(\w+) \((.*)\)", text)
    number: Any = float if element_type.startswith("f") else int
    return Vector.from_native(list(map(number, elements.split())), element_type)  # type: ignore[call-overload,no-any-return]


def _groups(pattern: str, text: str) -> tuple[str, ...]:
    if not (match := re.fullmatch(pattern, text)):
        raise ValueError(text)
    return match.groups()


_PARSERS: dict[str, Callable[[str], Any]] = {
    "Date": Date.from_iso_format,
    "Time": Time.from_iso_format,
    "LocalTime": Time.from_iso_format,
    "LocalDateTime": DateTime.from_iso_format,
    "OffsetDateTime": DateTime.from_iso_format,
    "ZonedDateTime": _zoned_date_time,
    "Duration": _duration,
    "Point": _point,
    "Vector": _vector,
}
