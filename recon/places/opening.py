"""Places: a file, a URI, `hidden` or `recovered`, opened as a graph, an oracle or the home of a result.

The driver is slow to import, and work on files never needs it. So `recon.server` is imported where it is used.
"""

import os
from collections.abc import Callable, Hashable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from recon.base import progress
from recon.base.choices import Engine
from recon.base.errors import GraphChanged, InputError, warn_unused_option
from recon.base.extras import load_extra
from recon.base.pace import RateLimiter
from recon.files.atomic import check_writable
from recon.files.formats import read_file, writer
from recon.files.points import read_points
from recon.files.sidecars import SIDECAR_SUFFIXES, read_sidecar
from recon.graph.coordinates import coordinates_of
from recon.graph.graph import Graph
from recon.graph.inventory import Inventory
from recon.graph.narrowing import narrowed, without_ignored
from recon.graph.numeric.arrays import Floats
from recon.graph.read_options import ReadOptions, warn_unused_options
from recon.oracles.base import Oracle
from recon.oracles.memory import GraphOracle
from recon.oracles.plugin import load_oracle
from recon.oracles.python import PythonOracle
from recon.places.addresses import NAMES, bare, is_database, is_file, is_service, names_a_run, split
from recon.places.saving import SavedLocation, save_as_run, save_in_file
from recon.run.result import Result

if TYPE_CHECKING:
    from recon.places.servers import Servers
    from recon.server.connection import Database

_DIRECTED_BY_SHAPE = {"undirected": False, "plain": None, "directed": True}
"""How graphs are read beside one that recon recorded so. Of several shapes, the first here counts."""
_NEVER_THE_HIDDEN = (
    "The target is the hidden database, and recon never writes a run there. "
    "Point RECON_TARGET_URI or RECON_TARGET_DATABASE at another, or pass --to FILE."
)


def refuse_overwrites(inputs: list[str | Path | None], outputs: list[str | Path | None]) -> None:
    """No output may be an input or another output, or one of their marks."""

    def files_of(place: str | Path | None) -> set[str]:
        is_a_file = place is not None and is_file(str(place))
        return {os.path.realpath(f"{place}{suffix}") for suffix in ("", *SIDECAR_SUFFIXES) if is_a_file}

    seen = set[str]().union(*map(files_of, inputs))
    for output in outputs:
        if seen & files_of(output):
            raise InputError(f"{output} is named twice, and writing it would destroy what it holds. Name another.")
        seen |= files_of(output)


def check_outputs(inputs: list[str | Path | None], outputs: list[Path | None]) -> None:
    """Before long work: each file that is named can be written, and destroys nothing."""
    refuse_overwrites(inputs, [*outputs])
    for output in filter(None, outputs):
        check_writable(output)


class Places(ExitStack):
    """Opens the places of one command. Once a stored run is read, its selection stands for options not given."""

    def __init__(self, env_file: Path | None, options: ReadOptions) -> None:
        super().__init__()
        self._env_file = env_file
        self._options = options
        self._for_points = ReadOptions()
        self._reads_database = False

    @cached_property
    def _servers(self) -> "Servers":
        from recon.places.servers import Servers

        return self.enter_context(Servers(self._env_file))

    def check(self, read: Sequence[str], *, points: bool = False, written: str | None = None) -> None:
        """Before any server is started: the places to be `read` are of a known kind, and each option that serves none
        of them gets a notice. The empty place stands for a user's oracle. If `points` are read and no other file, the
        options for a file serve those. `written` is the place of the result."""
        if any(place.lower().startswith(("http:", "https:")) for place in read):
            raise InputError(
                "An HTTP address is no place. Write Neo4j's as bolt://HOST:7687, and a routing server's as "
                "osrm://HOST:PORT/PROFILE. For another service, pass --oracle."
            )
        if not read:
            return
        has_file = any(is_file(place) for place in read if place)
        has_database = any(is_database(place) and not names_a_run(place) for place in read)  # A run has its selection.
        self._reads_database = has_database
        self._for_points = replace(self._options, keys=() if has_database else self._options.keys)
        if has_file:
            self._for_points = ReadOptions(encoding=self._options.encoding)
        warn_unused_options(
            self._options, file=has_file, database=has_database, run=any(map(names_a_run, read)), points=points
        )
        if self._env_file and all(is_file(place) for place in (*read, written) if place):
            warn_unused_option("--env-file", "a database or a routing server")

    def database(self, place: str, *, as_target: bool = False, ping: bool = True) -> "Database":
        if is_service(place):
            raise InputError("A routing server can only be queried. Use it with `recon run` or `recon verify`.")
        if is_file(place):
            raise InputError(f"{place} is not a database. Name hidden, recovered or a bolt:// address.")
        if split(place)[1] is not None:
            raise InputError(f"{place} is one stored run, and a whole database is needed here. Name {bare(place)}.")
        return self._servers.database(place, as_target, ping=ping)

    def _run_at(self, place: str, as_target: bool) -> "tuple[Database, str | None] | None":
        """The database and the id or name, if the place means a run. A URI that holds only runs means the newest."""
        if not is_database(place) or place == "hidden":
            return None
        from recon.oracles.neo4j.schema_stats import SchemaStats
        from recon.store.runs import list_runs

        server, run = split(place)
        if server == "hidden":
            raise InputError(f"{place} names a stored run, and hidden holds none. Write recovered@{run}.")
        database = self.database(server, as_target=as_target or run is not None)
        return (
            (database, run)
            if names_a_run(place) or (not any(SchemaStats(database).totals) and list_runs(database))
            else None
        )

    @property
    def options(self) -> ReadOptions:
        return self._options

    @property
    def directed(self) -> bool | None:
        return self._options.directed

    def follow(self, *places: str, target: str | None = None, otherwise: bool | None = None) -> None:
        """Unless the user chose, read every place from now on as recon recorded these: undirected if any is.

        Beside a plain run, each graph is taken as it is, since what `load` wrote may have gained a type or a property.
        """
        if self.directed is None:
            recorded = {self._recorded_shape(place, place == target) for place in (*places, target) if place}
            shape = next((each for each in _DIRECTED_BY_SHAPE if each in recorded), None)
            self._options = replace(self._options, directed=_DIRECTED_BY_SHAPE[shape] if shape else otherwise)

    def _recorded_shape(self, place: str, as_target: bool) -> str | None:
        if is_file(place):
            sidecar = read_sidecar(Path(place))
            return (
                None if not sidecar or sidecar.direction is None else "directed" if sidecar.directed else "undirected"
            )
        from recon.store.record import StoredRun
        from recon.store.runs import find_run

        if not (address := self._run_at(place, as_target)):
            return None
        run = StoredRun.of(find_run(*address))
        is_plain = run.node_properties and not (run.ignored or run.through_distances() or run.guess)
        return "directed" if run.directed else "plain" if is_plain else "undirected"

    def graph(self, place: str, *, as_target: bool = False) -> Graph:
        if is_file(place):
            return self._as_baseline(read_file(Path(place), self._options))
        from recon.oracles.neo4j.reading import read_graph
        from recon.store.runs import read_run

        run = self._run_at(place, as_target)
        database = run[0] if run else self.database(place, as_target=as_target)
        with progress.task(f"Reading {database.title}"):
            if run is None:
                return read_graph(database, self._options)
            graph = read_run(*run)
        if not (graph.selection or self._reads_database):
            warn_unused_options(ReadOptions(labels=self._options.labels, types=self._options.types))
        graph = self._as_baseline(graph).oriented(self.directed)
        return graph.unweighted() if self._options.unweighted else graph

    def _as_baseline(self, graph: Graph) -> Graph:
        """A run or an export, cut to the part that the options choose. A database is from now on read as it was."""
        if selection := graph.selection or graph.data_selection:
            graph = narrowed(graph, selection, self._options.labels, self._options.types)
        if (
            graph.data_selection or not self._options.for_comparison
        ):  # A comparison must know which graphs have attributes.
            graph = without_ignored(graph, self._options.ignore)
        if graph.stored or (graph.data_selection and graph.data_selection.all):
            self._options = replace(self._options, stored=graph.selection or graph.data_selection)
        return graph

    def still_graph(self, place: str) -> Graph:
        """The graph, unless it is of a database that was never still and the user does not accept that."""
        graph = self.graph(place)
        if graph.moving and graph.selection and not (graph.stored or self._options.live):
            raise GraphChanged(
                f"{graph.origin} was written to during every read, so recon may have seen a state that never was. "
                "Try again when it is still, or pass --live to accept that."
            )
        return graph

    def keep_properties(self) -> None:
        """The properties of a database's relationships will be kept or compared, so no weight can be at fault."""
        self._options = replace(self._options, weights_optional=self.directed is not False)

    def compare_with(self, graph: Graph) -> None:
        """Read a database from now on for a comparison with this graph."""
        if graph.data_selection and Inventory(graph).knows_edge_properties:
            self.keep_properties()

    def pair(self, first: str, second: str) -> tuple[Graph, Graph]:
        """Two graphs to compare. A run or a file is read first, as it may say how to read a database."""
        self.follow(first, target=second)
        is_first_live = is_database(first) and not self._run_at(first, as_target=False)
        is_second_live = is_database(second) and not self._run_at(second, as_target=True)
        if is_first_live and not is_second_live:
            after = self.graph(second, as_target=True)
            self.compare_with(after)
            return self.graph(first), after
        if is_first_live:
            self.keep_properties()
        before = self.graph(first)
        self.compare_with(before)
        if is_first_live:  # So that the nodes of both get their names by one rule.
            self._options = replace(self._options, stored=before.selection)
        return before, self.graph(second, as_target=True)

    def source(
        self,
        place: str,
        engine: Engine,
        *,
        oracle: str | None = None,
        vertices: Path | None = None,
        rate: float | None = None,
        statements: Path | None = None,
    ) -> Oracle:
        if engine != "auto" and (oracle or statements or names_a_run(place) or not is_database(place)):
            warn_unused_option("--engine", "a graph that Neo4j answers about")
        if is_service(place):
            return self._service(place, vertices, rate)
        if statements:
            source = self._own_statements(place, statements)
        else:
            source = load_oracle(oracle) if oracle else self._graph_source(place, engine)
        if isinstance(source, PythonOracle):
            source.pace = RateLimiter(rate)
        elif rate is not None:
            raise InputError("--rate is for a routing server, your own oracle or --statements. Leave it out.")
        if vertices:
            source.coordinates = self.coordinates(source.vertices, vertices)
        return source

    def coordinates(self, vertices: Sequence[Hashable], path: Path) -> Floats:
        points = read_points(path, self._for_points)
        return coordinates_of(vertices, dict(zip(*points, strict=True)), str(path))

    def _own_statements(self, place: str, folder: Path) -> Oracle:
        from recon.oracles.neo4j.own_statements import StatementOracle, read_folder

        statements = read_folder(folder)
        return StatementOracle(self.database(place, ping=False), statements)

    def _service(self, place: str, vertices: Path | None, rate: float | None) -> Oracle:
        if vertices is None:
            raise InputError("A routing server needs the points to join. Pass --vertices, a table of id,lon,lat.")
        points = read_points(vertices, self._for_points)
        service: Oracle = load_extra("open routing server")(place, points, rate, self._env_file)
        return service

    def _graph_source(self, place: str, engine: Engine) -> Oracle:
        if is_file(place) or names_a_run(place):
            return GraphOracle(self.graph(place))
        from recon.oracles.neo4j.oracle import Neo4jOracle

        with progress.task("Checking the hidden graph"):
            return Neo4jOracle.of(self.database(place), self._options, engine)

    def prepare(self, source: str, home: str | None) -> None:
        """What can be told or started before the source is opened."""
        if home and is_file(home):
            writer(Path(home))
        if (source, home) == NAMES:
            self._servers.start_both_if_local()
        if home == "hidden":
            raise InputError(_NEVER_THE_HIDDEN)
        if home and not is_file(home):
            self.database(home, as_target=True)

    def store_export(self, place: str, to: str, name: str | None) -> tuple[Graph, "Database", str]:
        """Read a graph outright, and store it as a run. Returns it with the database and the run's id."""
        from recon.server.identity import may_be_the_same
        from recon.store.runs import check_can_store, store_export

        self.prepare(place, to)
        target = self.database(to, as_target=True)
        is_live = is_database(place) and not self._run_at(place, as_target=False)
        if is_live and may_be_the_same(self.database(place), target):
            raise InputError(_NEVER_THE_HIDDEN)
        check_can_store(target)
        self.keep_properties()
        graph = self.still_graph(place)
        return graph, target, store_export(target, graph, name)

    def saver_for(
        self, place: str, source: Oracle, expected: str | None, name: str | None
    ) -> Callable[[Result], SavedLocation]:
        """Check now that a result can go there. The function returned stores one, as a run of that `name`."""
        if is_file(place):
            return lambda result: save_in_file(result, Path(place))
        from recon.server.identity import may_be_the_same
        from recon.store.runs import check_can_store, store_run

        target = self.database(place, as_target=True)
        if source.is_held_in(target):
            raise InputError(_NEVER_THE_HIDDEN)
        check_can_store(target)
        holds_expected = expected and is_database(expected) and may_be_the_same(self.database(bare(expected)), target)
        return lambda result: save_as_run(
            result, lambda: store_run(target, result, name), only_whole=bool(holds_expected)
        )
