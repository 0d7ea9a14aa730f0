"""Opens a *place*, which is a file, a URI, `hidden` or `recovered`, as a database or as a graph.

The driver is slow to import, and work on files never needs it. So `recon.server` is imported where it is used.
"""

from collections.abc import Hashable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from recon.base import progress
from recon.base.errors import GraphChanged, InputError, warn_unused_option
from recon.files.formats import read_file
from recon.files.points import read_points
from recon.files.sidecars import read_sidecar
from recon.graph.coordinates import coordinates_of
from recon.graph.graph import Graph
from recon.graph.inventory import Inventory
from recon.graph.narrowing import narrowed, without_ignored
from recon.graph.numeric.arrays import Floats
from recon.graph.read_options import ReadOptions, warn_unused_options
from recon.places.addresses import is_database, is_file, is_service, names_a_run, split

if TYPE_CHECKING:
    from recon.places.servers import Servers
    from recon.server.connection import Database


class RunAddress(NamedTuple):
    """A stored run, by its database and its id or name."""

    database: "Database"
    run: str | None
    """The run's id or name, or None for the newest."""


class _RecordedDirection(IntEnum):
    """What a stored run or a sidecar says of its graph. Of several graphs, the lowest decides how all are read."""

    UNDIRECTED = 0
    AS_LOADED = 1
    """A whole, undirected run of what `load` wrote. That may since have gained a type, so each graph is as it is."""
    DIRECTED = 2

    @property
    def directed(self) -> bool | None:
        return None if self is self.AS_LOADED else self is self.DIRECTED


class Places(ExitStack):
    """The places of one command, with their connections.

    A database must be read as the baseline that it is compared with was. So `options` start as the user's, and what a
    stored run or a sidecar records is added to them as it is opened.

    Where a method takes `as_target`, a URI then gets the credentials of the second database.
    """

    def __init__(self, env_file: Path | None, options: ReadOptions) -> None:
        super().__init__()
        self.env_file = env_file
        self.options = options
        self.point_options = ReadOptions()
        """The options for the file of `--vertices`."""
        self._reads_database = False

    @cached_property
    def servers(self) -> "Servers":
        from recon.places.servers import Servers

        return self.enter_context(Servers(self.env_file))

    def check(self, read: Sequence[str], *, points: bool = False, written: str | None = None) -> None:
        """Before any server starts: refuse a place of no known kind, and warn of each option that serves no place.

        In `read`, the empty text stands for a user's oracle. `points` says that a file of vertices is read too, which
        gets the options for files if no other file does. `written` is the place of the result.
        """
        if any(place.lower().startswith(("http:", "https:")) for place in read):
            raise InputError(
                "An HTTP address is no place. Write Neo4j's as bolt://HOST:7687, and a routing server's as "
                "osrm://HOST:PORT/PROFILE. For another service, pass --oracle."
            )
        if not read:
            return
        reads_file = any(is_file(place) for place in read if place)
        reads_run = any(map(names_a_run, read))
        self._reads_database = any(is_database(place) and not names_a_run(place) for place in read)
        if reads_file:
            self.point_options = ReadOptions(encoding=self.options.encoding)
        else:
            self.point_options = replace(self.options, keys=() if self._reads_database else self.options.keys)
        warn_unused_options(self.options, file=reads_file, database=self._reads_database, run=reads_run, points=points)
        if self.env_file and all(is_file(place) for place in (*read, written) if place):
            warn_unused_option("--env-file", "a database or a routing server")

    # Databases.

    def database(self, place: str, *, as_target: bool = False, ping: bool = True) -> "Database":
        """The whole database at this place."""
        if is_service(place):
            raise InputError("A routing server can only be queried. Use it with `recon run` or `recon verify`.")
        if is_file(place):
            raise InputError(f"{place} is not a database. Name hidden, recovered or a bolt:// address.")
        server, run = split(place)
        if run is not None:
            raise InputError(f"{place} is one stored run, and a whole database is needed here. Name {server}.")
        return self.servers.database(place, as_target, ping=ping)

    def is_live(self, place: str, *, as_target: bool = False) -> bool:
        """Whether the place means a database's present contents, and not a file or a stored run."""
        return is_database(place) and not self._run_address(place, as_target)

    def _run_address(self, place: str, as_target: bool) -> RunAddress | None:
        """The stored run that the place means, if any. A URI of a database that holds only runs means the newest."""
        if not is_database(place) or place == "hidden":
            return None
        from recon.oracles.neo4j.schema_stats import SchemaStats
        from recon.store.runs import list_runs

        server, run = split(place)
        if server == "hidden":
            raise InputError(f"{place} names a stored run, and hidden holds none. Write recovered@{run}.")
        database = self.database(server, as_target=as_target or run is not None)
        if names_a_run(place) or (not any(SchemaStats(database).totals) and list_runs(database)):
            return RunAddress(database, run)
        return None

    # Graphs.

    def graph(self, place: str, *, as_target: bool = False) -> Graph:
        """The graph of a file, a stored run or a database, read outright."""
        if is_file(place):
            return self._as_baseline(read_file(Path(place), self.options))
        from recon.oracles.neo4j.reading import read_graph
        from recon.store.runs import read_run

        address = self._run_address(place, as_target)
        database = address.database if address else self.database(place, as_target=as_target)
        with progress.task(f"Reading {database.title}"):
            if address is None:
                return read_graph(database, self.options)
            graph = read_run(*address)
        if not (graph.provenance.selection or self._reads_database):
            warn_unused_options(ReadOptions(labels=self.options.labels, types=self.options.types))
        graph = self._as_baseline(graph).oriented(self.options.directed)
        return graph.unweighted() if self.options.unweighted else graph

    def still_graph(self, place: str) -> Graph:
        """The graph, unless its database was written to during every read and the user does not accept that."""
        graph = self.graph(place)
        was_read_live = graph.provenance.selection and not graph.provenance.is_stored_run
        if graph.caveats.moving and was_read_live and not self.options.live:
            raise GraphChanged(
                f"{graph.provenance.name} was written to during every read, so recon may have seen a state that never "
                "was. Try again when it is still, or pass --live to accept that."
            )
        return graph

    def graphs_to_compare(self, first: str, second: str) -> tuple[Graph, Graph]:
        """The two graphs of a diff. A run or a file is read first, as it may say how to read a database."""
        self.adopt_direction_of(first, target=second)
        is_first_live = self.is_live(first)
        is_second_live = self.is_live(second, as_target=True)
        if is_first_live and not is_second_live:
            after = self.graph(second, as_target=True)
            self.prepare_to_compare_with(after)
            return self.graph(first), after
        if is_first_live:
            self.allow_unusable_weights()
        before = self.graph(first)
        self.prepare_to_compare_with(before)
        if is_first_live:  # So that the nodes of both databases get their names by one rule.
            self.options = replace(self.options, stored=before.provenance.selection)
        return before, self.graph(second, as_target=True)

    def coordinates(self, vertices: Sequence[Hashable], path: Path) -> Floats:
        """The coordinates of these vertices, from the file of `--vertices`."""
        points = read_points(path, self.point_options)
        return coordinates_of(vertices, dict(zip(*points, strict=True)), str(path))

    # What changes the options for the places that are opened later.

    def adopt_direction_of(self, *places: str, target: str | None = None, otherwise: bool | None = None) -> None:
        """Unless the user chose, read every graph as directed or not as recon recorded of these places."""
        if self.options.directed is not None:
            return
        recorded = [self._recorded_direction(place, place == target) for place in (*places, target) if place]
        known = [each for each in recorded if each is not None]
        self.options = replace(self.options, directed=min(known).directed if known else otherwise)

    def allow_unusable_weights(self) -> None:
        """Accept any weight of a relationship, as its properties will be kept or compared whatever they hold."""
        self.options = replace(self.options, weights_optional=self.options.directed is not False)

    def prepare_to_compare_with(self, graph: Graph) -> None:
        """Read a database from now on as a comparison with this graph needs it."""
        if graph.data_selection and Inventory(graph).knows_edge_properties:
            self.allow_unusable_weights()

    def _as_baseline(self, graph: Graph) -> Graph:
        """The part of a run or a file that the options choose. A database is from now on read as it was for that."""
        selection = graph.provenance.selection or graph.data_selection
        if selection:
            graph = narrowed(graph, selection, self.options.labels, self.options.types)
        # A comparison drops the ignored attributes of a plain file itself, as it must know which graphs had any.
        if graph.data_selection or not self.options.for_comparison:
            graph = without_ignored(graph, self.options.ignore)
        if graph.provenance.is_stored_run or (graph.data_selection and graph.data_selection.all):
            self.options = replace(self.options, stored=graph.provenance.selection or graph.data_selection)
        return graph

    def _recorded_direction(self, place: str, as_target: bool) -> _RecordedDirection | None:
        if is_file(place):
            sidecar = read_sidecar(Path(place))
            if not sidecar or sidecar.direction is None:
                return None
            return _RecordedDirection.DIRECTED if sidecar.directed else _RecordedDirection.UNDIRECTED
        from recon.store.record import StoredRun
        from recon.store.runs import find_run

        if not (address := self._run_address(place, as_target)):
            return None
        run = StoredRun.of(find_run(*address))
        if run.directed:
            return _RecordedDirection.DIRECTED
        is_whole = run.node_properties and not (run.ignored or run.through_distances() or run.guess)
        return _RecordedDirection.AS_LOADED if is_whole else _RecordedDirection.UNDIRECTED
