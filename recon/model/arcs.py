"""The relationships of a directed graph, among numbered vertices."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recon.numeric.arrays import Index
from recon.numeric.edges import Edges

Row = tuple[int, int, str | None, float]
"""The source, the target, the type and the weight of an arc."""


@dataclass(frozen=True, eq=False)
class Arcs:
    """Loops and parallel arcs stay as they are."""

    edges: Edges
    types: NDArray[np.object_] | None = None
    """Each arc's, or None for an untyped one. There is no array if the graph was seen through plain distances, which
    show no type, loop or parallel arc."""

    @classmethod
    def of(cls, rows: Iterable[Row]) -> "Arcs":
        table = np.fromiter(rows, "i8,i8,O,f8")
        return cls(Edges(table["f0"].copy(), table["f1"].copy(), table["f3"].copy(), True), table["f2"].copy())

    @classmethod
    def each_way(cls, edges: Edges) -> "Arcs":
        return cls(edges.arcs(), np.full(2 * len(edges), None))

    def __len__(self) -> int:
        return len(self.edges)

    def __getitem__(self, which: Index) -> "Arcs":
        return Arcs(self.edges[which], None if self.types is None else self.types[which])

    @property
    def from_distances(self) -> bool:
        return self.types is None

    @property
    def type_names(self) -> list[str]:
        return sorted({*self.labels()} - {""})

    def labels(self) -> list[str]:
        """Each arc's type, or nothing."""
        return [""] * len(self) if self.types is None else [name or "" for name in self.types.tolist()]

    def rows(self) -> Iterator[Row]:
        edges, types = self.edges, (name or None for name in self.labels())
        return zip(edges.us.tolist(), edges.vs.tolist(), types, edges.weights.tolist(), strict=True)

    def sorted(self) -> "Arcs":
        edges, rank = self.edges, {name: number for number, name in enumerate(["", *self.type_names])}
        return self[np.lexsort((edges.weights, np.array([rank[name] for name in self.labels()], int), edges.pairs))]
