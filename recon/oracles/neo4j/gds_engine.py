"""Distances and components from the Graph Data Science library, on a projection of each layer in use."""

import itertools
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from recon.base.errors import DatabaseError, GraphChanged
from recon.graph.numeric.arrays import Floats, Ints
from recon.oracles.neo4j.plain_engine import PlainEngine, by_source, look_up
from recon.oracles.neo4j.subgraph import Subgraph
from recon.queries.protocol import Bounds, DistanceQueries
from recon.server.connection import Database, StatementRefused
from recon.server.liveness import LivenessTransaction, live_owners
from recon.server.statements import statement

T = TypeVar("T")
PREFIX = "recon-layer-"
OLDEST_GDS = (2, 13)
_ROOM = 1 << 22
"""The relationships and vertices that older projections may hold between them, beside the one in use."""
_TRIES = 4
_LONG_ROW = 2000
"""The number of targets from which a row gets a call of its own, which spares returning their paths."""
_WHOLE_ROW = 1 << 15
"""The number of targets that is taken for the start of a whole row, whose rest follows in the next batches."""
_PAGE = 1 << 18


class GdsDenied(DatabaseError):
    """The server has GDS, and will not let this user call a part of it."""

    def __init__(self, refusal: StatementRefused) -> None:
        self.refusal = f"{refusal}."
        super().__init__(f"{refusal}. Pass --engine plain to do without GDS.")


@dataclass(frozen=True, eq=False)
class _Projection:
    """One layer, as GDS holds it in memory."""

    name: str
    size: int
    mean_weight: float
    ids: Ints
    """Each vertex's id in the projection, or -1 if the layer leaves it isolated."""
    components: Ints

    @cached_property
    def _by_id(self) -> Ints:
        return np.argsort(self.ids)

    def vertices(self, ids: list[int]) -> Ints:
        return self._by_id[np.searchsorted(self.ids, ids, sorter=self._by_id)]

    def reach(self, vertex: int) -> int:
        return int(np.count_nonzero(self.components == self.components[vertex]))


class GdsEngine(PlainEngine):
    """Answers distances and components by GDS. Weights and one-hop questions need no projection, and stay with
    Cypher."""

    def __init__(self, subgraph: Subgraph, bounds: Bounds, parallel: bool) -> None:
        super().__init__(subgraph, bounds, parallel)
        self._database = subgraph.database
        self._liveness = LivenessTransaction(subgraph.database)
        self._steps = True
        """Whether delta-stepping has worked so far. Its frontier has a fixed size, which a hub can overflow."""
        self._whole: tuple[_Projection, int, Floats] | None = None
        self._names = (f"{PREFIX}{self._liveness.owner}-{number}" for number in itertools.count())
        self._projections: dict[float, _Projection] = {}
        if names := self._listed(PREFIX):
            alive = live_owners(self._database)
            self._drop([name for name in names if name.removeprefix(PREFIX).partition("-")[0] not in alive])

    def close(self) -> None:
        # What cannot be dropped now is dropped by the next run, as soon as the liveness transaction has ended.
        with suppress(DatabaseError):
            self._drop(self._listed(PREFIX + self._liveness.owner))
        self._liveness.close()

    def components(self, vertices: Ints, threshold: float) -> Ints:
        return self._projection(threshold).components

    def _undirected_distances(self, batch: DistanceQueries) -> Floats:
        return self._on_layer(batch.threshold, partial(self._distances_on, batch))

    def steps(self, us: Ints, vs: Ints) -> tuple[Ints, Ints]:
        """The two ends of each edge on the shortest paths of these pairs."""

        def search(layer: _Projection) -> tuple[Ints, Ints]:
            joined = layer.components[us] == layer.components[vs]
            if not joined.any():
                return us[:0], vs[:0]
            sources, targets, _ = by_source(us[joined], layer.ids[vs[joined]])
            ends = {"sources": layer.ids[sources].tolist(), "targets": targets}
            tails, heads = self._database.one(statement("gds/paths"), graph=layer.name, **ends)
            return layer.vertices(tails), layer.vertices(heads)

        return self._on_layer(0.0, search)

    def _on_layer(self, threshold: float, work: Callable[[_Projection], T]) -> T:
        for _ in range(_TRIES):
            try:
                return work(self._projection(threshold))
            except StatementRefused as refusal:
                _expect_lost_projection(refusal)
                self._projections.clear()
        raise _keeps_losing(self._database)

    def _distances_on(self, batch: DistanceQueries, layer: _Projection) -> Floats:
        answers = np.where(batch.us == batch.vs, 0.0, np.inf)
        joined = (layer.components[batch.us] == layer.components[batch.vs]) & (batch.us != batch.vs)
        in_row = np.bincount(batch.us[joined], minlength=len(layer.ids))[batch.us] >= _LONG_ROW
        # GDS searches from one end only, but a hundred times as fast as plain Cypher, unless that may count hops.
        most = math.sqrt(len(layer.ids)) / (8 if self._counts_hops else 1600)
        scattered = joined & (np.bincount(batch.us)[batch.us] <= most) & ~in_row
        answers[scattered] = self._scattered(batch[scattered])
        if (short := joined & ~in_row & ~scattered).any():
            answers[short] = self._stream(batch[short], layer)
        for source in np.unique(batch.us[in_row]):
            which = joined & (batch.us == source)
            answers[which] = self._row(batch[which], layer)
        return answers

    def _stream(self, batch: DistanceQueries, layer: _Projection) -> Floats:
        sources, targets, place = by_source(batch.us, layer.ids[batch.vs])
        found = self._database.one(
            statement("gds/distances"), graph=layer.name, sources=layer.ids[sources].tolist(), targets=targets
        )
        return look_up(place << 32 | batch.vs, found[0], layer.vertices(found[1]), found[2], np.inf)

    def _row(self, row: DistanceQueries, layer: _Projection) -> Floats:
        source = int(row.us[0])
        if self._whole and self._whole[:2] == (layer, source):
            return self._whole[2][row.vs]
        if self._steps and len(row.vs) >= min(layer.reach(source) / 2, _WHOLE_ROW):
            try:
                self._whole = layer, source, self._whole_row(source, layer)
                return self._whole[2][row.vs]
            except StatementRefused:
                self._steps = False
        ends = {"source": int(layer.ids[source]), "targets": layer.ids[row.vs].tolist()}
        targets, distances = self._database.one(statement("gds/row"), graph=layer.name, row="ROW", **ends)
        return look_up(row.vs, [0] * len(targets), layer.vertices(targets), distances, np.inf)

    def _whole_row(self, source: int, layer: _Projection) -> Floats:
        # Bins of 8 to 16 mean weights: narrower ones take more rounds, and wider ones visit vertices more often.
        delta = math.ldexp(1, min(math.frexp(layer.mean_weight)[1] + 3, 1023))
        self._database.read(statement("gds/whole_row"), graph=layer.name, source=int(layer.ids[source]), delta=delta)
        row = np.full(len(layer.ids), np.inf)
        for targets, distances in self._database.pages(statement("gds/read_whole_row"), _PAGE, graph=layer.name):
            row[layer.vertices(targets)] = distances
        self._database.read(statement("gds/drop_whole_row"), graph=layer.name)
        return row

    def _projection(self, threshold: float) -> _Projection:
        projection = self._projections.pop(threshold, None) or self._project(threshold)
        while sum(older.size + len(older.ids) for older in self._projections.values()) > _ROOM:
            self._drop([self._projections.pop(next(iter(self._projections))).name])
        self._projections[threshold] = projection
        return projection

    def _project(self, threshold: float) -> _Projection:
        ids = np.full(len(self._ids), -1)
        components = -1 - np.arange(len(self._ids))
        for name in itertools.islice(self._names, _TRIES):
            self._liveness.open()
            try:
                twins = self._has_twins_across(threshold)
                size, nodes, mean = self._subgraph.one("gds/project", graph=name, threshold=threshold, parallel=twins)
                # Each page runs the algorithm again, so they are large.
                for page in self._subgraph.pages("gds/components", _PAGE, graph=name) if nodes else ():
                    vertices = self._numbers(page["ids"])
                    ids[vertices], components[vertices] = page["projected"], page["components"]
                if np.count_nonzero(ids >= 0) != nodes:
                    raise GraphChanged
                return _Projection(name, size, mean, ids, np.unique(components, return_inverse=True)[1])
            except StatementRefused as refusal:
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
    except (StatementRefused, ValueError):
        return False


def _expect_lost_projection(refusal: StatementRefused) -> None:
    """Raise the error, unless it is about a lost projection.

    A restart loses projections, and a projection whose reply was lost exists twice. Anything else is an error.
    """
    if any(sign in str(refusal) for sign in ("Forbidden", "ProcedureNotFound", "Unknown function", "sandboxed")):
        raise GdsDenied(refusal) from None
    if not any(
        sign in str(refusal) for sign in ("does not exist", "GraphNotFound", "already exists", "already loaded")
    ):
        raise DatabaseError(f"{refusal}. Pass --engine plain to do without GDS.") from None


def _keeps_losing(database: Database) -> DatabaseError:
    return DatabaseError(
        f"{database.title} keeps losing its projections. On a cluster use bolt:// to one member, or --engine plain."
    )
