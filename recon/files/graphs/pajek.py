"""Pajek's .net files."""

import re

from recon.files.builder import Builder
from recon.files.graphs.numbered import content_lines, declare, integers, vertices
from recon.files.numbers import is_number
from recon.files.text import Text

_LABEL = re.compile(r'\S+\s+(?:"(.*?)"(?:\s|$)|(\S+))')


def read(text: Text, builder: Builder) -> None:
    section, size, cell = "", 0, 0
    for place, line in content_lines(text, ("%", "#")):
        fields = line.split()
        if line[0] == "*":
            section = fields[0].lower()
            if section in ("*partition", "*vector", "*permutation", "*cluster"):
                break  # What follows the network in a project file.
            if section == "*vertices":
                if size:
                    raise builder.error(place, "a second network starts here. Keep one in each file.")
                (size,) = integers(builder, place, fields[1:], 1)
                builder.expect(place, size)
                declare(builder, size)
        elif section == "*vertices":
            (key,) = vertices(builder, place, fields, 1, size)
            if label := _LABEL.match(line):
                builder.labels[key] = label[1] or label[2] or key
        elif section in ("*edges", "*arcs"):
            builder.edge(place, *vertices(builder, place, fields, 2, size))
            # Drawing options come as name and value, so a field that is left over is meant as the weight.
            if len(fields) > 2 and (is_number(fields[2]) or len(fields) % 2):
                builder.describe_edge({"weight": fields[2]})
                builder.defaults["weight"] = 1
        elif section in ("*edgeslist", "*arcslist"):
            source, *targets = vertices(builder, place, fields, len(fields), size)
            for target in targets:
                builder.edge(place, source, target)
        elif section == "*matrix" and cell + len(fields) <= size * size:
            for position, value in enumerate(fields, cell):
                if value.strip("0.") != "":
                    builder.edge(place, str(position // size + 1), str(position % size + 1))
                    builder.describe_edge({"weight": value})
            cell += len(fields)
        else:
            raise builder.error(place, "this line belongs to no Pajek section that recon reads. Remove it.")
