"""The table service of OSRM as an oracle. Each cell that the server computes is a query."""

import itertools
import logging
import math
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from recon.base.errors import InputError, NoMetric, OracleError
from recon.base.wording import counted, listed
from recon.files.points import read_points
from recon.numeric.arrays import Floats, Ints, groups
from recon.numeric.paths import shares_target
from recon.oracle.protocol import Distances, Oracle
from recon.oracle.source import DistanceSource
from recon.routing.client import Client
from recon.routing.reply import Table

ROUNDING = 0.1
"""Distances come in metres, to a tenth."""
ROUGHEST = 10.0
"""A walking profile strays from a metric by a few metres. One-way streets make it hundreds."""
FAR = 25.0
"""A point that moves farther than this to reach a way is probably not where the user thinks."""
_PROBE, _MOST_TARGETS = 12, 250
"""So many targets keep a URL under the 8 KB that proxies allow."""
_PLACE = re.compile(r"osrm(?P<secure>\+s)?://(?P<host>[^/?#@\s]+)(?P<folder>(/[^/?#\s]+)*?)/(?P<profile>[\w-]+)/?")
log = logging.getLogger("recon")


class OsrmOracle(DistanceSource):
    """`place` is osrm://host:port/profile, or osrm+s://… for HTTPS. `vertices` is a table of id, lon and lat.

    At most `rate` requests are sent a second. Use it only on a service that you run or may probe.
    """

    batch_size = 1 << 10
    seconds_a_query = 1e-3
    asymmetry = ROUGHEST

    def __init__(self, place: str, vertices: str | os.PathLike[str], *, rate: float | None = None) -> None:
        if "@" in place:
            raise InputError("An OSRM address cannot hold a password, which others could see. Use a local proxy.")
        if not (address := _PLACE.fullmatch(place)):
            raise InputError(f"{place} is not an OSRM address. It looks like osrm://127.0.0.1:5000/foot.")
        self.origin, self._rate = place, rate
        self._base = f"http{'s' if address['secure'] else ''}://{address['host']}{address['folder']}"
        self._path = f"/table/v1/{address['profile']}/"
        self.vertices, coordinates = read_points(Path(vertices))
        self.coordinates, self._spelled = coordinates, [f"{lon:.7f},{lat:.7f}" for lon, lat in coordinates.tolist()]
        self._client: Client | None = None
        self._most_targets = _MOST_TARGETS
        self._snapped: dict[int, tuple[float, tuple[float, ...]]] = {}

    @contextmanager
    def session(self) -> Iterator[None]:
        if self._client is not None:
            yield
            return
        self._client = Client(self._base, self._rate)
        try:
            yield
        finally:
            self._client.close()
            self._client = None

    def resolution(self, oracle: Oracle, given: float | None) -> float:
        """A small table, both ways, shows how far the service is from a metric."""
        some = np.random.default_rng(0).permutation(len(self.vertices))[:_PROBE]
        us, vs = np.nonzero(~np.eye(len(some), dtype=np.bool_))
        table = np.zeros((len(some), len(some)))
        table[us, vs] = oracle.ask(Distances(some[us], some[vs], 0.0, directed=True))
        with np.errstate(invalid="ignore"):
            skew = np.nan_to_num(np.abs(table - table.T), nan=0.0, posinf=np.inf)
            detour = np.nan_to_num(table[:, None, :] - table[:, :, None] - table[None], nan=0.0, posinf=np.inf)
        allowed = ROUGHEST if given is None else 6 * max(given, ROUNDING)
        skew = np.zeros(0) if self.directed else skew
        if skew.max(initial=0) > allowed:
            u, v = np.unravel_index(skew.argmax(), skew.shape)
            raise NoMetric([(some[a], some[b], table[a, b]) for a, b in ((u, v), (v, u))], skew.max())
        if detour.max(initial=0) > allowed:
            u, w, v = np.unravel_index(detour.argmax(), detour.shape)
            raise NoMetric([(some[a], some[b], table[a, b]) for a, b in ((u, v), (u, w), (w, v))], detour.max())
        if given is not None:
            return given
        worst = max(skew.max(initial=0), detour.max(initial=0))
        resolution = ROUNDING if worst < 3.5 * ROUNDING else math.ceil(worst)
        log.info("Distances are taken to be within %g m of the truth. --resolution says otherwise.", resolution)
        return resolution

    def _distances(self, batch: Distances) -> Floats:
        """One row or one column a request, so that no cell is wasted. Its hub is the end that more pairs share."""
        if batch.threshold:
            raise InputError("A routing server has no thresholds. Ask with threshold 0.")
        counts = np.bincount(np.r_[batch.us, batch.vs])
        turned = shares_target(batch.us, batch.vs) if batch.directed else counts[batch.us] < counts[batch.vs]
        hubs, others = np.where(turned, batch.vs, batch.us), np.where(turned, batch.us, batch.vs)
        inward, answers = turned & batch.directed, np.empty(len(hubs))
        with self.session():
            for group in groups(2 * hubs + inward):
                while len(group):
                    some = group[: self._most_targets]
                    if (row := self._row(int(hubs[some[0]]), others[some], bool(inward[some[0]]))) is not None:
                        answers[some], group = row, group[len(some) :]
        return np.where(batch.us == batch.vs, 0.0, np.maximum(answers, ROUNDING / 2))

    def _row(self, hub: int, targets: Ints, inward: bool) -> Floats | None:
        """The distances from the hub, or if `inward` to it. None if the server wants smaller requests."""
        client = self._client
        assert client is not None
        points, lost, sent = [hub, *targets.tolist()], client.lost, client.requests
        one, many = ("destinations", "sources") if inward else ("sources", "destinations")
        status, reply = client.get(
            f"{self._path}{';'.join(self._spelled[point] for point in points)}?annotations=distance&{one}=0"
            f"&{many}={';'.join(map(str, range(1, len(points))))}&generate_hints=false"
        )
        self.round_trips += client.requests - sent
        self.lost_answers += (client.lost - lost) * len(targets)
        code, message = (reply.get(field) if isinstance(reply, dict) else None for field in ("code", "message"))
        if (code == "TooBig" or status in (413, 414, 431)) and len(targets) > 1:
            self._most_targets = len(targets) // 2
            return None
        if code == "NoSegment":
            raise InputError(
                f"{self._base} finds no way near one of {self._named(points)} ({message}). "
                "Check that the map covers them, and that lon and lat are not swapped."
            )
        if status != 200 or code != "Ok":
            said = f"{code}: {message}" if code else "no reply of OSRM's"
            raise OracleError(f"{self._base} answered with status {status} and {said}. Check the address and profile.")
        return self._read(reply, points, inward)

    def _read(self, reply: dict[str, Any], points: list[int], inward: bool) -> Floats:
        way_out = "It must be OSRM 5.21 or later."
        table = Table.parse(reply, f"The reply of {self._base}", way_out, OracleError)
        if len(cells := [cell for row in table.distances for cell in row]) != len(points) - 1:
            raise OracleError(f"{self._base} sent {counted(len(cells), 'cell')} for {len(points) - 1}. {way_out}")
        row, before = np.array([math.inf if cell is None else cell for cell in cells]), len(self._snapped)
        for point, way in zip(
            points,
            [*table.destinations, *table.sources] if inward else [*table.sources, *table.destinations],
            strict=False,
        ):
            self._snapped[point] = way.distance, tuple(way.location)
        if before < len(self._snapped) == len(self.vertices):
            self._name_strays()
        return row

    def _name_strays(self) -> None:
        moves = sorted(((move, point) for point, (move, _) in self._snapped.items() if move > FAR), reverse=True)
        if moves:
            log.warning(
                "The server snapped %s to a way more than %g m off: %s. Distances are measured from there.",
                *(
                    counted(len(moves), "point"),
                    FAR,
                    listed([f"{self.vertices[v]} ({far:,.0f} m)" for far, v in moves]),
                ),
            )
        spots = defaultdict(list)
        for point, (_, spot) in sorted(self._snapped.items()):
            spots[spot].append(str(self.vertices[point]))
        if twins := [" = ".join(itertools.islice(names, 5)) for names in spots.values() if len(names) > 1]:
            log.warning(
                "Some points snap onto each other: %s. An edge of %g m joins them, and their other edges may go to "
                "either. Keep one of each to avoid that.",
                *(listed(twins), ROUNDING / 2),
            )

    def _named(self, points: list[int]) -> str:
        return listed([str(self.vertices[point]) for point in points])
