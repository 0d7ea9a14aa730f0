"""Writes a graph in many transactions, out of sight until one last transaction publishes it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import neo4j
import numpy as np

from recon import progress
from recon.arrays import slices
from recon.database.beacon import Beacon, live_owners
from recon.database.connection import Database, Refusal
from recon.database.statements import statement
from recon.errors import DatabaseError
from recon.graph import Graph

BATCH = 20_000


class Draft:
    """A `ReconDraft` node owns the vertices whose `run` is its id, and counts the steps committed."""

    def __init__(self, database: Database, id: str) -> None:
        self._database, self.id = database, id
        self._steps = 0

    def step(self, work: Callable[[neo4j.Transaction], object]) -> None:
        """One transaction, applied exactly once however often it is tried."""

        def once(transaction: neo4j.Transaction) -> None:
            committed = transaction.run(statement("store/lock_draft"), run=self.id).value()
            if committed == [self._steps]:
                work(transaction)
                transaction.run(statement("store/set_steps"), run=self.id, steps=self._steps + 1)
            elif committed != [self._steps + 1]:
                raise self._lost()

        self._database.transact(once)
        self._steps += 1

    def run(self, text: str, **parameters: Any) -> None:
        """One step of one statement, which returns a row unless the draft was tampered with."""

        def work(transaction: neo4j.Transaction) -> None:
            if not transaction.run(text, parameters, run=self.id).value():
                raise self._lost()

        self.step(work)

    def _lost(self) -> DatabaseError:
        return DatabaseError(f"Another process cleared an unfinished write in {self._database.title}. Try again.")


@contextmanager
def drafted(database: Database, graph: Graph, label: str, type: str) -> Iterator[Draft]:
    """The graph, written and not yet published. Whatever the draft still owns at the end is removed."""
    if drafts := database.one(statement("store/drafts"), author=database.user)["ids"]:
        for abandoned in set(drafts) - live_owners(database):
            _remove(database, abandoned)
    ensure_index(database, statement("store/index_draft", label=label))
    beacon = Beacon(database)
    beacon.light()
    draft = Draft(database, beacon.owner)
    try:
        database.write(statement("store/open_draft"), run=draft.id, label=label, author=database.user)
        with progress.task("Writing the graph", len(graph) + len(graph.edges)) as advance:
            for piece in _pieces(graph):
                draft.run(statement("store/add", label=label, type=type), **piece)
                advance(len(piece["new"]) + len(piece["weights"]))
        yield draft
    finally:
        with suppress(DatabaseError):  # The next write removes what this one could not.
            _remove(database, draft.id)
        beacon.put_out()


def _pieces(graph: Graph) -> Iterator[dict[str, list[Any]]]:
    """Each edge goes with the later of its ends, so that only the earlier one may need looking up in the index."""
    keys, edges = np.array(graph.keys, object), graph.edges.simple()
    edges = edges[np.argsort(edges.vs, kind="stable")]
    for new in slices(len(keys), BATCH):
        due = edges[slice(*np.searchsorted(edges.vs, [new.start, new.stop]))]
        fresh = np.arange(new.start, new.stop)
        for some in slices(max(1, len(due)), BATCH):
            part = due[some]
            earlier = np.setdiff1d(np.r_[part.us, part.vs], fresh)
            sources, targets = np.searchsorted(np.r_[earlier, fresh], [part.us, part.vs]).tolist()
            names = {"earlier": keys[earlier].tolist(), "new": keys[fresh].tolist()}
            yield names | {"sources": sources, "targets": targets, "weights": part.weights.tolist()}
            fresh = fresh[:0]


def ensure_index(database: Database, text: str) -> None:
    try:
        database.write(text)
    except Refusal as refusal:
        if "AlreadyExists" not in str(refusal):  # Two writers may both have found it missing.
            raise
    database.read(statement("store/await_indexes"))


def _remove(database: Database, id: str) -> None:
    for (label,) in database.write(statement("store/close_draft"), run=id):
        while label and database.write(statement("store/remove_vertices", label=label), run=id, limit=BATCH)[0][0]:
            pass
    database.write(statement("store/remove_draft"), run=id)
