"""The edge list that networkx writes by default: `a b {'weight': 2.5}`."""

import ast
import re

from recon.files.builder import GraphBuilder
from recon.files.graphs.numbered import content_lines
from recon.files.text import Text


def read(text: Text, builder: GraphBuilder) -> None:
    builder.format, builder.is_edge_list = "an edge list of networkx", True
    builder.require_fixed_ends()
    for place, line in content_lines(text, ("#",)):
        try:
            ends, brace, rest = line.partition("{")
            source, target = (end.strip() for end in ends[:-1].split(None if ends[-1:] == " " else ends[-1:]))
            attributes = brace + rest
            values = ast.literal_eval(re.sub(r"np\.\w+\(", "(", attributes)).items()
        except (ValueError, SyntaxError, AttributeError, TypeError, RecursionError, MemoryError):
            raise builder.error(
                place, "expected two keys and a dictionary of plain values. Correct the line."
            ) from None
        builder.add_edge(place, source, target)
        builder.set_edge_attributes({str(name): value for name, value in values})
