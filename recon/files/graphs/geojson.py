"""GeoJSON: a Point for each vertex, and a straight LineString for each edge."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any

from recon.base.errors import InputError
from recon.files.builder import GraphBuilder
from recon.files.names import coordinate_columns, says_two_way
from recon.files.spelling import label_attributes
from recon.graph.graph import Graph

NO_COORDINATES = "GeoJSON needs coordinates, and the vertices have none. Pass --vertices with a table of id,lon,lat."


def read(document: dict[str, Any], builder: GraphBuilder) -> None:
    """Read GeoJSON that names the ends of its lines, as recon's own does. Geometry alone does not say what meets."""
    builder.position_unit, builder.format = "feature", "GeoJSON"
    features = document.get("features")
    builder.two_way_by_default = says_two_way("directed", document.get("directed"))
    builder.format_states_direction = "directed" in document
    chosen = builder.end_names("source", "target")
    for place, feature in enumerate(features if isinstance(features, list) else [], 1):
        geometry, properties = (_object(_object(feature).get(part)) for part in ("geometry", "properties"))
        names = chosen if chosen[0] in properties else builder.fallback_end_names(properties)
        key = properties.get("id", properties.get("osmid", _object(feature).get("id")))
        if geometry.get("type") == "Point" and isinstance(key, str | int | float):
            builder.add_vertex(key, properties)
            builder.coordinates[key] = geometry.get("coordinates")
        elif all(isinstance(properties.get(end), str | int | float) for end in names):
            builder.add_edge(place, *map(properties.pop, names))
            builder.set_edge_attributes(properties)
        else:
            raise builder.error(
                place,
                "this GeoJSON is a map and not a graph. A point needs an id, and a line a source and a target. "
                "If other properties hold the ends, pass --columns SOURCE,TARGET,WEIGHT.",
            )
    if not in_degrees(document):
        builder.coordinates.clear()


def point(feature: object) -> dict[str, Any] | None:
    """A Point as a record. Its place is that of its geometry, whatever its properties say."""
    geometry, properties = (_object(_object(feature).get(part)) for part in ("geometry", "properties"))
    if geometry.get("type") != "Point" or not isinstance(position := geometry.get("coordinates"), list):
        return None
    names = list(properties)
    coordinates = {names[at] for pair in coordinate_columns(names) for at in pair}
    own = {"id": id} if (id := _object(feature).get("id")) is not None and "osmid" not in properties else {}
    rest = {name: value for name, value in properties.items() if name not in coordinates}
    return own | rest | dict(zip(("lon", "lat"), position, strict=False))


def in_degrees(document: dict[str, Any]) -> bool:
    """Whether the coordinates are degrees. Files from before RFC 7946 may name another system."""
    return not document.get("crs") or bool(re.search(r"CRS:?8[34]|4326|4258|4269|4979", str(document["crs"])))


def write(graph: Graph) -> Iterator[str]:
    if graph.coordinates is None:
        raise InputError(NO_COORDINATES)
    coordinates, keys = graph.coordinates.tolist(), graph.keys
    lines = (
        _feature(
            _line(coordinates[u], coordinates[v]),
            **{"source": keys[u], "target": keys[v], "weight": weight} | ({"type": name} if name else {}),
        )
        for u, v, name, weight in graph.listed.rows()
    )
    nodes = zip(keys, coordinates, label_attributes(graph), strict=True)
    points = (_feature(("Point", place), id=key, **labels) for key, place, labels in nodes)
    yield f'{{"type": "FeatureCollection", "directed": {json.dumps(graph.directed)}, "features": ['
    for number, feature in enumerate(each for part in (points, lines) for each in part):
        yield f"{',' if number else ''}\n{feature}"
    yield "\n]}\n"


def _line(start: list[float], end: list[float]) -> tuple[str, object]:
    """The geometry of an edge. A line is cut at the antimeridian, or a map would draw it round the world."""
    if not 180 < abs(end[0] - start[0]) < 360 or max(abs(start[0]), abs(end[0])) > 180:
        return "LineString", [start, end]
    border = math.copysign(180, start[0])
    lat = start[1] + (end[1] - start[1]) * (border - start[0]) / (end[0] + 2 * border - start[0])
    return "MultiLineString", [[start, [border, lat]], [[-border, lat], end]]


def _feature(shape: tuple[str, object], /, **properties: object) -> str:
    geometry = {"type": shape[0], "coordinates": shape[1]}
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})


def _object(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}
