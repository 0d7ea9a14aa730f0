"""The oracle over a graph in Neo4j."""

import hashlib
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Literal, Self

import neo4j
import numpy as np

from recon.base.choices import Engine, InvalidWeights
from recon.base.errors import DatabaseError, GraphChanged, InputError
from recon.database.connection import Database
from recon.database.hidden.gds_engine import OLDEST_GDS, GdsEngine, has_gds
from recon.database.hidden.plain_engine import PlainEngine
from recon.database.hidden.subgraph import Subgraph
from recon.model.selection import Identity, Names, Wanted, as_names
from recon.numeric.arrays import Floats
from recon.oracle.protocol import Batch, Between, Bounds, Distances, Escapes, Reaches, Weights
from recon.oracle.source import Source, reaches_by_label


class Neo4jOracle(Source):
    """Answers queries with read-only Cypher calls. The driver stays the caller's to close.

    `label`, `type`, `key` and `weight` each take a name or a list, and are inferred where one choice fits. `all`
    selects the whole database, and `unweighted` makes every weight 1. `engine` is "gds", "plain", or "auto" for the
    cheaper. With `invalid_weights="skip"`, relationships without a usable weight are not edges.
    """

    least_batch, batch_size = 1000, 1 << 16
    seconds_a_query = 5e-6
    flattened = symmetric = True

    def __init__(
        self,
        driver: neo4j.Driver | Database,
        database: str | None = None,
        *,
        label: Names = None,
        type: Names = None,
        key: Names = None,
        weight: Names = None,
        all: bool = False,
        unweighted: bool = False,
        engine: Engine = "auto",
        invalid_weights: InvalidWeights = "error",
    ) -> None:
        names = as_names(label), as_names(type), as_names(key), as_names(weight)
        wanted = Wanted(*names, everything=all, unweighted=unweighted, skip_invalid=invalid_weights == "skip")
        self._open(driver if isinstance(driver, Database) else Database(driver, database), wanted, engine)

    @classmethod
    def of(cls, database: Database, wanted: Wanted, engine: Engine) -> Self:
        oracle = cls.__new__(cls)
        oracle._open(database, wanted, engine)
        return oracle

    def _open(self, database: Database, wanted: Wanted, engine: Engine) -> None:
        if engine not in ("auto", "gds", "plain"):
            raise InputError(f"There is no engine {engine!r}. Choose auto, gds or plain.")
        self.database, self._subgraph, self.origin = database, Subgraph(database, wanted), database.origin
        self._wanted, self._chosen_engine = wanted, engine
        self.vertices, self.selection = self._subgraph.keys, self._subgraph.selection
        self.engine: Literal["gds", "plain"] = "gds" if engine != "plain" and has_gds(database) else "plain"
        if engine == "gds" != self.engine:
            oldest = ".".join(map(str, OLDEST_GDS))
            raise DatabaseError(
                f"{database.title} offers no GDS {oldest} or later. Install it, or pass --engine plain."
            )
        self._engine: PlainEngine | None = None
        self._opening: dict[str, Any] | None = None

    def oriented(self, directed: bool) -> Self:
        """To a directed run, a graph that `load` wrote has all the types between its vertices."""
        twin = super().oriented(directed)
        if twin is not self:
            twin._engine = twin._opening = None
        if (
            directed
            and not self._wanted.directed
            and [each.label for each in self._subgraph.selection.nodes] == ["Vertex"]
        ):
            twin._open(self.database, replace(self._wanted, directed=True), self._chosen_engine)
        return twin

    def identities(self) -> list[Identity]:
        return self._subgraph.identities()

    @contextmanager
    def session(self) -> Iterator[None]:
        """Within this, calls share their projections. Outside it, each call makes and drops its own."""
        if self._engine is not None:
            yield
            return
        self._opening = summary = self._current_summary()
        if self.directed:
            self._subgraph.check_loops()
        else:
            self._subgraph.tell_cleaning(summary["edges"])
        parallel = bool(summary["parallel"])
        self._engine = engine = (
            GdsEngine(self._subgraph, self.bounds(), parallel, by_cost=self._chosen_engine == "auto")
            if self.engine == "gds"
            else PlainEngine(self._subgraph, self.bounds(), parallel)
        )
        try:
            yield
        finally:
            self._engine = self._opening = None
            engine.close()

    def ask(self, batch: Batch) -> Floats:
        if not len(batch.us):
            return np.zeros(0)
        before = self.database.round_trips
        with self.session():
            answers = super().ask(batch)
        self.round_trips += self.database.round_trips - before
        return answers

    def bounds(self) -> Bounds:
        summary = self._current_summary()
        return (
            Bounds(summary["lightest"], summary["heaviest"], summary["degree"]) if summary["edges"] else Bounds(1, 1, 0)
        )

    def fingerprint(self) -> str:
        summary = self._current_summary()
        return summary.get("arcs") or f"{summary['edges']}:{summary['checksum']}"

    def check_unchanged(self) -> None:
        if self._opening is not None and (self._subgraph.find_again() or self._opening != self._summary()):
            raise GraphChanged

    def _current_summary(self) -> dict[str, Any]:
        if self._opening is not None:
            return self._opening
        self._subgraph.find_again()
        return self._summary()

    def _summary(self) -> dict[str, Any]:
        # A float key has the tag 1, like an unknown node: the fingerprints in journals were made so.
        named = zip(self._subgraph.ids.tolist(), self.vertices, strict=True)
        tags = {id: zlib.crc32(str(key).encode()) >> 1 for id, key in named if not isinstance(key, float)}
        summary = dict(self._subgraph.one("oracle/summary", tags=tags))
        if self.directed:
            tags = {
                id: zlib.crc32(repr(key).encode()) >> 1
                for id, key in zip(self._subgraph.ids, self.vertices, strict=True)
            }
            types = [tuple(row) for row in self._subgraph.read("oracle/arc_summary", tags=tags)]
            summary["arcs"] = hashlib.sha256(ascii(types).encode()).hexdigest()
        if summary["vertices"] != len(self.vertices):
            raise GraphChanged
        return summary

    def _distances(self, batch: Distances) -> Floats:
        return self._running().directed_distances(batch) if batch.directed else self._running().distances(batch)

    def _between(self, batch: Between) -> Floats:
        return self._running().between(batch)

    def _weights(self, batch: Weights) -> Floats:
        return self._running().weights(batch)

    def _reaches(self, batch: Reaches) -> Floats:
        labels = self._running().components(batch.us, batch.threshold)
        return reaches_by_label(batch, labels)

    def _escapes(self, batch: Escapes) -> Floats:
        return self._running().escapes(batch)

    def _running(self) -> PlainEngine:
        assert self._engine is not None
        return self._engine
