"""Cuts a route into edges, at each of the user's points that it passes."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from recon.graph.numeric.geometry import EARTH, metres

ROUNDING = 0.1
"""The step in which OSRM gives its lengths, in metres."""
ON_THE_WAY = 0.3
"""Locations have six decimals, which is a tenth of a metre. A point this many metres from a stretch lies on it."""


class Route(NamedTuple):
    """Stretch i leads from location i to the next. The ids are those of the map's nodes there."""

    locations: list[list[float]]
    ids: list[int]
    lengths: list[float]


class Stop(NamedTuple):
    """Where the server puts a point: its location, and the ids of the ends of that stretch of way."""

    location: list[float]
    ids: list[int]


class Stops:
    """A point is found by the ids of its stretch as well as by its location, so a tunnel below it does not pass it."""

    def __init__(self, stops: dict[int, Stop]) -> None:
        self._places = {point: stop.location for point, stop in stops.items()}
        self._at_location: dict[tuple[float, ...], list[int]] = defaultdict(list)
        self._beside_node: dict[int, list[int]] = defaultdict(list)
        for point, stop in stops.items():
            self._at_location[tuple(stop.location)].append(point)
            for node in stop.ids:
                self._beside_node[node].append(point)

    def __contains__(self, point: int) -> bool:
        return point in self._places

    def steps(self, route: Route, start: int, end: int) -> list[tuple[int, int, float]]:
        """The steps of a route. Each is two points and the metres between them. A loop that passes no other point is
        left out."""
        passed = [(0.0, start), *self._passed(route, start, end), (sum(route.lengths), end)]
        steps = []
        for (since, u), (until, v) in itertools.pairwise(passed):
            if u != v:
                steps.append((u, v, self._rounded(until - since)))
        return steps

    def _passed(self, route: Route, start: int, end: int) -> list[tuple[float, int]]:
        """The metres after which the route is at a point, in order. On one spot, its own ends come outermost."""
        metres_so_far = np.r_[0.0, np.cumsum(route.lengths)].tolist()
        passed = set(self._between_nodes(route, metres_so_far))
        for location, so_far in zip(route.locations, metres_so_far, strict=True):
            passed.update((so_far, point) for point in self._at_location.get(tuple(location), ()))
        return sorted(passed, key=lambda visit: (visit[0], visit[1] != start, visit[1] == end, visit[1]))

    def _between_nodes(self, route: Route, metres_so_far: list[float]) -> Iterator[tuple[float, int]]:
        for stretch, ends in enumerate(itertools.pairwise(route.ids)):
            locations = route.locations[stretch : stretch + 2]
            at_an_end = [point for each in locations for point in self._at_location.get(tuple(each), ())]
            for point in {point for node in ends for point in self._beside_node.get(node, ())}.difference(at_an_end):
                share = _share_along(locations[0], locations[1], self._places[point])
                if share is not None:
                    yield metres_so_far[stretch] + share * route.lengths[stretch], point

    def _rounded(self, length: float) -> float:
        """Two points on one spot are joined by half a step of rounding, as an edge must weigh something."""
        return round(round(length / ROUNDING) * ROUNDING, 6) or ROUNDING / 2


def _share_along(start: list[float], end: list[float], place: list[float]) -> float | None:
    """How far along a stretch the place lies, or None if it lies off it. OSRM's stretches are straight in Web Mercator.

    >>> round(_share_along([7.0, 60.0], [7.08, 60.0], [7.02, 60.0]), 3)
    0.25
    """
    lon, lat = np.radians([start, end]).T
    here = np.radians(place)
    east = (lon - here[0] + np.pi) % (2 * np.pi) - np.pi
    north = np.arcsinh(np.tan(lat)) - np.arcsinh(np.tan(here[1]))
    first, last = EARTH * np.cos(here[1]) * np.column_stack([east, north])
    along = last - first
    nearest = first + along * np.clip(-first @ along / (along @ along or 1.0), 0, 1)
    before, after = metres(start, place), metres(place, end)
    return before / (before + after or 1.0) if np.linalg.norm(nearest) <= ON_THE_WAY else None
