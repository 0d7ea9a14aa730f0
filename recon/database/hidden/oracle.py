"""The oracle over a graph in Neo4j."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

import neo4j
import numpy as np

from recon.arrays import Floats
from recon.database.connection import Database
from recon.database.hidden.gds_engine import OLDEST_GDS, GdsEngine, has_gds
from recon.database.hidden.plain_engine import PlainEngine
from recon.database.hidden.preflight import check_index, check_weights, checked_keys
from recon.database.hidden.schema import Wanted, infer
from recon.errors import DatabaseError, GraphChanged, InputError
from recon.graph import InvalidWeights
from recon.oracle.protocol import Batch, Bounds, Distances, Escapes, Reaches, Weights
from recon.oracle.source import Source, reaches_by_label

Engine = Literal["auto", "gds", "plain"]


class Neo4jOracle(Source):
    """Answers queries with read-only Cypher calls. The driver stays the caller's to close.

    `label`, `type`, `key` and `weight` are inferred where one choice fits. `engine` is "gds", "plain", or "auto" for
    GDS where the server has it. With `invalid_weights="skip"`, relationships without a usable weight are not edges.
    """

    batch_size = 1 << 16
    seconds_a_query = 5e-6

    def __init__(
        self,
        driver: neo4j.Driver | Database,
        database: str | None = None,
        *,
        label: str | None = None,
        type: str | None = None,
        key: str | None = None,
        weight: str | None = None,
        engine: Engine = "auto",
        invalid_weights: InvalidWeights = "error",
    ) -> None:
        if engine not in ("auto", "gds", "plain"):
            raise InputError(f"There is no engine {engine!r}. Choose auto, gds or plain.")
        self._database = driver if isinstance(driver, Database) else Database(driver, database)
        self._schema = infer(self._database, Wanted(label, type, key, weight))
        self.vertices = checked_keys(self._schema)
        check_weights(self._schema, invalid_weights)
        check_index(self._schema)
        self.engine = "gds" if engine != "plain" and has_gds(self._database) else "plain"
        if engine == "gds" != self.engine:
            oldest = ".".join(map(str, OLDEST_GDS))
            raise DatabaseError(
                f"{self._database.title} offers no GDS {oldest} or later. Install it, or pass --engine plain."
            )
        self._engine: PlainEngine | None = None
        self._opening: neo4j.Record | None = None

    @contextmanager
    def session(self) -> Iterator[None]:
        """Within this, calls share their projections. Outside it, each call makes and drops its own."""
        if self._engine is not None:
            yield
            return
        self._opening = self._summary()
        make = GdsEngine if self.engine == "gds" else PlainEngine
        self._engine = engine = make(self._schema, self.vertices, bool(self._opening["parallel"]))
        try:
            yield
        finally:
            self._engine = self._opening = None
            engine.close()

    def ask(self, batch: Batch) -> Floats:
        if not len(batch.us):
            return np.zeros(0)
        before = self._database.round_trips
        with self.session():
            answers = super().ask(batch)
        self.round_trips += self._database.round_trips - before
        return answers

    def bounds(self) -> Bounds:
        summary = self._opening or self._summary()
        return (
            Bounds(summary["lightest"], summary["heaviest"], summary["degree"]) if summary["edges"] else Bounds(1, 1, 0)
        )

    def fingerprint(self) -> str:
        summary = self._opening or self._summary()
        return f"{summary['edges']}:{summary['checksum']}"

    def check_unchanged(self) -> None:
        if self._opening is not None and self._opening != self._summary():
            raise GraphChanged

    def _summary(self) -> neo4j.Record:
        # Cypher spells some floats otherwise than Python does. Such keys get the tag 1, like any unknown key.
        tags = {str(key): zlib.crc32(str(key).encode()) >> 1 for key in self.vertices if not isinstance(key, float)}
        summary = self._schema.one("oracle/summary", tags=tags)
        if (summary["vertices"], summary["tags"]) != (
            len(self.vertices),
            sum(tags.get(str(k), 1) for k in self.vertices),
        ):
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
