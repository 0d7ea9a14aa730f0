"""Node-link JSON, as networkx and D3 write it. It alone keeps integer keys apart from text."""

import json
from collections.abc import Hashable, Iterator
from typing import Any

from recon.files.builder import Builder
from recon.files.graphs import geojson
from recon.files.text import Text
from recon.graph import Graph


def read(text: Text, builder: Builder) -> None:
    try:
        document = json.loads(text.whole())
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", "a value is too long or nested too deep")
        raise builder.error(getattr(error, "lineno", None), f"the JSON is broken ({cause}). Export it again.") from None
    parts = document if isinstance(document, dict) else {}
    if parts.get("type") == "FeatureCollection":
        geojson.read(parts, builder)
        return
    nodes, links = parts.get("nodes", []), parts.get("edges", parts.get("links"))
    if not (isinstance(nodes, list) and isinstance(links, list)):
        raise builder.error(None, 'expected node-link JSON: an object with lists of "nodes" and of "edges" or "links".')

    builder.unit = "edge"
    keys = [_key(_name(node, position), builder) for position, node in enumerate(nodes)]
    for key in keys:
        builder.vertex(key)
    ends = []
    for place, link in enumerate(links, 1):
        if not isinstance(link, dict) or link.get("source") is None or link.get("target") is None:
            raise builder.error(place, 'it needs a "source" and a "target". Add them.')
        ends += [_key(_name(link.pop(end), None), builder) for end in ("source", "target")]
    ends = _as_declared(ends, keys)
    for index, link in enumerate(links):
        builder.edge(index + 1, ends[2 * index], ends[2 * index + 1])
        builder.describe_edge(link["attributes"] if isinstance(link.get("attributes"), dict) else link)


def write(graph: Graph) -> Iterator[str]:
    keys = [json.dumps(key) for key in graph.keys]
    yield '{"directed": false, "multigraph": false, "graph": {},\n"nodes": ['
    yield from (f'{"," if number else ""}\n{{"id": {key}}}' for number, key in enumerate(keys))
    yield '],\n"edges": ['
    for number, (u, v, weight) in enumerate(Graph(keys, graph.edges).triples()):
        yield f'{"," if number else ""}\n{{"source": {u}, "target": {v}, "weight": {weight!r}}}'
    yield "]}\n"


def _name(node: Any, position: int | None) -> Any:
    if not isinstance(node, dict):
        return node
    return next((node[field] for field in ("id", "key", "name") if field in node), position)


def _key(name: Any, builder: Builder) -> Hashable:
    """A key that Neo4j can store: text, a float, or an integer of 64 bits."""
    if isinstance(name, str):
        if not name.isascii() and any("\ud800" <= letter <= "\udfff" for letter in name):
            raise builder.error(None, f"the key {name!a} holds half a character. Correct it.")
        return name
    if (type(name) is int and abs(name) < 1 << 63) or (type(name) is float and name == name):
        return name
    return json.dumps(name)


def _as_declared(ends: list[Any], keys: list[Hashable]) -> list[Any]:
    """Where the nodes have text for names and the links have integers, those spell the names or are D3's positions."""
    if not (keys and all(isinstance(key, str) for key in keys) and all(isinstance(end, int) for end in ends)):
        return ends
    if set(keys).issuperset(spelled := list(map(str, ends))):
        return spelled
    return [keys[end] for end in ends] if all(0 <= end < len(keys) for end in ends) else ends
