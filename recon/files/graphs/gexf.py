"""GEXF, Gephi's format."""

from collections.abc import Iterator, Mapping

from recon.files.builder import Builder
from recon.files.graphs import xml
from recon.files.text import Text
from recon.graph import Graph


def read(text: Text, builder: Builder) -> None:
    titles: dict[str, str] = {}
    about_edges = in_edge = False
    title = ""

    def opened(element: str, attributes: Mapping[str, str], line: int) -> None:
        nonlocal about_edges, in_edge, title
        if element == "attributes":
            about_edges = attributes.get("class") == "edge"
        elif element == "attribute" and about_edges:
            title = titles[attributes["id"]] = attributes.get("title", attributes["id"])
        elif element == "node":
            builder.vertex(attributes["id"])
        elif element == "edge":
            in_edge = True
            builder.edge(line, attributes["source"], attributes["target"])
            if "weight" in attributes:
                builder.describe_edge({"weight": attributes["weight"]})
                builder.defaults.setdefault("weight", 1)  # Gephi leaves out each weight that is 1.
        elif element == "attvalue" and in_edge:
            name = attributes.get("for") or attributes["id"]
            builder.describe_edge({titles.get(name, name): attributes["value"]})

    def closed(element: str, content: str) -> None:
        nonlocal in_edge
        in_edge &= element != "edge"
        if element == "default" and about_edges:
            builder.defaults[title] = content

    xml.parse(text, builder, opened, closed)


def write(graph: Graph) -> Iterator[str]:
    keys = xml.quoted_keys(graph)
    yield xml.DECLARATION + '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
    yield '<graph defaultedgetype="undirected" mode="static">\n<nodes>\n'
    yield from (f"<node id={key} label={key}/>\n" for key in keys)
    yield "</nodes>\n<edges>\n"
    for number, (u, v, weight) in enumerate(Graph(keys, graph.edges).triples()):
        yield f'<edge id="{number}" source={u} target={v} weight="{weight!r}"/>\n'
    yield "</edges>\n</graph>\n</gexf>\n"
