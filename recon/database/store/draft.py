"""Writes a graph in many small transactions, out of sight until it is published.

A draft, in format 2, is `(:ReconDraft {id, format, label, steps, touched, phase})`. It owns the nodes of that label
whose `run` is its id, or its id and "-old". Each step renews its lease, and anyone may remove it once that has lapsed.
A draft of format 1 has an `author` and no lease: it lives while its writer holds a `Beacon`.
"""

import logging
import secrets
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import neo4j
import numpy as np

from recon.base import progress
from recon.base.errors import DatabaseError
from recon.database.beacon import live_owners
from recon.database.connection import PATIENCE, Database
from recon.database.statements import statement
from recon.database.store.indexes import ensure_index
from recon.model.graph import Graph
from recon.numeric.arrays import slices

BATCH = 4000
LEASE = PATIENCE + 30
"""Seconds. A writer gives up on a server that is away for longer, so a restart cannot cost a live one its lease."""
log = logging.getLogger("recon")


class Draft:
    def __init__(self, database: Database, label: str, type: str) -> None:
        self.database, self.label, self.type = database, label, type
        self.id = secrets.token_hex(6)
        self._steps = 0

    def write(self, graph: Graph, publish: Callable[[], object]) -> None:
        """Whatever the draft still owns at the end is removed."""
        _remove_abandoned(self.database)
        ensure_index(self.database, self.label, "run", "key")
        try:
            self.database.write(statement("store/open_draft"), run=self.id, label=self.label)
            with progress.task("Writing the graph", len(graph) + len(graph.edges)) as advance:
                for piece in _pieces(graph):
                    self.step(statement("store/add", label=self.label, type=self.type), **piece)
                    advance(len(piece["new"]) + len(piece["weights"]))
            publish()
            _remove(self.database, self.id)
        except BaseException as error:
            if isinstance(error, KeyboardInterrupt) and self._steps > 3:
                log.warning("Removing what was written. Ctrl-C again leaves that to a later write.")
            with suppress(DatabaseError):
                _remove(self.database, self.id)
            raise

    def step(self, text: str, **parameters: Any) -> None:
        """A statement that returns a row unless the draft was tampered with. It counts once, however often tried."""

        def once(transaction: neo4j.Transaction) -> None:
            committed = transaction.run(statement("store/lock_draft"), run=self.id).value()
            if committed == [self._steps] and transaction.run(text, parameters, run=self.id).value():
                transaction.run(statement("store/set_steps"), run=self.id, steps=self._steps + 1)
            elif committed != [self._steps + 1]:
                raise self.lost()

        self.database.transact(once)
        self._steps += 1

    def rehearse(self, publish: str, **parameters: Any) -> None:
        """Try all that writing takes, in a transaction that is rolled back."""

        def work(transaction: neo4j.Transaction) -> None:
            def run(name: str, **more: Any) -> None:
                transaction.run(statement(name, label=self.label, type=self.type), more, run=self.id).consume()

            run("store/open_draft", label=self.label)
            run("store/add", earlier=[], new=["a", "b"], sources=[0], targets=[1], weights=[1.0])
            run(publish, **parameters)
            run("store/close_draft", lease=None)
            for name in "store/remove_edges", "store/remove_vertices", "store/remove_draft":
                run(name, limit=BATCH)
            transaction.rollback()

        ensure_index(self.database, self.label, "run", "key")
        self.database.transact(work)

    def lost(self) -> DatabaseError:
        return DatabaseError(f"Another process cleared an unfinished write in {self.database.title}. Try again.")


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


def _remove_abandoned(database: Database) -> None:
    leased, lit = database.one(statement("store/drafts"), author=database.user, lease=LEASE)
    for id in leased:
        _remove(database, id, LEASE)
    for id in set(lit) - live_owners(database) if lit else ():
        _remove(database, id)


def _remove(database: Database, id: str, lease: float | None = None) -> None:
    """With a `lease`, only if that has still lapsed once the draft is locked."""
    for (label,) in database.write(statement("store/close_draft"), run=id, lease=lease):
        for run in (id, f"{id}-old") if label else ():
            # Edges go first, or a transaction would grow with the degrees.
            for name in "store/remove_edges", "store/remove_vertices":
                while database.write(statement(name, label=label), run=run, limit=BATCH)[0][0] == BATCH:
                    pass
        database.write(statement("store/remove_draft"), run=id)
