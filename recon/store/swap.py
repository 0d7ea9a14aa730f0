"""Brings a draft into sight by relabelling, a batch at a time, and recovers from any write that was cut off.

The draft's `phase` goes from "retiring" the earlier vertices, by "revealing" its own, to "done". So there is one rule
after a crash. Before its swap a draft is removed, and from then on whoever finds it helps it to its end.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import neo4j

from recon.base.errors import DatabaseError
from recon.graph.graph import Graph
from recon.server.connection import Database, StatementRefused
from recon.server.statements import statement
from recon.store.batches import BATCH
from recon.store.draft import LEASE, LOADING, RESTORING, Draft, owners_statement, remove_draft

SwapStarter = Callable[[neo4j.Transaction], tuple[str, str, str] | None]
"""A function that gives the id, the label and the first phase of a draft whose swap is to begin."""
_SWAPPED = [LOADING, RESTORING]
_SMALL = 2000
"""The number of vertices and edges up to which a stale query plan costs less than planning anew."""


def recover(database: Database) -> str | None:
    """Finish a swap that was cut off, and return the origin of its graph, if any. Every write begins with this."""
    under_way = database.read(statement("store/swap_under_way"), labels=_SWAPPED)
    if under_way:
        _swap(database)
    for draft in database.read(statement("store/drafts")):
        if draft["idle"] > LEASE:
            remove_draft(database, draft["id"], LEASE)
    return under_way[0]["origin"] if under_way else None


def swap_in(draft: Draft, require_room: Callable[[neo4j.Transaction], None]) -> None:
    """Replace the loaded graph by a finished draft.

    `require_room` raises if the graph may not go in after all. No other swap can begin while it looks.
    """

    def begin(transaction: neo4j.Transaction) -> tuple[str, str, str] | None:
        state = transaction.run(statement("store/own_phase"), run=draft.id).value()
        if state == ["done"]:
            return None
        if state != [None]:
            raise draft.lost()
        require_room(transaction)
        return draft.id, draft.label, "retiring" if draft.label == LOADING else "revealing"

    try:
        _swap(draft.database, begin)
    except KeyboardInterrupt:
        with suppress(DatabaseError):
            _swap(draft.database)
        raise


def replan(database: Database, graph: Graph) -> None:
    """Forget the plans that were made before this graph was written."""
    if len(graph) + graph.edge_count > _SMALL:
        with suppress(StatementRefused):  # It takes an administrator, and only spares time.
            database.read(statement("store/replan"))


def _swap(database: Database, begin: SwapStarter = lambda transaction: None) -> None:
    """Finish the swap under way, if any, and then that of the draft which `begin` names."""
    while database.transact(partial(_swap_a_batch, begin=begin)):
        pass


def _swap_a_batch(transaction: neo4j.Transaction, begin: SwapStarter) -> bool:
    """Swap one batch, which is all of a small graph. Returns whether there was anything to do."""
    transaction.run(statement("store/lock_drafts"), labels=_SWAPPED)
    under_way = list(transaction.run(statement("store/swap_under_way"), labels=_SWAPPED))
    due = under_way[0].values("id", "label", "phase") if under_way else begin(transaction)
    if due is None:
        return False
    run, label, phase = due

    def is_last_batch(text: str) -> bool:
        return bool(transaction.run(text, run=run, limit=BATCH).value()[0] < BATCH)

    if phase == "retiring" and is_last_batch(statement("store/retire")):
        phase = "revealing"
    if phase != "retiring" and is_last_batch(owners_statement(label, "reveal")):
        phase = "done"
    transaction.run(statement("store/set_phase"), run=run, phase=phase)
    return True
