"""CSV, TSV and edge lists split by white space, including those of neo4j-admin, Gremlin and Gephi."""

import csv
import itertools
import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from recon.base.errors import InputError
from recon.base.wording import nfc_text
from recon.files.builder import GraphBuilder
from recon.files.names import is_two_way
from recon.files.numbers import is_number
from recon.files.spelling import spelled, spelled_types
from recon.files.tables.layout import SAMPLE, TableRow, holds_numbers, usual_width
from recon.files.tables.table import EDGES, FORMULA, TableAnnotations, TableContent
from recon.files.text import Text
from recon.graph.graph import Graph

_COMMENT = ("#", "%", "//")
_DELIMITERS = "\t;,| "
"""The delimiters to try, in order of preference. A space stands for any run of white space."""
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]|^[\s#%/\ufeff]|\s$')
_IN_QUOTES = re.compile(r'(?s)\A"(.*)"\Z')
_R_ROW_NAMES = re.compile(r'"[^\r\n]*"\r?\n"\d+"[ \t,;]-?\d')
"""Matches R's row names. R puts the number of a row in quotes, and no other number."""
_PLAIN_CELL = r'[^",]*'
_BY_DOUBLING = re.compile(rf'(?:(?: *"(?:[^"]|"")*+"|{_PLAIN_CELL})(?:,|\s*$))++')
_BY_BACKSLASH = re.compile(rf'(?:(?: *"(?:\\"|[^"])*+"|{_PLAIN_CELL})(?:,|\s*$))++')
"""Two ways to write a line with a quote in a cell. The second is cypher-shell's."""
_QUOTED_OR_NULL = re.compile(r'("[^"]*")|(?<=, )NULL(?=,|\s*$)')
"""Matches a cell of cypher-shell, which quotes every text, so that its bare NULL is no name."""
log = logging.getLogger("recon")


def read(text: Text, builder: GraphBuilder, content: TableContent = EDGES) -> None:
    builder.options_used |= {"delimiter", "columns"}
    hint = re.match(r'"?sep=(.)"?[\r\n]', text.head())
    named = {"tab": "\t", "space": " "}.get(builder.options.delimiter or "", builder.options.delimiter)
    delimiter = named or (hint[1] if hint else _guess_delimiter(text, builder, content))
    builder.usual_decimal_mark = "," if delimiter == ";" else None
    builder.format = {",": "CSV", "\t": "TSV", " ": "a list split by white space"}.get(
        delimiter, f"CSV split by {delimiter}"
    )
    annotations = TableAnnotations()
    if konect := re.match(r"%\s*(bip|a?sym)\s+\w*(weighted|positive|signed|dynamic)\b", text.head()):
        annotations.in_order = True
        annotations.modes = ("left", "right") if konect[1] == "bip" else None
        builder.two_way_by_default = {"sym": True, "asym": False}.get(konect[1])
    lines = itertools.islice(text.lines(), bool(hint), None)
    builder.has_row_names = bool(_R_ROW_NAMES.match(text.head()))
    content.read(_without_browsers_quotes(_rows(lines, delimiter, builder, annotations.comments)), builder, annotations)


def write(graph: Graph) -> Iterator[str]:
    names = spelled(graph, "CSV", forbidden="^$|\0", reads_as=nfc_text)
    edges = graph.listed.edges
    if isolated := int((edges.degrees(len(graph)) == 0).sum()):
        log.warning("CSV cannot hold the graph's isolated vertices (%d). GraphML, GEXF and JSON can.", isolated)
    types = spelled_types(graph, "CSV", forbidden="\0")
    cells = {name: as_cell(name) for name in (*names, *types)} | {"": ""}
    # Under the heading "type", Gephi's words would be read as directions.
    heading = ",:TYPE" if any(is_two_way(name) is not None for name in types) else ",type"
    yield f"source,target,weight{heading if types else ''}\n"
    rows = ((str(u), str(v), name or "", weight) for u, v, name, weight in replace(graph, keys=names).rows())
    for u, v, name, weight in sorted(
        rows if graph.directed else ((min(u, v), max(u, v), "", w) for u, v, _, w in rows)
    ):
        yield f"{cells[u]},{cells[v]},{weight!r}{f',{cells[name]}' if types else ''}\n"


def as_cell(name: str) -> str:
    if FORMULA.match(name) and not re.fullmatch(r"-\d+", name):
        name = f"'{name}"
    return '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name


def _without_browsers_quotes(rows: Iterator[TableRow]) -> Iterator[TableRow]:
    """The rows without the quotes of Neo4j Browser, which saves each value as it shows it, and null for none."""

    def value(cell: str) -> str:
        return "" if cell == "null" else _IN_QUOTES.sub(r"\1", cell).replace('\\"', '"')

    sample = list(itertools.islice(rows, SAMPLE))
    cells = [cell for _, row in sample[1:] for cell in row]
    texts = [cell for cell in cells if not is_number(cell) and cell not in ("", "null", "true", "false")]
    if not (texts and all(map(_IN_QUOTES.fullmatch, texts))):
        return itertools.chain(sample, rows)
    return ((place, list(map(value, row))) for place, row in itertools.chain(sample, rows))


def _guess_delimiter(text: Text, builder: GraphBuilder, content: TableContent) -> str:
    """The one that shows a header, or else cuts the lines evenly and leaves a column of numbers."""
    filled = (line for line in text.lines() if line[1].strip() and not line[1].lstrip().startswith(_COMMENT))
    lines = list(itertools.islice(filled, SAMPLE))
    is_csv = bool({".csv", ".tsv"} & {suffix.lower() for suffix in builder.path.suffixes})

    def merit(delimiter: str) -> tuple[bool, ...]:
        rows = []
        try:
            for _, cells in _rows(lines, delimiter, builder, []):
                rows += [cells] if cells else []
        except InputError:
            pass  # The sample may end inside a quoted cell.
        width = usual_width(rows)
        # Rows have lost their empty cells at the end, which the lines still show.
        counts = Counter(line.count(delimiter) for _, line in lines if delimiter in line and delimiter != " ")
        even = max(sum(len(cells) == width for cells in rows), *counts.values(), 0) >= 0.8 * len(rows) - 1
        weighted = any(holds_numbers(rows, column) for column in range(2, min(width, 50)))
        headed = content.has_header(cells for cells in rows if len(cells) >= width)
        return (
            width > 1 or headed,
            headed and even,
            even and (weighted or (is_csv and delimiter != " " and width == 2)),
            even,
        )

    return "," if re.match(r'"?_id"?,', text.head()) else max(_DELIMITERS, key=merit)


def _rows(
    lines: Iterable[tuple[int, str]], delimiter: str, builder: GraphBuilder, comments: list[TableRow]
) -> Iterator[TableRow]:
    lines = iter(lines)
    for place, line in lines:
        comment = line.lstrip().startswith(_COMMENT)
        if '"' in line and not comment:
            cells = _quoted_cells(place, line, lines, delimiter, builder)
        else:
            cells = line.split() if delimiter == " " else list(map(str.strip, line.split(delimiter)))
        while cells and not cells[-1]:
            cells.pop()
        if delimiter == " " and "#" in cells[2:]:
            del cells[cells.index("#", 2) :]
        if not comment:
            yield place, cells
        elif cells:
            comments.append((place, cells if len(cells) > 1 else line.split()))


def _quoted_cells(
    place: int, line: str, more: Iterator[tuple[int, str]], delimiter: str, builder: GraphBuilder
) -> list[str]:
    """The cells of one record, which may take further lines from `more`. Only quotes keep a cell's outer spaces."""
    if '\\"' in line and _BY_BACKSLASH.fullmatch(line) and not _BY_DOUBLING.fullmatch(line):
        line = line.replace('\\"', '""')
    if ", NULL" in line:
        line = _QUOTED_OR_NULL.sub(r"\1", line)
    taken = [line.replace("\t", " ").strip() if delimiter == " " else line]

    def record() -> Iterator[str]:
        yield taken[0]
        for _, following in more:
            taken.append(following)
            yield following
        raise csv.Error

    try:
        cells = next(csv.reader(record(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise builder.error(place, "a quote opens here and is not closed. Close it, or double it.") from None
    raw = "".join(taken)
    return [c if c == c.strip() or '"{}"'.format(c.replace('"', '""')) in raw else c.strip() for c in cells]
