"""The first rows of a table, seen column by column, from which the roles of its columns are inferred."""

from recon.files.tables.layout import Layout, column, holds_numbers


class TableSample:
    """A table's header and first rows. Columns are numbered from 0."""

    def __init__(self, layout: Layout, rows: list[list[str]]) -> None:
        self.header = layout.header or []
        self.width = layout.width
        self._rows = rows
        self.filled = [at for at in range(layout.width) if self.heading(at) or self.cells(at)]
        """The columns that have a heading or a value."""

    def heading(self, at: int) -> str:
        return self.header[at] if at < len(self.header) else ""

    def name(self, at: int) -> str:
        """What messages call a column."""
        return self.heading(at) or f"column {at + 1}"

    def cells(self, at: int) -> list[str]:
        return column(self._rows, at)

    def values(self, at: int) -> set[str]:
        return set(self.cells(at))

    def holds_numbers(self, at: int) -> bool:
        return holds_numbers(self._rows, at)

    def shared_values(self, first: int, second: int) -> set[str]:
        """The values that are in both columns, leaving out the rows that would be loops."""
        rows = [cells for cells in self._rows if cells[first : first + 1] != cells[second : second + 1]]
        return set(column(rows, first)) & set(column(rows, second))

    def overlap(self, first: int, second: int) -> float:
        """The shared values of two columns, as a fraction of the one with more values. Ends overlap much."""
        most_values = max(1, len(self.values(first)), len(self.values(second)))
        return len(self.shared_values(first, second)) / most_values
