"""Keeps a result. Its queries are paid for, so it is never dropped; and a partial one never replaces a whole graph."""

import logging
import secrets
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from recon.base.errors import ReconError
from recon.files.atomic import FileOccupied
from recon.files.formats import write_file
from recon.files.sidecars import holds_whole_graph
from recon.graph.graph import Graph
from recon.run.result import Result

log = logging.getLogger("recon")


class SavedLocation(NamedTuple):
    """Where a result was saved: as a run, or in a file."""

    run: str | None = None
    file: Path | None = None


def write_or_set_beside(graph: Graph, path: Path) -> Path:
    """Write a graph, and return its file: roads.csv, or for a partial graph perhaps roads.partial.csv."""
    wanted = path
    while not _write_unless_occupied(graph, path):
        stem, dot, suffixes = path.name[1:].partition(".")
        path = path.with_name(f"{path.name[0]}{stem}.partial{dot}{suffixes}")
    if path != wanted:
        log.warning("%s is left as it is, since the new graph is partial. That is in %s.", wanted, path)
    return path


def _write_unless_occupied(graph: Graph, path: Path) -> bool:
    """Write the graph, or return False if it is partial and a whole one is there, even one that came meanwhile."""
    try:
        write_file(graph, path, unless=lambda: graph.caveats.partial and holds_whole_graph(path))
    except FileOccupied:
        return False
    return True


def save_in_file(result: Result, path: Path) -> SavedLocation:
    return _or_rescued(result, lambda: SavedLocation(file=write_or_set_beside(result.recovered, path)))


def save_as_run(result: Result, store: Callable[[], str], *, only_whole: bool) -> SavedLocation:
    if only_whole and not result.complete:
        log.warning("A partial run is not stored beside the expected one, as it would take its place as the newest.")
        return SavedLocation(file=_rescue(result))
    return _or_rescued(result, lambda: SavedLocation(run=store()))


def _or_rescued(result: Result, keep: Callable[[], SavedLocation]) -> SavedLocation:
    try:
        return keep()
    except ReconError as error:
        try:
            outcome = f"The recovered graph is saved as {_rescue(result)}."
        except (ReconError, OSError):
            outcome = f"Nor could the graph be saved in the working folder or in {tempfile.gettempdir()}."
        raise type(error)(f"{error} {outcome}") from None


def _rescue(result: Result) -> Path:
    """The working folder comes first, since a temporary one may go with the container that recon runs in."""

    def saved_in(folder: Path) -> Path:
        path = folder / f"recovered-{secrets.token_hex(4)}.json"
        write_file(result.recovered, path)
        return path

    try:
        return saved_in(Path.cwd())
    except (ReconError, OSError):
        return saved_in(Path(tempfile.mkdtemp(prefix="recon-")))
