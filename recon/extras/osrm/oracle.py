"""OSRM as an oracle. Each cell that its table service computes is a query, and so is each route."""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np

from recon.base import progress
from recon.base.errors import BadAnswer, InputError, OracleError
from recon.extras.distances.inspector import InspectedOracle
from recon.extras.osrm.client import Client
from recon.extras.osrm.inspection import ROUGHEST, RoutingInspector
from recon.extras.osrm.keys import ApiKeys
from recon.extras.osrm.routes import ROUNDING, Stop, Stops
from recon.extras.osrm.services import Services
from recon.extras.osrm.snapping import STILL
from recon.files.points import Points, read_points
from recon.graph.numeric.arrays import Floats, groups
from recon.graph.numeric.edges import Walks
from recon.graph.numeric.geometry import metres
from recon.graph.numeric.paths import shares_target
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import WITHHELD, Batch, DistanceQueries, PathQueries

_MOST_POINTS = 250
"""The most points in one request. These keep a URL under the 8 KB that proxies allow."""
_ADDRESS = re.compile(
    r"osrm(?P<secure>\+s)?://(?P<host>([\w.-]+|\[[\da-fA-F:]+\])(:(?P<port>[^/]*))?)"
    r"(?P<folder>(/[!-.0-~]+)*?)/(?P<profile>[\w-]+)/?"
)

log = logging.getLogger("recon")


class OsrmOracle(InspectedOracle):
    """Asks an OSRM server. Use it only on one that you run or may probe.

    Args:
        place: osrm://host:port/profile, or osrm+s://… for HTTPS.
        vertices: The path of a table of id, lon and lat.
        rate: The most requests a second.

    Example:
        oracle = recon.OsrmOracle("osrm://127.0.0.1:5000/foot", "points.csv", rate=200)
    """

    engine = "osrm"
    offers = AllowedQueries(("distance", "path"), roughness=ROUGHEST, length_step=ROUNDING)
    measure = "metres"
    path_resolution = 1.0
    """The metres by which a path may be off.

    Each edge is rounded, and the server chooses its route by lengths that it has rounded otherwise.
    """
    batch_size = 1 << 10
    seconds_per_query = 1e-3

    def __init__(self, place: str, vertices: str | os.PathLike[str] | Points, *, rate: float | None = None) -> None:
        self._base, self._profile = _parsed(place)
        self.keys = ApiKeys.read()
        self.origin = place
        self._points = vertices if isinstance(vertices, Points) else read_points(Path(vertices))
        self.vertices, self.coordinates = self._points
        self._rate = rate
        self._client: Client | None = None
        self._most_points = _MOST_POINTS

    @contextmanager
    def session(self) -> Iterator[None]:
        if self._client is not None:
            yield
            return
        self.inspector = inspector = RoutingInspector(self._points, self.directed)
        self._snapping = inspector.snapping
        self._stops: Stops | None = None
        with closing(Client(self._base, self._rate, self.keys)) as self._client:
            self._services = Services(self._client, self._profile, self._points, self._snapping)
            try:
                yield
            finally:
                self._client = None

    def ask(self, batch: Batch) -> Floats:
        """Retries and lost replies are counted."""
        with self.session():
            assert self._client is not None
            sent_before = self._client.requests
            lost_before = self._client.lost
            answers = super().ask(batch)
            self.round_trips += self._client.requests - sent_before
            self.lost_answers += self._client.lost - lost_before
        return answers

    def warnings(self) -> list[str]:
        return self._snapping.strays()

    def vertex_data(self) -> bytes:
        """The coordinates, for the fingerprint. To a routing server, a point that has moved is another vertex."""
        return self._points.coordinates.tobytes()

    def answer_distances(self, batch: DistanceQueries) -> Floats:
        """Ask one row or column per request, so that no cell is wasted. Its hub is the end that more pairs share."""
        if batch.threshold:
            raise InputError("A routing server has no thresholds. Ask with threshold 0.")
        counts = np.bincount(np.r_[batch.us, batch.vs])
        inward = shares_target(batch.us, batch.vs) if batch.directed else counts[batch.us] < counts[batch.vs]
        hubs = np.where(inward, batch.vs, batch.us)
        others = np.where(inward, batch.us, batch.vs)
        answers = np.empty(len(hubs))
        for waiting in groups(2 * hubs + inward):
            while len(waiting):
                some = waiting[: self._most_points]
                row = self._services.row(int(hubs[some[0]]), others[some], bool(inward[some[0]]))
                if row is None:
                    self._most_points = len(some) // 2
                else:
                    answers[some] = row
                    waiting = waiting[len(some) :]
        return np.where(batch.trivial(), 0.0, np.maximum(answers, ROUNDING / 2))

    def answer_paths(self, batch: PathQueries) -> Floats:
        rows: list[tuple[int, int, int, float]] = []
        withheld: list[int] = []
        stops = self._stops = self._stops or self._locate_points()
        for position, (start, end) in enumerate(zip(batch.us.tolist(), batch.vs.tolist(), strict=True)):
            try:
                steps = self._steps(stops, start, end)
            except OracleError as fault:
                answers = self._answers_of(batch, rows, withheld)
                answers[position:] = np.nan
                raise BadAnswer(str(fault), answers) from None
            if steps is None:
                withheld.append(position)
            else:
                rows += [(position, *step) for step in steps]
        return self._answers_of(batch, rows, withheld)

    def _answers_of(self, batch: PathQueries, rows: list[tuple[int, int, int, float]], withheld: list[int]) -> Floats:
        """Two streets may join the same two points, so one pair may come with several lengths."""
        answers = batch.answers(Walks.of_rows(rows), self.vertices, parallel_edges=True)
        answers[withheld] = WITHHELD
        return answers

    def _steps(self, stops: Stops, start: int, end: int) -> list[tuple[int, int, float]] | None:
        """The steps of the server's route, or None if that would not be between these two points."""
        if start not in stops or end not in stops:
            return None
        route = None if start == end else self._services.route(start, end)
        if route is None:
            return []
        ends = {start: route.locations[0], end: route.locations[-1]}
        if elsewhere := [point for point in ends if metres(self._snapping.location(point), ends[point]) > STILL]:
            self._snapping.note_moved_by_a_route(elsewhere)
            return None
        return stops.steps(route, start, end)

    def _locate_points(self) -> Stops:
        """A route may pass any of the points, so all must be located before the first is cut into edges."""
        size = len(self.vertices)
        log.info("Asking where each point lies takes %s requests, which are no queries.", f"{size:,}")
        found = []
        with progress.task("Locating the points", size) as advance:
            for point in range(size):
                found.append(self._services.nearest(point))
                advance(1)
        left_out = self._snapping.note_all([waypoint for waypoint, _ in found])
        stops = {point: Stop(way.location, ids) for point, (way, ids) in enumerate(found) if point not in left_out}
        return Stops(stops)


def open_server(place: str, points: Points, rate: float | None, env_file: Path | None) -> OsrmOracle:
    """The oracle for a command, whose `--env-file` may hold the server's keys."""
    oracle = OsrmOracle(place, points, rate=rate)
    oracle.keys = ApiKeys.read(env_file)
    return oracle


def _parsed(place: str) -> tuple[str, str]:
    """The URL of the server, and the profile."""
    if re.search("[@?#]", place):
        raise InputError(
            "An OSRM address cannot hold a password or a key, which others could see. "
            "Put it in RECON_OSRM_HEADER or RECON_OSRM_QUERY."
        )
    address = _ADDRESS.fullmatch(place)
    if not address:
        raise InputError(f"{place} is not an OSRM address. It looks like osrm://127.0.0.1:5000/foot.")
    port = address["port"]
    if port is not None and not (port.isascii() and port.isdecimal() and 0 < int(port) < 65536):
        raise InputError(f"The port in {place} is {port!r}. It must be a number from 1 to 65535.")
    return f"http{'s' if address['secure'] else ''}://{address['host']}{address['folder']}", address["profile"]
