"""Reads a whole graph outright, for `diff` and `export`."""

from recon.database.connection import Database
from recon.database.hidden.preflight import check_weights, checked_keys
from recon.database.hidden.schema import Wanted, infer
from recon.errors import GraphChanged
from recon.graph import Graph, InvalidWeights


def read_graph(database: Database, wanted: Wanted, invalid_weights: InvalidWeights = "error") -> Graph:
    schema = infer(database, wanted)
    keys = checked_keys(schema)
    check_weights(schema, invalid_weights)
    rows = schema.read("store/read_graph")
    if {row[0] for row in rows} != set(keys):
        raise GraphChanged
    return Graph.from_triples(keys, ((u, v, weight) for u, edges in rows for v, weight in edges))
