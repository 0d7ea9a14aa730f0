"""The edge list that networkx writes by default: `a b {'weight': 2.5}`."""

import ast
import re

from recon.files.builder import Builder
from recon.files.graphs.numbered import content_lines
from recon.files.text import Text


def read(text: Text, builder: Builder) -> None:
    builder.edges_only = True
    for place, line in content_lines(text, ("#",)):
        try:
            source, target, attributes = line.split(None, 2)
            values = ast.literal_eval(re.sub(r"np\.\w+\(", "(", attributes)).items()
        except (ValueError, SyntaxError, AttributeError, TypeError, RecursionError, MemoryError):
            raise builder.error(
                place, "expected two keys and a dictionary of plain values. Correct the line."
            ) from None
        builder.edge(place, source, target)
        builder.describe_edge({str(name): value for name, value in values})
