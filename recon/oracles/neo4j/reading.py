"""Reads a whole graph outright, for `diff` and `export`."""

import time
from collections.abc import Iterator
from dataclasses import replace

import neo4j
import numpy as np

from recon.base.errors import ReconError
from recon.base.memory import collector_paused
from recon.graph.arcs import Arcs
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import slices
from recon.graph.numeric.edges import Edges
from recon.graph.properties import PropertyMap, map_array
from recon.graph.read_options import ReadOptions
from recon.oracles.neo4j.properties import property_maps
from recon.oracles.neo4j.subgraph import Subgraph, settled_commit
from recon.server.connection import PAGE, Database

TRIES = 4
"""The reads that may each overlap a write before a database counts as never still."""
_PAUSE = 0.2
"""The seconds between two reads, in which a burst of writes may end."""


@collector_paused()
def read_graph(database: Database, options: ReadOptions) -> Graph:
    """The selected graph.

    Neo4j has no snapshot reads, so a read that overlapped a write is repeated. The last such read is `moving`.
    """
    for _ in range(0 if options.live else TRIES - 1):
        commit = settled_commit(database)
        try:
            subgraph = Subgraph(database, options)
            if database.last_commit() == commit:  # Otherwise the relationships would be read in vain.
                graph = _read(subgraph, options)
                if database.last_commit() == commit:
                    subgraph.announce()
                    return graph
                del graph
        except ReconError:  # A write may have made it look as if something were wrong.
            if database.last_commit() == commit:
                raise
        time.sleep(_PAUSE)
    commit = settled_commit(database)
    subgraph = Subgraph(database, options)
    subgraph.announce()
    graph = _read(subgraph, options)
    return graph.with_caveats(moving=database.last_commit() != commit)


def lightest_edges(subgraph: Subgraph) -> Edges:
    """The lightest edge of each pair."""
    edges = Edges.join(edges for edges, _ in _rows(subgraph, "oracle/edges"))
    return edges[edges.vs >= 0].simple()


def _read(subgraph: Subgraph, options: ReadOptions) -> Graph:
    """One read of the graph. A graph that is only to be compared needs no coordinates."""
    directed = subgraph.is_directed if options.directed is None else options.directed
    subgraph.check_weights()
    graph = subgraph.blank_graph(directed=directed, by_pairs=not directed)
    graph = replace(graph, coordinates=None if options.for_comparison else subgraph.coordinates())
    if directed:
        return graph.with_arcs(_arcs(subgraph))
    graph = replace(graph, edges=lightest_edges(subgraph))
    return graph.noting_left_out(["properties"]) if subgraph.has_edge_properties else graph


def _arcs(subgraph: Subgraph) -> Arcs:
    subgraph.check_loop_weights()
    parts = []
    types: list[str | None] = []
    one_copy: dict[str | None, str | None] = {}
    properties: list[PropertyMap] = []
    for edges, row in _rows(subgraph, "oracle/arcs"):
        parts.append(edges)
        types += map(one_copy.setdefault, row["types"], row["types"])
        properties += property_maps(row["properties"])
    edges = replace(Edges.join(parts), directed=True)
    return Arcs(edges, np.array(types, object), map_array(properties))[edges.vs >= 0]


def _rows(subgraph: Subgraph, name: str) -> Iterator[tuple[Edges, neo4j.Record]]:
    """The relationships in each row of the statement. A target that came after the nodes were listed is -1."""
    for some in slices(len(subgraph.keys), PAGE):
        for row in subgraph.read(name, ids=subgraph.ids[some].tolist()):
            sources = some.start + np.array(row["sources"], np.int64)
            yield Edges(sources, subgraph.numbers_or_none(row["targets"]), np.array(row["weights"])), row
