"""Gives the columns of a table their roles: as the user says, or else as `column_inference.py` finds."""

from typing import NamedTuple

from recon.files.builder import GraphBuilder
from recon.files.edge_types import roles_among
from recon.files.names import TypeName, is_type_name, type_name, words
from recon.files.tables.column_inference import WAY_OUT, ColumnInference
from recon.files.tables.layout import OWN_HEADERS
from recon.files.tables.sample import TableSample

_MOST_DIGITS = 8
"""A longer run of digits is a column's name, and never its number."""


class Columns(NamedTuple):
    """The columns that make an edge, numbered from 0."""

    source: int
    target: int
    weight: int | None = None
    type: int | None = None
    direction: int | None = None


def choose_columns(table: TableSample, builder: GraphBuilder, *, in_order: bool) -> Columns:
    """The role of each column that has one. With `in_order`, the format puts the ends and the weight first."""
    options = builder.options
    are_options_for_other_graph = options.for_comparison and table.header in OWN_HEADERS
    chosen_type = None
    if options.type_column and not are_options_for_other_graph:
        chosen_type = _find(table, options.type_column, "--columns", builder)
    type_, direction = _type_and_direction(table, chosen_type)

    is_known = in_order and table.width > 3 and not (options.column_names or options.weight or table.header)
    if is_known or are_options_for_other_graph:
        taken: tuple[int, int, int | None] = 0, 1, 2
    else:
        taken = _ends_and_weight(table, type_, builder)
    return Columns(*taken, None if type_ in taken else type_, None if direction in taken else direction)


def _ends_and_weight(table: TableSample, type_: int | None, builder: GraphBuilder) -> tuple[int, int, int | None]:
    options = builder.options
    only_by_name = "0" in options.column_names  # No column has that number, so the list is one of names.
    chosen = [_find(table, name, "--columns", builder, only_by_name=only_by_name) for name in options.column_names]
    weight = _chosen_weight(table, builder)
    if not chosen:
        ends, weight = ColumnInference(table, _free_columns(table, type_), builder).ends_and_weight(weight)
        return *ends, weight

    source, target, *third = chosen
    if third and weight not in (None, third[0]):
        raise builder.error(None, "--columns and --weight name different weights. Leave one out.")
    weight = third[0] if third else weight
    if source == target or weight in (source, target):
        raise builder.error(None, f"--columns names one column twice. {WAY_OUT}")
    return source, target, weight


def _chosen_weight(table: TableSample, builder: GraphBuilder) -> int | None:
    """The column that `--weight` names. In a comparison, a name is not meant for a table without a header."""
    wanted = builder.options.weight
    if not wanted or (builder.options.for_comparison and not table.header and not wanted.isdecimal()):
        return None
    return _find(table, wanted, "--weight", builder)


def _type_and_direction(table: TableSample, chosen: int | None) -> tuple[int | None, int | None]:
    """The columns of each edge's type and direction. In a table, a label is only a remark, as in Gephi's."""
    chosen_name = None if chosen is None else table.name(chosen)
    by_name = {table.name(at): at for at in reversed(table.filled)}
    candidates = [name for name in by_name if name == chosen_name or type_name(name) > TypeName.LABEL]
    roles = roles_among({name: table.cells(by_name[name]) for name in candidates}, chosen_name, may_be_direction=True)
    return by_name.get(roles.type or ""), by_name.get(roles.direction or "")


def _free_columns(table: TableSample, type_: int | None) -> list[int]:
    """The columns that could be an end or the weight."""

    def has_another_role(at: int) -> bool:
        name = table.name(at)
        return at == type_ or is_type_name(name) or name.upper().endswith(":IGNORE")

    # pandas and R number the rows, in a first column without a name.
    is_first_unnamed = bool(table.header) and words(table.heading(0))[:1] in ([], ["unnamed"])
    first = 1 if is_first_unnamed and len(table.filled) > 2 else 0
    return [at for at in table.filled if at >= first and not has_another_role(at)]


def _find(table: TableSample, wanted: str, option: str, builder: GraphBuilder, *, only_by_name: bool = False) -> int:
    """The column that the user means by a name, in any case of letters, or by a number from 1."""
    is_digits = wanted.isascii() and wanted.isdecimal() and len(wanted) <= _MOST_DIGITS
    is_number = is_digits and 1 <= int(wanted) <= table.width and not only_by_name
    has_numbers_for_names = "0" in table.header  # pandas heads its columns 0, 1, 2.
    if not (is_number and has_numbers_for_names):
        for spell in str, str.casefold:
            headings = list(map(spell, table.header))
            if headings.count(spell(wanted)) == 1:
                return headings.index(spell(wanted))
    if is_number:
        return int(wanted) - 1
    choices = f"one of {', '.join(map(repr, table.header))}, or " if table.header else ""
    lacking = "" if table.header else ", as the table has no header"
    way_out = f"Give {option} {choices}a number from 1 to {table.width}."
    raise builder.error(None, f"there is no single column {wanted!r}{lacking}. {way_out}")
