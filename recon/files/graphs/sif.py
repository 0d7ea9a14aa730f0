"""Cytoscape's simple interaction format: a source, a relation, and any number of targets."""

from recon.files.builder import GraphBuilder
from recon.files.graphs.numbered import content_lines
from recon.files.text import Text


def read(text: Text, builder: GraphBuilder) -> None:
    builder.format = "SIF"
    delimiter = "\t" if "\t" in text.head() else None
    for place, line in content_lines(text, ()):
        source, *rest = (cell.strip() for cell in line.split(delimiter))
        if len(rest) == 1:
            raise builder.error(place, "a line of SIF has a source, a relation and targets. Complete it.")
        if not any(rest[1:]):
            builder.add_vertex(source)
        for target in filter(None, rest[1:]):
            builder.add_edge(place, source, target)
            builder.set_edge_type(rest[0])
