"""The server moves each point to a way, and says where. This notices when that is not the place that the user meant."""

import itertools
import logging
from collections import defaultdict
from collections.abc import Hashable, Sequence

import numpy as np

from recon.base.errors import InputError, OracleError
from recon.base.wording import counted, listed
from recon.numeric.arrays import Floats, Ints
from recon.routing.reply import Waypoint

FAR = 25.0
"""A point that moves more metres than this to reach a way is probably not where the user thinks."""
OFF_THE_MAP = 10_000.0
STILL = 1.0
"""A smaller move is rounding."""
_EARTH = 6_371_000.0
log = logging.getLogger("recon")


class Snapping:
    def __init__(self, names: Sequence[Hashable], coordinates: Floats) -> None:
        self._names, self._coordinates = names, coordinates
        self._seen: dict[int, Waypoint] = {}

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
        sentences, spots = [], defaultdict(list)
        if far := [point for point in self.moved(len(self._seen)).tolist() if self._seen[point].distance > FAR]:
            some = listed([f"{self._names[point]} ({self._seen[point].distance:,.0f} m)" for point in far])
            sentences.append(
                f"The server snapped {counted(len(far), 'point')} to a way more than {FAR:g} m off: {some}. "
                "Distances are measured from there."
            )
        for point, way in sorted(self._seen.items()):
            spots[tuple(way.location)].append(str(self._names[point]))
        if twins := [" = ".join(itertools.islice(names, 5)) for names in spots.values() if len(names) > 1]:
            sentences.append(
                f"Some points snap onto each other: {listed(twins)}. A tiny edge joins them, and their other edges may "
                "go to either. Keep one of each to avoid that."
            )
        return sentences


def metres(a: Sequence[float] | Floats, b: Sequence[float] | Floats) -> float:
    """
    >>> round(metres([179.999, 0], [-179.999, 0]))
    222
    """
    return float(np.linalg.norm(in_space(np.asarray(a)) - in_space(np.asarray(b))))


def in_space(degrees: Floats) -> Floats:
    """From longitudes and latitudes to metres from the middle of the Earth, where the antimeridian is no border."""
    lon, lat = np.radians(degrees).T
    return np.asarray(_EARTH * np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]).T)
