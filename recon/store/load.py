"""Puts a graph into a database, to be the hidden one."""

import neo4j

from recon.base.errors import InputError
from recon.base.wording import counted
from recon.graph.graph import Graph
from recon.server.connection import Database
from recon.server.statements import statement
from recon.store.draft import LOADING, Draft
from recon.store.indexes import ensure_index
from recon.store.swap import recover, replan, swap_in


def load(database: Database, graph: Graph, *, replace: bool = False) -> None:
    """Write `(:Vertex {key})-[:EDGE {weight}]->(:Vertex)`. recon reads the earlier graph whole, or this one whole.

    An arc keeps its direction, has its own type in place of EDGE, and has the property `directed`.
    """

    def require_room(transaction: neo4j.Transaction) -> None:
        (vertices,) = transaction.run(statement("store/count_vertices")).value()
        if vertices and not replace:
            size = counted(vertices, "vertex")
            raise InputError(f"{database.title} already holds a graph of {size}. Pass --replace to replace it.")

    recover(database)
    database.transact(require_room)
    ensure_index(database, "Vertex", "key")
    draft = Draft(database, LOADING, "EDGE")
    draft.prepare()
    with draft.opened():
        draft.add(graph)
        swap_in(draft, require_room)
    replan(database, graph)
