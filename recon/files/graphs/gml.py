"""GML. networkx's parser does not serve: it reads 1e-05 as 1, and refuses parallel edges that are not announced."""

import html
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from recon.files.attributes import typed
from recon.files.builder import GraphBuilder
from recon.files.text import Text

_TOKEN = re.compile(r'"[^"]*"|#[^\r\n]*|[\[\]]|\r\n|[\r\n]|[^\s\[\]]+')


def read(text: Text, builder: GraphBuilder) -> None:
    builder.format, builder.two_way_by_default = "GML", True
    builder.require_fixed_ends()
    has_edge_keys = re.search(r"\bmultigraph\s+1\b", text.head())
    for line, kind, fields, values in _records(text, builder):
        try:
            if kind == "node":
                builder.add_vertex(fields["id"], fields, values)
                builder.vertices.labels[fields["id"]] = fields.get("label") or fields.get("name") or fields["id"]
            elif kind == "edge":
                builder.add_edge(line, fields.pop("source"), fields.pop("target"))
                structure = "source", "target", "key" if has_edge_keys else None
                builder.set_edge_attributes(
                    fields, {name: each for name, each in values.items() if name not in structure}
                )
            elif kind == "graph":
                builder.two_way_by_default = fields.get("directed", "0") == "0"
        except KeyError as missing:
            raise builder.error(line, f"this {kind} has no {missing}. Add it.") from None


class _Block(NamedTuple):
    """A list in brackets."""

    line: int
    name: str
    texts: dict[str, str]
    """The record's plain values, as text."""
    values: dict[str, Any]
    """All of the record's values, with their types."""

    def add(self, name: str, value: object) -> None:
        """Add a value. A name that is repeated holds a list."""
        earlier = self.values.get(name)
        self.values[name] = (
            value if earlier is None else [*earlier, value] if type(earlier) is list else [earlier, value]
        )


def _records(text: Text, builder: GraphBuilder) -> Iterator[_Block]:
    """The lists directly inside the graph, and then the graph."""
    open_lists: list[_Block] = []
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
            open_lists.append(_Block(line, name.lower(), {}, {}))
            name = None
        elif token == "]" and name is None and open_lists:
            record = open_lists.pop()
            if len(open_lists) <= 1:
                yield record
            elif builder.attributes.are_wanted:
                open_lists[-1].add(record.name, record.values)
        elif token in "[]" or len(open_lists) > 100:
            raise builder.error(line, "the GML has a bracket out of place. Export it again.")
        elif name is None:
            name = token
        else:
            if open_lists:
                is_text = token[0] == '"'
                open_lists[-1].texts[name] = plain = html.unescape(token[1:-1]) if is_text else token
                if builder.attributes.are_wanted:
                    open_lists[-1].add(name, plain if is_text else _number(token))
            line, name = line + token.count("\n"), None
    if open_lists:
        raise builder.error(open_lists[-1].line, "this list never ends, so the file is cut off. Get it again.")


def _number(token: str) -> object:
    return typed(token, "int" if token.lstrip("+-").isdecimal() else "float")
