"""The relationships of a directed graph, among numbered vertices."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recon.base.choices import Aspect
from recon.graph.numeric.arrays import Index
from recon.graph.numeric.edges import Edges
from recon.graph.properties import NO_PROPERTIES, PropertyMap, map_array

ArcRow = tuple[int, int, str | None, float]
"""The source, the target, the type and the weight of an arc."""


@dataclass(frozen=True, eq=False)
class Arcs:
    """Directed edges with their types and properties. Loops and parallel arcs stay as they are."""

    edges: Edges
    types: NDArray[np.object_] | None = None
    """Each arc's type, or None for an untyped one. There is no array if the graph was seen through plain distances,
    which show no type, loop or parallel arc."""
    properties: NDArray[np.object_] | None = None
    """Each arc's `PropertyMap`. There is no array if they are not known."""

    @classmethod
    def of(cls, rows: Iterable[ArcRow], properties: Iterable[PropertyMap] | None = None) -> "Arcs":
        table = np.fromiter(rows, "i8,i8,O,f8")
        edges = Edges(table["f0"].copy(), table["f1"].copy(), table["f3"].copy(), True)
        return cls(edges, table["f2"].copy(), None if properties is None else map_array(properties))

    @classmethod
    def each_way(cls, edges: Edges) -> "Arcs":
        return cls(edges.arcs(), np.full(2 * len(edges), None))

    def __len__(self) -> int:
        return len(self.edges)

    def __getitem__(self, which: Index) -> "Arcs":
        types = None if self.types is None else self.types[which]
        properties = None if self.properties is None else self.properties[which]
        return Arcs(self.edges[which], types, properties)

    @property
    def from_distances(self) -> bool:
        return self.types is None

    @property
    def type_names(self) -> list[str]:
        return sorted({*self.labels()} - {""})

    def labels(self) -> list[str]:
        """Each arc's type, with the empty text for none."""
        return [""] * len(self) if self.types is None else [name or "" for name in self.types.tolist()]

    def rows(self) -> Iterator[ArcRow]:
        edges, types = self.edges, (name or None for name in self.labels())
        return zip(edges.us.tolist(), edges.vs.tolist(), types, edges.weights.tolist(), strict=True)

    def property_maps(self) -> list[PropertyMap]:
        """Each arc's properties, or none if they are not known."""
        return [NO_PROPERTIES] * len(self) if self.properties is None else self.properties.tolist()

    def beyond_pairs(self, *, ordered: bool) -> frozenset[Aspect]:
        """What is lost if only the lightest arc of each pair is kept, or of each `ordered` pair."""
        edges = self.edges if ordered else self.edges.undirected()
        is_loop = edges.us == edges.vs
        has: dict[Aspect, object] = {
            "direction": not ordered and not is_loop.all(),
            "types": self.type_names,
            "parallels": len(edges.simple()) < (~is_loop).sum(),
            "loops": is_loop.any(),
        }
        return frozenset(aspect for aspect, holds in has.items() if holds)

    def surplus(self) -> list[tuple[int, int, float]]:
        """The loops, and each further edge of a pair, when direction and types are set aside. So two arcs of one weight
        are the same edge if they lead opposite ways, or differ in type.

        >>> Arcs.of([(0, 1, None, 2), (1, 0, None, 2), (1, 0, None, 5), (1, 1, None, 3)]).surplus()
        [(0, 1, 5.0), (1, 1, 3.0)]
        """
        edges: Counter[tuple[int, int, float]] = Counter()
        for (u, v, _, weight), count in Counter(self.rows()).items():
            edge = min(u, v), max(u, v), weight
            edges[edge] = max(edges[edge], count)
        lightest = Counter((u, v, weight) for u, v, _, weight in Arcs(self.edges.undirected().simple()).rows())
        return list((edges - lightest).elements())

    def sorted(self) -> "Arcs":
        edges = self.edges
        rank = {name: number for number, name in enumerate(["", *self.type_names])}
        return self[np.lexsort((edges.weights, np.array([rank[name] for name in self.labels()], int), edges.pairs))]
