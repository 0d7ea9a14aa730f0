"""Lets one restore at a time write into an empty database, and brings what it wrote into sight.

The draft's `phase` is "writing" once it has the turn. Each node then also has the label ReconRestoring, and whatever
has that is removed by the next restore. In the phase "unveiling" the label comes off, a batch at a time. That is never
undone: the next restore completes it.
"""

import time
from collections.abc import Callable
from contextlib import suppress

import neo4j

from recon.base.errors import DatabaseError, InputError
from recon.server.connection import Database
from recon.server.statements import statement
from recon.store.draft import BATCH, Draft

STALLED = 10
"""A restore that makes no step for so many seconds is taken for dead. If it lives, its next step fails, and no more."""


def write_into_empty(database: Database, origin: str, write: Callable[[Draft], None]) -> None:
    """`write` adds the graph by the steps of the draft. `origin` tells that graph from any other."""
    dead = _dead_restore(database)
    if dead and dead["phase"] == "unveiling":
        _unveil(database, dead["id"])
        if dead["origin"] == origin:
            return
    _require_empty(database)
    draft = Draft(database, "ReconRestoring", "EDGE")
    try:
        database.write(statement("store/open_draft"), run=draft.id, label=draft.label)
        database.transact(lambda transaction: _take_turn(transaction, draft, origin))
        _require_empty(database)  # Another may have finished since.
        _clear(draft)
        write(draft)
        _require_empty(database)
        draft.step(statement("restore/begin_unveiling"))
        _unveil(database, draft.id)
    except BaseException:
        with suppress(DatabaseError):  # Each of these does nothing in the other's phase.
            _clear(draft)
            _unveil(database, draft.id)
        raise


def _dead_restore(database: Database) -> neo4j.Record | None:
    """Watches the restore that is under way, if any, until it either goes on or has stalled."""
    first = now = database.read(statement("restore/under_way"))
    while now and now[0]["idle"] < STALLED:
        if now[0]["touched"] != first[0]["touched"]:
            raise _busy(database)
        time.sleep(0.1)
        now = database.read(statement("restore/under_way"))
    return now[0] if now else None


def _take_turn(transaction: neo4j.Transaction, draft: Draft, origin: str) -> None:
    """Each draft is committed before its writer comes here, so any two writers lock at least one draft in common."""
    transaction.run(statement("store/lock_drafts"), label=draft.label)
    for other in list(transaction.run(statement("restore/under_way"))):
        if other["id"] != draft.id and (other["idle"] < STALLED or other["phase"] == "unveiling"):
            raise _busy(draft.database)
    if not transaction.run(statement("restore/take_over"), run=draft.id, origin=origin, stalled=STALLED).value():
        raise _busy(draft.database)


def _busy(database: Database) -> InputError:
    return InputError(f"Another restore is writing into {database.origin}. Name another database, which is empty.")


def _require_empty(database: Database) -> None:
    if database.one(statement("restore/foreign"))["found"]:
        raise InputError(
            f"{database.origin} is not empty, and recon restores only into an empty database. Name another."
        )


def _clear(draft: Draft) -> None:
    for name in "restore/clear_edges", "restore/clear_nodes":
        _in_batches(draft.database, name, draft.id)


def _unveil(database: Database, id: str) -> None:
    """And remove the draft."""
    _in_batches(database, "restore/unveil", id)
    database.write(statement("store/remove_draft"), run=id)


def _in_batches(database: Database, name: str, id: str) -> None:
    while [row[0] for row in database.write(statement(name), run=id, limit=BATCH)] == [BATCH]:
        pass
