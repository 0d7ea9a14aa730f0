"""What GraphML and GEXF share: XML read as a stream, without entities, and written with exact keys."""

import re
from collections.abc import Callable, Mapping
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from recon.base.errors import InputError
from recon.files.builder import GraphBuilder
from recon.files.spelling import spelled, spelled_types, vertex_attributes
from recon.files.text import Text
from recon.graph.graph import Graph

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_FORBIDDEN = "[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
StartTagHandler = Callable[[str, Mapping[str, str], int], None]
"""The handler of a start tag. It takes an element's name without its namespace, its attributes and its line."""
EndTagHandler = Callable[[str, str], None]
"""The handler of an end tag. It takes an element's name and its text."""


def declared_encoding(data: bytes) -> str | None:
    """The encoding that the XML declares. A declaration of UTF-16 that can be read in single bytes is untrue, as .NET
    writes it."""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!(?i:utf-16))([\w.-]+)""", data)
    return declared[1].decode() if declared else None


def parse(text: Text, builder: GraphBuilder, opened: StartTagHandler, closed: EndTagHandler) -> None:
    parser = expat.ParserCreate()
    pieces: list[str] = []
    leads: list[str | None] = []
    whole = text.whole()
    document = whole.lstrip()
    above = whole.count("\n", 0, len(whole) - len(document))

    def start(name: str, attributes: dict[str, str]) -> None:
        # The text of an element is what comes before its first child, as in yEd's labels.
        if leads and leads[-1] is None:
            leads[-1] = "".join(pieces)
        leads.append(None)
        pieces.clear()
        name, line = name.rpartition(":")[2], above + parser.CurrentLineNumber
        try:
            opened(name, attributes, line)
        except KeyError as missing:
            raise builder.error(line, f"<{name}> lacks the attribute {missing}. Add it.") from None

    def end(name: str) -> None:
        lead = leads.pop()
        closed(name.rpartition(":")[2], "".join(pieces) if lead is None else lead)
        pieces.clear()

    def refuse_entity(*declaration: object) -> None:
        raise builder.error(
            parser.CurrentLineNumber, "XML entities are refused, as they can grow without end. Remove them."
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = pieces.append
    parser.EntityDeclHandler, parser.buffer_text = refuse_entity, True
    try:
        for offset in range(0, len(document), 1 << 26):
            parser.Parse(document[offset : offset + (1 << 26)])
        parser.Parse("", True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise builder.error(above + error.lineno, f"the XML is broken or cut off ({cause}). Export it again.") from None


def quoted_keys(graph: Graph) -> list[str]:
    return [quoteattr(name) for name in spelled(graph, "XML", forbidden=_FORBIDDEN)]


def quoted_attributes(graph: Graph) -> tuple[dict[str, str], list[dict[str, str]]]:
    """The type of each attribute that a vertex has, and each vertex's values."""
    every = vertex_attributes(graph)
    if odd := next(filter(re.compile(_FORBIDDEN).search, (each.get("labels", "") for each in every)), None):
        raise InputError(f"XML cannot hold the labels {odd!r}. Write a .json file.")
    types = {name: "string" if name == "labels" else "double" for each in every for name in each}
    return types, [{name: quoteattr(str(value)) for name, value in each.items()} for each in every]


def quoted_types(graph: Graph) -> dict[str, str]:
    """Each type, quoted for XML. White space at either end is refused, as it would not be read back."""
    names = spelled_types(graph, "XML", forbidden=rf"{_FORBIDDEN}|^\s|\s$")
    return {name: quoteattr(name) for name in names}
