"""DIMACS: the shortest-path challenge's `a` lines, and the colouring challenge's `e` lines."""

from recon.base.wording import counted
from recon.files.builder import GraphBuilder
from recon.files.graphs.numbered import content_lines, declare, integers
from recon.files.text import Text


def read(text: Text, builder: GraphBuilder) -> None:
    builder.format = "DIMACS"
    size = promised = 0
    lowest, highest = 1, 0
    for place, line in content_lines(text, ("c", "#", "%")):
        kind, *fields = line.split()
        if kind == "p":
            size, promised = integers(builder, place, fields[1:], 2)
            builder.check_size(place, size, promised)
        elif kind in ("a", "e") and len(fields) <= 3:
            u, v = integers(builder, place, fields, 2)
            lowest, highest = min(lowest, u, v), max(highest, u, v)
            builder.add_edge(place, str(u), str(v), *fields[2:])
            builder.set_edge_direction(two_way=kind == "e")
        elif kind not in ("n", "v"):
            raise builder.error(place, "expected a DIMACS line: p, c, or `a U V WEIGHT`. Correct it, or remove it.")
    if size and highest >= lowest + size:
        raise builder.error(
            None, f"the p line declares {counted(size, 'vertex')}, and {highest} is not one. Correct either."
        )
    # Some files count each edge from both ends, and list it once.
    if len(builder) < promised != 2 * len(builder):
        raise builder.error(
            None, f"the p line promises {counted(promised, 'edge')}, and the file has {len(builder):,}. Is it whole?"
        )
    declare(builder, size, lowest)
