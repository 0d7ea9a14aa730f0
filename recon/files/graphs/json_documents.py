"""Tells the kinds of JSON apart."""

import json
from collections.abc import Iterator
from typing import Any

from recon.files.builder import GraphBuilder
from recon.files.graphs import apoc, geojson, node_link
from recon.files.tables.table import TableAnnotations, as_rows, read_rows
from recon.files.text import Text
from recon.files.unsupported import refuse_document


def read(text: Text, builder: GraphBuilder) -> None:
    first_line = text.head().lstrip().partition("\n")[0]
    if first_line.rstrip().endswith("}") and text.head().lstrip()[len(first_line) :].lstrip().startswith("{"):
        _read_list(((place, parsed(line, builder, place)) for place, line in text.lines() if line.strip()), builder)
        return
    document = parsed(text.whole(), builder)
    builder.position_unit = "entry"
    refuse_document(builder.path, document)
    if isinstance(document, list) or apoc.is_record(document):
        _read_list(enumerate(document if isinstance(document, list) else [document], 1), builder)
    elif not isinstance(document, dict):
        raise builder.error(None, node_link.EXPECTED)
    elif document.get("type") == "FeatureCollection":
        geojson.read(document, builder)
    elif "rels" in document:
        parts = (document.get(name) for name in ("nodes", "rels"))
        lists = (part.values() if isinstance(part, dict) else part if isinstance(part, list) else [] for part in parts)
        apoc.read_records(enumerate((record for part in lists for record in part), 1), builder)
    elif not document.keys() & {"nodes", "edges", "links", "elements", "graph"} and _is_of_a_query([(1, document)]):
        _read_list(iter([(1, document)]), builder)
    else:
        node_link.read(document, builder)


def _read_list(entries: Iterator[tuple[int, Any]], builder: GraphBuilder) -> None:
    records = list(entries)
    refuse_document(builder.path, [record for _, record in records[-1:]])
    if records and apoc.is_record(records[0][1]):
        apoc.read_records(records, builder)
    elif _is_of_a_query(records[:1]):
        apoc.read_records(apoc.records_within(records), builder)
    elif _are_rows([record for _, record in records]) and not builder.options.columns:
        builder.format, builder.options_used = "JSON records", builder.options_used | {"columns"}
        read_rows(as_rows([record for _, record in records]), builder, TableAnnotations())
    else:
        builder.is_edge_list = True
        node_link.read({"edges": [record for _, record in records] or None}, builder)


def _are_rows(records: list[Any]) -> bool:
    """Whether the JSON is plain values under names of the user's own, as Neo4j Browser saves the rows of a query."""
    is_flat = all(
        isinstance(each, dict) and not any(isinstance(v, dict | list) for v in each.values()) for each in records
    )
    return bool(records) and is_flat and records[0].keys().isdisjoint(["source", "from", "u"])


def _is_of_a_query(rows: list[tuple[int, Any]]) -> bool:
    return any("start" in record or "labels" in record for _, record in apoc.records_within(rows))


def parsed(source: str, builder: GraphBuilder, line: int | None = None) -> Any:
    try:
        return json.loads(source)
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", "a value is too long or nested too deep")
        place = getattr(error, "lineno", None)
        raise builder.error(line or place, f"the JSON is broken ({cause}). Export it again.") from None
