"""GeoJSON: a Point for each vertex, and a straight LineString for each edge."""

import json
from collections.abc import Iterator
from typing import Any

from recon.base.errors import InputError
from recon.files.builder import Builder
from recon.model.arcs import Arcs
from recon.model.graph import Graph

NO_COORDINATES = "GeoJSON needs coordinates, and the vertices have none. Pass --vertices with a table of id,lon,lat."


def read(document: dict[str, Any], builder: Builder) -> None:
    """Only a file that names the ends of its lines, as recon's own does. Geometry alone does not say what meets."""
    builder.unit, builder.format = "feature", "GeoJSON"
    features, builder.two_way = document.get("features"), document.get("directed") is False
    for place, feature in enumerate(features if isinstance(features, list) else [], 1):
        geometry, properties = (_object(_object(feature).get(part)) for part in ("geometry", "properties"))
        ends = [properties.pop(end, None) for end in ("source", "target")]
        if geometry.get("type") == "Point" and isinstance(key := properties.get("id"), str | int | float):
            builder.vertex(key)
            builder.coordinates[key] = geometry.get("coordinates")
        elif all(isinstance(end, str | int | float) for end in ends):
            builder.edge(place, *ends)
            builder.describe_edge(properties)
        else:
            raise builder.error(
                place, "this GeoJSON is a map and not a graph. A point needs an id, and a line a source and a target."
            )


def write(graph: Graph) -> Iterator[str]:
    if graph.coordinates is None:
        raise InputError(NO_COORDINATES)
    coordinates, keys = graph.coordinates.tolist(), graph.keys
    lines = (
        _feature(
            "LineString",
            [coordinates[u], coordinates[v]],
            **{"source": keys[u], "target": keys[v], "weight": weight} | ({"type": name} if name else {}),
        )
        for u, v, name, weight in (Arcs(graph.edges) if graph.arcs is None else graph.arcs).rows()
    )
    points = (_feature("Point", place, id=key) for key, place in zip(graph.keys, coordinates, strict=True))
    yield '{"type": "FeatureCollection", ' + '"directed": true, ' * graph.directed + '"features": ['
    for number, feature in enumerate(each for part in (points, lines) for each in part):
        yield f"{',' if number else ''}\n{feature}"
    yield "\n]}\n"


def _feature(kind: str, coordinates: object, **properties: object) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})


def _object(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}
