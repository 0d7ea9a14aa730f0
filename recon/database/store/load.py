"""Puts a graph into a database, to be the hidden one."""

from contextlib import suppress

import neo4j

from recon.database.connection import Database, Refusal
from recon.database.statements import statement
from recon.database.store.draft import drafted, ensure_index
from recon.errors import InputError
from recon.graph import Graph


def load(database: Database, graph: Graph, *, replace: bool = False) -> None:
    """Write `(:Vertex {key})-[:EDGE {weight}]->(:Vertex)`. Readers see the earlier graph whole, or this one whole."""

    def refuse_to_overwrite(vertices: int) -> None:
        if vertices and not replace:
            raise InputError(
                f"{database.title} already holds a graph of {vertices:,} vertices. Pass --replace to replace it."
            )

    refuse_to_overwrite(database.one(statement("store/count_vertices"))["vertices"])
    ensure_index(database, statement("store/index_vertices"))
    with drafted(database, graph, "ReconLoading", "EDGE") as draft:

        def publish(transaction: neo4j.Transaction) -> None:
            transaction.run(statement("store/lock_loads"))
            refuse_to_overwrite(transaction.run(statement("store/count_vertices")).value()[0])
            transaction.run(statement("store/publish_load"), run=draft.id)

        draft.step(publish)
    with suppress(Refusal):  # It takes an administrator, and only spares time.
        database.read(statement("store/replan"))
