"""Pairs the vertices of two graphs by their ids."""

from collections.abc import Hashable, Iterator

import numpy as np

from recon.diff.pairing.state import UNPAIRED
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints


def pair_by_ids(first: Graph, second: Graph) -> Ints:
    """For each vertex of the second graph, the vertex of the first with its id, or `UNPAIRED`.

    A file has a database's node as `key` or as `Label:key`, according to the labels that the database had then.
    """
    numbers = {key: vertex for vertex, key in enumerate(first.keys)}
    partners = np.array([numbers.pop(key, UNPAIRED) for key in second.keys], np.int64)
    if first.labels is None and second.labels is None:
        return partners
    left_over = {id: vertex for vertex in numbers.values() for id in _spellings(first, vertex, second)}
    paired = set()
    for vertex in np.flatnonzero(partners == UNPAIRED).tolist():
        for partner in (left_over[id] for id in _spellings(second, vertex, first) if id in left_over):
            # The ids 1 and '1' are spelled alike, and no label tells them apart.
            if partner not in paired and str(first.keys[partner]) != str(second.keys[vertex]):
                partners[vertex] = partner
                paired.add(partner)
                break
    return partners


def _spellings(graph: Graph, vertex: int, other: Graph) -> Iterator[Hashable]:
    """The vertex's key after each of its labels, and alone if either graph knows no labels."""
    name = str(graph.keys[vertex])
    labels = graph.labels[vertex] if graph.labels else []
    key = next((name.removeprefix(f"{label}:") for label in labels if name.startswith(f"{label}:")), name)
    yield from (f"{label}:{key}" for label in labels)
    if graph.labels is None or other.labels is None:
        yield key
