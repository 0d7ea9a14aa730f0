"""Places: a file, a URI, `hidden` or `recovered`, opened as a graph, an oracle or the home of a result."""

import logging
import os
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from recon import progress
from recon.database.connection import Database, connect
from recon.database.hidden.oracle import Engine, Neo4jOracle
from recon.database.hidden.reading import read_graph
from recon.database.hidden.schema import Wanted, graph_labels
from recon.database.local.pair import LocalPair
from recon.database.settings import HIDDEN, TARGET, Settings
from recon.database.store.runs import list_runs, read_run, store_run
from recon.errors import InputError, ReconError
from recon.files.formats import is_partial, read_file, write_file, writer
from recon.files.options import ReadOptions
from recon.graph import Graph
from recon.oracle.in_memory import GraphOracle
from recon.oracle.source import Source
from recon.result import Result

NAMES = ("hidden", "recovered")
log = logging.getLogger("recon")


def is_file(place: str) -> bool:
    return place not in NAMES and "://" not in place


def refuse_overwrites(inputs: list[str], outputs: list[str | Path | None]) -> None:
    """No output may be an input, or another output."""
    seen = [os.path.realpath(place) for place in inputs if is_file(place)]
    for output in outputs:
        if output is not None and is_file(str(output)):
            if os.path.realpath(output) in seen:
                raise InputError(f"{output} is named twice, and writing it would destroy what it holds. Name another.")
            seen.append(os.path.realpath(output))


class Places(ExitStack):
    """Holds the connections of one command."""

    def __init__(self, env_file: Path | None, wanted: Wanted, options: ReadOptions) -> None:
        super().__init__()
        self._wanted, self._options = wanted, options
        self._hidden, self._target = Settings.read(HIDDEN, env_file), Settings.read(TARGET, env_file)
        self._local = LocalPair()
        self._open: dict[str, Database] = {}

    def database(self, place: str, *, as_target: bool = False) -> Database:
        if is_file(place):
            raise InputError(f"{place} is not a database. Name hidden, recovered or a bolt:// address.")
        if place not in self._open:
            self._open[place] = self.enter_context(connect(self._settings(place, as_target)))
        return self._open[place]

    def graph(self, place: str, run: str | None = None, *, as_target: bool = False) -> tuple[Graph, bool]:
        """What a place holds, and whether that is complete. A URI means its newest run if it holds nothing else."""
        if is_file(place):
            return read_file(Path(place), self._options), not is_partial(Path(place))
        database = self.database(place, as_target=as_target)
        with progress.task(f"Reading {database.title}"):
            if (
                run
                or place == "recovered"
                or (place != "hidden" and not graph_labels(database) and list_runs(database))
            ):
                return read_run(database, run)
            return read_graph(database, self._wanted, self._options.invalid_weights), True

    def source(self, place: str, engine: Engine) -> Source:
        if is_file(place) or place == "recovered":
            return GraphOracle(self.graph(place)[0])
        wanted = self._wanted
        with progress.task("Checking the hidden graph"):
            return Neo4jOracle(
                self.database(place),
                label=wanted.label,
                type=wanted.type,
                key=wanted.key,
                weight=wanted.weight,
                engine=engine,
                invalid_weights=self._options.invalid_weights,
            )

    def home_for_result(self, place: str, source: str) -> Callable[[Result], str | None]:
        """Check now that a result can go there. The function returned stores one, and gives the run's id if any."""
        if is_file(place):
            writer(Path(place))
            return lambda result: _or_rescued(
                result, lambda: write_file(result.recovered, Path(place), complete=result.complete)
            )
        if (source, place) == NAMES and not (self._hidden.uri or self._target.uri or self._target.database):
            self._local.start()  # Side by side, which is quicker than each on need.
        hidden = None if is_file(source) or source == "recovered" else self.database(source).identity()
        if place == "hidden" or self.database(place, as_target=True).identity() == hidden:
            raise InputError(
                "The target is the hidden database, and recon never writes a run there. "
                f"Point {TARGET}URI or {TARGET}DATABASE at another, or pass --to FILE."
            )
        return lambda result: _or_rescued(result, lambda: store_run(self.database(place), result))

    def _settings(self, place: str, as_target: bool) -> Settings:
        hidden, target = self._hidden, self._target
        if place == "hidden":
            if not hidden.uri and hidden.password:
                log.warning("%sPASSWORD is set without %sURI, so the local server is used.", HIDDEN, HIDDEN)
            return hidden if hidden.uri else self._local.hidden.start()
        if place == "recovered":
            if not target.uri and not target.database:
                return self._local.recovered.start()
            if target.password and target.uri:
                return target
            if not target.uri or target.shares_server(hidden):  # Two databases of one server.
                return self._settings("hidden", False).model_copy(update={"database": target.database})
            return target
        address = Settings.model_construct().at(place)
        known = [hidden, target, self._local.hidden.settings(), self._local.recovered.settings()]
        matching = [each for each in known if each and each.password and each.shares_server(address)]
        if matching:
            return (target if as_target and target in matching else matching[0]).at(place)
        credentials = target if as_target and target.password else hidden
        return credentials.model_copy(update={"database": None if credentials.uri else credentials.database}).at(place)


def _or_rescued(result: Result, store: Callable[[], str | None]) -> str | None:
    """The queries are paid for, so a result that cannot be stored goes to a file."""
    try:
        return store()
    except ReconError as error:
        rescue = Path(tempfile.mkdtemp(prefix="recon-"), "recovered.json")
        write_file(result.recovered, rescue, complete=result.complete)
        raise type(error)(f"{error} The recovered graph is saved as {rescue}.") from None
