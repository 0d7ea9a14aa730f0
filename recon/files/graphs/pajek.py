"""Pajek's networks and projects."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from recon.files.builder import GraphBuilder
from recon.files.graphs.numbered import content_lines, declare, integers, vertices
from recon.files.numbers import is_number, is_zero
from recon.files.text import Text

OTHER_PARTS = "partition", "vector", "permutation", "cluster", "hierarchy"
"""What a project holds beside its network."""
_LABEL = re.compile(r'\S+\s+(?:"(.*?)"(?:\s|$)|(\S+))')
_RELATION = re.compile(r"\d+\s*:\s*")
_DRAWING = re.compile(r"(?i)[cpwsal]|ap|lp|lr|lphi|lc|la|fos|font|[hak][12]|\[.*")


@dataclass
class _Section:
    """A line that starts with an asterisk, and the lines below it."""

    place: int
    name: str
    arguments: list[str]
    relation: str
    relations: dict[str, str]
    """The name of each numbered relation, which all sections share."""
    lines: list[tuple[int, str]] = field(default_factory=list)


def read(text: Text, builder: GraphBuilder) -> None:
    builder.format = "Pajek"
    size = None
    first_mode = 0
    for section in _of_the_network(text, builder):
        if section.name == "vertices":
            if size is not None:
                raise builder.error(section.place, "a second network starts here. Keep one in each file.")
            size, first_mode = _read_vertices(section, builder)
        elif section.name in ("edges", "arcs"):
            _read_edges(section, builder, size or 0)
        elif section.name in ("edgeslist", "arcslist"):
            for place, line in section.lines:
                fields = _without_relation(line).replace("-", "").split()
                source, *targets = vertices(builder, place, fields, max(1, len(fields)), size or 0)
                for target in targets:
                    builder.add_edge(place, source, target)
                    _relate(section, line, builder)
        elif section.name == "matrix":
            _read_matrix(section, builder, size or 0, first_mode)
        elif section.lines and not section.place:
            builder.notes.append("What is above the first * was taken for a title.")
        elif section.lines:
            raise builder.error(
                section.lines[0][0], "this line belongs to no Pajek section that recon reads. Remove it."
            )
    if size is None:
        raise builder.error(None, "it holds no Pajek network. Check that it is the right file.")


def _of_the_network(text: Text, builder: GraphBuilder) -> Iterator[_Section]:
    """The sections that belong to the network itself.

    A partition, a vector and their like each have a *Vertices of their own.
    """
    section, aside = _Section(0, "", [], "", {}), False
    for place, line in content_lines(text, ("%", "#")):
        if line[0] != "*":
            section.lines.append((place, line))
            continue
        if not aside:
            yield section
        name, *arguments = line[1:].split() or [""]
        was_named = section.name in OTHER_PARTS
        section = _Section(place, name.lower().partition(":")[0], arguments, "", section.relations)
        if relation := re.match(r'\*\w+\s*:\s*(\d+)\s*(?:"(.*)"|(\S.*))?', line):
            section.relation = relation[1]
            section.relations[relation[1]] = (
                relation[2] or relation[3] or section.relations.get(relation[1], relation[1])
            )
        aside = section.name in OTHER_PARTS or (was_named and section.name == "vertices")
        if section.name in OTHER_PARTS and f"the {section.name}" not in builder.unused:
            builder.unused.append(f"the {section.name}")
    if not aside:
        yield section


def _read_vertices(section: _Section, builder: GraphBuilder) -> tuple[int, int]:
    """Read the vertices. Returns their number, and how many are of the first kind in a two-mode network, or else 0."""
    two_modes = len(section.arguments) > 1 and section.arguments[1].isdecimal()
    size, first_mode, *_ = *integers(builder, section.place, section.arguments, 1 + two_modes), 0
    builder.check_size(section.place, size)
    if first_mode > size:
        raise builder.error(section.place, "the first mode has more vertices than the network. Correct the line.")
    declare(builder, size)
    for place, line in section.lines:
        (key,) = vertices(builder, place, line.split(), 1, size)
        if label := _LABEL.match(line):
            builder.vertices.labels[key] = label[1] or label[2] or key
    return size, first_mode


def _read_edges(section: _Section, builder: GraphBuilder, size: int) -> None:
    for place, line in section.lines:
        fields = _without_relation(line).split()
        builder.add_edge(place, *vertices(builder, place, fields, 2, size))
        _relate(section, line, builder)
        if len(fields) > 2 and (is_number(fields[2]) or not _DRAWING.fullmatch(fields[2])):
            builder.set_edge_attributes({"weight": fields[2]})
            builder.attribute_defaults["weight"] = 1


def _read_matrix(section: _Section, builder: GraphBuilder, size: int, first_mode: int) -> None:
    """Read the edges from a matrix. In a two-mode network the rows are the first kind, and the columns the second."""
    cells = sum(len(line.split()) for _, line in section.lines)
    rows, offset = (first_mode, first_mode) if first_mode and cells != size * size else (size, 0)
    if cells != rows * (columns := size - offset):
        raise builder.error(
            section.place, f"this matrix should be {rows} by {columns}, and has {cells:,} cells. Is the file whole?"
        )
    values = ((place, value) for place, line in section.lines for value in line.split())
    for position, (place, value) in enumerate(values):
        if not is_zero(value):
            builder.add_edge(place, str(position // columns + 1), str(offset + position % columns + 1))
            builder.set_edge_attributes({"weight": value})
            _relate(section, "", builder)


def _relate(section: _Section, line: str, builder: GraphBuilder) -> None:
    """The latest edge's direction comes from its section. Its type is its relation: by name, or else by number."""
    builder.set_edge_direction(two_way=section.name.startswith("edges"))
    number = own[0].strip(": \t") if (own := _RELATION.match(line)) else section.relation
    builder.set_edge_type(section.relations.get(number, number))


def _without_relation(line: str) -> str:
    return line[prefix.end() :] if ":" in line and (prefix := _RELATION.match(line)) else line
