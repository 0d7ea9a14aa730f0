"""Node-link JSON, as networkx and D3 write it. It alone keeps integer keys apart from text."""

import json
from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import Any

from recon.base.wording import composed, counted
from recon.files.builder import Builder
from recon.files.names import is_two_way, says_two_way
from recon.files.spelling import vertex_attributes
from recon.graph.graph import Graph

EXPECTED = 'expected node-link JSON: an object with lists of "nodes" and of "edges" or "links".'
_NESTS = "data", "attributes", "properties"


def read(document: dict[str, Any], builder: Builder) -> None:
    builder.format, builder.unit = "node-link JSON", "edge"
    inner = (part for name in ("elements", "graph") if isinstance(part := document.get(name), dict) and "edges" in part)
    parts = document if document.keys() & {"edges", "links"} else next(inner, document)
    nodes = parts.get("nodes", [])
    links = parts.get("edges", parts.get("links"))
    if not (isinstance(nodes, list) and isinstance(links, list)):
        raise builder.error(None, EXPECTED)
    keys = [_key(_name(node, position), builder) for position, node in enumerate(nodes)]
    links = [_flat(link) for link in links]
    ends = list[Hashable]()
    chosen = builder.choose_ends("source", "target")
    for place, link in enumerate(links, 1):
        names = chosen if chosen[0] in link else builder.usual_ends(link)
        source, target = link.pop(names[0], None), link.pop(names[1], None)
        if source is None or target is None:
            raise builder.error(place, f'it needs a "{chosen[0]}" and a "{chosen[1]}". Add them, or pass --columns.')
        source, target = _name(source, None), _name(target, None)
        if source is None or target is None:
            raise builder.error(place, 'an end is a nested object without an "id". Put the key of its node there.')
        ends += _key(source, builder), _key(target, builder)
    keys, ends = _as_declared(keys, ends, builder)
    for key, node in zip(keys, nodes, strict=True):
        builder.vertex(key, _flat(node))
    declared, options = len(builder.vertices.numbers), document.get("options")
    builder.states_direction = "directed" in parts
    builder.two_way = says_two_way("directed", parts.get("directed"))
    if isinstance(options, dict) and builder.two_way is None:
        builder.two_way = is_two_way(options.get("type"))
    for index, link in enumerate(links):
        builder.edge(index + 1, ends[2 * index], ends[2 * index + 1])
        builder.describe_edge(link)
    if keys and len(builder.vertices.numbers) > declared:
        builder.notes.append(
            f"The edges name {counted(len(builder.vertices.numbers) - declared, 'vertex')} not among the nodes."
        )


def _flat(entry: object) -> dict[str, Any]:
    """Cytoscape, graphology and Neo4j's tools put attributes one level down."""
    if not isinstance(entry, dict):
        return {}
    if entry.keys().isdisjoint(_NESTS):
        return entry
    nests = [name for name in _NESTS if isinstance(entry.get(name), dict)]
    outer = {name: value for name, value in entry.items() if name not in nests}
    own = {name: outer[name] for name in ("source", "target", "type") if name in outer}
    return outer | {name: value for nest in nests for name, value in entry[nest].items()} | own


def write(graph: Graph) -> Iterator[str]:
    keys = [json.dumps(key) for key in graph.keys]
    directed, multigraph = map(json.dumps, [graph.directed, graph.arcs is not None and not graph.arcs.from_distances])
    yield f'{{"directed": {directed}, "multigraph": {multigraph}, "graph": {{}},\n"nodes": ['
    for number, (key, attributes) in enumerate(zip(graph.keys, vertex_attributes(graph), strict=True)):
        yield f"{',' if number else ''}\n{json.dumps({'id': key} | attributes)}"
    yield '],\n"edges": ['
    for number, (u, v, name, weight) in enumerate(replace(graph, keys=keys).rows()):
        typed = f', "type": {json.dumps(name)}' if name else ""
        yield f'{"," if number else ""}\n{{"source": {u}, "target": {v}, "weight": {weight!r}{typed}}}'
    yield "]}\n"


def _name(node: Any, position: int | None) -> Any:
    if not isinstance(node, dict):
        return node
    if "id" not in node and isinstance(node.get("data"), dict) and "id" in node["data"]:
        return node["data"]["id"]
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


def _as_declared(keys: list[Hashable], ends: list[Any], builder: Builder) -> tuple[list[Hashable], list[Any]]:
    """The ends are the nodes' names, or spell them, or else are positions, as D3 has them."""
    if not keys or (declared := set(keys)).issuperset(ends):
        return keys, ends
    by_spelling = {composed(key): key for key in keys}
    spelled = [end if end in declared else by_spelling.get(composed(end), end) for end in ends]
    if declared.issuperset(spelled) or not all(isinstance(end, int) and 0 <= end < len(keys) for end in ends):
        return keys, spelled
    builder.notes.append("The edges name the nodes by position.")
    if len(set(keys)) < len(keys):
        builder.notes.append("Some nodes share a name, so their positions are the keys.")
        return list(range(len(keys))), ends
    return keys, [keys[end] for end in ends]
