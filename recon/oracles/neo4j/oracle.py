"""The oracle over a graph in Neo4j."""

import copy
import functools
import hashlib
import logging
import os
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, Self

import neo4j
import numpy as np

from recon.base.choices import Engine, InvalidWeights
from recon.base.errors import Ambiguous, DatabaseError, GraphChanged, InputError
from recon.base.extras import load_extra
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.properties import digest
from recon.graph.read_options import OneOrMoreNames, ReadOptions
from recon.oracles.base import Oracle
from recon.oracles.neo4j.gds_engine import OLDEST_GDS, GdsDenied, GdsEngine, has_gds
from recon.oracles.neo4j.own_statements import StatementOracle, read_folder
from recon.oracles.neo4j.plain_engine import PlainEngine
from recon.oracles.neo4j.properties import property_maps
from recon.oracles.neo4j.reading import lightest_edges
from recon.oracles.neo4j.subgraph import Subgraph, settled_commit
from recon.queries.allowed import EVERYTHING
from recon.queries.protocol import Batch, Bounds, PathQueries, RelationshipQueries
from recon.server.connection import Database
from recon.server.identity import may_be_the_same

MOST_NEIGHBORS = 12
"""The highest degree at which a run asks the paper's queries by default. docs/benchmarks.md has the measurement."""
log = logging.getLogger("recon")


class Neo4jOracle(Oracle):
    """Answers queries with read-only Cypher calls. The driver stays the caller's to close.

    Args:
        driver: Of the server that holds the graph.
        database: Its database there. By default the user's home database.
        label: Only the nodes with this label. This and the next three each take a name or a list.
        type: Only the relationships of this type.
        key: The properties that name a vertex. By default they are inferred.
        weight: The property that holds the weight. By default each type's is inferred.
        all: The whole database, which is the default.
        unweighted: Every edge weighs 1.
        engine: "gds", "plain", or "auto" for GDS where the server has it.
        invalid_weights: With "skip", relationships without a usable weight are not edges.
        ignore: Properties that are not read, as `name`, `Label.name`, `TYPE.name` or a shell pattern.
        statements: A folder of your own Cypher, as for `--statements`. Nothing else is then sent, or may be chosen.

    Example:
        oracle = recon.Neo4jOracle(driver, label="Station", type="TRACK", weight="minutes")
    """

    offers = EVERYTHING
    least_batch = 1000
    batch_size = 1 << 16
    seconds_per_query = 5e-6
    tells_properties = True

    def __init__(
        self,
        driver: neo4j.Driver | Database,
        database: str | None = None,
        *,
        label: OneOrMoreNames = None,
        type: OneOrMoreNames = None,
        key: OneOrMoreNames = None,
        weight: OneOrMoreNames = None,
        all: bool = False,
        unweighted: bool = False,
        engine: Engine = "auto",
        invalid_weights: InvalidWeights = "error",
        ignore: OneOrMoreNames = None,
        statements: str | os.PathLike[str] | None = None,
    ) -> None:
        options = ReadOptions.of(
            label=label,
            type=type,
            key=key,
            weight=weight,
            all=all,
            unweighted=unweighted,
            invalid_weights=invalid_weights,
            ignore=ignore,
        )
        self._open(driver if isinstance(driver, Database) else Database(driver, database), options, engine)

    def __new__(cls, driver: Any = None, database: str | None = None, **options: Any) -> Any:
        if (folder := options.pop("statements", None)) is None:
            return super().__new__(cls)
        if chosen := [name for name, value in options.items() if value]:
            raise InputError(f"The statements choose the graph and answer for it. Leave out {chosen[0]}=.")
        connection = driver if isinstance(driver, Database) else Database(driver, database)
        return StatementOracle(connection, read_folder(Path(folder)))

    functools.update_wrapper(__new__, __init__, assigned=())  # So that help() still shows every parameter.

    @classmethod
    def of(cls, database: Database, options: ReadOptions, engine: Engine) -> Self:
        oracle = object.__new__(cls)
        oracle._open(database, options, engine)
        return oracle

    def _open(self, database: Database, options: ReadOptions, engine: Engine) -> None:
        if engine not in ("auto", "gds", "plain"):
            raise InputError(f"There is no engine {engine!r}. Choose auto, gds or plain.")
        self.database = database
        self.origin = database.origin
        self._chosen_engine = engine
        self._unclear_weight: Ambiguous | None = None
        """The error for a run that needs weights, if several properties could be the weight."""
        try:
            self._inspect(options)
        except Ambiguous as unclear:
            self._inspect(replace(options, weights_optional=True))  # This raises again, if anything else was unclear.
            self._unclear_weight = unclear
        if self._has_moved() and not self._is_as_inspected():  # What was inferred may be of a state that never was.
            raise GraphChanged
        self.vertices = self._subgraph.keys
        self._subgraph.announce()
        if self._subgraph.selection.invalid_weights == "skip":
            self._subgraph.check_weights()
        self.engine: Literal["gds", "plain"] = "gds" if engine != "plain" and has_gds(database) else "plain"
        if engine != "plain" and self.engine == "plain":
            lack = f"{database.title} offers no GDS {'.'.join(map(str, OLDEST_GDS))} or later"
            if engine == "gds":
                raise DatabaseError(f"{lack}. Install it, or pass --engine plain.")
            log.info("%s, so plain Cypher answers.", lack)
        self._engine: PlainEngine | None = None
        self._opening: dict[str, Any] | None = None
        self._described: list[tuple[RelationshipQueries, Floats]] = []
        """The fourth queries of this session, with their answers."""

    def _inspect(self, options: ReadOptions) -> None:
        self._commit = settled_commit(self.database)
        self._subgraph = Subgraph(self.database, options)
        self.selection = self._subgraph.selection
        self.has_edge_properties = self._subgraph.has_edge_properties
        self._summaries: dict[tuple[Subgraph, str], Any] = {}
        """The results of the statements that sum up the graph. They hold until someone writes."""

    def ignoring(self, patterns: Sequence[str]) -> Self:
        options = self._subgraph.options
        if set(patterns) <= set(options.ignore):
            return self
        twin = self.of(self.database, replace(options, ignore=(*options.ignore, *patterns)), self._chosen_engine)
        twin.coordinates = self.coordinates
        return twin

    @property
    def has_arcs(self) -> bool:
        return self._subgraph.is_directed

    def oriented(self, directed: bool) -> Self:
        twin = super().oriented(directed)
        if twin is not self:
            twin._engine = twin._opening = None
        return twin

    def reason_to_count(self) -> str | None:
        if self._unclear_weight:
            return "More than one property could be the weight"
        if self._subgraph.has_unusable_weights:
            return "Some weights are not positive numbers"
        degree = self.bounds().max_degree
        return f"A node has {degree:,} neighbors" if degree > MOST_NEIGHBORS else None

    def for_counts(self, *, needs_weights: bool) -> Self:
        if self._engine is not None:  # A run has set it up already.
            return self
        twin = copy.copy(self)
        twin.engine = "plain"
        if not needs_weights:
            twin._subgraph = self._subgraph.with_optional_weights()
            twin._unclear_weight = None
        return twin

    def require_weights(self) -> None:
        if self._unclear_weight:
            raise self._unclear_weight
        if self._subgraph.has_unusable_weights:
            self._subgraph.check_weights()

    def count_order(self) -> Ints:
        return self._subgraph.id_order

    def blank_graph(self, *, by_pairs: bool) -> Graph:
        graph = self._subgraph.blank_graph(directed=self.directed, by_pairs=by_pairs)
        return replace(graph, coordinates=self.coordinates)

    @contextmanager
    def session(self) -> Iterator[None]:
        """A block in which calls share their projections. Outside it, each call makes and drops its own."""
        if self._engine is not None:
            yield
            return
        self._opening = self._current_summary()
        self._described = []
        self.require_weights()
        if self.directed:
            self._subgraph.check_loop_weights()
        engine = self._start_engines()
        try:
            yield
        finally:
            self._engine = self._opening = None
            self._described = []
            engine.close()

    def _start_engines(self) -> PlainEngine:
        parallel = bool(self._current_summary()["parallel"])
        gds = None
        if self.engine == "gds":
            gds = GdsEngine(self._subgraph, self.bounds(), parallel)
        self._engine = gds or PlainEngine(self._subgraph, self.bounds(), parallel)
        self._path_engine: PlainEngine | None = None
        return self._engine

    def ask(self, batch: Batch) -> Floats:
        if not len(batch.us):
            return np.zeros(0)
        before = self.database.round_trips
        with self.session(), self.database.answering():
            try:
                answers = self._answer(batch)
            except GdsDenied as denial:
                if self._chosen_engine != "auto":
                    raise
                log.warning("%s Plain Cypher answers instead.", denial.refusal)
                self.engine = "plain"
                self._start_engines()
                answers = self._answer(batch)
            if isinstance(batch, RelationshipQueries):
                self._described.append((batch, answers))
        self.round_trips += self.database.round_trips - before
        return answers

    def _answer(self, batch: Batch) -> Floats:
        engine = self._engine_for_paths() if isinstance(batch, PathQueries) else self._engine
        answers: Floats = getattr(engine, batch.handler)(batch)
        return answers

    def _engine_for_paths(self) -> PlainEngine:
        if self._path_engine is None:
            gds = self._engine if isinstance(self._engine, GdsEngine) else None
            parallel = bool(self._current_summary()["parallel"])
            engine_class = load_extra("Neo4j path engine")
            self._path_engine = engine_class(self._subgraph, self.bounds(), parallel, self.directed, gds)
        return self._path_engine

    def bounds(self) -> Bounds:
        summary = self._current_summary()
        return (
            Bounds(summary["lightest"], summary["heaviest"], summary["degree"]) if summary["edges"] else Bounds(1, 1, 0)
        )

    def positions(self) -> Floats | None:
        return self._subgraph.coordinates() if self.coordinates is None else self.coordinates

    def degrees(self) -> Ints:
        return lightest_edges(self._subgraph).degrees(len(self.vertices))

    def fingerprint(self) -> str:
        summary = self._current_summary()
        return summary.get("arcs") or f"{summary['edges']}:{summary['checksum']}"

    def properties_fingerprint(self) -> str:
        rows = self._subgraph.chunks("oracle/property_summary", tags=self._tags())
        owned = (each for owners, maps in rows for each in zip(owners, property_maps(maps), strict=True))
        return digest((owner, properties) for owner, properties in owned if properties)

    def is_held_in(self, database: Database) -> bool:
        return may_be_the_same(self.database, database)

    def check_unchanged(self) -> None:
        """Raise if the graph has changed.

        After a write, which may lie outside the selection, the nodes and the fourth queries are read again.
        """
        if self._opening is None or not self._has_moved():
            return
        self._summaries = {}
        if not (self._opening == self._summary() and self._is_as_inspected() and self._relationships_hold()):
            raise GraphChanged

    def _has_moved(self) -> bool:
        """Whether anyone has committed a write since the database was inspected."""
        return self.database.last_commit() != self._commit

    def _is_as_inspected(self) -> bool:
        try:
            return self._subgraph.is_like(Subgraph(self.database, self._subgraph.options))
        except InputError:
            return False

    def _relationships_hold(self) -> bool:
        return all(np.array_equal(self._answer(batch), answers) for batch, answers in self._described)

    def _current_summary(self) -> dict[str, Any]:
        """The summary of the graph as it is now.

        Between two runs the graph may change, as long as it keeps its vertices.
        """
        if self._opening is not None:
            return self._opening
        if self._has_moved():
            options = self._subgraph.options
            self._inspect(replace(options, stored=self._subgraph.selection))
            if self._subgraph.keys != self.vertices:
                self._commit = frozenset()
                raise GraphChanged
        return self._summary()

    def _summary(self) -> dict[str, Any]:
        if (self._subgraph, "pairs") not in self._summaries:
            # A float key has the tag 1, like an unknown node: the fingerprints in journals were made so.
            named = zip(self._subgraph.ids.tolist(), self.vertices, strict=True)
            tags = {id: zlib.crc32(str(key).encode()) >> 1 for id, key in named if not isinstance(key, float)}
            self._summaries[self._subgraph, "pairs"] = self._subgraph.one("oracle/summary", tags=tags)
        summary = dict(self._summaries[self._subgraph, "pairs"])
        if self.directed:
            types = [tuple(row) for row in self._subgraph.read("oracle/arc_summary", tags=self._tags())]
            summary["arcs"] = hashlib.sha256(ascii(types).encode()).hexdigest()
        if summary["vertices"] != len(self.vertices):
            raise GraphChanged
        return summary

    def _tags(self) -> dict[str, int]:
        """For each id, a checksum of its vertex's name."""
        named = zip(self._subgraph.ids.tolist(), self.vertices, strict=True)
        return {id: zlib.crc32(repr(key).encode()) >> 1 for id, key in named}
