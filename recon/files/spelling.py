"""Keys as text, for the formats that know no other kind."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

from recon.base.errors import InputError
from recon.graph.graph import Graph
from recon.graph.labels import spell_labels


def spelled(graph: Graph, format: str, forbidden: str, reads_as: Callable[[str], str] = str) -> list[str]:
    """Each key as text. Keys that would not read back are refused: those that match `forbidden`, and two that are
    alike."""
    names = [str(key) for key in graph.keys]
    if len(set(map(reads_as, names))) < len(names):
        twice = Counter(map(reads_as, names)).most_common(1)[0][0]
        raise InputError(f"Two keys are both spelled {twice!r}, which {format} cannot tell apart. Write a .json file.")
    if (name := next(filter(re.compile(forbidden).search, names), None)) is not None:
        raise InputError(f"{format} cannot hold the key {name!r}. Write a .json file.")
    return names


def label_attributes(graph: Graph) -> list[dict[str, str]]:
    """For each vertex, the attribute that holds its labels, if it has any."""
    attribute = cache(lambda *labels: {"labels": spell_labels(labels)} if labels else {})
    return [attribute(*labels) for labels in graph.labels or [[]] * len(graph)]


def vertex_attributes(graph: Graph) -> list[dict[str, Any]]:
    """For each vertex, its labels and its coordinates, if it has them."""
    if graph.coordinates is None:
        return label_attributes(graph)
    pairs = zip(label_attributes(graph), graph.coordinates.tolist(), strict=True)
    return [labels | {"lon": lon, "lat": lat} for labels, (lon, lat) in pairs]


def spelled_types(graph: Graph, format: str, forbidden: str) -> list[str]:
    names = graph.listed.type_names
    if (name := next(filter(re.compile(forbidden).search, names), None)) is not None:
        raise InputError(f"{format} cannot hold the type {name!r}. Write a .json file.")
    return names
