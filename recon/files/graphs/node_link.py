"""Node-link JSON, as networkx and D3 write it. It alone keeps integer keys apart from text."""

import json
from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import Any

import pydantic_core

from recon.base.wording import counted, nfc_text
from recon.files.builder import GraphBuilder
from recon.files.graphs import database_json
from recon.files.graphs.database_json import DatabaseExport
from recon.files.names import is_two_way, says_two_way
from recon.files.spelling import vertex_attributes
from recon.graph.attributes import RECORD
from recon.graph.data import DatabaseRecord
from recon.graph.graph import Graph
from recon.graph.properties import NO_PROPERTIES, PropertyMap
from recon.graph.values import to_json

EXPECTED = 'expected node-link JSON: an object with lists of "nodes" and of "edges" or "links".'
_NESTS = "data", "attributes", "properties"


def read(document: dict[str, Any], builder: GraphBuilder) -> None:
    builder.format, builder.position_unit = "node-link JSON", "edge"
    inner = (part for name in ("elements", "graph") if isinstance(part := document.get(name), dict) and "edges" in part)
    parts = document if document.keys() & {"edges", "links"} else next(inner, document)
    nodes = parts.get("nodes", [])
    links = parts.get("edges", parts.get("links"))
    if not (isinstance(nodes, list) and isinstance(links, list)):
        raise builder.error(None, EXPECTED)
    keys = [_key(_name(node, position), builder) for position, node in enumerate(nodes)]
    if record := database_json.record_in(document, str(builder.path)):
        builder.database_export = _export(record, dict(zip(keys, nodes, strict=True)), links, builder)
        builder.attributes.are_wanted = False
    links = [_flat(link) for link in links]
    ends = list[Hashable]()
    chosen = builder.end_names("source", "target")
    for place, link in enumerate(links, 1):
        names = chosen if chosen[0] in link else builder.fallback_end_names(link)
        source, target = link.pop(names[0], None), link.pop(names[1], None)
        if source is None or target is None:
            raise builder.error(place, f'it needs a "{chosen[0]}" and a "{chosen[1]}". Add them, or pass --columns.')
        source, target = _name(source, None), _name(target, None)
        if source is None or target is None:
            raise builder.error(place, 'an end is a nested object without an "id". Put the key of its node there.')
        ends += _key(source, builder), _key(target, builder)
    keys, ends = _as_declared(keys, ends, builder)
    for key, node in zip(keys, nodes, strict=True):
        builder.add_vertex(key, _flat(node))
    declared, options = len(builder.vertices.numbers), document.get("options")
    builder.format_states_direction = "directed" in parts
    builder.two_way_by_default = says_two_way("directed", parts.get("directed"))
    if isinstance(options, dict) and builder.two_way_by_default is None:
        builder.two_way_by_default = is_two_way(options.get("type"))
    has_edge_keys = builder.attributes.are_wanted and document.get("multigraph") is True
    for index, link in enumerate(links):
        builder.add_edge(index + 1, ends[2 * index], ends[2 * index + 1])
        builder.set_edge_attributes(link, link | {"key": None} if has_edge_keys else link)
    if keys and len(builder.vertices.numbers) > declared:
        builder.notes.append(
            f"The edges name {counted(len(builder.vertices.numbers) - declared, 'vertex')} not among the nodes."
        )


def _export(
    record: DatabaseRecord, nodes: dict[Hashable, Any], links: list[Any], builder: GraphBuilder
) -> DatabaseExport:
    """The database that recon exported to this file.

    Unless the file is to be compared, `--key` and `--weight` may name one of the properties.
    """
    options = builder.options
    key, weight = (None, None) if options.for_comparison else (options.key, options.weight)
    if weight or options.unweighted:
        weighed = [each.replace(weight=weight) for each in record.selection.relationships]
        record = record.replace(selection=record.selection.replace(relationships=weighed))
    try:
        of_nodes = {id: database_json.take_properties(node, key) for id, node in nodes.items()}
        return DatabaseExport(record, of_nodes, [database_json.take_properties(link, weight) for link in links])
    except ValueError as fault:
        raise builder.error(None, f"{fault.args[0]!a:.80} is no value of a property. Correct it.") from None


def _flat(entry: object) -> dict[str, Any]:
    """The item with its nested attributes lifted up. Cytoscape, graphology and Neo4j's tools put them one level
    down."""
    if not isinstance(entry, dict):
        return {}
    if entry.keys().isdisjoint(_NESTS):
        return entry
    nests = [name for name in _NESTS if isinstance(entry.get(name), dict)]
    outer = {name: value for name, value in entry.items() if name not in nests}
    own = {name: outer[name] for name in ("source", "target", "type") if name in outer}
    return outer | {name: value for nest in nests for name, value in entry[nest].items()} | own


def write(graph: Graph) -> Iterator[str]:
    """The graph as node-link JSON, with a line for each node and each edge."""
    keys = [json.dumps(key) for key in graph.keys]
    directed, multigraph = map(json.dumps, [graph.directed, graph.arcs is not None and not graph.arcs.from_distances])
    of_graph = {RECORD: record.model_dump()} if (record := graph.database_record) else {}
    yield f'{{"directed": {directed}, "multigraph": {multigraph}, "graph": {json.dumps(of_graph)},\n"nodes": ['

    of_nodes = graph.properties.nodes if graph.properties else [NO_PROPERTIES] * len(graph)
    nodes = zip(keys, vertex_attributes(graph), of_nodes, strict=True)
    for number, (key, attributes, properties) in enumerate(nodes):
        more = f", {json.dumps(attributes)[1:-1]}" if attributes else ""
        yield f'{"," if number else ""}\n{{"id": {key}{more}{_as_member(properties)}}}'
    yield '],\n"edges": ['

    types = {name: f', "type": {json.dumps(name)}' for name in graph.listed.type_names}
    edges = zip(replace(graph, keys=keys).rows(), graph.listed.property_maps(), strict=True)
    for number, ((u, v, name, weight), properties) in enumerate(edges):
        more = (types[name] if name else "") + _as_member(properties)
        yield f'{"," if number else ""}\n{{"source": {u}, "target": {v}, "weight": {weight!r}{more}}}'
    yield "]}\n"


def _as_member(properties: PropertyMap) -> str:
    """The member `properties` of a node or an edge, after a comma. pydantic writes it several times as fast as json."""
    return f', "properties": {pydantic_core.to_json(to_json(properties)).decode()}' if properties else ""


def _name(node: Any, position: int | None) -> Any:
    if not isinstance(node, dict):
        return node
    if "id" not in node and isinstance(node.get("data"), dict) and "id" in node["data"]:
        return node["data"]["id"]
    return next((node[field] for field in ("id", "key", "name") if field in node), position)


def _key(name: Any, builder: GraphBuilder) -> Hashable:
    """A key that Neo4j can store: text, a float, or an integer of 64 bits."""
    if isinstance(name, str):
        if not name.isascii() and any("\ud800" <= letter <= "\udfff" for letter in name):
            raise builder.error(None, f"the key {name!a} holds half a character. Correct it.")
        return name
    if (type(name) is int and abs(name) < 1 << 63) or (type(name) is float and name == name):
        return name
    return json.dumps(name)


def _as_declared(keys: list[Hashable], ends: list[Any], builder: GraphBuilder) -> tuple[list[Hashable], list[Any]]:
    """The ends are the nodes' names, or spell them, or else are positions, as D3 has them."""
    if not keys or (declared := set(keys)).issuperset(ends):
        return keys, ends
    by_spelling = {nfc_text(key): key for key in keys}
    spelled = [end if end in declared else by_spelling.get(nfc_text(end), end) for end in ends]
    if declared.issuperset(spelled) or not all(isinstance(end, int) and 0 <= end < len(keys) for end in ends):
        return keys, spelled
    builder.notes.append("The edges name the nodes by position.")
    if len(set(keys)) < len(keys):
        builder.notes.append("Some nodes share a name, so their positions are the keys.")
        return list(range(len(keys))), ends
    return keys, [keys[end] for end in ends]
