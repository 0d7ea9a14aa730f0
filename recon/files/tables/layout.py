"""Finds where the edges of a table begin, and its header if it has one."""

import itertools
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from recon.files.builder import GraphBuilder
from recon.files.names import end_columns, is_weight_name, surely_ends
from recon.files.numbers import NO_NUMBER, is_number

TableRow = tuple[int, list[str]]
"""A line's number, and its cells: stripped, and without empty ones at the end."""
SAMPLE = 200
UNCOMPUTED = "\0formula"
"""Stands for a spreadsheet's formula that has no stored value. No text file holds it."""
OWN_HEADERS = [["source", "target", "weight", *more] for more in ([], ["type"], [":TYPE"])]
_MOST_ABOVE = 20


@dataclass(frozen=True)
class Layout:
    """Where a table's header and rows are."""

    header: list[str] | None
    header_line: int | None
    skipped: int
    """The rows above the first edge."""
    width: int


def find_layout(sample: list[TableRow], comment: TableRow | None, names: set[str], builder: GraphBuilder) -> Layout:
    """Where a table's header and rows are.

    `comment` is the last one above the rows, which may be the header. `names` must be in the header, if given.
    """
    rows = [cells for _, cells in sample]
    width = usual_width(rows)

    def is_header(cells: list[str], rest: list[list[str]]) -> bool:
        return names <= {cell.casefold() for cell in cells} if names else _names_the_ends(cells, rest)

    if rows[0] in OWN_HEADERS:
        return Layout(rows[0], sample[0][0], 1, len(rows[0]))
    for start, cells in enumerate(rows[:_MOST_ABOVE]):
        if is_header(cells, rows[start + 1 :]):
            return _headed(sample, start, builder)
        if len(cells) >= width > 2 and not _is_title(cells, width) and any(map(is_number, cells[2:])):
            break  # An edge, so no header can follow.
    if comment and len(comment[1]) == width and is_header(comment[1], rows):
        return Layout(comment[1], comment[0], 0, width)

    above = enumerate(rows[:_MOST_ABOVE])
    start = next((at for at, cells in above if _recurs(cells, rows[at + 1 :]) or not _is_title(cells, width)), -1)
    if start < 0 or width < 2:
        raise builder.error(sample[0][0], "found no two columns, and no format that recon knows. Try --delimiter.")
    if start:
        builder.notes.append(f"What is above {builder.position_unit} {sample[start][0]} was taken for a title.")
    if _stands_out(rows[start], rows[start + 1 :]):
        return _headed(sample, start, builder)
    return Layout(None, None, start, max(width, 3 if any(len(cells) == 3 for cells in rows[start:]) else 0))


def has_header(rows: Iterable[list[str]]) -> bool:
    return any(_names_the_ends(cells, []) for cells in itertools.islice(rows, _MOST_ABOVE))


def usual_width(rows: Iterable[list[str]]) -> int:
    counts = Counter(map(len, rows))
    return max(counts, key=lambda width: (counts[width], width), default=0)


def column(rows: list[list[str]], place: int) -> list[str]:
    """The cells of one column that are not empty."""
    return [cells[place] for cells in rows if place < len(cells) and cells[place]]


def holds_numbers(rows: list[list[str]], place: int) -> bool:
    cells = [cell for cell in column(rows, place) if cell.casefold() not in NO_NUMBER]
    return bool(cells) and 2 * sum(is_number(cell) or cell == UNCOMPUTED for cell in cells) >= len(cells)


def is_numbering(cells: list[str]) -> bool:
    """Whether these rise as the numbers of rows do."""
    numbers = [int(cell) for cell in cells if cell.isascii() and cell.isdecimal() and len(cell) < 19]
    return len(numbers) == len(cells) > 0 and all(a < b for a, b in itertools.pairwise(numbers))


def _headed(sample: list[TableRow], start: int, builder: GraphBuilder) -> Layout:
    line, header = sample[start]
    rest = [cells for _, cells in sample[start + 1 :]]
    # R writes no name above the numbers of its rows.
    one_more = all(len(cells) == len(header) + 1 for cells in rest)
    looks_numbered = is_numbering(column(rest, 0)) and (len(header) > 2 or not holds_numbers(rest, 2))
    if one_more and (builder.has_row_names or looks_numbered):
        header = ["", *header]
    return Layout(header, line, start + 1, len(header))


def _names_the_ends(cells: list[str], rest: list[list[str]]) -> bool:
    """Whether a row is a header that names the ends.

    Names such as u and v could as well be those of vertices, and are if they come again.
    """
    if len(cells) >= 1000 or not (pairs := end_columns(cells)):
        return False
    sure = any(surely_ends(cells[a], cells[b]) for a, b in pairs)
    has_numbers = any(map(is_number, cells))
    if _recurs(cells, rest, pairs[0]):
        return not has_numbers and (sure or any(holds_numbers(rest, place) for place in range(2, len(cells))))
    return sure or not has_numbers


def _stands_out(first: list[str], rest: list[list[str]]) -> bool:
    """Whether a row that does not name the ends is a header all the same."""
    if _recurs(first, rest) and first[0]:
        return False
    if [cell for cell in first if cell] == list(map(str, range(len(first) - (not first[0])))):  # As pandas has it.
        return not first[0] or (bool(rest) and not any(is_number(cell) for cells in rest for cell in cells[:2]))
    heads_numbers = any(
        holds_numbers(rest, place) and (cell.casefold() not in NO_NUMBER or not (place or cell))
        for place, cell in enumerate(first)
    )
    return not any(map(is_number, first)) and (heads_numbers or any(map(is_weight_name, first[1:])))


def _recurs(cells: list[str], rest: list[list[str]], ends: tuple[int, int] = (0, 1)) -> bool:
    keys = {cells[end] for end in ends if end < len(cells)} - {""}
    return any(keys.intersection(other) for other in rest if other != cells)


def _is_title(cells: list[str], width: int) -> bool:
    return sum(map(bool, cells)) < 2 or (len(cells) != width and not any(map(is_number, cells[2:3])))
