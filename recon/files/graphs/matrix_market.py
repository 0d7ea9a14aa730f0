"""Matrix Market. scipy's parser does not serve: it trusts the header's sizes, and stops at the first bad value."""

import re
from collections.abc import Iterator

from recon.base.wording import counted
from recon.files.builder import GraphBuilder
from recon.files.graphs.numbered import content_lines, declare, integers, vertices
from recon.files.numbers import is_zero
from recon.files.text import Text

_FORTRAN = re.compile(r"([+-]?[\d.]+)(?:[dDqQ]([+-]?\d+)|([+-]\d{3}))")
"""A number as Fortran writes it. Its exponent has a D or a Q, or with three digits no letter at all."""


def read(text: Text, builder: GraphBuilder) -> None:
    builder.format = "Matrix Market"
    banner = text.head().lstrip().splitlines()[0].lower().split()
    if "complex" in banner or "skew-symmetric" in banner:
        raise builder.error(1, "a complex or skew-symmetric matrix has no positive weights. Export real ones.")
    dense, builder.two_way_by_default = "array" in banner, "symmetric" in banner
    lines = content_lines(text, ("%", "#"))
    place, line = next(lines, (1, ""))
    size, columns, *entries = integers(builder, place, line.split(), 2 if dense else 3)
    due = entries[0] if entries else size * (size + 1) // 2 if "symmetric" in banner else size * size
    builder.check_size(place, max(size, columns), due)
    if size != columns:
        raise builder.error(
            place,
            f"the matrix is {size} by {columns}, and only a square one is a graph. "
            "For a two-mode network, list its edges under the header :START_ID(Row),:END_ID(Column),weight.",
        )
    declare(builder, size)

    cells, found = _cells(size, "symmetric" in banner), 0
    for found, (place, line) in enumerate(lines, 1):
        fields = line.split()
        if not dense:
            builder.add_edge(place, *vertices(builder, place, fields, 2, size), *map(_with_usual_exponent, fields[2:3]))
        elif found <= due:
            ends = next(cells)
            value = _with_usual_exponent(fields[0])
            if not is_zero(value):
                builder.add_edge(place, *ends, value)
    if found != due:
        raise builder.error(
            None, f"the header promises {counted(due, 'entry')}, and the file has {found:,}. Is it whole?"
        )


def _with_usual_exponent(value: str) -> str:
    """The number with Fortran's exponent spelled as Python reads it. A table is not read so, as 2d1 may be a name
    there.

    >>> [_with_usual_exponent(value) for value in ("0.2d1", "0.2D-1", "0.2+101", "bad")]
    ['0.2e1', '0.2e-1', '0.2e+101', 'bad']
    """
    found = _FORTRAN.fullmatch(value)
    return f"{found[1]}e{found[2] or found[3]}" if found else value


def _cells(size: int, symmetric: bool) -> Iterator[tuple[str, str]]:
    return ((str(row + 1), str(column + 1)) for column in range(size) for row in range(column * symmetric, size))
