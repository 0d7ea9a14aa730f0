"""Collects the attributes of a file's vertices and edges, with their types."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress

from recon.files.names import type_name
from recon.graph.properties import NO_PROPERTIES, PropertyMap

_IDS = "id", "key", "label"
"""The attributes in which formats repeat a vertex's id or name."""
_NUMBER_TYPES = {"int": int, "integer": int, "long": int, "float": float, "double": float}
_TRUTH_VALUES = {"true": True, "1": True, "false": False, "0": False}


class FileAttributes:
    """The attributes of a file's vertices and edges. Most commands need only weighted edges, so the values are kept
    only if they are wanted."""

    def __init__(self, *, are_wanted: bool) -> None:
        self.are_wanted = are_wanted
        self._of_vertices: dict[Hashable, PropertyMap] = defaultdict(dict)
        self._of_edges: dict[int, PropertyMap] = defaultdict(dict)
        self.vertex_defaults: PropertyMap = {}
        self.edge_defaults: PropertyMap = {}

    def add_to_vertex(self, id: Hashable, attributes: Mapping[str, object]) -> None:
        if self.are_wanted:
            self._of_vertices[id].update(attributes)

    def add_to_edge(self, edge: int, attributes: Mapping[str, object]) -> None:
        if self.are_wanted:
            self._of_edges[edge].update(attributes)

    def of_vertices(
        self, ids: Iterable[Hashable], names: Iterable[Hashable], used: Collection[str]
    ) -> list[PropertyMap]:
        """Each vertex's attributes, less those that are `used` for something else or only repeat its id or name."""
        return [
            {
                name: value
                for name, value in (self.vertex_defaults | self._of_vertices.get(id, NO_PROPERTIES)).items()
                if value is not None and name not in used and not (name in _IDS and str(value) in (str(id), str(own)))
            }
            for id, own in zip(ids, names, strict=True)
        ]

    def of_edges(self, types: Sequence[str | None], used: Collection[str]) -> list[PropertyMap]:
        """Each edge's attributes, less those that are `used` for something else or only repeat its type."""
        return [
            {
                name: value
                for name, value in (self.edge_defaults | self._of_edges.get(edge, NO_PROPERTIES)).items()
                if value is not None and name not in used and not (str(value) == (type_ or "") and type_name(name))
            }
            for edge, type_ in enumerate(types)
        ]


def typed(text: str, declared_type: str | None) -> object:
    """The value of an attribute of GraphML or GEXF. Text that is not of its declared type stays text.

    >>> typed("2", "long"), typed("2", "double"), typed("True", "boolean"), typed("2", "string"), typed("?", "int")
    (2, 2.0, True, '2', '?')
    """
    if declared_type == "boolean":
        return _TRUTH_VALUES.get(text.strip().lower(), text)
    with suppress(ValueError, KeyError):
        return _NUMBER_TYPES[declared_type or ""](text)
    return text
