"""Reads a whole graph outright, for `diff` and `export`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from recon.base.errors import GraphChanged, InputError
from recon.graph.arcs import Arcs
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints, slices
from recon.graph.numeric.edges import Edges
from recon.graph.read_options import ReadOptions
from recon.graph.selection import Selection
from recon.server.connection import PAGE, Database
from recon.sources.neo4j.census import Census
from recon.sources.neo4j.inference import infer
from recon.sources.neo4j.subgraph import Subgraph


def read_graph(database: Database, options: ReadOptions) -> Graph:
    """A graph that is only to be compared needs no coordinates."""
    subgraph = Subgraph(database, options)
    return replace(_read(subgraph, options.directed), coordinates=None if options.shared else subgraph.coordinates())


def read_alike(first: Database, second: Database, options: ReadOptions) -> tuple[Graph, Graph]:
    """Two databases by one selection, which does not depend on their order: that of either, if it fits the other too.

    Those with a schema each, such as a graph and what `load` made of its export, are each read by their own.
    """
    inferred = []
    for database, other in (first, second), (second, first):
        with suppress(InputError):
            selection = infer(database, options)
            if any(each.label in [None, *Census(other).labels] for each in selection.nodes):
                inferred.append(selection)
    as_inferred = replace(options, labels=(), types=(), keys=(), weights=())
    for selection in sorted(inferred, key=_merit):
        with suppress(InputError):
            one, another = (Subgraph(database, replace(as_inferred, stored=selection)) for database in (first, second))
            return _read(one, options.directed), _read(another, options.directed)
    return read_graph(first, options), read_graph(second, options)


def _merit(selection: Selection) -> tuple[int, int, str]:
    """The better comes first. An elementId names nothing in another database, and a weight of 1 hides a change."""
    without_key = sum(not nodes.key for nodes in selection.nodes)
    weighted = sum(bool(each.weight) for each in selection.relationships)
    return without_key, -weighted, repr(selection)


def _read(subgraph: Subgraph, directed: bool | None) -> Graph:
    if directed is None:
        directed = subgraph.is_directed
    graph = subgraph.blank_graph(directed=directed, by_pairs=not directed)
    graph = graph.with_arcs(_arcs(subgraph)) if directed else replace(graph, edges=lightest_edges(subgraph))
    if subgraph.find_again():
        raise GraphChanged
    return graph


def lightest_edges(subgraph: Subgraph) -> Edges:
    return Edges.union(Edges(us, vs, np.array(weights)) for us, vs, weights in _pages(subgraph, "oracle/edges"))


def _arcs(subgraph: Subgraph) -> Arcs:
    subgraph.check_loops()
    pages = (zip(us.tolist(), vs.tolist(), rest, strict=True) for us, vs, rest in _pages(subgraph, "oracle/arcs"))
    return Arcs.of((u, v, *rest) for page in pages for u, v, rest in page)


def _pages(subgraph: Subgraph, name: str) -> Iterator[tuple[Ints, Ints, list[Any]]]:
    """The sources and targets of the relationships, and what else the statement returns of each."""
    for some in slices(len(subgraph.keys), PAGE // 4):
        positions, targets, rest = subgraph.one(name, ids=subgraph.ids[some].tolist())
        yield some.start + np.array(positions, np.int64), subgraph.numbers(targets), rest
