"""The server moves each point to a way, and says where. This notices when that is not the place that the user meant."""

import itertools
import logging
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from recon.base.errors import InputError, OracleError
from recon.base.records import Amount, Record
from recon.base.wording import counted, listed
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.geometry import metres

FAR = 25.0
"""A point that moves more metres than this to reach a way is probably not where the user thinks."""
OFF_THE_MAP = 10_000.0
STILL = 1.0
"""A smaller move is rounding."""
log = logging.getLogger("recon")


class Waypoint(Record):
    """Where a point was moved to, to lie on a way, and how many metres that is."""

    location: Annotated[list[float], Field(min_length=2, max_length=2)]
    distance: Amount


class Snapping:
    """Where the server moved each point, to put it on a way."""

    def __init__(self, names: Sequence[Hashable], coordinates: Floats) -> None:
        self._names, self._coordinates = names, coordinates
        self._seen: dict[int, Waypoint] = {}
        self._left_out: list[int] = []
        self._moved_by_routes: set[int] = set()

    def note(self, points: list[int], waypoints: list[Waypoint]) -> None:
        before = len(self._seen)
        for point, now in zip(points, waypoints, strict=False):
            earlier = self._seen.setdefault(point, now)
            if earlier.location != now.location and (apart := metres(earlier.location, now.location)) > STILL:
                raise OracleError(
                    f"The server puts the point {self._names[point]} in two places, {apart:,.0f} m apart, by which "
                    "other points a request has. It moves points off small islands of the map, which would give false "
                    "edges. Build it with `osrm-extract --small-component-size 1`, or leave out the islands' points."
                )
        if before < len(self._seen) and (not before or len(self._seen) == len(self._names)):
            self._require_on_the_map()
        if before < len(self._seen) == len(self._names):
            for sentence in self.strays():
                log.warning("%s", sentence)

    def note_all(self, waypoints: list[Waypoint]) -> set[int]:
        """Note where the points lie, for a run by paths. Returns those to leave out, lest they split other streets.

        If most points lie right on a way, they are the map's own nodes, and one that moves at all is on no way of this
        profile. Otherwise they are all rough, and only those that move far are left out.
        """
        moves = np.array([way.distance for way in waypoints])
        self._left_out = np.flatnonzero(moves > (STILL if np.median(moves) <= STILL else FAR)).tolist()
        self.note(list(range(len(waypoints))), waypoints)
        return set(self._left_out)

    def note_moved_by_a_route(self, points: list[int]) -> None:
        self._moved_by_routes.update(points)

    def location(self, point: int) -> list[float]:
        return self._seen[point].location

    def move(self, point: int) -> float:
        return self._seen[point].distance

    def moved(self, most: int) -> Ints:
        """The points that moved farthest."""
        moves = sorted((-way.distance, point) for point, way in self._seen.items() if way.distance > STILL)
        return np.array([point for _, point in moves[:most]], np.int64)

    def _require_on_the_map(self) -> None:
        if (usual := float(np.median([way.distance for way in self._seen.values()]))) > OFF_THE_MAP:
            swapped = [metres(self._coordinates[point, ::-1], way.location) for point, way in self._seen.items()]
            cause = (
                "lon and lat look swapped: the other way round they lie by the map. Correct the header."
                if np.median(swapped) < usual / 2
                else "Check that the map covers them, and that lon and lat are not swapped."
            )
            raise InputError(
                f"The points lie some {usual / 1000:,.0f} km from the nearest way on the server's map. {cause}"
            )

    def strays(self) -> list[str]:
        """Sentences on the points seen so far that moved far, or onto each other."""
        sentences = []
        far = [point for point in self.moved(len(self._seen)).tolist() if self._seen[point].distance > FAR]
        if self._left_out:
            sentences.append(
                f"{counted(len(self._left_out), 'point')} lay on no way of this profile, and got no edges: "
                f"{self._with_moves(self._left_out)}. Move them onto a way, or leave them out."
            )
        elif far:
            sentences.append(
                f"The server snapped {counted(len(far), 'point')} to a way more than {FAR:g} m off: "
                f"{self._with_moves(far)}. Distances are measured from there."
            )
        if self._moved_by_routes:
            names = listed([str(self._names[point]) for point in sorted(self._moved_by_routes)])
            sentences.append(
                f"For some routes the server moved {counted(len(self._moved_by_routes), 'point')} off a small island "
                f"of the map: {names}. Those routes were not used. A server built with `osrm-extract "
                "--small-component-size 1` moves none."
            )
        spots = defaultdict(list)
        for point in sorted(self._seen.keys() - self._left_out):
            spots[tuple(self.location(point))].append(str(self._names[point]))
        if twins := [" = ".join(itertools.islice(names, 5)) for names in spots.values() if len(names) > 1]:
            sentences.append(
                f"Some points snap onto each other: {listed(twins)}. A tiny edge joins them, and their other edges may "
                "go to either. Keep one of each to avoid that."
            )
        return sentences

    def _with_moves(self, points: list[int]) -> str:
        return listed([f"{self._names[point]} ({self._seen[point].distance:,.0f} m)" for point in points])
