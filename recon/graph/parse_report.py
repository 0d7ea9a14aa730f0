"""How a file was understood."""

from recon.base.records import Count, Record
from recon.base.wording import counted, listed


class ParseReport(Record):
    """How a file was understood: its format, its columns and what was left out."""

    file: str
    format: str
    vertices: Count
    edges: Count
    weight: str | None
    """The column or attribute. With None, every weight is 1."""
    source: str | None
    target: str | None
    header: bool | None
    """Whether a table has a header. None for a file that is no table."""
    start: str | None
    """Where a table's header is, or else its first edge."""
    unused: tuple[str, ...]
    notes: tuple[str, ...]
    types: Count | None
    """The number of types, if the file was read as directed."""

    @property
    def sentence(self) -> str:
        header = "" if self.header is None else f"{self.start} is {'the header' if self.header else 'an edge'}, "
        ends = f"ends {_named(self.source)} and {_named(self.target)}, " if self.source and self.target else ""
        weight = f"weight {_named(self.weight)}" if self.weight else "no weights, so every weight is 1"
        counts = f"{counted(self.vertices, 'vertex')}, {counted(self.edges, 'edge' if self.types is None else 'arc')}"
        counts += "" if self.types is None else f" of {counted(self.types, 'type')}" if self.types else " without types"
        unused = [f"Not used: {listed([_named(name) for name in self.unused])}."] if self.unused else []
        return " ".join([f"Read {self.file} as {self.format}: {header}{ends}{weight}; {counts}.", *unused, *self.notes])


def _named(name: str) -> str:
    return name if name.startswith(("column ", "the ")) else repr(name)
