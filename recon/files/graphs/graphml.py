"""GraphML, as OSMnx, Cytoscape, yEd and graph-tool write it too."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from recon.files.attributes import typed
from recon.files.builder import GraphBuilder
from recon.files.graphs import xml
from recon.files.text import Text
from recon.graph.graph import Graph

_STRUCTURE = {"id", "source", "target", "sourceport", "targetport"}


def read(text: Text, builder: GraphBuilder) -> None:
    names: dict[str, str] = {}
    builder.format = "GraphML"
    key = ""
    inside = [""]
    graphs = 0
    drawings = set[str]()
    declared: dict[str, Mapping[str, str]] = {}
    about_nodes, node = dict[str, str](), ""
    defaults_to_two_way: list[bool | None] = [None]  # For each open graph, as one may be nested in a node.
    builder.require_fixed_ends()

    def opened(element: str, attributes: Mapping[str, str], line: int) -> None:
        nonlocal key, graphs, node
        if element == "key":
            key = attributes["id"]
            if "yfiles.type" in attributes:
                drawings.add(key)
            elif attributes.get("for", "all") in ("edge", "all"):
                names[key] = attributes.get("attr.name", key)
            about_nodes[key] = attributes.get("attr.name", key)
            declared[key] = attributes
        elif element == "data":
            key = attributes["key"]
        elif element == "node":
            builder.add_vertex(node := attributes["id"])
        elif element == "edge":
            builder.add_edge(line, attributes["source"], attributes["target"])
            builder.set_edge_direction(two_way=defaults_to_two_way[-1])
            if len(attributes) > 2:
                builder.set_edge_type(attributes.get("label"))  # As APOC writes it.
                builder.set_edge_attributes(
                    {name: value for name, value in attributes.items() if name not in _STRUCTURE}
                )
        elif element == "graph":
            stated = attributes.get("edgedefault")
            defaults_to_two_way.append(stated == "undirected" if stated else defaults_to_two_way[-1])
            if inside[-1] == "graphml":
                if (graphs := graphs + 1) > 1:
                    raise builder.error(line, "a second graph starts here. Keep one in each file.")
                builder.two_way_by_default = defaults_to_two_way[-1]
        elif element == "hyperedge":
            raise builder.error(line, "a hyperedge has no place in a graph. Replace it with edges.")
        inside.append(element)

    def value(text: str) -> dict[str, object]:
        """The attribute of the latest key, in its declared type."""
        return {about_nodes.get(key, key): typed(text, declared.get(key, {}).get("attr.type"))}

    def closed(element: str, text: str) -> None:
        inside.pop()
        content = text.strip()
        if element == "graph":
            defaults_to_two_way.pop()
        elif element == "EdgeLabel" and "edge" in inside and content:
            builder.set_edge_attributes({"label": content})
        elif element == "data" and inside[-1] == "edge" and key not in drawings:
            builder.set_edge_attributes({names.get(key, key): content}, value(text))
        elif element == "data" and inside[-1] == "node" and key not in drawings:
            builder.add_vertex(node, {about_nodes.get(key, key): content}, value(text))
        elif element == "NodeLabel" and content:
            builder.add_vertex(node, {"label": content})
        elif element == "default" and key not in drawings:
            if key in names:
                builder.attribute_defaults[names[key]] = content
                builder.attributes.edge_defaults |= value(text)
            if declared.get(key, {}).get("for", "all") in ("node", "all"):
                builder.attributes.vertex_defaults |= value(text)

    xml.parse(text, builder, opened, closed)


def write(graph: Graph) -> Iterator[str]:
    keys = xml.quoted_keys(graph)
    yield xml.DECLARATION + '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
    if types := xml.quoted_types(graph):
        yield '<key id="type" for="edge" attr.name="type" attr.type="string"/>\n'
    declared, attributes = xml.quoted_attributes(graph)
    for title, kind in declared.items():
        yield f'<key id="{title}" for="node" attr.name="{title}" attr.type="{kind}"/>\n'
    yield f'<graph edgedefault="{"directed" if graph.directed else "undirected"}">\n'
    for key, values in zip(keys, attributes, strict=True):
        data = "".join(f'<data key="{title}">{value[1:-1]}</data>' for title, value in values.items())
        yield f"<node id={key}>{data}</node>\n" if data else f"<node id={key}/>\n"
    for u, v, name, weight in replace(graph, keys=keys).rows():
        type_data = f'<data key="type">{types[name][1:-1]}</data>' if name else ""
        yield f'<edge source={u} target={v}><data key="weight">{weight!r}</data>{type_data}</edge>\n'
    yield "</graph>\n</graphml>\n"
