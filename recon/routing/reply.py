"""What OSRM's table service sends."""

from typing import Annotated

from pydantic import Field

from recon.base.records import Amount, Record


class Waypoint(Record):
    """Where a point was moved to, to lie on a way, and how many metres that is."""

    location: Annotated[list[float], Field(min_length=2, max_length=2)]
    distance: Amount


class Table(Record):
    """A row of distances for each source, in metres. None means no route."""

    distances: Annotated[list[list[float | None]], Field(min_length=1)]
    sources: list[Waypoint] = Field(default_factory=list)
    destinations: list[Waypoint] = Field(default_factory=list)
