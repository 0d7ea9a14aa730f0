"""Finds the header and the three columns in rows of cells, whether they come from text or from a spreadsheet."""

import csv
import itertools
import logging
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from recon.files.builder import Builder
from recon.files.names import choose_weight, end_columns, is_weight_name, lacks_an_end
from recon.files.numbers import is_number

Row = tuple[int, list[str]]
SAMPLE = 200
FORMULA = re.compile(r"'*[=+\-@\t\r]")
"""What a spreadsheet would run, after any apostrophes. One more apostrophe makes it text."""
_NO_NUMBER = {"", "nan", "na", "n/a", "null", "none", "inf", "-inf", "infinity", "-", "?"}
_WAY_OUT = "Pass --columns SOURCE,TARGET,WEIGHT, as names or as numbers from 1."
log = logging.getLogger("recon")


@dataclass(frozen=True)
class _Layout:
    header: list[str] | None
    skipped: int
    """The rows above the first edge."""
    width: int


def read_rows(rows: Iterable[Row], builder: Builder) -> None:
    """`rows` have stripped cells, and no empty ones at the end."""
    filled = (row for row in rows if row[1])
    sample = list(itertools.islice(filled, SAMPLE))
    if not sample:
        raise builder.error(None, "there are no edges in it, and no header. Check that it is the right file.")
    layout, builder.edges_only = _layout(sample, builder), True
    source, target, weight = _columns(layout, [cells for _, cells in sample[layout.skipped :]], builder)
    padding = [""] * layout.width
    for place, cells in itertools.chain(sample[layout.skipped :], filled):
        if len(cells) > layout.width and (layout.header or not builder.options.columns):
            raise builder.error(
                place,
                f"there are {len(cells)} cells, and {layout.width} were expected. "
                "Put quotes round any cell that holds the delimiter, or pass --delimiter.",
            )
        if len(cells) < layout.width:
            cells = cells + padding
        u, v = cells[source], cells[target]
        if not (u and v):
            raise builder.error(place, f"the {'target' if u else 'source'} is missing. Complete the row, or delete it.")
        builder.edge(place, _as_typed(u), _as_typed(v), None if weight is None else cells[weight])


def has_header(rows: Iterable[list[str]]) -> bool:
    return any(_is_header(cells) for cells in itertools.islice(rows, 20))


def usual_width(rows: Iterable[list[str]]) -> int:
    counts = Counter(map(len, rows))
    return max(counts, key=lambda width: (counts[width], width), default=0)


def holds_numbers(rows: list[list[str]], column: int) -> bool:
    cells = [row[column] for row in rows if column < len(row) and row[column]]
    return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)


def _as_typed(key: str) -> str:
    return key[1:] if key[0] == "'" and FORMULA.match(key) else key


def _is_header(cells: list[str]) -> bool:
    return len(cells) < 1000 and not any(map(is_number, cells)) and bool(end_columns(cells))


def _wanted(builder: Builder) -> list[str]:
    wanted = [name.strip() for name in next(csv.reader([builder.options.columns or ""]), [])]
    if builder.options.columns is not None and len(wanted) not in (2, 3):
        raise builder.error(None, f"--columns names {len(wanted)} columns. {_WAY_OUT}")
    return wanted


def _layout(sample: list[Row], builder: Builder) -> _Layout:
    rows = [cells for _, cells in sample]
    if rows[0] == ["source", "target", "weight"]:
        return _Layout(rows[0], 1, 3)
    width = usual_width(rows)
    names = {name.casefold() for name in _wanted(builder) if not name.isdecimal()}

    def recurs(start: int) -> bool:
        return bool(
            set(rows[start][:2]) & {cell for cells in rows[start + 1 :] if cells != rows[start] for cell in cells}
        )

    def is_title(cells: list[str]) -> bool:
        return sum(map(bool, cells)) < 2 or (len(cells) != width and not any(map(is_number, cells[2:3])))

    for start, cells in enumerate(rows[:20]):
        if names <= {cell.casefold() for cell in cells} if names else _is_header(cells) and not recurs(start):
            return _Layout(cells, start + 1, len(cells))
        if len(cells) >= width > 2 and not is_title(cells) and any(map(is_number, cells[2:])):
            break  # An edge, so no header can follow.

    start = next((s for s, cells in enumerate(rows[:20]) if recurs(s) or not is_title(cells)), -1)
    if start < 0 or width < 2:
        raise builder.error(sample[0][0], "found no two columns, and no format that recon knows. Try --delimiter.")
    if start:
        log.warning("%s and any above it were taken for a title.", builder.where(sample[start - 1][0]))
    first, rest = rows[start], rows[start + 1 :]
    heads_numbers = any(
        holds_numbers(rest, column) and not is_number(cell) and cell.casefold() not in _NO_NUMBER
        for column, cell in enumerate(first)
    )
    has_weight_name = any(map(is_weight_name, first[1:]))
    if not any(map(is_number, first)) and (has_weight_name or heads_numbers) and not recurs(start):
        if not has_weight_name:
            log.warning("%s was taken for the header: %s.", builder.where(sample[start][0]), ", ".join(first))
        return _Layout(first, start + 1, len(first))
    return _Layout(None, start, max(width, 3 if any(len(cells) == 3 for cells in rows[start:]) else 0))


def _columns(layout: _Layout, rows: list[list[str]], builder: Builder) -> tuple[int, int, int | None]:
    header = layout.header or []
    if builder.options.shared and header == ["source", "target", "weight"]:
        return 0, 1, 2
    if wanted := _wanted(builder):
        source, target, *weight = chosen = [_find(name, layout, builder) for name in wanted]
        if len(set(chosen)) < len(chosen):
            raise builder.error(None, f"--columns names one column twice. {_WAY_OUT}")
        return source, target, weight[0] if weight else None
    used = [
        c
        for c in range(layout.width)
        if (header and header[c]) or any(row[c : c + 1] not in ([], [""]) for row in rows)
    ]
    named = _find(builder.options.weight, layout, builder) if builder.options.weight and header else None
    ends = end_columns(header)
    if len(ends) == 1:
        others = {header[column]: column for column in used if column not in ends[0]}
        if named is None and not builder.options.unweighted:
            numeric = [name for name, column in others.items() if holds_numbers(rows, column)]
            names = [header[column] for column in used if column not in ends[0]]
            name = choose_weight(str(builder.path), names, numeric, _WAY_OUT)
            named = None if name is None else others[name]
        return *ends[0], named
    if named is None and len(used) == 3:
        named = next((column for column in reversed(used) if header and is_weight_name(header[column])), used[2])
    rest = [column for column in used if column != named]
    if ends or len(rest) != 2 or (header and lacks_an_end([header[column] for column in rest])):
        what = f"the header {', '.join(header)}" if header else f"{len(used)} columns without a header"
        raise builder.error(None, f"cannot tell the source, target and weight from {what}. {_WAY_OUT}")
    return rest[0], rest[1], named


def _find(name: str, layout: _Layout, builder: Builder) -> int:
    header = layout.header or []
    for spell in str, str.casefold:
        if (spelled := list(map(spell, header))).count(spell(name)) == 1:
            return spelled.index(spell(name))
    if name.isdecimal() and 1 <= int(name) <= layout.width:
        return int(name) - 1
    choices = f"one of {', '.join(map(repr, header))}, or " if header else ""
    raise builder.error(None, f"there is no single column {name!r}. Use {choices}a number from 1 to {layout.width}.")
