"""Chooses the columns of the two ends and the weight: as the user says, or where just one choice fits."""

import csv
import io
import itertools
import re
from typing import NamedTuple

from recon.base.errors import Ambiguous
from recon.files.builder import Builder
from recon.files.edge_types import roles_among
from recon.files.names import (
    TypeName,
    are_only_alike,
    coordinate_columns,
    end_columns,
    is_type_name,
    is_unit,
    is_weight_name,
    lacks_an_end,
    may_be_no_ends,
    type_name,
    weight_candidates,
    words,
)
from recon.files.numbers import is_number
from recon.files.tables.layout import OWN_HEADERS, Layout, column, holds_numbers

_WAY_OUT = "Pass --columns SOURCE,TARGET,WEIGHT, as names or as numbers from 1."
_MOMENT = re.compile(r"(1[89]|20)\d\d([-/.]\d\d?.*)?|\d\d?[-/.]\d\d?[-/.]\d{2,4}.*|\d\d?:\d\d.*|-?\d*[.,]\d*[1-9]\d*")
"""A year, a date, a time or a fraction."""
_WITH_UNIT = re.compile(r"(?i)[$€£]\s*[\d.,]+|[\d.,]+\s*([kcm]?m|mi|miles?|ft|m?s|sec|min|h|k?g|[kmg]bps|[%$€£])")


class Columns(NamedTuple):
    source: int
    target: int
    weight: int | None = None
    type: int | None = None
    way: int | None = None


class ColumnChooser:
    def __init__(self, layout: Layout, rows: list[list[str]], builder: Builder) -> None:
        self._header = layout.header or []
        self._width = layout.width
        self._rows = rows
        self._builder = builder
        self.filled = [at for at in range(layout.width) if any(self._header[at : at + 1]) or column(rows, at)]
        # pandas and R number the rows, in a first column without a name.
        numbered = len(self.filled) > 2 and words("".join(self._header[:1] or "x"))[:1] in ([], ["unnamed"])
        self.type, self.way = self._type_and_way()
        called_type = [at for at in self.filled if is_type_name(self.name(at))]
        self._usable = [at for at in self.filled if (at or not numbered) and at not in (*called_type, self.type)]
        self._usable = [at for at in self._usable if not self.name(at).upper().endswith(":IGNORE")]

    def _type_and_way(self) -> tuple[int | None, int | None]:
        """In a table, a label is a remark on an edge, as in Gephi's."""
        wanted = self._builder.options.type_column
        is_passed_over = self._builder.options.for_comparison and self._header in OWN_HEADERS
        chosen = self.name(self._find(wanted, "--columns")) if wanted and not is_passed_over else None
        places = {self.name(at): at for at in reversed(self.filled)}
        names = [name for name in places if name == chosen or type_name(name) > TypeName.LABEL]
        roles = roles_among({name: column(self._rows, places[name]) for name in names}, chosen, may_be_direction=True)
        return places.get(roles.type or ""), places.get(roles.direction or "")

    def name(self, place: int) -> str:
        return "".join(self._header[place : place + 1]) or f"column {place + 1}"

    def choose(self) -> Columns:
        options, wanted = self._builder.options, self._builder.options.column_names
        if options.for_comparison and self._header in OWN_HEADERS:
            return Columns(0, 1, 2)
        by_name = "0" in wanted  # No column has that number.
        chosen = [self._find(name, "--columns", by_name) for name in wanted]
        passed_over = options.for_comparison and not self._header and not (options.weight or "").isdecimal()
        weight = self._find(options.weight, "--weight") if options.weight and not passed_over else None
        if not chosen:
            return self._inferred(weight)
        if weight is not None and chosen[2:] not in ([], [weight]):
            raise self._builder.error(None, "--columns and --weight name different weights. Leave one out.")
        chosen[2:] = chosen[2:] if weight is None else [weight]
        if len(set(chosen)) < len(chosen):
            raise self._builder.error(None, f"--columns names one column twice. {_WAY_OUT}")
        return Columns(*chosen)

    def _inferred(self, weight: int | None) -> Columns:
        named = [pair for pair in end_columns(self._header) if weight not in pair]
        fitting = [pair for pair in named if not (self._are_other_things(pair) or self._has_a_rival(pair))]
        if not named and coordinate_columns(self._header):
            raise self._builder.error(
                None,
                f"its header names coordinates, so these are points, for --vertices. If they are edges: {_WAY_OUT}",
            )
        if len(fitting) == 1:
            return Columns(*fitting[0], weight if weight is not None else self._weight_beside(fitting[0]))
        if weight is None and len(self._usable) == 3:
            weight = next((at for at in reversed(self._usable) if is_weight_name(self.name(at))), None)
            if weight is None and self._header and self._ends_may_be_outermost():
                raise self._unclear([(self._usable[0], self._usable[2])], [])
            if weight is None and self._header and self._ends_may_be_last():
                raise self._unclear([(self._usable[1], self._usable[2])], [])
            weight = self._usable[2] if weight is None else weight
        rest = [at for at in self._usable if at != weight]
        if named or len(rest) != 2 or (self._header and lacks_an_end([self.name(at) for at in rest])):
            raise self._unclear(fitting, named)
        if not self._header and rest[0] and weight is None and self._look_like_weights(*rest):
            raise self._builder.error(
                None,
                f"column 1 is empty, so the source is missing. If the other two are the ends, pass --columns "
                f"{rest[0] + 1},{rest[1] + 1}.",
            )
        return Columns(rest[0], rest[1], weight)

    def _ends_may_be_outermost(self) -> bool:
        """As in n.id, r.minutes, m.id: the first and the last of three are named alike, or share more values."""
        names = [set(words(self.name(at))) for at in self._usable]
        first, middle, last = (set(column(self._rows, at)) for at in self._usable)
        only_there = bool(first & last) and not first & middle and holds_numbers(self._rows, self._usable[1])
        return bool(names[0] & names[2] - names[1]) or (only_there and not names[0] & names[1])

    def _ends_may_be_last(self) -> bool:
        """As in id, airport, neighbour: the first of three is a length, or the other two share more values."""
        first, middle, last = self._usable
        if is_unit(self.name(last)):
            return False
        shared = self._overlap(middle, last)
        return is_unit(self.name(first)) or (shared > self._overlap(first, middle) and shared >= 1 / 3)

    def _has_a_rival(self, pair: tuple[int, int]) -> bool:
        """a1 and a2 may be coefficients, where two other columns share more values, as the ends of edges do."""
        others = [at for at in self._usable[:30] if at not in pair and not is_weight_name(self.name(at))]
        rivals = (len(self._shared(*rival)) for rival in itertools.combinations(others, 2) if rival[1] < min(pair))
        return are_only_alike(self._header[pair[0]]) and max(rivals, default=0) > len(self._shared(*pair))

    def _shared(self, first: int, second: int) -> set[str]:
        """The values that are in both columns, loops apart."""
        rows = [cells for cells in self._rows if cells[first : first + 1] != cells[second : second + 1]]
        return set(column(rows, first)) & set(column(rows, second))

    def _overlap(self, first: int, second: int) -> float:
        return len(self._shared(first, second)) / max(1, *(len(set(column(self._rows, at))) for at in (first, second)))

    def _are_other_things(self, pair: tuple[int, int]) -> bool:
        """From and to may head years, and x1 and x2 coordinates, where two other columns could be the ends."""
        others = [at for at in self._usable if at not in pair and not is_weight_name(self.name(at))]
        cells = [cell for at in pair for cell in column(self._rows, at)]
        doubtful = len(others) > 1 and may_be_no_ends(self._header[pair[0]])
        return doubtful and 2 * sum(bool(_MOMENT.fullmatch(cell)) for cell in cells) > len(cells)

    def _look_like_weights(self, first: int, second: int) -> bool:
        cells = column(self._rows, second)
        whole = all(cell.isdecimal() for cell in cells)
        return holds_numbers(self._rows, second) and not (whole and holds_numbers(self._rows, first))

    def _weight_beside(self, ends: tuple[int, int]) -> int | None:
        if self._builder.options.unweighted:
            return None
        candidates = self._weights(ends)
        if len(candidates) > 1:
            problem = f"the weight could be any of {', '.join(repr(self.name(at)) for at in candidates)}."
            raise self._ambiguous(problem, [(*ends, at) for at in candidates] + [ends])
        return candidates[0] if candidates else None

    def _weights(self, ends: tuple[int, ...]) -> list[int]:
        others = [at for at in self._usable if at not in ends]
        numeric = [holds_numbers(self._rows, at) for at in others]
        if not any(numeric):
            numeric = [bool(cells := column(self._rows, at)) and all(map(_WITH_UNIT.fullmatch, cells)) for at in others]
        return [others[at] for at in weight_candidates([self.name(at) for at in others], numeric)]

    def _unclear(self, fitting: list[tuple[int, int]], named: list[tuple[int, int]]) -> Exception:
        """With the readings that are likeliest: ends that share many values, and hold no fractions."""
        what = (
            f"the header {', '.join(self._header[:30])}"
            if self._header
            else f"{len(self.filled)} columns without a header"
        )
        problem = f"cannot tell the source, target and weight from {what}."
        values = {at: set(column(self._rows, at)) for at in self._usable[:30] if not is_weight_name(self.name(at))}
        keys = [at for at, cells in values.items() if not any(is_number(c) and not c.isdecimal() for c in cells)]
        pairs = sorted(itertools.combinations(keys, 2), key=lambda pair: -len(values[pair[0]] & values[pair[1]]))
        likely = list(dict.fromkeys([*fitting, *pairs[:2], *named]))[:3]
        choices = [(*ends, *weight) for ends in likely for weight in [[at] for at in self._weights(ends)[-2:]] or [[]]]
        return self._ambiguous(problem, choices) if choices else self._builder.error(None, f"{problem} {_WAY_OUT}")

    def _ambiguous(self, problem: str, choices: list[tuple[int, ...]]) -> Ambiguous:
        def spelled(choice: tuple[int, ...]) -> str:
            names = [self.name(at) if self._header.count(self.name(at)) == 1 else str(at + 1) for at in choice]
            csv.writer(line := io.StringIO(), lineterminator="").writerow(names)
            return line.getvalue()

        options = [["--columns", spelled(choice)] for choice in choices]
        return Ambiguous(f"{self._builder.path}: {problem} {_WAY_OUT}", choices=options, replaces=["--columns"])

    def _find(self, name: str, option: str, by_name: bool = False) -> int:
        is_position = name.isascii() and name.isdecimal() and len(name) < 9 and 1 <= int(name) <= self._width
        may_be_name = by_name or not (is_position and "0" in self._header)  # pandas heads its columns 0, 1, 2.
        for spell in str, str.casefold:
            if may_be_name and (spelled := list(map(spell, self._header))).count(spell(name)) == 1:
                return spelled.index(spell(name))
        if is_position and not by_name:
            return int(name) - 1
        choices = f"one of {', '.join(map(repr, self._header))}, or " if self._header else ""
        lacking = "" if self._header else ", as the table has no header"
        raise self._builder.error(
            None,
            f"there is no single column {name!r}{lacking}. Give {option} {choices}a number from 1 to {self._width}.",
        )
