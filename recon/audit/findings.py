"""What an audit found."""

import math
from dataclasses import dataclass
from typing import Any

from recon.audit.outsiders import edges_for
from recon.audit.records import exposure_record
from recon.audit.rows import Cell, Row
from recon.graph.graph import Graph


@dataclass(frozen=True)
class Exposure:
    """After how many queries an outsider holds how much of a graph, on each interface. `as_dict` has the figures."""

    graph: Graph
    rows: list[Row]

    @property
    def noun(self) -> str:
        return "arc" if self.graph.directed else "edge"

    @property
    def types(self) -> list[str]:
        return self.graph.arcs.type_names if self.graph.arcs else []

    def cell(self, row: Row, percent: int) -> Cell:
        """That of the median seed."""
        return row.median(edges_for(percent, self.graph))

    def all_pairs(self) -> int:
        """What asking every distance would take."""
        return math.comb(len(self.graph), 2) * (1 + self.graph.directed)

    def as_dict(self) -> dict[str, Any]:
        """The figures, as `--json` prints them."""
        return exposure_record(self.graph, self.rows, self.all_pairs()).as_dict()
