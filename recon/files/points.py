"""Points: an id, a longitude and a latitude for each. Their files are opened by the same readers as graphs."""

import itertools
import logging
import math
import re
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from recon.base.wording import counted
from recon.files.builder import GraphBuilder
from recon.files.formats import fill
from recon.files.graphs import geojson, json_documents
from recon.files.names import coordinate_columns, words
from recon.files.tables.layout import SAMPLE, TableRow
from recon.files.tables.table import TableAnnotations, TableContent, as_rows, as_typed, last_comment_above
from recon.files.text import Text
from recon.graph.numeric.arrays import Floats
from recon.graph.read_options import ReadOptions

_IDS = "id", "name", "key", "node", "vertex", "osmid"
"""The usual names for a point's id, in order of preference."""
_WAY_OUT = "Begin it with the line id,lon,lat, or pass --columns ID,LON,LAT."
log = logging.getLogger("recon")


class Points(NamedTuple):
    """Vertices with their places on the Earth."""

    ids: list[Hashable]
    coordinates: Floats
    """A row of longitude and latitude for each point."""


def read_points(path: Path, options: ReadOptions | None = None) -> Points:
    builder = GraphBuilder(path, options or ReadOptions(), points=True)
    fill(builder, TableContent("points", _has_header, _read_rows), _read_json)
    if not builder.ends:  # It was a graph, such as OSMnx saves, whose vertices may have coordinates.
        _read_records(builder.vertices.records(), builder)
    if not builder.coordinates:
        raise builder.error(None, "it holds no points. Check that it is the right file.")
    sentence = f"Read {counted(len(builder.coordinates), 'point')} from {path} as {builder.format}:"
    log.info("%s", " ".join([sentence, *builder.notes]))
    return Points(list(builder.coordinates), np.array(list(builder.coordinates.values())))


def _has_header(rows: Iterable[list[str]]) -> bool:
    return any(map(_is_header, itertools.islice(rows, SAMPLE)))


def _is_header(cells: list[str]) -> bool:
    return len(cells) > 1 and bool(coordinate_columns(cells))


def _read_json(text: Text, builder: GraphBuilder) -> None:
    document = json_documents.parsed(text.whole(), builder)
    builder.position_unit = "entry"
    if isinstance(document, dict) and isinstance(features := document.get("features"), list):
        if not geojson.in_degrees(document):
            raise builder.error(
                None, f"its coordinates are projected ({document['crs']!r:.120}). Save it in degrees, as EPSG:4326."
            )
        builder.format = "GeoJSON"
        _read_records([record for feature in features if (record := geojson.point(feature))], builder)
    else:
        builder.format = "JSON"
        records = document.get("nodes") if isinstance(document, dict) else document
        _read_records(
            [each for each in records if isinstance(each, dict)] if isinstance(records, list) else [], builder
        )


def _read_records(records: list[dict[str, Any]], builder: GraphBuilder) -> None:
    if records:
        builder.position_unit = "point"
        _read_rows(as_rows(records), builder, TableAnnotations())


def _read_rows(rows: Iterable[TableRow], builder: GraphBuilder, annotations: TableAnnotations) -> None:
    filled = [row for row in rows if row[1]]
    wanted = builder.options.column_names
    builder.options_used |= {"key", "columns"}
    above = last_comment_above(filled[0][0], annotations) if filled else None
    candidates = [*filled[:SAMPLE], *filter(None, [above])]
    fits = (lambda cells: set(wanted) <= set(cells)) if wanted else _is_header
    line, header = next((row for row in candidates if fits(row[1])), (None, []))
    if line is None or len(wanted) == 2:
        raise builder.error(None, f"it has no column {' or '.join(wanted) or 'lon or lat'}. {_WAY_OUT}")
    columns = [header.index(name) for name in wanted] or _choose(header, line, builder)
    builder.ends = header[columns[1]], header[columns[2]]
    builder.notes.append("id {!r}, longitude {!r}, latitude {!r}.".format(*(header[at] for at in columns)))
    for place, cells in filled:
        if place > line and cells != header:
            if len(cells) > len(header):
                raise builder.error(place, "there are more cells than in the header. Check the decimal marks.")
            _add(place, *(cells[at] if at < len(cells) else "" for at in columns), builder=builder)


def _choose(header: list[str], line: int, builder: GraphBuilder) -> list[int]:
    if len(pairs := coordinate_columns(header)) > 1:
        raise builder.error(line, "more than one pair of columns holds coordinates. Pass --columns ID,LON,LAT.")
    names = [words(name) for name in header]
    if (key := builder.options.key) is not None:
        ids = [at for at, name in enumerate(header) if name == key]
    else:  # GTFS has a stop_id beside a stop_name, and pandas leaves its index without a name.
        ids = [names.index([name]) for name in _IDS if [name] in names]
        ids += [at for last in ("id", "name", "code") for at, name in enumerate(names) if name[-1:] == [last]]
        ids += others if len(others := [at for at in range(len(header)) if at not in pairs[0]]) == 1 else []
    if not ids:
        raise builder.error(line, f"it has no column {key or 'id'}. Pass --key with the one that names the points.")
    return [ids[0], *pairs[0]]


def _add(place: int, key: str, *numbers: str, builder: GraphBuilder) -> None:
    if not key or (key := as_typed(key)) in builder.coordinates:
        fault = f"{key!r} is there twice" if key else "the id is missing"
        raise builder.error(place, f"{fault}. Give each point an id of its own.")
    lon, lat = map(_degrees, numbers)
    if key.lower() in ("total", "sum") and math.isclose(
        lon, sum(each[0] for each in builder.coordinates.values()), abs_tol=0.01
    ):
        raise builder.error(place, "this row adds up the others, and is no point. Delete it.")
    if not (-180 <= lon <= 360 and abs(lat) <= 90):
        way_out = "They look swapped." if abs(lon) <= 90 and abs(lat) <= 180 else "Give degrees, and no projected ones."
        if math.isnan(lon + lat):
            way_out = "Each must be a number of degrees. Correct the row, or delete it."
        raise builder.error(place, f"{', '.join(map(repr, numbers))} is no longitude and latitude. {way_out}")
    builder.coordinates[key] = [lon - 360 if lon > 180 else lon, lat]


def _degrees(text: str) -> float:
    """A longitude or a latitude. No number of degrees has thousands, so a comma marks decimals.

    >>> _degrees("7,421"), _degrees("−7.5°"), _degrees("7.5° W"), _degrees("seven")
    (7.421, -7.5, -7.5, nan)
    """
    found = re.fullmatch(
        r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*°?\s*([nsew]?)", text.lower().replace(",", ".").replace("−", "-")
    )
    return math.nan if not found else -abs(float(found[1])) if found[2] in ("s", "w") else float(found[1])
