"""Turns rows of cells into edges, whether they come from text or from a spreadsheet."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from recon.base.wording import counted
from recon.files.builder import GraphBuilder
from recon.files.graphs import apoc
from recon.files.names import end_columns, id_space, is_two_way, words
from recon.files.numbers import is_number
from recon.files.tables.columns import Columns, choose_columns
from recon.files.tables.layout import SAMPLE, Layout, TableRow, column, find_layout, has_header
from recon.files.tables.sample import TableSample
from recon.files.unsupported import refuse_rows

FORMULA = re.compile(r"""(?s)'*([=+\-@\t\r]|".*"\Z)""")
"""Matches what a spreadsheet would run, or would pass for Neo4j Browser's quotes, after any apostrophes. One more
apostrophe makes it text."""


@dataclass
class TableAnnotations:
    """What the lines of a text file say beside its rows. `comments` fills up as the rows are read."""

    comments: list[TableRow] = field(default_factory=list)
    modes: tuple[str, str] | None = None
    """The kinds of vertex at the two ends, if those are numbered apart."""
    in_order: bool = False
    """Whether the first columns are known to be the ends and the weight."""


class TableContent(NamedTuple):
    """What a table is to hold: edges, or points."""

    noun: str
    has_header: Callable[[Iterable[list[str]]], bool]
    read: Callable[[Iterable[TableRow], GraphBuilder, TableAnnotations], None]


def read_rows(rows: Iterable[TableRow], builder: GraphBuilder, annotations: TableAnnotations) -> None:
    filled: Iterator[TableRow] = (row for row in rows if row[1])
    sample = list(itertools.islice(filled, SAMPLE))
    if not sample:
        raise builder.error(None, "there are no edges in it, and no header. Check that it is the right file.")
    wanted = builder.options.column_names
    if apoc.is_header(sample[0][1]) and not wanted:
        apoc.read_rows(sample[0][1], itertools.chain(sample[1:], filled), builder)
        return
    sample, filled = _without_counts(sample, filled, builder)
    names = {name.casefold() for name in wanted if "0" in wanted or not name.isdecimal()}
    layout = find_layout(sample, last_comment_above(sample[0][0], annotations), names, builder)
    if not wanted:
        refuse_rows(builder.path, [cells for _, cells in sample], headed=bool(layout.header))
    edges = sample[layout.skipped :]
    table = TableSample(layout, [cells for _, cells in edges])
    columns = choose_columns(table, builder, in_order=annotations.in_order)

    builder.is_edge_list = True
    builder.header_line = layout.header_line or 0
    builder.ends = table.name(columns.source), table.name(columns.target)
    builder.weight_name = None if columns.weight is None else table.name(columns.weight)
    builder.unused += [table.name(at) for at in table.filled if at not in columns]
    if columns.type is not None:
        builder.note_type_attribute(table.name(columns.type))
    spaces = id_space(builder.ends[0]), id_space(builder.ends[1])
    modes = annotations.modes or (spaces if spaces[0] != spaces[1] else None)
    _add_edges(itertools.chain(edges, filled), layout, columns, modes, builder)
    _add_edges(_edges_among_comments(annotations, layout, columns, builder), layout, columns, modes, builder)
    if not modes:
        _voice_doubts(edges, layout, columns, builder)


EDGES = TableContent("edges", has_header, read_rows)


def _add_edges(
    rows: Iterable[TableRow], layout: Layout, columns: Columns, modes: tuple[str, str] | None, builder: GraphBuilder
) -> None:
    source, target, weight, type_, direction = columns
    header = layout.header
    width = layout.width
    add = builder.add_edge
    padding, repeats = [""] * width, 0
    for place, cells in rows:
        if cells == header:
            repeats += 1
            continue
        if len(cells) > width and (header or not builder.options.columns):
            raise builder.error(
                place,
                f"there are {len(cells)} cells, and {width} were expected. "
                "Put quotes round any cell that holds the delimiter, or pass --delimiter.",
            )
        if len(cells) < width:
            cells = cells + padding
        u, v = cells[source], cells[target]
        if not (u and v):
            raise builder.error(place, f"the {'target' if u else 'source'} is missing. Complete the row, or delete it.")
        if u[0] == "'" or v[0] == "'":
            u, v = as_typed(u), as_typed(v)
        if modes:
            add(place, (modes[0], u), (modes[1], v), None if weight is None else cells[weight])
        else:
            add(place, u, v, None if weight is None else cells[weight])
        if type_ is not None and cells[type_]:
            builder.set_edge_type(as_typed(cells[type_]))
        if direction is not None:
            builder.set_edge_direction(two_way=is_two_way(cells[direction]))
    if repeats:
        builder.notes.append(
            f"The header comes again on {counted(repeats, builder.position_unit)}, as in files that were joined."
        )


def as_rows(records: list[dict[str, Any]]) -> Iterator[TableRow]:
    """Records as a table: a header with all of their names, and then a row for each."""
    header = list(dict.fromkeys(name for record in records for name in record))
    rows = (["" if record.get(name) is None else str(record[name]) for name in header] for record in records)
    return enumerate([header, *rows])


def as_typed(key: str) -> str:
    return key[1:] if key[0] == "'" and FORMULA.match(key) else key


def _without_counts(
    sample: list[TableRow], more: Iterator[TableRow], builder: GraphBuilder
) -> tuple[list[TableRow], Iterator[TableRow]]:
    """The rows without a first line of counts.

    Many lists begin with the numbers of vertices and of edges. Both must be right, or the line is an edge.
    """
    place, first = sample[0]
    keys = [cell for _, cells in sample[1:] for cell in cells[:2]]
    if (
        not (keys and len(first) in (2, 3) and all(_is_count(cell) for cell in first))
        or first[:-1].count(first[0]) < len(first) - 1
    ):
        return sample, more
    size, count = int(first[0]), int(first[-1])
    if count < len(sample) - 1 or len(set(keys)) > size or any(_is_count(key) and int(key) > size for key in keys):
        return sample, more
    rest = [*sample[1:], *more]
    named = {cell for _, cells in rest for cell in cells[:2]}
    if len(rest) != count or not size / 2 <= len(named) <= size:
        return sample, iter(rest[len(sample) - 1 :])
    if len(first) == len(rest[0][1]) and len(rest) < 4:  # In so short a list, chance could do that.
        builder.notes.append(f"If {builder.position_unit} {place} counts the vertices and edges, delete it.")
        return sample, iter(())
    builder.notes.append(f"On {builder.position_unit} {place} are the counts of vertices and edges.")
    return rest[:SAMPLE], iter(rest[SAMPLE:])


def _is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdecimal() and len(cell) < 12


def last_comment_above(line: int, annotations: TableAnnotations) -> TableRow | None:
    """The last comment above a line, without its comment sign."""
    for place, (first, *rest) in reversed([row for row in annotations.comments if row[0] < line]):
        if cells := [*filter(None, [first.lstrip("#%/ \t")]), *rest]:
            return place, cells
    return None


def _edges_among_comments(
    annotations: TableAnnotations, layout: Layout, columns: Columns, builder: GraphBuilder
) -> list[TableRow]:
    """The edges on lines that look like comments.

    A line that begins with #tag is an edge if other names begin so too. Otherwise it is one that was put aside.
    """
    shaped = [
        (place, cells)
        for place, cells in annotations.comments
        if len(cells) == layout.width
        and place != layout.header_line
        and re.fullmatch(r"(#|%|//)[^\s#%/]\S*", cells[0])
        and (columns.weight is None or is_number(cells[columns.weight]))
    ]
    if not shaped:
        return []
    comment_signs = {str(key)[0] for key in builder.vertices.numbers} | {
        cells[columns.target][:1] for _, cells in shaped if columns.target
    }
    if doubtful := [place for place, cells in shaped if cells[0][0] not in comment_signs]:
        builder.notes.append(
            f"{builder.position_unit.capitalize()} {doubtful[0]} looks like an edge, but was taken for a comment "
            f"({len(doubtful):,} such). If it is an edge, quote its first cell."
        )
    return [(place, cells) for place, cells in shaped if cells[0][0] in comment_signs]


def _voice_doubts(edges: list[TableRow], layout: Layout, columns: Columns, builder: GraphBuilder) -> None:
    """What the file cannot settle, and is read in the plainest way."""
    rows = [cells for _, cells in edges]
    sources, targets = (column(rows, at) for at in columns[:2])
    apart = not layout.header and len(sources) > 1 and not {sources[0], targets[0]} & {*sources[1:], *targets[1:]}
    if apart and (rows[0] == ["0", "1", "2"][: len(rows[0])] or not any(map(is_number, rows[0]))):
        names = ",".join(rows[0][at] for at in columns if at is not None and at < len(rows[0]))
        builder.notes.append(f"If {builder.position_unit} {edges[0][0]} is a header, pass --columns {names}.")
    kinds = [words(name) for name in builder.ends or ()]
    are_ids = all(len(kind) == 2 and kind[1] == "id" for kind in kinds) and not end_columns(builder.ends or ())
    if are_ids and set(sources) & set(targets):
        builder.notes.append(
            "Equal ids in the two columns are one vertex. For two kinds, head them :START_ID(A) and :END_ID(B)."
        )
