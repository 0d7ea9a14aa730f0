"""Places: a file, a URI, `hidden` or `recovered`, opened as a graph, an oracle or the home of a result.

The driver is slow to import, and work on files never needs it. So `recon.database` is imported where it is used.
"""

import os
import re
from collections.abc import Callable, Hashable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from recon.access.keeping import Kept, keep_as_run, keep_in_file
from recon.base import progress
from recon.base.choices import Engine
from recon.base.errors import InputError
from recon.base.wording import listed
from recon.files.formats import read_file, writer
from recon.files.marks import is_partial, read_mark
from recon.files.options import ReadOptions
from recon.files.points import read_points
from recon.model.graph import Graph
from recon.model.selection import Wanted
from recon.numeric.arrays import Floats
from recon.oracle.in_memory import GraphOracle
from recon.oracle.plugin import load_oracle
from recon.oracle.source import Source
from recon.run.result import Result

if TYPE_CHECKING:
    from recon.access.servers import Servers
    from recon.database.connection import Database

NAMES = ("hidden", "recovered")


def is_file(place: str) -> bool:
    return place not in NAMES and "://" not in place


def is_service(place: str) -> bool:
    return place.lower().startswith(("osrm:", "osrm+"))


def is_database(place: str) -> bool:
    return not (is_file(place) or is_service(place))


def called(place: str) -> str:
    """What a sentence calls the graph there."""
    return f"the {place} graph" if place in NAMES else re.sub(r"://[^/]*@", "://", place)


@dataclass(frozen=True)
class Outside:
    """The options for a source that is neither a file nor a database."""

    oracle: str | None = None
    vertices: Path | None = None
    rate: float | None = None


def refuse_overwrites(inputs: list[str | Path | None], outputs: list[str | Path | None]) -> None:
    """No output may be an input, or another output."""
    seen = [os.path.realpath(place) for place in inputs if place is not None and is_file(str(place))]
    for output in outputs:
        if output is not None and is_file(str(output)):
            if os.path.realpath(output) in seen:
                raise InputError(f"{output} is named twice, and writing it would destroy what it holds. Name another.")
            seen.append(os.path.realpath(output))


class Places(ExitStack):
    """Opens the places of one command. Once a stored run is read, its selection stands for options not given."""

    def __init__(self, env_file: Path | None, wanted: Wanted, options: ReadOptions) -> None:
        super().__init__()
        self._env_file, self._wanted, self._options = env_file, wanted, options
        self._for_points = ReadOptions()

    @cached_property
    def _servers(self) -> "Servers":
        from recon.access.servers import Servers

        return self.enter_context(Servers(self._env_file))

    def check(self, read: Sequence[str], *, points: bool = False, written: str | None = None) -> None:
        """Before any server is started: the places that are to be read are of a known kind, and each option serves one
        of them. The empty place stands for a user's oracle, and a stored run has its selection already. If `points` are
        read and no other file, the options for a file serve those. `written` is the place of the result."""
        if any(place.lower().startswith(("http:", "https:")) for place in read):
            raise InputError(
                "An HTTP address is no place. Write Neo4j's as bolt://HOST:7687, and a routing server's as "
                "osrm://HOST:PORT/PROFILE. For another service, pass --oracle."
            )
        options, wanted, idle = self._options, self._wanted, []
        has_file, has_database = (
            any(is_file(place) for place in read if place),
            any(is_database(place) and place != "recovered" for place in read),
        )
        self._for_points = (
            replace(options, key=None if has_database else options.key) if not has_file else ReadOptions()
        )
        if not (has_file or points):
            idle += [(name, "a file") for name in (*options.given() - {"key"}, *["decimal"] * bool(options.decimal))]
        if not has_database:
            chosen = {"label": wanted.labels, "type": wanted.types, "all": wanted.everything}
            idle += [(name, "a database") for name, names in chosen.items() if names]
        if options.key and not (has_file or has_database or points):
            idle.append(("key", "a file or a database"))
        if not (has_file or has_database):
            idle += [("weight", "a file or a database")] * bool(options.weight)
            idle += [("unweighted", "a file or a database")] * (options.unweighted and "recovered" not in read)
            idle += [("invalid-weights", "a file or a database")] * wanted.skip_invalid
        if self._env_file and all(is_file(place) for place in (*read, written) if place):
            idle.append(("env-file", "a database or a routing server"))
        if wanted.skip_invalid and wanted.unweighted:
            idle.append(("invalid-weights", "a weight"))
        for name, purpose in idle if read else ():
            raise InputError(f"--{name} is for {purpose}, and none is read here. Leave it out.")

    def database(self, place: str, *, as_target: bool = False) -> "Database":
        if is_service(place):
            raise InputError("A routing server can only be queried. Use it with `recon run` or `recon verify`.")
        if is_file(place):
            raise InputError(f"{place} is not a database. Name hidden, recovered or a bolt:// address.")
        return self._servers.database(place, as_target)

    def holds_run(self, place: str, run: str | None = None, *, as_target: bool = False) -> bool:
        """A URI means its newest run if it holds nothing else."""
        if is_file(place) or run or place in NAMES:
            return not is_file(place) and bool(run or place == "recovered")
        from recon.database.hidden.census import Census
        from recon.database.store.runs import list_runs

        database = self.database(place, as_target=as_target)
        return not Census(database).labels and bool(list_runs(database))

    @property
    def directed(self) -> bool:
        return self._wanted.directed

    def follow(self, place: str, run: str | None = None, *, as_target: bool = False) -> None:
        """If the place is known to hold a directed graph, read every place as directed from now on."""
        if is_file(place):
            directed = bool((mark := read_mark(Path(place))) and mark.directed)
        elif directed := self.holds_run(place, run, as_target=as_target):
            from recon.database.store.runs import find_run

            directed = find_run(self.database(place, as_target=as_target), run).get("directed") is True
        if directed:
            self._wanted, self._options = replace(self._wanted, directed=True), replace(self._options, directed=True)

    def graph(self, place: str, run: str | None = None, *, as_target: bool = False) -> tuple[Graph, bool]:
        """What a place holds, and whether that is complete."""
        if is_file(place):
            return read_file(Path(place), self._options), not is_partial(Path(place))
        from recon.database.hidden.reading import read_graph
        from recon.database.store.runs import read_run

        database = self.database(place, as_target=as_target)
        with progress.task(f"Reading {database.title}"):
            if not self.holds_run(place, run):
                return read_graph(database, self._wanted), True
            graph, complete = read_run(database, run)
        self._wanted = replace(self._wanted, stored=graph.selection)
        graph = graph.oriented(self.directed)
        return graph.unweighted() if self._wanted.unweighted else graph, complete

    def pair(self, first: str, second: str, runs: tuple[str | None, str | None]) -> tuple[Graph, Graph]:
        """Two graphs to compare. Where either is a stored run or both are databases, one selection serves both."""
        self.follow(first, runs[0])
        self.follow(second, runs[1], as_target=True)
        if self.holds_run(
            second, runs[1], as_target=True
        ):  # It goes first, as it says which part of a database to read.
            after = self.graph(second, runs[1], as_target=True)[0]
            return self.graph(first, runs[0])[0], after
        if is_database(first) and is_database(second) and not self.holds_run(first, runs[0]):
            from recon.database.hidden.reading import read_alike

            with progress.task("Reading both databases"):
                return read_alike(self.database(first), self.database(second, as_target=True), self._wanted)
        return self.graph(first, runs[0])[0], self.graph(second, runs[1], as_target=True)[0]

    def source(self, place: str, engine: Engine, outside: Outside) -> Source:
        if engine != "auto" and (outside.oracle or place == "recovered" or not is_database(place)):
            raise InputError("--engine is for a graph that Neo4j answers about, and this is none. Leave it out.")
        if is_service(place):
            from recon.routing.keys import Keys
            from recon.routing.osrm import OsrmOracle

            if outside.vertices is None:
                raise InputError("A routing server needs the points to join. Pass --vertices, a table of id,lon,lat.")
            service = OsrmOracle(place, read_points(outside.vertices, self._for_points), rate=outside.rate)
            service.keys = Keys.read(self._env_file)
            return service
        if outside.rate is not None:
            raise InputError("--rate is for a routing server. Leave it out.")
        source = load_oracle(outside.oracle) if outside.oracle else self._graph_source(place, engine)
        if outside.vertices:
            source.coordinates = _coordinates_of(source.vertices, outside.vertices, self._for_points)
        return source

    def _graph_source(self, place: str, engine: Engine) -> Source:
        if is_file(place) or place == "recovered":
            return GraphOracle(self.graph(place)[0])
        from recon.database.hidden.oracle import Neo4jOracle

        with progress.task("Checking the hidden graph"):
            return Neo4jOracle.of(self.database(place), self._wanted, engine)

    def home_for_result(self, place: str, source: str | None, expected: str | None = None) -> Callable[[Result], Kept]:
        """Check now that a result can go there. The function returned stores one."""
        if is_file(place):
            writer(Path(place))
            return lambda result: keep_in_file(result, Path(place))
        from recon.database.identity import may_be_the_same
        from recon.database.store.runs import check_can_store, store_run

        if (source, place) == NAMES:
            self._servers.start_both_if_local()
        hidden = self.database(source) if source and is_database(source) and source != "recovered" else None
        if place == "hidden" or (hidden and may_be_the_same(hidden, self.database(place, as_target=True))):
            raise InputError(
                "The target is the hidden database, and recon never writes a run there. "
                "Point RECON_TARGET_URI or RECON_TARGET_DATABASE at another, or pass --to FILE."
            )
        check_can_store(self.database(place, as_target=True))
        target = self.database(place)
        holds_expected = expected and is_database(expected) and may_be_the_same(self.database(expected), target)
        return lambda result: keep_as_run(result, lambda: store_run(target, result), only_whole=bool(holds_expected))


def _coordinates_of(vertices: Sequence[Hashable], path: Path, options: ReadOptions) -> Floats:
    keys, coordinates = read_points(path, options)
    row = {key: number for number, key in enumerate(keys)}
    if lacking := [str(key) for key in vertices if str(key) not in row]:
        raise InputError(f"{path} has no point for {listed(lacking)}. Add one for each vertex.")
    return coordinates[[row[str(key)] for key in vertices]]
