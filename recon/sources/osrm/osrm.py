"""OSRM as an oracle. Each cell that its table service computes is a query, and so is each route."""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from recon.base.errors import InputError, NoMetric, OracleError
from recon.base.records import Amount, Record
from recon.base.wording import counted
from recon.graph.numeric.arrays import Floats, Ints
from recon.sources.osrm.inspection import RoutingInspector
from recon.sources.osrm.route_service import RouteService
from recon.sources.osrm.routes import Route
from recon.sources.osrm.snapping import STILL, Waypoint

CLIPPED = 41_900.0
"""With a weight_precision of 2, OSRM routes as if no stretch of way were longer."""
_BELOW_NOTHING = -1.0
"""Two points on one spot may come out a few tenths of a metre below nothing, but not so far."""
_TOO_LARGE = 413, 414, 431
"""The statuses with which a proxy refuses a long request."""
_TOO_OLD = "It must be OSRM 5.27 or later."


class Table(Record):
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


class _Route(Record):
    geometry: _Line
    legs: Annotated[list[_Leg], Field(min_length=1)]


class Routes(Record):
    """What the route service sends."""

    routes: Annotated[list[_Route], Field(min_length=1)]


class _OnAStretch(Waypoint):
    nodes: list[int | float]


class Nearest(Record):
    """What the nearest service sends."""

    waypoints: Annotated[list[_OnAStretch], Field(min_length=1)]


class _Inspector(RoutingInspector):
    def other_cause(self, evidence: NoMetric) -> str:
        if any(CLIPPED < length < math.inf for _, _, length in evidence.distances):
            return "Another cause is one stretch of way over 41.9 km, whose weight OSRM clips: add a node on it."
        return ""


class OsrmOracle(RouteService):
    """Asks an OSRM server. Use it only on one that you run or may probe.

    Args:
        place: osrm://host:port/profile, or osrm+s://… for HTTPS.
        vertices: The path of a table of id, lon and lat.
        rate: The most requests a second.

    Example:
        oracle = recon.OsrmOracle("osrm://127.0.0.1:5000/foot", "points.csv", rate=200)
    """

    engine = "osrm"
    rounding = 0.1

    def _new_inspector(self) -> RoutingInspector:
        return _Inspector(self.vertices, self.coordinates, self.directed, self.rounding)

    def _row(self, hub: int, targets: Ints, inward: bool) -> Floats | None:
        points = [hub, *targets.tolist()]
        one, many = ("destinations", "sources") if inward else ("sources", "destinations")
        others = ";".join(map(str, range(1, len(points))))
        reply = self._call("table", points, f"annotations=distance&{one}=0&{many}={others}")
        if reply is None:
            return None
        table = Table.parse(reply, f"The reply of {self._base}", _TOO_OLD, OracleError)
        cells = [math.inf if cell is None else cell for row in table.distances for cell in row]
        if len(cells) != len(targets):
            raise OracleError(f"{self._base} sent {counted(len(cells), 'cell')} for {len(targets)}. {_TOO_OLD}")
        waypoints = table.destinations + table.sources if inward else table.sources + table.destinations
        self.inspector.snapping.note(points, waypoints)
        row = np.array(cells)
        if row.min() < _BELOW_NOTHING:
            raise OracleError(
                f"{self._base} gives a negative distance, {row.min():g} m, between {self.vertices[hub]} and "
                f"{self.vertices[targets[row.argmin()]]}. Move one of them onto a junction, or leave it out."
            )
        return row

    def _route(self, start: int, end: int) -> Route | None:
        """A radius keeps the server from moving a point off a small island, as by default it does for a route."""
        radii = ";".join(f"{self.inspector.snapping.move(point) + STILL:.2f}" for point in (start, end))
        options = f"annotations=nodes,distance&overview=full&geometries=geojson&radiuses={radii}"
        reply = self._call("route", [start, end], options)
        if reply is None:
            return None
        found = Routes.parse(reply, f"The reply of {self._base}", _TOO_OLD, OracleError).routes[0]
        annotation = found.legs[0].annotation
        route = Route(found.geometry.coordinates, list(map(int, annotation.nodes)), annotation.distance)
        if not len(route.locations) == len(route.ids) == len(route.lengths) + 1:
            raise OracleError(
                f"{self._base} sent a route for {self._named([start, end])} with {len(route.locations)} locations, "
                f"{len(route.ids)} nodes and {len(route.lengths)} stretches, which do not fit. {_TOO_OLD}"
            )
        return route

    def _nearest(self, point: int) -> tuple[Waypoint, list[int]]:
        reply = self._call("nearest", [point], "number=1&radiuses=unlimited")  # This overrides --default-radius.
        waypoint = Nearest.parse(reply, f"The reply of {self._base}", _TOO_OLD, OracleError).waypoints[0]
        return waypoint, list(map(int, waypoint.nodes))

    def _call(self, service: str, points: list[int], options: str) -> dict[str, Any] | None:
        """The reply to a request that holds a query for each point but the first.

        None if a table must be smaller, or if there is no route.
        """
        spelled = ";".join(f"{lon:.7f},{lat:.7f}" for lon, lat in self.coordinates[points].tolist())
        path = f"/{service}/v1/{self._profile}/{spelled}?{options}&generate_hints=false"
        status, body = self._get(path, queries=len(points) - 1)
        reply: dict[str, Any] = body if isinstance(body, dict) else {}
        code = reply.get("code") and self.keys.hidden_in(str(reply["code"]))
        message = self.keys.hidden_in(str(reply.get("message")))[:300]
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
