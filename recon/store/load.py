"""Puts a graph into a database, to be the hidden one.

The written draft is swapped in by relabelling, a batch at a time: its `phase` goes from "retiring" the earlier
vertices, by "revealing" its own, to "done". A swap is never undone. Whoever finds one under way helps it to its end.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import neo4j

from recon.base.errors import DatabaseError, InputError
from recon.base.wording import counted
from recon.graph.graph import Graph
from recon.server.connection import Database, Refusal
from recon.server.statements import statement
from recon.store.draft import BATCH, Draft
from recon.store.indexes import ensure_index

_LABEL = "ReconLoading"
_SMALL = 2000
"""Up to this many vertices and edges, a stale plan costs less than the seconds that planning anew takes."""


def load(database: Database, graph: Graph, *, replace: bool = False) -> None:
    """Write `(:Vertex {key})-[:EDGE {weight}]->(:Vertex)`. recon reads the earlier graph whole, or this one whole.

    An arc keeps its direction, has its own type in place of EDGE, and has the property `directed`.
    """
    draft = Draft(database, _LABEL, "EDGE", own_types=True)

    def refuse_to_overwrite(vertices: int) -> None:
        if vertices and not replace:
            size = counted(vertices, "vertex")
            raise InputError(f"{database.title} already holds a graph of {size}. Pass --replace to replace it.")

    def begin(transaction: neo4j.Transaction) -> str | None:
        state = transaction.run(statement("store/own_phase"), run=draft.id).value()
        if state == ["done"]:
            return None
        if state != [None]:
            raise draft.lost()
        refuse_to_overwrite(transaction.run(statement("store/count_vertices")).value()[0])
        return draft.id

    def publish() -> None:
        try:
            _swap(database, begin)
        except KeyboardInterrupt:
            with suppress(DatabaseError):
                _swap(database)
            raise

    _swap(database)
    refuse_to_overwrite(database.one(statement("store/count_vertices"))["vertices"])
    ensure_index(database, "Vertex", "key")
    draft.write(graph, publish)
    replan(database, graph)


def replan(database: Database, graph: Graph) -> None:
    """Forget the plans that were made before this graph was written."""
    if len(graph) + graph.edge_count > _SMALL:
        with suppress(Refusal):  # It takes an administrator, and only spares time.
            database.read(statement("store/replan"))


def _swap(database: Database, begin: Callable[[neo4j.Transaction], str | None] = lambda transaction: None) -> None:
    """Finish the swap under way, if any, and then that of the draft which `begin` names."""
    while database.transact(partial(_swap_a_batch, begin=begin)):
        pass


def _swap_a_batch(transaction: neo4j.Transaction, begin: Callable[[neo4j.Transaction], str | None]) -> bool:
    """A small graph is swapped whole by the first call. Returns whether there was anything to do."""
    transaction.run(statement("store/lock_drafts"), label=_LABEL)
    under_way = list(transaction.run(statement("store/swap_under_way"), labels=[_LABEL]))
    run, phase = under_way[0][:2] if under_way else (begin(transaction), "retiring")
    if run is None:
        return False
    for now, name, following in ("retiring", "store/retire", "revealing"), ("revealing", "store/reveal", "done"):
        if phase == now and transaction.run(statement(name), run=run, limit=BATCH).value()[0] < BATCH:
            phase = following
    transaction.run(statement("store/set_phase"), run=run, phase=phase)
    return True
