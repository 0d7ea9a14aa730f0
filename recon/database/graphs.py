"""Whole graphs into and out of a database: `load`, and what `diff` and `export` read."""

import neo4j

from recon.database.connection import Database
from recon.database.draft import drafted, ensure_index
from recon.database.hidden.preflight import check_weights, checked_keys
from recon.database.hidden.schema import Wanted, infer
from recon.database.statements import statement
from recon.errors import GraphChanged, InputError
from recon.graph import Graph, InvalidWeights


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


def read_graph(database: Database, wanted: Wanted, invalid_weights: InvalidWeights = "error") -> Graph:
    schema = infer(database, wanted)
    keys = checked_keys(schema)
    check_weights(schema, invalid_weights)
    rows = schema.read("store/read_graph")
    if {row[0] for row in rows} != set(keys):
        raise GraphChanged
    return Graph.from_triples(keys, ((u, v, weight) for u, edges in rows for v, weight in edges))
