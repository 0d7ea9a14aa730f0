"""The table service of OSRM as an oracle. Each cell that the server computes is a query."""

import logging
import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from recon.base.errors import InputError, NoMetric, OracleError
from recon.base.wording import counted, listed
from recon.files.points import Points, read_points
from recon.numeric.arrays import Floats, Ints, groups
from recon.numeric.paths import shares_target
from recon.oracle.protocol import Distances, Oracle
from recon.oracle.source import DistanceSource
from recon.routing.client import Client
from recon.routing.keys import Keys
from recon.routing.reply import Table
from recon.routing.snapping import Snapping, in_space

ROUNDING = 0.1
"""Distances come in metres, to a tenth."""
ROUGHEST = 10.0
"""A walking profile strays from a metric by a few metres. One-way streets make it hundreds."""
CLIPPED = 41_900.0
"""With a weight_precision of 2, OSRM routes as if no stretch of way were longer."""
_PROBE, _NEAR, _MOST_MOVED, _TABLE = 12, 10, 32, 100 * 100
"""The sizes of three small samples, and the cells that a server allows in a request by default."""
_MOST_TARGETS = 250
"""So many targets keep a URL under the 8 KB that proxies allow."""
_PLACE = re.compile(
    r"osrm(?P<secure>\+s)?://(?P<host>([\w.-]+|\[[\da-fA-F:]+\])(:(?P<port>[^/]*))?)"
    r"(?P<folder>(/[!-.0-~]+)*?)/(?P<profile>[\w-]+)/?"
)
log = logging.getLogger("recon")


class OsrmOracle(DistanceSource):
    """`place` is osrm://host:port/profile, or osrm+s://… for HTTPS. `vertices` is a table of id, lon and lat.

    At most `rate` requests are sent a second. Use it only on a service that you run or may probe.
    """

    measure = "metres"
    batch_size = 1 << 10
    seconds_a_query = 1e-3
    roughness = ROUGHEST

    def __init__(self, place: str, vertices: str | os.PathLike[str] | Points, *, rate: float | None = None) -> None:
        if re.search("[@?#]", place):
            raise InputError(
                "An OSRM address cannot hold a password or a key, which others could see. "
                "Put it in RECON_OSRM_HEADER or RECON_OSRM_QUERY."
            )
        if not (address := _PLACE.fullmatch(place)):
            raise InputError(f"{place} is not an OSRM address. It looks like osrm://127.0.0.1:5000/foot.")
        if (port := address["port"]) is not None and not (
            port.isascii() and port.isdecimal() and 0 < int(port) < 65536
        ):
            raise InputError(f"The port in {place} is {port!r}. It must be a number from 1 to 65535.")
        self.keys = Keys.read()
        self.origin, self._rate = place, rate
        self._base = f"http{'s' if address['secure'] else ''}://{address['host']}{address['folder']}"
        self._path = f"/table/v1/{address['profile']}/"
        self.vertices, coordinates = vertices if isinstance(vertices, Points) else read_points(Path(vertices))
        self.coordinates, self._spelled = coordinates, [f"{lon:.7f},{lat:.7f}" for lon, lat in coordinates.tolist()]
        self._client: Client | None = None
        self._most_targets = _MOST_TARGETS
        self._snapping = Snapping(self.vertices, coordinates)

    @contextmanager
    def session(self) -> Iterator[None]:
        if self._client is not None:
            yield
            return
        assert self.coordinates is not None
        self._client, self._snapping = (
            Client(self._base, self._rate, self.keys),
            Snapping(self.vertices, self.coordinates),
        )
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

    def warnings(self) -> list[str]:
        return self._snapping.strays()

    def advise(self, oracle: Oracle, resolution: float) -> None:
        """A junction has about four edges at most. A place among ways that meet elsewhere has one to most around it."""
        if (size := len(self.vertices)) <= 5 * _PROBE or self.coordinates is None:
            return
        points, some = in_space(self.coordinates), np.random.default_rng(0).permutation(size)[:5]
        around = np.asarray(KDTree(points).query(points[some], 1 + _NEAR)[1])
        asked = ~np.eye(1 + _NEAR, dtype=np.bool_) if self.directed else ~np.tri(1 + _NEAR, dtype=np.bool_)
        asked[:, 0] = False
        (us, vs), tables = np.nonzero(asked), np.full((len(some), 1 + _NEAR, 1 + _NEAR), np.inf)
        tables[:, us, vs] = oracle.ask(Distances(around[:, us].ravel(), around[:, vs].ravel(), 0.0)).reshape(
            len(some), -1
        )
        tables = tables if self.directed else np.minimum(tables, tables.transpose(0, 2, 1))
        direct, through = tables[:, 0, 1:], (tables[:, 0, 1:, None] + tables[:, 1:, 1:]).min(axis=1)
        if (through > direct + 3 * resolution).sum() > 4.2 * len(some):
            cells = min(size * (size - 1) // (1 if self.directed else 2), 50 * size)
            log.warning(
                "These points do not seem to be the map's junctions, as routes seldom pass through them. Each then has "
                "edges to many others. Expect some %s cells or more, in %s requests, where the whole table is %s "
                "cells in %s. Ctrl-C stops the run.",
                *(f"{cells:,}", f"{cells // 4:,}", f"{size * size:,}", counted(-(-size * size // _TABLE), "request")),
            )

    def check_vertices(self, oracle: Oracle) -> None:
        """Asked for alone, a point on an island stays there. So that shows whether other requests moved it off."""
        moved = self._snapping.moved(_MOST_MOVED)
        oracle.ask(Distances(moved, moved, 0.0))

    def other_cause(self, evidence: NoMetric) -> str:
        if any(CLIPPED < length < math.inf for _, _, length in evidence.distances):
            return "Another cause is one stretch of way over 41.9 km, whose weight OSRM clips: add a node on it."
        return ""

    def _distances(self, batch: Distances) -> Floats:
        """One row or one column a request, so that no cell is wasted. Its hub is the end that more pairs share."""
        if batch.threshold:
            raise InputError("A routing server has no thresholds. Ask with threshold 0.")
        counts = np.bincount(np.r_[batch.us, batch.vs])
        turned = shares_target(batch.us, batch.vs) if batch.directed else counts[batch.us] < counts[batch.vs]
        hubs, others = np.where(turned, batch.vs, batch.us), np.where(turned, batch.us, batch.vs)
        answers = np.empty(len(hubs))
        with self.session():
            for group in groups(2 * hubs + turned):
                while len(group):
                    some = group[: self._most_targets]
                    if (row := self._row(int(hubs[some[0]]), others[some], bool(turned[some[0]]))) is not None:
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
        code, message = code and self.keys.hidden_in(str(code)), self.keys.hidden_in(str(message))[:300]
        if code == "NoSegment":
            raise InputError(
                f"{self._base} finds no way near one of {self._named(points)} ({message}). "
                "Check that the map covers them, and that lon and lat are not swapped."
            )
        if status != 200 or code != "Ok":
            said = f"{code}: {message}" if code else "no reply of OSRM's"
            old = code in ("InvalidQuery", "InvalidOptions", "NotImplemented")
            way_out = (
                "recon needs OSRM 5.21 or later, and RECON_OSRM_QUERY only if a proxy takes it off"
                if old
                else "Check the address and profile"
            )
            raise OracleError(f"{self._base} answered with status {status} and {said}. {way_out}.")
        return self._read(reply, points, inward)

    def _read(self, reply: dict[str, Any], points: list[int], inward: bool) -> Floats:
        way_out = "It must be OSRM 5.21 or later."
        table = Table.parse(reply, f"The reply of {self._base}", way_out, OracleError)
        if len(cells := [cell for row in table.distances for cell in row]) != len(points) - 1:
            raise OracleError(f"{self._base} sent {counted(len(cells), 'cell')} for {len(points) - 1}. {way_out}")
        self._snapping.note(
            points, table.destinations + table.sources if inward else table.sources + table.destinations
        )
        row = np.array([math.inf if cell is None else cell for cell in cells])
        if row.min() < -1:  # Two points on one spot may come out a few tenths below nothing.
            raise OracleError(
                f"{self._base} gives a negative distance, {row.min():g} m, between {self.vertices[points[0]]} and "
                f"{self.vertices[points[1 + row.argmin()]]}. Move one of them onto a junction, or leave it out."
            )
        return row

    def _named(self, points: list[int]) -> str:
        return listed([str(self.vertices[point]) for point in points])
