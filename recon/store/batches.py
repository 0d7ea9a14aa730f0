"""Cuts a graph into the batches in which it is written, each small enough for one transaction."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from recon.graph.arcs import Arcs
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import groups
from recon.graph.properties import NO_PROPERTIES, PropertyMap, escaped, long_bytes
from recon.graph.selection import LOADED_TYPE
from recon.graph.values import as_parameter

BATCH = 4000
"""The most nodes, and the most relationships, in one transaction."""
BATCH_BYTES = 16 * 10**6
"""About the most memory that a batch's texts and lists may take. Aura allows a transaction a few hundred megabytes."""
OF_VERTICES = frozenset(["run", "key", "labels", "identity"])
OF_EDGES = frozenset(["weight", "type"])
"""recon's own properties in a stored run. One of the user's with such a name gets an underscore."""


def pieces(graph: Graph, *, as_loaded: bool) -> Iterator[tuple[str, dict[str, list[Any]]]]:
    """The parameters of store/add.cypher for each batch, after the type of its edges if it is written `as_loaded`.

    Each edge goes with the later of its ends, so that only the earlier one may need looking up in the index.
    """
    keys = np.array(graph.keys, object)
    arcs = graph.arcs if graph.arcs is not None else Arcs(graph.edges.simple())
    later = np.maximum(arcs.edges.us, arcs.edges.vs)
    arcs, later = arcs[np.argsort(later, kind="stable")], np.sort(later)
    of_nodes = graph.properties.nodes if graph.properties and not as_loaded else [NO_PROPERTIES] * len(graph)
    for new in batches(of_nodes):
        fresh = np.arange(new.start, new.stop)
        vertices = [{"key": key} for key in graph.keys[new]] if as_loaded else _stored_vertices(graph, of_nodes, new)
        due = arcs[slice(*np.searchsorted(later, [new.start, new.stop]))]
        for type_, part in list(arcs_in_batches(due, by_type=as_loaded)) or [("", due)]:
            us, vs = part.edges.us, part.edges.vs
            earlier = np.setdiff1d(np.r_[us, vs], fresh)
            sources, targets = np.searchsorted(np.r_[earlier, fresh], [us, vs]).tolist()
            edges = _loaded_edges(part, type_, graph.directed) if as_loaded else _stored_edges(part)
            ends = {"earlier": keys[earlier].tolist(), "sources": sources, "targets": targets}
            yield type_, {"vertices": vertices, "edges": edges, **ends}
            fresh, vertices = fresh[:0], []


def batches(maps: Sequence[PropertyMap]) -> Iterator[slice]:
    """Cut nodes or relationships into batches, given their properties."""
    start = size = 0
    for position, properties in enumerate(maps):
        if position - start == BATCH or size > BATCH_BYTES:
            yield slice(start, position)
            start, size = position, 0
        if properties:
            size += sum(map(long_bytes, properties.values()))
    if maps:
        yield slice(start, len(maps))


def arcs_in_batches(arcs: Arcs, *, by_type: bool) -> Iterator[tuple[str, Arcs]]:
    """Cypher takes no type as a parameter, so each type may need batches of its own."""
    labels = np.array(arcs.labels() if by_type else [""] * len(arcs), object)
    for group in groups(labels) if by_type else [np.arange(len(arcs))]:
        of_type = arcs[group]
        yield from ((labels[group[0]], of_type[some]) for some in batches(of_type.property_maps()))


def as_parameters(properties: PropertyMap) -> PropertyMap:
    """The properties in the form in which the driver writes them unchanged."""
    return {name: as_parameter(value) for name, value in properties.items()}


def _stored_vertices(graph: Graph, of_nodes: Sequence[PropertyMap], some: slice) -> list[PropertyMap]:
    keys = graph.keys[some]
    labels = graph.labels[some] if graph.labels else [None] * len(keys)
    return [
        {"key": key, "labels": own, **escaped(as_parameters(properties), OF_VERTICES)}
        for key, own, properties in zip(keys, labels, of_nodes[some], strict=True)
    ]


def _stored_edges(arcs: Arcs) -> list[PropertyMap]:
    edges: list[PropertyMap] = [{"weight": weight} for weight in arcs.edges.weights.tolist()]
    for edge, type_, properties in zip(edges, arcs.labels(), arcs.property_maps(), strict=True):
        if type_:
            edge["type"] = type_
        if properties:
            edge.update(escaped(as_parameters(properties), OF_EDGES))
    return edges


def _loaded_edges(arcs: Arcs, type_: str, directed: bool) -> list[PropertyMap]:
    """The properties that `load` writes on each edge.

    Without `typed`, an edge whose type really is EDGE would be read back as having none.
    """
    flags = {name: True for name, holds in (("typed", type_ == LOADED_TYPE), ("directed", directed)) if holds}
    return [{"weight": weight, **flags} for weight in arcs.edges.weights.tolist()]
