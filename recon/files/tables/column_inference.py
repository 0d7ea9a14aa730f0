"""Infers which columns of a table hold the source, the target and the weight, where the user did not say.

A guess is made only if just one reading fits. Otherwise the error lists the likeliest readings, each as an option.
"""

import csv
import io
import itertools
import re

from recon.base.errors import Ambiguous
from recon.files import names
from recon.files.builder import GraphBuilder
from recon.files.numbers import is_number
from recon.files.tables.sample import TableSample

WAY_OUT = "Pass --columns SOURCE,TARGET,WEIGHT, as names or as numbers from 1."
_MOST_COLUMNS = 30
"""The columns of a wide table that are compared in pairs, or quoted in an error."""
_LEAST_OVERLAP_OF_ENDS = 1 / 3
_MOST_SUGGESTED_ENDS = 3
_TIME_OR_FRACTION = re.compile(
    r"""(1[89]|20)\d\d([-/.]\d\d?.*)?     # a year, or a date that starts with one
      | \d\d?[-/.]\d\d?[-/.]\d{2,4}.*     # a date that ends with the year
      | \d\d?:\d\d.*                      # a time of day
      | -?\d*[.,]\d*[1-9]\d*              # a fraction""",
    re.VERBOSE,
)
_NUMBER_WITH_UNIT = re.compile(
    r"(?i)[$€£]\s*[\d.,]+|[\d.,]+\s*([kcm]?m|mi|miles?|ft|m?s|sec|min|h|k?g|[kmg]bps|[%$€£])"
)

Ends = tuple[int, int]
"""The columns of the source and the target."""


class ColumnInference:
    """Chooses among the `candidates`, which are the columns that have no other role."""

    def __init__(self, table: TableSample, candidates: list[int], builder: GraphBuilder) -> None:
        self._table = table
        self._candidates = candidates
        self._builder = builder

    def ends_and_weight(self, weight: int | None) -> tuple[Ends, int | None]:
        """The ends by their names, or else by their order. `weight` is the column that the user chose, if any."""
        header = self._table.header
        named = [ends for ends in names.end_columns(header) if weight not in ends]
        if not named and names.coordinate_columns(header):
            message = f"its header names coordinates, so these are points, for --vertices. If they are edges: {WAY_OUT}"
            raise self._builder.error(None, message)
        plausible = [ends for ends in named if not (self._hold_times_or_fractions(ends) or self._have_a_rival(ends))]
        if len(plausible) == 1:
            return plausible[0], self._weight_beside(plausible[0]) if weight is None else weight

        if weight is None and len(self._candidates) == 3:
            weight = self._weight_among_three()
        rest = [at for at in self._candidates if at != weight]
        if named or len(rest) != 2 or (header and names.lacks_an_end([self._table.name(at) for at in rest])):
            raise self._unclear(plausible, named)
        source, target = rest
        if not header and source > 0 and weight is None and self._may_be_target_and_weight(source, target):
            raise self._builder.error(
                None,
                "column 1 is empty, so the source is missing. If the other two are the ends, "
                f"pass --columns {source + 1},{target + 1}.",
            )
        return (source, target), weight

    # Doubts about two columns that are named like ends.

    def _hold_times_or_fractions(self, ends: Ends) -> bool:
        """Whether from and to head years, or x1 and x2 coordinates, while two other columns could be the ends."""
        others = self._not_named_as_weights([at for at in self._candidates if at not in ends])
        if len(others) < 2 or not names.may_be_no_ends(self._table.header[ends[0]]):
            return False
        cells = [cell for at in ends for cell in self._table.cells(at)]
        return 2 * sum(bool(_TIME_OR_FRACTION.fullmatch(cell)) for cell in cells) > len(cells)

    def _have_a_rival(self, ends: Ends) -> bool:
        """Whether a1 and a2 may be coefficients, as two earlier columns share more values, like the ends of edges."""
        if not names.are_only_alike(self._table.header[ends[0]]):
            return False
        earlier = self._not_named_as_weights([at for at in self._candidates[:_MOST_COLUMNS] if at < min(ends)])
        shared = len(self._table.shared_values(*ends))
        return any(len(self._table.shared_values(*rival)) > shared for rival in itertools.combinations(earlier, 2))

    # Columns whose names do not tell the ends.

    def _weight_among_three(self) -> int:
        """The last column that is named like a weight, or else the third, unless the ends seem to lie elsewhere."""
        first, middle, last = self._candidates
        for at in last, middle, first:
            if names.is_weight_name(self._table.name(at)):
                return at
        if self._table.header and self._ends_may_be_outermost(first, middle, last):
            raise self._unclear([(first, last)], [])
        if self._table.header and self._ends_may_be_last(first, middle, last):
            raise self._unclear([(middle, last)], [])
        return last

    def _ends_may_be_outermost(self, first: int, middle: int, last: int) -> bool:
        """Whether the first and the last are named alike or share values, as in `n.id, r.minutes, m.id`."""
        table = self._table
        words = {at: set(names.words(table.name(at))) for at in (first, middle, last)}
        if (words[first] & words[last]) - words[middle]:
            return True
        if words[first] & words[middle] or table.values(first) & table.values(middle):
            return False
        return bool(table.values(first) & table.values(last)) and table.holds_numbers(middle)

    def _ends_may_be_last(self, first: int, middle: int, last: int) -> bool:
        """Whether the first is named like a length or the other two share more values, as in `id, airport, next`."""
        table = self._table
        if names.is_unit(table.name(last)):
            return False
        if names.is_unit(table.name(first)):
            return True
        overlap = table.overlap(middle, last)
        return overlap > table.overlap(first, middle) and overlap >= _LEAST_OVERLAP_OF_ENDS

    def _may_be_target_and_weight(self, first: int, second: int) -> bool:
        """Whether the second column holds numbers that cannot be vertices of the kind that the first holds."""
        table = self._table
        are_both_ids = table.holds_numbers(first) and all(cell.isdecimal() for cell in table.cells(second))
        return table.holds_numbers(second) and not are_both_ids

    # The weight.

    def _weight_beside(self, ends: Ends) -> int | None:
        if self._builder.options.unweighted:
            return None
        weights = self._possible_weights(ends)
        if len(weights) > 1:
            problem = f"the weight could be any of {', '.join(repr(self._table.name(at)) for at in weights)}."
            raise self._ambiguous(problem, [*((*ends, at) for at in weights), ends])
        return weights[0] if weights else None

    def _possible_weights(self, ends: Ends) -> list[int]:
        others = [at for at in self._candidates if at not in ends]
        is_numeric = [self._table.holds_numbers(at) for at in others]
        if not any(is_numeric):
            is_numeric = [self._holds_numbers_with_units(at) for at in others]
        return [others[index] for index in names.weight_candidates(list(map(self._table.name, others)), is_numeric)]

    def _holds_numbers_with_units(self, at: int) -> bool:
        cells = self._table.cells(at)
        return bool(cells) and all(map(_NUMBER_WITH_UNIT.fullmatch, cells))

    def _not_named_as_weights(self, columns: list[int]) -> list[int]:
        return [at for at in columns if not names.is_weight_name(self._table.name(at))]

    # Errors.

    def _unclear(self, plausible: list[Ends], named: list[Ends]) -> Exception:
        """The error for a table that no single reading fits, with the likeliest readings."""
        table = self._table
        evidence = f"{len(table.filled)} columns without a header"
        if table.header:
            evidence = f"the header {', '.join(table.header[:_MOST_COLUMNS])}"
        problem = f"cannot tell the source, target and weight from {evidence}."
        likeliest = list(dict.fromkeys([*plausible, *self._ends_by_shared_values()[:2], *named]))
        readings: list[tuple[int, ...]] = []
        for ends in likeliest[:_MOST_SUGGESTED_ENDS]:
            readings += [(*ends, weight) for weight in self._possible_weights(ends)[-2:]] or [ends]
        return self._ambiguous(problem, readings) if readings else self._builder.error(None, f"{problem} {WAY_OUT}")

    def _ends_by_shared_values(self) -> list[Ends]:
        """The pairs of columns that hold no fractions, those that share the most values first."""
        values = {at: self._table.values(at) for at in self._not_named_as_weights(self._candidates[:_MOST_COLUMNS])}
        whole = [at for at in values if not any(is_number(cell) and not cell.isdecimal() for cell in values[at])]
        return sorted(itertools.combinations(whole, 2), key=lambda ends: -len(values[ends[0]] & values[ends[1]]))

    def _ambiguous(self, problem: str, readings: list[tuple[int, ...]]) -> Ambiguous:
        options = [["--columns", self._as_option(reading)] for reading in readings]
        return Ambiguous(f"{self._builder.path}: {problem} {WAY_OUT}", choices=options, replaces=["--columns"])

    def _as_option(self, reading: tuple[int, ...]) -> str:
        """The value of `--columns` for these columns: each by its name if that is unique, and otherwise by number."""
        table = self._table
        cells = [table.name(at) if table.header.count(table.name(at)) == 1 else str(at + 1) for at in reading]
        line = io.StringIO()
        csv.writer(line, lineterminator="").writerow(cells)
        return line.getvalue()
