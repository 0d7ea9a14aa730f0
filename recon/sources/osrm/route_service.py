"""A routing service that gives routes too, and so answers path queries."""

import logging
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from recon.base import progress
from recon.base.errors import BadAnswer, OracleError
from recon.graph.numeric.arrays import Floats
from recon.graph.numeric.edges import Walks
from recon.graph.numeric.geometry import metres
from recon.queries.protocol import WITHHELD, Paths
from recon.sources.osrm.routes import Route, Stop, Stops
from recon.sources.osrm.service import RoutingService
from recon.sources.osrm.snapping import STILL, Waypoint

log = logging.getLogger("recon")


class RouteService(RoutingService):
    """A subclass also asks for one `_route`, and for the `_nearest` way to a point."""

    offers = replace(RoutingService.offers, kinds=("distance", "path"))
    _stops: Stops | None = None

    @abstractmethod
    def _route(self, start: int, end: int) -> Route | None:
        """None if there is no route."""

    @abstractmethod
    def _nearest(self, point: int) -> tuple[Waypoint, list[int]]:
        """Where the server puts the point, and the ids of the ends of that stretch of way."""

    @contextmanager
    def session(self) -> Iterator[None]:
        if self._client is None:
            self._stops = None
        with super().session():
            yield

    def _paths(self, batch: Paths) -> Floats:
        rows: list[tuple[int, int, int, float]] = []
        withheld: list[int] = []
        with self.session():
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

    def _answers_of(self, batch: Paths, rows: list[tuple[int, int, int, float]], withheld: list[int]) -> Floats:
        """Two streets may join the same two points, so one pair may come with several lengths."""
        answers = batch.answers(Walks.of_rows(rows), self.vertices, parallel_edges=True)
        answers[withheld] = WITHHELD
        return answers

    def _steps(self, stops: Stops, start: int, end: int) -> list[tuple[int, int, float]] | None:
        """None where the server's route would not be between these two points."""
        if start not in stops or end not in stops:
            return None
        route = None if start == end else self._route(start, end)
        if route is None:
            return []
        ends = {start: route.locations[0], end: route.locations[-1]}
        snapping = self.inspector.snapping
        if elsewhere := [point for point in ends if metres(snapping.location(point), ends[point]) > STILL]:
            snapping.note_moved_by_a_route(elsewhere)
            return None
        return stops.steps(route, start, end)

    def _locate_points(self) -> Stops:
        """A route may pass any of the points, so all must be located before the first is cut into edges."""
        size = len(self.vertices)
        log.info("Asking where each point lies takes %s requests, which are no queries.", f"{size:,}")
        found = []
        with progress.task("Locating the points", size) as advance:
            for point in range(size):
                found.append(self._nearest(point))
                advance(1)
        left_out = self.inspector.snapping.note_all([waypoint for waypoint, _ in found])
        stops = {point: Stop(way.location, ids) for point, (way, ids) in enumerate(found) if point not in left_out}
        return Stops(stops, self.rounding)
