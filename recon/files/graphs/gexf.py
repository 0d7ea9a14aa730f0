"""GEXF, Gephi's format."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from recon.files.attributes import typed
from recon.files.builder import GraphBuilder
from recon.files.graphs import xml
from recon.files.names import is_two_way
from recon.files.numbers import as_floats
from recon.files.text import Text
from recon.graph.graph import Graph

_VERSION_1_2 = '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
_VERSION_1_3 = '<gexf xmlns="http://gexf.net/1.3" version="1.3">\n'


def read(text: Text, builder: GraphBuilder) -> None:
    builder.format = "GEXF"
    titles = dict[str, str]()
    values = dict[str, list[str]]()
    about_edges = in_edge = varies = False
    title = static_weight = node = ""
    about_nodes: dict[str, str] = {}
    types: dict[tuple[bool, str], str | None] = {}
    """The declared type of each attribute, by whether it is of edges and by its title."""
    edge_label: str | None = None
    builder.require_fixed_ends()

    def opened(element: str, attributes: Mapping[str, str], line: int) -> None:
        nonlocal about_edges, in_edge, title, static_weight, node, edge_label
        if element == "attributes":
            about_edges = attributes.get("class") == "edge"
        elif element == "attribute" and about_edges:
            title = attributes.get("title", attributes["id"])
            # A declared weight is the edge's own under any title, and overrides the static one.
            if title != builder.options.weight and "weight" in (title.lower(), attributes["id"].lower()):
                title = "weight"
            titles[attributes["id"]] = title
            types[True, title] = attributes.get("type")
        elif element == "attribute":
            title = about_nodes[attributes["id"]] = attributes.get("title", attributes["id"])
            types[False, title] = attributes.get("type")
        elif element == "graph":
            builder.two_way_by_default = is_two_way(attributes.get("defaultedgetype")) is not False
        elif element == "node":
            builder.add_vertex(node := attributes["id"], {"label": attributes.get("label")})
        elif element == "edge":
            in_edge, static_weight = True, attributes.get("weight", "")
            edge_label = attributes.get("label")
            builder.add_edge(line, attributes["source"], attributes["target"])
            two_way = is_two_way(attributes.get("type"))
            builder.set_edge_direction(two_way=builder.two_way_by_default if two_way is None else two_way)
            builder.set_edge_type(attributes.get("kind") or (attributes.get("type") if two_way is None else None))
        elif element == "attvalue" and in_edge:
            name = attributes.get("for") or attributes["id"]
            values.setdefault(titles.get(name, name), []).append(attributes["value"])
        elif element == "attvalue" and node:
            name = attributes.get("for") or attributes["id"]
            name = about_nodes.get(name, name)
            value = attributes.get("value", "")
            # Each period of a value that changes over time is an attribute of its own.
            period = "".join(f" {end} {attributes[end]}" for end in ("start", "end") if end in attributes)
            builder.add_vertex(node, {name: value}, {name + period: typed(value, types.get((False, name)))})

    def of_edge() -> dict[str, object]:
        """The latest edge's attributes in their declared types. One that changes over time is a list."""
        every = {name: [typed(text, types.get((True, name))) for text in texts] for name, texts in values.items()}
        every.pop("networkx_key", None)
        return {"label": edge_label} | {name: each[0] if len(each) == 1 else each for name, each in every.items()}

    def closed(element: str, content: str) -> None:
        nonlocal in_edge, varies
        if element == "edge":
            if static_weight:
                values.setdefault("weight", [static_weight])
                builder.attribute_defaults.setdefault("weight", 1)  # Gephi leaves out each weight that is 1.
            varies |= any(len(each) > 1 for each in values.values())
            builder.set_edge_attributes({name: _lightest(each) for name, each in values.items()}, of_edge())
            values.clear()
            in_edge = False
        elif element == "default" and about_edges:
            builder.attribute_defaults[title] = content.strip()
            builder.attributes.edge_defaults[title] = typed(content, types.get((True, title)))
        elif element == "default":
            builder.attributes.vertex_defaults[title] = typed(content, types.get((False, title)))

    xml.parse(text, builder, opened, closed)
    if varies:
        builder.notes.append("Where a value changes over time, the lightest counts.")


def _lightest(texts: list[str]) -> str:
    """The lightest of an edge's weights over time. A weight of 0 stands for a time without the edge."""
    if len(texts) == 1:
        return texts[0]
    numbers = as_floats(texts, ".")
    return texts[int(np.argmin(np.where(numbers > 0, numbers, np.inf)))]


def write(graph: Graph) -> Iterator[str]:
    """The graph as GEXF.

    Gephi adds up parallel arcs unless they differ in `kind`, which came with version 1.3. networkx passes that over, so
    the type is an attribute too.
    """
    keys = xml.quoted_keys(graph)
    yield xml.DECLARATION + (_VERSION_1_3 if graph.directed else _VERSION_1_2)
    yield f'<graph defaultedgetype="{"directed" if graph.directed else "undirected"}" mode="static">\n'
    if types := xml.quoted_types(graph):
        yield '<attributes class="edge"><attribute id="0" title="type" type="string"/></attributes>\n'
    declared, attributes = xml.quoted_attributes(graph)
    if declared:
        titles = "".join(f'<attribute id="{title}" title="{title}" type="{kind}"/>' for title, kind in declared.items())
        yield f'<attributes class="node">{titles}</attributes>\n'
    yield "<nodes>\n"
    for key, values in zip(keys, attributes, strict=True):
        start = f"<node id={key} label={key}"
        data = "".join(f'<attvalue for="{title}" value={value}/>' for title, value in values.items())
        yield f"{start}><attvalues>{data}</attvalues></node>\n" if data else f"{start}/>\n"
    yield "</nodes>\n<edges>\n"
    for number, (u, v, name, weight) in enumerate(replace(graph, keys=keys).rows()):
        start = f'<edge id="{number}" source={u} target={v} weight="{weight!r}"'
        if name:
            yield f'{start} kind={types[name]}><attvalues><attvalue for="0" value={types[name]}/></attvalues></edge>\n'
        else:
            yield f"{start}/>\n"
    yield "</edges>\n</graph>\n</gexf>\n"
