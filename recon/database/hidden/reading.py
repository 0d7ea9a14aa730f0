"""Reads a whole graph outright, for `diff` and `export`."""

import numpy as np

from recon.base.errors import GraphChanged
from recon.database.connection import PAGE, Database
from recon.database.hidden.subgraph import Subgraph
from recon.model.graph import Graph
from recon.model.selection import Wanted
from recon.numeric.arrays import slices
from recon.numeric.edges import Edges


def read_graph(database: Database, wanted: Wanted) -> Graph:
    subgraph, parts = Subgraph(database, wanted), []
    for some in slices(len(subgraph.keys), PAGE // 4):
        positions, targets, weights = subgraph.one("oracle/edges", ids=subgraph.ids[some].tolist())
        parts.append(Edges(some.start + np.array(positions, np.int64), subgraph.numbers(targets), np.array(weights)))
    if subgraph.find_again():
        raise GraphChanged
    edges = Edges.union(parts)
    subgraph.tell_cleaning(len(edges))
    return Graph(subgraph.keys, edges, selection=subgraph.selection)
