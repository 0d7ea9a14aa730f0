"""GML. networkx's parser does not serve: it reads 1e-05 as 1, and refuses parallel edges that are not announced."""

import html
import re
from collections.abc import Iterator

from recon.files.builder import Builder
from recon.files.text import Text

_TOKEN = re.compile(r'"[^"]*"|#[^\r\n]*|[\[\]]|\r\n|[\r\n]|[^\s\[\]]+')


def read(text: Text, builder: Builder) -> None:
    builder.format, builder.two_way = "GML", True
    builder.require_own_ends()
    for line, kind, fields in _records(text, builder):
        try:
            if kind == "node":
                builder.vertex(fields["id"], fields)
                builder.vertices.labels[fields["id"]] = fields.get("label") or fields.get("name") or fields["id"]
            elif kind == "edge":
                builder.edge(line, fields.pop("source"), fields.pop("target"))
                builder.describe_edge(fields)
            elif kind == "graph":
                builder.two_way = fields.get("directed", "0") == "0"
        except KeyError as missing:
            raise builder.error(line, f"this {kind} has no {missing}. Add it.") from None


def _records(text: Text, builder: Builder) -> Iterator[tuple[int, str, dict[str, str]]]:
    """The lists directly inside the graph, and then the graph, each with its line, its name and its plain values."""
    open_lists: list[tuple[int, str, dict[str, str]]] = []
    line = 1
    name = None
    graphs = 0
    for match in _TOKEN.finditer(text.whole()):
        token = match[0]
        if token[0] in "\r\n#":
            line += token[0] != "#"
        elif token == "[" and name is not None:
            if not open_lists and name.lower() == "graph" and (graphs := graphs + 1) > 1:
                raise builder.error(line, "a second graph starts here. Keep one in each file.")
            open_lists.append((line, name.lower(), {}))
            name = None
        elif token == "]" and name is None and open_lists:
            record = open_lists.pop()
            if len(open_lists) <= 1:
                yield record
        elif token in "[]" or len(open_lists) > 100:
            raise builder.error(line, "the GML has a bracket out of place. Export it again.")
        elif name is None:
            name = token
        else:
            if open_lists:
                open_lists[-1][2][name] = html.unescape(token[1:-1]) if token[0] == '"' else token
            line, name = line + token.count("\n"), None
    if open_lists:
        raise builder.error(open_lists[-1][0], "this list never ends, so the file is cut off. Get it again.")
