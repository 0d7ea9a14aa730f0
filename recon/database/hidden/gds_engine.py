"""Distances and components from the Graph Data Science library, on a projection of each layer in use."""

import itertools
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from recon.arrays import Floats, Ints
from recon.database.beacon import Beacon, live_owners
from recon.database.connection import Database, Refusal
from recon.database.hidden.plain_engine import PlainEngine, by_source, look_up
from recon.database.hidden.schema import Schema
from recon.database.statements import statement
from recon.errors import DatabaseError, GraphChanged
from recon.oracle.protocol import Distances

PREFIX = "recon-layer-"
OLDEST_GDS = (2, 13)
_ROOM = 1 << 22
"""The relationships and vertices that older projections may hold between them, beside the one in use."""
_TRIES = 4


@dataclass(frozen=True, eq=False)
class _Projection:
    name: str
    size: int
    ids: Ints
    """Each vertex's id in the projection, or -1 if the layer leaves it isolated."""
    components: Ints


class GdsEngine(PlainEngine):
    """Weights and one-hop questions stay with plain Cypher, which needs no projection for them."""

    def __init__(self, schema: Schema, keys: Sequence[Hashable], parallel: bool) -> None:
        super().__init__(schema, keys, parallel)
        self._database = schema.database
        self._beacon = Beacon(schema.database)
        self._names = (f"{PREFIX}{self._beacon.owner}-{number}" for number in itertools.count())
        self._projections: dict[float, _Projection] = {}
        if names := self._listed(PREFIX):
            alive = live_owners(self._database)
            self._drop([name for name in names if name.removeprefix(PREFIX).partition("-")[0] not in alive])

    def close(self) -> None:
        # What cannot be dropped now is dropped by the next run, as soon as the beacon is out.
        with suppress(DatabaseError):
            self._drop(self._listed(PREFIX + self._beacon.owner))
        self._beacon.put_out()

    def components(self, vertices: Ints, threshold: float) -> Ints:
        return self._projection(threshold).components

    def distances(self, batch: Distances) -> Floats:
        for _ in range(_TRIES):
            try:
                return self._distances(batch, self._projection(batch.threshold))
            except Refusal as refusal:
                _expect_lost_projection(refusal)
                self._projections.clear()
        raise _keeps_losing(self._database)

    def _distances(self, batch: Distances, layer: _Projection) -> Floats:
        answers = np.where(batch.us == batch.vs, 0.0, np.inf)
        joined = np.flatnonzero((layer.components[batch.us] == layer.components[batch.vs]) & (batch.us != batch.vs))
        if len(joined):
            sources, targets, place = by_source(batch.us[joined], layer.ids[batch.vs[joined]])
            found = self._database.one(
                statement("gds/distances"), graph=layer.name, sources=layer.ids[sources].tolist(), targets=targets
            )
            by_id = np.argsort(layer.ids)
            reached = by_id[np.searchsorted(layer.ids[by_id], found[1])]
            answers[joined] = look_up(place << 32 | batch.vs[joined], found[0], reached, found[2], np.inf)
        return answers

    def _projection(self, threshold: float) -> _Projection:
        projection = self._projections.pop(threshold, None) or self._project(threshold)
        while sum(older.size + len(older.ids) for older in self._projections.values()) > _ROOM:
            self._drop([self._projections.pop(next(iter(self._projections))).name])
        self._projections[threshold] = projection
        return projection

    def _project(self, threshold: float) -> _Projection:
        ids, components = np.full(len(self._keys), -1), -1 - np.arange(len(self._keys))
        for name in itertools.islice(self._names, _TRIES):
            self._beacon.light()
            try:
                if size := self._schema.one("gds/project", graph=name, threshold=threshold, parallel=self._parallel)[0]:
                    found = self._schema.one("gds/components", graph=name)
                    if len(found["keys"]) != len(found["ids"]):
                        raise GraphChanged
                    vertices = self._numbers(found["keys"])
                    ids[vertices], components[vertices] = found["ids"], found["components"]
                return _Projection(name, size, ids, np.unique(components, return_inverse=True)[1])
            except Refusal as refusal:
                _expect_lost_projection(refusal)
        raise _keeps_losing(self._database)

    def _listed(self, prefix: str) -> list[str]:
        return list(self._database.one(statement("gds/list"), prefix=prefix)["names"])

    def _drop(self, names: list[str]) -> None:
        if names:
            self._database.read(statement("gds/drop"), names=names)


def has_gds(database: Database) -> bool:
    """Whether the user may call a GDS no older than the one that recon is tested with."""
    try:
        version = database.one(statement("gds/version"))["version"]
        database.read(statement("gds/list"), prefix=PREFIX)
        return tuple(map(int, version.split(".")[:2])) >= OLDEST_GDS
    except (Refusal, ValueError):
        return False


def _expect_lost_projection(refusal: Refusal) -> None:
    """A restart loses projections, and a projection whose reply was lost exists twice. Anything else is an error."""
    if not any(
        sign in str(refusal) for sign in ("does not exist", "GraphNotFound", "already exists", "already loaded")
    ):
        raise DatabaseError(f"{refusal}. Pass --engine plain to do without GDS.") from None


def _keeps_losing(database: Database) -> DatabaseError:
    return DatabaseError(
        f"{database.title} keeps losing its projections. On a cluster use bolt:// to one member, or --engine plain."
    )
