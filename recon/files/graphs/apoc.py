"""What APOC exports: nodes and relationships together, as CSV or as JSON. Vertices go by their ids."""

from collections.abc import Iterable, Iterator
from typing import Any

from recon.files.builder import GraphBuilder


def is_header(cells: list[str]) -> bool:
    return {"_id", "_start", "_end"} <= set(cells) and cells.index("_id") < cells.index("_start")


def read_rows(header: list[str], rows: Iterable[tuple[int, list[str]]], builder: GraphBuilder) -> None:
    """Read APOC's CSV, in which a row is a node or a relationship, and leaves the other's columns empty."""
    builder.format, builder.ends = "APOC's CSV", ("_start", "_end")
    builder.require_fixed_ends()
    key, start, end = map(header.index, ("_id", "_start", "_end"))
    builder.attributes.are_wanted = False  # A table holds every value as text.
    for place, cells in rows:
        if len(cells) > len(header):
            raise builder.error(
                place, f"there are {len(cells)} cells, and {len(header)} were expected. Export it again."
            )
        cells = cells + [""] * (len(header) - len(cells))
        if cells[start] and cells[end]:
            builder.add_edge(place, cells[start], cells[end])
            builder.set_edge_attributes({header[at]: cells[at] for at in range(start + 1, len(header)) if at != end})
            builder.set_edge_type(cells[header.index("_type")] if "_type" in header else None)
        elif cells[key] and not (cells[start] or cells[end]):
            builder.add_vertex(cells[key], dict(zip(header[:start], cells, strict=False)))
        else:
            raise builder.error(place, "this row is neither a node nor a relationship. Export it again.")


def is_record(value: object) -> bool:
    return isinstance(value, dict) and value.get("type") in ("node", "relationship")


def read_records(records: Iterable[tuple[int, Any]], builder: GraphBuilder) -> None:
    builder.format = "APOC's JSON"
    builder.require_fixed_ends()
    for place, record in records:
        if not is_record(record):
            raise builder.error(place, "this is neither a node nor a relationship. Export with apoc.export.json.all.")
        if record["type"] == "node":
            builder.add_vertex(_id(record, place, builder), _of_node(record))
        else:
            builder.add_edge(place, *(_id(record.get(end), place, builder) for end in ("start", "end")))
            builder.set_edge_attributes(_properties(record))
            for end in "start", "end":
                builder.add_vertex(_id(record[end], place, builder), _of_node(record[end]))
            builder.set_edge_type(record.get("label"))


def records_within(rows: Iterable[tuple[int, Any]]) -> Iterator[tuple[int, Any]]:
    """The export of a query has them in its columns, paths and lists, and has each as often as the rows do."""
    seen = set()
    for place, row in rows:
        waiting = [row]
        while waiting:
            if not is_record(value := waiting.pop()):
                waiting += reversed(
                    value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
                )
            elif (identity := (value["type"], str(value.get("id", id(value))))) not in seen:
                seen.add(identity)
                yield place, value


def _properties(record: dict[str, Any]) -> dict[str, Any]:
    return properties if isinstance(properties := record.get("properties"), dict) else {}


def _of_node(record: dict[str, Any]) -> dict[str, Any]:
    return _properties(record) | ({"labels": record["labels"]} if "labels" in record else {})


def _id(node: object, place: int, builder: GraphBuilder) -> str:
    if not (isinstance(node, dict) and isinstance(node.get("id"), str | int)):
        raise builder.error(place, "a node has no id. Export it again.")
    return str(node["id"]).encode("utf-8", "backslashreplace").decode()
