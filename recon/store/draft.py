"""Writes a graph in many small transactions, out of sight until it is published.

A draft, in format 2, is `(:ReconDraft {id, format, label, steps, touched, phase})`. It owns the nodes of that label
which bear its id, or its id and "-old". Each step renews its lease, and anyone may remove it once that has lapsed.
"""

import logging
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import neo4j

from recon.base import progress
from recon.base.errors import DatabaseError
from recon.graph.graph import Graph
from recon.server.connection import PATIENCE, Database
from recon.server.statements import statement
from recon.store.batches import BATCH, pieces
from recon.store.indexes import ensure_index

LEASE = PATIENCE + 30
"""The seconds of a draft's lease. A writer gives up on a server that is away for longer, so a restart cannot cost a
live writer its lease."""
LOADING = "ReconLoading"
RESTORING = "ReconRestoring"
log = logging.getLogger("recon")


class Draft:
    """A graph that is being written, and that no reader sees until it is published."""

    def __init__(self, database: Database, label: str, type: str) -> None:
        """Each edge gets the relationship `type`, with its own type as a property. In a load, only untyped edges do."""
        self.database = database
        self.label = label
        self.type = type
        self.id = secrets.token_hex(6)
        self._steps = 0

    @contextmanager
    def opened(self, origin: str | None = None) -> Iterator[None]:
        """A block in which the draft is written. Whatever it still owns at the end is removed. The `origin` tells its
        graph from any other."""
        try:
            self.database.write(statement("store/open_draft"), run=self.id, label=self.label, origin=origin)
            yield
            remove_draft(self.database, self.id)
        except BaseException as error:
            if isinstance(error, KeyboardInterrupt) and self._steps > 3:
                log.warning("Removing what was written. Ctrl-C again leaves that to a later write.")
            with suppress(DatabaseError):
                remove_draft(self.database, self.id)
            raise

    def prepare(self) -> None:
        """Make the index that `add` needs. That may take longer than a lease, so it comes before `opened`."""
        ensure_index(self.database, self.label, "run", "key")

    def add(self, graph: Graph) -> None:
        with progress.task("Writing the graph", len(graph) + graph.edge_count) as advance:
            for type_, piece in pieces(graph, as_loaded=self.label == LOADING):
                self.step(statement("store/add", label=self.label, type=type_ or self.type), **piece)
                advance(len(piece["vertices"]) + len(piece["edges"]))

    def step(self, text: str, **parameters: Any) -> Any:
        """Run a statement that returns a value unless the draft was tampered with. It counts once, however often
        tried."""
        values: list[Any] = []

        def once(transaction: neo4j.Transaction) -> None:
            committed = transaction.run(statement("store/lock_draft"), run=self.id).value()
            if committed == [self._steps] and (returned := transaction.run(text, parameters, run=self.id).value()):
                values[:] = returned
                transaction.run(statement("store/set_steps"), run=self.id, steps=self._steps + 1)
            elif committed != [self._steps + 1]:
                raise self.lost()

        self.database.transact(once)
        self._steps += 1
        return values[0]

    def rehearse(self, publish: str, **parameters: Any) -> None:
        """Try all that writing takes, in a transaction that is rolled back."""

        def work(transaction: neo4j.Transaction) -> None:
            def run(name: str, **more: Any) -> None:
                transaction.run(statement(name, label=self.label, type=self.type), more, run=self.id).consume()

            run("store/open_draft", label=self.label, origin=None)
            for _, piece in pieces(Graph.from_triples(["a", "b"], [("a", "b", 1.0)]), as_loaded=False):
                run("store/add", **piece)
            run(publish, **parameters)
            run("store/close_draft", lease=None)
            for name in "store/remove_edges", "store/remove_vertices", "store/remove_draft":
                run(name, limit=BATCH)
            transaction.rollback()

        self.prepare()
        self.database.transact(work)

    def lost(self) -> DatabaseError:
        return DatabaseError(f"Another process cleared an unfinished write in {self.database.title}. Try again.")


def owners_statement(label: str, name: str) -> str:
    """A statement that finds a draft's nodes. A restored node has the user's properties, so it has the id in
    another."""
    return statement(f"restore/{name}") if label == RESTORING else statement(f"store/{name}", label=label)


def remove_draft(database: Database, id: str, lease: float | None = None) -> None:
    """Delete a draft. With a `lease`, that happens only if the lease has still lapsed once the draft is locked."""
    for (label,) in database.write(statement("store/close_draft"), run=id, lease=lease):
        for run in (id, f"{id}-old") if label else ():
            # Edges go first, or a transaction would grow with the degrees.
            for name in "remove_edges", "remove_vertices":
                while database.write(owners_statement(label, name), run=run, limit=BATCH)[0][0] == BATCH:
                    pass
        database.write(statement("store/remove_draft"), run=id)
