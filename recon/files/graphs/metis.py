"""METIS and Chaco: a line of counts, and then the neighbors of each vertex on a line of their own."""

import re

import numpy as np

from recon.files.builder import GraphBuilder
from recon.files.graphs.numbered import declare
from recon.files.numbers import as_floats
from recon.files.text import Text

_COUNTS = re.compile(r"(?:\s*%.*\n)*\s*(\d{1,9})[ \t]+(\d{1,9})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,3}))?)?[ \t]*[\r\n]")
ListedArcs = dict[tuple[int, int], tuple[int, str | None]]
"""The line and the weight of each."""


def fits(text: Text) -> bool:
    """Whether the text is a METIS file.

    Nothing marks the format. But a list of edges will not by chance match both counts, and name each edge twice.
    """
    return _arcs(text) is not None


def read(text: Text, builder: GraphBuilder) -> None:
    builder.format, builder.two_way_by_default = "METIS", True
    if (arcs := _arcs(text)) is None or not (counts := _COUNTS.match(text.head())):
        raise builder.error(
            None, "it is not whole as METIS: the counts of line 1 must hold, and each edge be listed from both ends."
        )
    declare(builder, int(counts[1]))
    for (u, v), (place, weight) in arcs.items():
        if u < v:
            other_place, other = arcs[v, u]
            if weight != other and np.diff(as_floats([weight, other], "."))[0] != 0:
                raise builder.error(
                    place, f"edge {u}–{v} weighs {weight} here, and {other} on line {other_place}. Make the two agree."
                )
            builder.add_edge(place, str(u), str(v), weight)


def _arcs(text: Text) -> ListedArcs | None:
    if not (counts := _COUNTS.match(text.head())):
        return None
    size = int(counts[1])
    edges = int(counts[2])
    flags = (counts[3] or "").zfill(3)
    if not (size and edges and size <= text.data.count(b"\n") + text.data.count(b"\r") + 1):
        return None
    skipped = int(flags[0]) + int(flags[1]) * int(counts[4] or 1)
    step = 1 + int(flags[2])
    arcs: ListedArcs = {}
    vertex = -1
    for place, line in text.lines():
        if line.lstrip().startswith("%") or (vertex < 0 and not line.strip()):
            continue
        vertex += 1
        fields = line.split()[skipped:] if vertex else []
        if len(fields) % step or (fields and vertex > size):
            return None
        for at in range(0, len(fields), step):
            if not (fields[at].isascii() and fields[at].isdecimal() and len(fields[at]) < 10):
                return None
            neighbor = int(fields[at])
            if neighbor == vertex or not 0 < neighbor <= size or (neighbor < vertex and (neighbor, vertex) not in arcs):
                return None
            arcs[vertex, neighbor] = place, fields[at + 1] if step == 2 else None
    return arcs if len(arcs) == 2 * edges and all((v, u) in arcs for u, v in arcs) else None
