"""Node-link JSON that recon wrote of a database. Each node and edge has its `properties`, with Neo4j's types."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from recon.graph.attributes import RECORD
from recon.graph.data import DatabaseRecord
from recon.graph.properties import NO_PROPERTIES, PropertyMap
from recon.graph.values import from_json

_WAY_OUT = "Export the database again."


class DatabaseExport(NamedTuple):
    """The record and the properties in a JSON file that recon wrote of a database."""

    record: DatabaseRecord
    of_nodes: dict[Hashable, PropertyMap]
    of_edges: list[PropertyMap]


def record_in(document: dict[str, Any], file: str) -> DatabaseRecord | None:
    """The record of the database, if the document is such an export."""
    of_graph = document.get("graph")
    if not (isinstance(of_graph, dict) and isinstance(of_graph.get(RECORD), dict)):
        return None
    return DatabaseRecord.parse(of_graph[RECORD], f"The record of the database in {file}", _WAY_OUT)


def take_properties(entry: object, wanted: str | None) -> PropertyMap:
    """Remove the properties from a node or an edge, and return them. The `wanted` one also stays, as an attribute.

    Raises `ValueError` if they are not as recon writes them.
    """
    if not isinstance(entry, dict) or "properties" not in entry:
        return NO_PROPERTIES
    written = entry.pop("properties")
    if not isinstance(written, dict):
        raise ValueError(written)
    if wanted in written:
        entry.setdefault(wanted, written[wanted])
    return {name: from_json(value) for name, value in written.items() if value is not None}
