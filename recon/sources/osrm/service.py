"""What every routing service shares: an address, a key, the user's points, and distances a row at a time."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from recon.base.errors import InputError
from recon.base.wording import listed
from recon.files.points import Points, read_points
from recon.graph.numeric.arrays import Floats, Ints, groups
from recon.graph.numeric.paths import shares_target
from recon.queries.interface import Interface
from recon.queries.protocol import Distances
from recon.sources.osrm.client import Client
from recon.sources.osrm.inspection import ROUGHEST, RoutingInspector
from recon.sources.osrm.keys import Keys
from recon.sources.source import Source

_MOST_POINTS = 250
"""So many keep a URL under the 8 KB that proxies allow."""
_ADDRESS = re.compile(
    r"(?P<scheme>\w+)(?P<secure>\+s)?://(?P<host>([\w.-]+|\[[\da-fA-F:]+\])(:(?P<port>[^/]*))?)"
    r"(?P<folder>(/[!-.0-~]+)*?)/(?P<profile>[\w-]+)/?"
)


class RoutingService(Source, ABC):
    """A subclass names its `engine`, which is the scheme of its addresses too, and asks for one `_row`."""

    rounding: ClassVar[float]
    """The step in which it gives distances, in metres."""
    inspector: RoutingInspector
    coordinates: Floats
    offers = Interface(("distance",), roughness=ROUGHEST, grain=0.1)
    measure = "metres"
    batch_size = 1 << 10
    seconds_a_query = 1e-3

    def __init__(self, place: str, vertices: str | os.PathLike[str] | Points, *, rate: float | None = None) -> None:
        self._base, self._profile = self._parsed(place)
        self.keys = Keys.read()
        self.origin = place
        self.vertices, self.coordinates = vertices if isinstance(vertices, Points) else read_points(Path(vertices))
        self.inspector = self._new_inspector()
        self._rate = rate
        self._client: Client | None = None
        self._most_points = _MOST_POINTS

    @abstractmethod
    def _row(self, hub: int, targets: Ints, inward: bool) -> Floats | None:
        """The distances from the hub, or if `inward` to it. None if the server wants smaller requests."""

    @contextmanager
    def session(self) -> Iterator[None]:
        if self._client is not None:
            yield
            return
        self._client = Client(self._base, self._rate, self.keys)
        self.inspector = self._new_inspector()
        try:
            yield
        finally:
            self._client.close()
            self._client = None

    def vertex_data(self) -> bytes:
        """To a routing server, a point that has moved is another vertex."""
        return self.coordinates.tobytes()

    def _new_inspector(self) -> RoutingInspector:
        return RoutingInspector(self.vertices, self.coordinates, self.directed, self.rounding)

    def _distances(self, batch: Distances) -> Floats:
        """One row or one column a request, so that no cell is wasted. Its hub is the end that more pairs share."""
        if batch.threshold:
            raise InputError("A routing server has no thresholds. Ask with threshold 0.")
        counts = np.bincount(np.r_[batch.us, batch.vs])
        inward = shares_target(batch.us, batch.vs) if batch.directed else counts[batch.us] < counts[batch.vs]
        hubs = np.where(inward, batch.vs, batch.us)
        others = np.where(inward, batch.us, batch.vs)
        answers = np.empty(len(hubs))
        with self.session():
            for waiting in groups(2 * hubs + inward):
                while len(waiting):
                    some = waiting[: self._most_points]
                    row = self._row(int(hubs[some[0]]), others[some], bool(inward[some[0]]))
                    if row is None:
                        self._most_points = len(some) // 2
                    else:
                        answers[some] = row
                        waiting = waiting[len(some) :]
        return np.where(batch.trivial(), 0.0, np.maximum(answers, self.rounding / 2))

    def _get(self, path: str, queries: int) -> tuple[int, Any]:
        """The status and the JSON of a request that holds so many queries. Retries and lost replies are counted."""
        client = self._client
        assert client is not None
        sent_before = client.requests
        lost_before = client.lost
        reply = client.get(path)
        self.round_trips += client.requests - sent_before
        self.lost_answers += (client.lost - lost_before) * queries
        return reply

    def _named(self, points: list[int]) -> str:
        return listed([str(self.vertices[point]) for point in points])

    def _parsed(self, place: str) -> tuple[str, str]:
        """The URL of the server, and the profile."""
        name = self.engine.upper()
        if re.search("[@?#]", place):
            raise InputError(
                f"An {name} address cannot hold a password or a key, which others could see. "
                "Put it in RECON_OSRM_HEADER or RECON_OSRM_QUERY."
            )
        address = _ADDRESS.fullmatch(place)
        if not address or address["scheme"] != self.engine:
            raise InputError(f"{place} is not an {name} address. It looks like {self.engine}://127.0.0.1:5000/foot.")
        port = address["port"]
        if port is not None and not (port.isascii() and port.isdecimal() and 0 < int(port) < 65536):
            raise InputError(f"The port in {place} is {port!r}. It must be a number from 1 to 65535.")
        return f"http{'s' if address['secure'] else ''}://{address['host']}{address['folder']}", address["profile"]
