"""Opens a place as the destination of a result, and checks before any query that the result can go there."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from recon.base.errors import InputError
from recon.files.formats import writer
from recon.graph.graph import Graph
from recon.oracles.base import Oracle
from recon.places.addresses import NAMES, is_database, is_file, without_run
from recon.places.opening import Places
from recon.places.saving import SavedLocation, save_as_run, save_in_file
from recon.run.result import Result

if TYPE_CHECKING:
    from recon.server.connection import Database

_NEVER_THE_HIDDEN = (
    "The target is the hidden database, and recon never writes a run there. "
    "Point RECON_TARGET_URI or RECON_TARGET_DATABASE at another, or pass --to FILE."
)


def prepare_destination(places: Places, source: str, destination: str | None) -> None:
    """Check the destination and start its server, as far as that can be done before the source is opened."""
    if not destination:
        return
    if is_file(destination):
        writer(Path(destination))  # This refuses a format that recon cannot write.
        return
    if destination == "hidden":
        raise InputError(_NEVER_THE_HIDDEN)
    if (source, destination) == NAMES:
        places.servers.start_both_if_local()
    places.database(destination, as_target=True)


def result_saver(
    places: Places, destination: str, oracle: Oracle, expected: str | None, name: str | None
) -> Callable[[Result], SavedLocation]:
    """A function that saves a result at the destination, in a database as a run of this `name`.

    `expected` is the place of the graph that `verify` checks, which a partial run must not displace.
    """
    if is_file(destination):
        return lambda result: save_in_file(result, Path(destination))
    from recon.server.identity import may_be_the_same
    from recon.store.runs import check_can_store, store_run

    target = places.database(destination, as_target=True)
    if oracle.is_held_in(target):
        raise InputError(_NEVER_THE_HIDDEN)
    check_can_store(target)
    holds_expected = False
    if expected and is_database(expected):
        holds_expected = may_be_the_same(places.database(without_run(expected)), target)
    return lambda result: save_as_run(result, lambda: store_run(target, result, name), only_whole=holds_expected)


def export_as_run(places: Places, source: str, destination: str, name: str | None) -> tuple[Graph, "Database", str]:
    """Read a graph outright and store it as a run. Returns the graph, the database and the run's id."""
    from recon.server.identity import may_be_the_same
    from recon.store.runs import check_can_store, store_export

    prepare_destination(places, source, destination)
    target = places.database(destination, as_target=True)
    if places.is_live(source) and may_be_the_same(places.database(source), target):
        raise InputError(_NEVER_THE_HIDDEN)
    check_can_store(target)
    places.allow_unusable_weights()
    graph = places.still_graph(source)
    return graph, target, store_export(target, graph, name)
