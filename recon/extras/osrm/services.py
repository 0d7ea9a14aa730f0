"""The three services of an OSRM server that recon calls, and what they reply."""

import math
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import Field

from recon.base.errors import InputError, OracleError
from recon.base.records import Amount, Record
from recon.base.wording import counted, listed
from recon.extras.osrm.client import Client
from recon.extras.osrm.routes import Route
from recon.extras.osrm.snapping import STILL, Snapping, Waypoint
from recon.files.points import Points
from recon.graph.numeric.arrays import Floats, Ints

Reply = TypeVar("Reply", bound=Record)

_BELOW_NOTHING = -1.0
"""Two points on one spot may come out a few tenths of a metre below nothing, but not so far."""
_TOO_LARGE = 413, 414, 431
"""The statuses with which a proxy refuses a long request."""
_TOO_OLD = "It must be OSRM 5.27 or later."


class TableReply(Record):
    """What the table service sends: a row of distances for each source, in metres. None means no route."""

    distances: Annotated[list[list[float | None]], Field(min_length=1)]
    sources: list[Waypoint] = Field(default_factory=list)
    destinations: list[Waypoint] = Field(default_factory=list)


class _Line(Record):
    coordinates: list[Annotated[list[float], Field(min_length=2, max_length=2)]]


class _Annotation(Record):
    nodes: list[int | float]
    distance: list[Amount]


class _Leg(Record):
    annotation: _Annotation


class _RouteBody(Record):
    geometry: _Line
    legs: Annotated[list[_Leg], Field(min_length=1)]


class RouteReply(Record):
    """What the route service sends."""

    routes: Annotated[list[_RouteBody], Field(min_length=1)]


class _OnAStretch(Waypoint):
    nodes: list[int | float]


class NearestReply(Record):
    """What the nearest service sends."""

    waypoints: Annotated[list[_OnAStretch], Field(min_length=1)]


class Services:
    """OSRM's table, route and nearest services."""

    def __init__(self, client: Client, profile: str, points: Points, snapping: Snapping) -> None:
        self._client = client
        self._base = client.base
        self._profile = profile
        self._names, self._coordinates = points
        self._snapping = snapping

    def row(self, hub: int, targets: Ints, inward: bool) -> Floats | None:
        """The distances from the hub, or if `inward` to it. None if the server wants smaller requests."""
        points = [hub, *targets.tolist()]
        one, many = ("destinations", "sources") if inward else ("sources", "destinations")
        others = ";".join(map(str, range(1, len(points))))
        reply = self._call("table", points, f"annotations=distance&{one}=0&{many}={others}")
        if reply is None:
            return None
        table = self._parsed(TableReply, reply)
        cells = [math.inf if cell is None else cell for row in table.distances for cell in row]
        if len(cells) != len(targets):
            raise OracleError(f"{self._base} sent {counted(len(cells), 'cell')} for {len(targets)}. {_TOO_OLD}")
        waypoints = table.destinations + table.sources if inward else table.sources + table.destinations
        self._snapping.note(points, waypoints)
        row = np.array(cells)
        if row.min() < _BELOW_NOTHING:
            raise OracleError(
                f"{self._base} gives a negative distance, {row.min():g} m, between {self._names[hub]} and "
                f"{self._names[targets[row.argmin()]]}. Move one of them onto a junction, or leave it out."
            )
        return row

    def route(self, start: int, end: int) -> Route | None:
        """The route, or None if there is none. A radius keeps the server from moving a point off a small island."""
        radii = ";".join(f"{self._snapping.move(point) + STILL:.2f}" for point in (start, end))
        options = f"annotations=nodes,distance&overview=full&geometries=geojson&radiuses={radii}"
        reply = self._call("route", [start, end], options)
        if reply is None:
            return None
        found = self._parsed(RouteReply, reply).routes[0]
        annotation = found.legs[0].annotation
        route = Route(found.geometry.coordinates, list(map(int, annotation.nodes)), annotation.distance)
        if not len(route.locations) == len(route.ids) == len(route.lengths) + 1:
            raise OracleError(
                f"{self._base} sent a route for {self._named([start, end])} with {len(route.locations)} locations, "
                f"{len(route.ids)} nodes and {len(route.lengths)} stretches, which do not fit. {_TOO_OLD}"
            )
        return route

    def nearest(self, point: int) -> tuple[Waypoint, list[int]]:
        """Where the server puts the point, and the ids of the ends of that stretch of way."""
        reply = self._call("nearest", [point], "number=1&radiuses=unlimited")  # This overrides --default-radius.
        waypoint = self._parsed(NearestReply, reply).waypoints[0]
        return waypoint, list(map(int, waypoint.nodes))

    def _call(self, service: str, points: list[int], options: str) -> dict[str, Any] | None:
        """The reply to a request that holds a query for each point but the first.

        None if a table must be smaller, or if there is no route.
        """
        spelled = ";".join(f"{lon:.7f},{lat:.7f}" for lon, lat in self._coordinates[points].tolist())
        path = f"/{service}/v1/{self._profile}/{spelled}?{options}&generate_hints=false"
        status, body = self._client.get(path, queries=len(points) - 1)
        reply: dict[str, Any] = body if isinstance(body, dict) else {}
        code = reply.get("code") and self._client.keys.hidden_in(str(reply["code"]))
        message = self._client.keys.hidden_in(str(reply.get("message")))[:300]
        if (code == "TooBig" or status in _TOO_LARGE) and len(points) > 2:
            return None
        if code == "NoRoute" and service == "route":
            return None
        if code == "NoSegment":
            raise InputError(
                f"{self._base} finds no way near one of {self._named(points)} ({message}). "
                "Check that the map covers them, and that lon and lat are not swapped."
            )
        if status != 200 or code != "Ok":
            said = f"{code}: {message}" if code else "no reply of OSRM's"
            way_out = "Check the address and profile"
            if code in ("InvalidQuery", "InvalidOptions", "NotImplemented"):
                way_out = "recon needs OSRM 5.27 or later, and RECON_OSRM_QUERY only if a proxy takes it off"
            raise OracleError(f"{self._base} answered with status {status} and {said}. {way_out}.")
        return reply

    def _parsed(self, kind: type[Reply], reply: object) -> Reply:
        return kind.parse(reply, f"The reply of {self._base}", _TOO_OLD, OracleError)

    def _named(self, points: list[int]) -> str:
        return listed([str(self._names[point]) for point in points])
