"""The oracle over a graph in Neo4j."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, Self

import neo4j
import numpy as np

from recon.base.choices import Engine, InvalidWeights
from recon.base.errors import DatabaseError, GraphChanged, InputError
from recon.database.connection import Database
from recon.database.hidden.gds_engine import OLDEST_GDS, GdsEngine, has_gds
from recon.database.hidden.plain_engine import PlainEngine
from recon.database.hidden.subgraph import Subgraph
from recon.model.selection import Names, Wanted, as_names
from recon.numeric.arrays import Floats
from recon.oracle.protocol import Batch, Bounds, Distances, Escapes, Reaches, Weights
from recon.oracle.source import Source, reaches_by_label


class Neo4jOracle(Source):
    """Answers queries with read-only Cypher calls. The driver stays the caller's to close.

    `label`, `type`, `key` and `weight` each take a name or a list, and are inferred where one choice fits. `all`
    selects the whole database, and `unweighted` makes every weight 1. `engine` is "gds", "plain", or "auto" for the
    cheaper. With `invalid_weights="skip"`, relationships without a usable weight are not edges.
    """

    batch_size = 1 << 16
    seconds_a_query = 5e-6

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
        self.vertices, self.selection = self._subgraph.keys, self._subgraph.selection
        self.engine: Literal["gds", "plain"] = "gds" if engine != "plain" and has_gds(database) else "plain"
        if engine == "gds" != self.engine:
            oldest = ".".join(map(str, OLDEST_GDS))
            raise DatabaseError(
                f"{database.title} offers no GDS {oldest} or later. Install it, or pass --engine plain."
            )
        self._by_cost = engine == "auto"
        self._engine: PlainEngine | None = None
        self._opening: neo4j.Record | None = None

    @contextmanager
    def session(self) -> Iterator[None]:
        """Within this, calls share their projections. Outside it, each call makes and drops its own."""
        if self._engine is not None:
            yield
            return
        self._opening = summary = self._current_summary()
        self._subgraph.tell_cleaning(summary["edges"])
        parallel = bool(summary["parallel"])
        self._engine = engine = (
            GdsEngine(self._subgraph, self.bounds(), parallel, by_cost=self._by_cost)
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
        return f"{summary['edges']}:{summary['checksum']}"

    def check_unchanged(self) -> None:
        if self._opening is not None and (self._subgraph.find_again() or self._opening != self._summary()):
            raise GraphChanged

    def _current_summary(self) -> neo4j.Record:
        if self._opening is not None:
            return self._opening
        self._subgraph.find_again()
        return self._summary()

    def _summary(self) -> neo4j.Record:
        # A float key has the tag 1, like an unknown node: the fingerprints in journals were made so.
        named = zip(self._subgraph.ids.tolist(), self.vertices, strict=True)
        tags = {id: zlib.crc32(str(key).encode()) >> 1 for id, key in named if not isinstance(key, float)}
        summary = self._subgraph.one("oracle/summary", tags=tags)
        if summary["vertices"] != len(self.vertices):
            raise GraphChanged
        return summary

    def _distances(self, batch: Distances) -> Floats:
        return self._running().distances(batch)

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
