"""Two graphs side by side, and which of their nodes are paired so far."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Ints, scrambled
from recon.graph.properties import PropertyMap

UNPAIRED = -1
Sides = tuple[list[int], list[int]]
"""Some nodes of the first graph, and some of the second."""
Neighbors = dict[int, list[tuple[int, int]]]
"""For some nodes, the kind of each relationship and the node at its other end."""


class Incidences(NamedTuple):
    """Each relationship, once from either end. A kind or a type also tells from which end it is seen."""

    nodes: Ints
    neighbors: Ints
    kinds: Ints
    """Equal for relationships that are equal in all that is compared."""
    types: Ints
    """Equal for relationships of one type."""


@dataclass(frozen=True)
class BothGraphs:
    """The nodes of both graphs, numbered through. Those below `boundary` are of the first."""

    boundary: int
    names: Sequence[Hashable]
    labels: Sequence[list[str]]
    properties: Sequence[PropertyMap]
    contents: Ints
    """Equal for nodes whose labels and properties are equal."""
    incidences: Incidences


class Pairing:
    """The pairs so far. A pair is a node of the first graph and one of the second."""

    def __init__(self, graphs: BothGraphs) -> None:
        self.graphs = graphs
        self.partners = np.full(len(graphs.contents), UNPAIRED)
        self._partner_of = self.partners.data
        """A memoryview of `partners`, which gives one entry several times as fast as numpy does."""

    def pair(self, first: int | Ints, second: int | Ints) -> None:
        self.partners[first] = second
        self.partners[second] = first

    def swap(self, one: int, other: int) -> None:
        """Let two nodes of one graph exchange their partners."""
        for node, partner in zip((one, other), self.partners[[other, one]].tolist(), strict=True):
            self.partners[node] = partner
            if partner != UNPAIRED:
                self.partners[partner] = node

    def copy(self) -> "Pairing":
        twin = Pairing(self.graphs)
        twin.partners[:] = self.partners
        return twin

    def is_unpaired(self, node: int) -> bool:
        return self._partner_of[node] == UNPAIRED

    def unpaired(self) -> list[int]:
        return list(np.flatnonzero(self.partners == UNPAIRED).tolist())

    def is_exhausted(self) -> bool:
        """Whether one of the graphs has no unpaired node left."""
        return any(UNPAIRED not in side for side in np.split(self.partners, [self.graphs.boundary]))

    def classes(self, colored: Iterable[tuple[int, Hashable]]) -> list[Sides]:
        """The nodes of each color that both graphs have, given nodes with their colors."""
        boundary = self.graphs.boundary
        firsts: dict[Hashable, list[int]] = defaultdict(list)
        seconds: dict[Hashable, list[int]] = defaultdict(list)
        for node, color in colored:
            (firsts if node < boundary else seconds)[color].append(node)
        return [(nodes, seconds[color]) for color, nodes in firsts.items() if color in seconds]

    def pair_unique(self, colored: Iterable[tuple[int, Hashable]], allows: Callable[[int, int], bool]) -> None:
        """Pair the nodes that are alone with their color in both graphs, where `allows` agrees."""
        for firsts, seconds in self.classes(colored):
            if len(firsts) == len(seconds) == 1 and allows(firsts[0], seconds[0]):
                self.pair(firsts[0], seconds[0])

    def ties(self, firsts: list[int], seconds: list[int]) -> Iterator[tuple[int, int]]:
        """Pairs of unpaired nodes that are all equally good. Those of one name come first."""
        names = self.graphs.names
        by_name = {names[node]: node for node in seconds}
        for first in firsts:
            second = by_name.get(names[first])
            if second is not None and self.is_unpaired(first) and self.is_unpaired(second):
                yield first, second
        yield from zip(filter(self.is_unpaired, firsts), filter(self.is_unpaired, seconds), strict=False)

    def incidences(self) -> Incidences:
        """The relationships of the unpaired nodes."""
        is_open = self.partners[self.graphs.incidences.nodes] == UNPAIRED
        return Incidences(*(column[is_open] for column in self.graphs.incidences))

    def refined(self, colors: Ints, *, by_type: bool = False) -> Ints:
        """One round of color refinement: each unpaired node gets a hash of its color and its relationships.

        A paired neighbor counts as itself, and any other as its color. `by_type`, a relationship is only its type.
        """
        nodes, neighbors, kinds, types = self.incidences()
        partners = self.partners[neighbors]
        seen = np.where(partners == UNPAIRED, colors[neighbors], -1 - np.minimum(neighbors, partners))
        sums = np.zeros(len(colors), np.int64)
        np.add.at(sums, nodes, _hashed(_hashed(seen) + (types if by_type else kinds)))
        return _hashed(_hashed(sums) + colors)


def grouped(nodes: Ints, kinds: Ints, neighbors: Ints) -> Neighbors:
    """The kinds and the neighbors of each of the nodes."""
    by_node: Neighbors = defaultdict(list)
    for node, kind, neighbor in zip(nodes.tolist(), kinds.tolist(), neighbors.tolist(), strict=True):
        by_node[node].append((kind, neighbor))
    return by_node


def numbered(values: Iterable[Hashable]) -> Ints:
    """A number for each value, shared by just those that are equal.

    >>> numbered("abac").tolist()
    [0, 1, 0, 2]
    """
    numbers: dict[Hashable, int] = {}
    return np.fromiter((numbers.setdefault(value, len(numbers)) for value in values), np.int64)


def _hashed(numbers: Ints) -> Ints:
    """1 is added since 0 would hash to 0, and then add nothing to a sum."""
    return scrambled((numbers + 1).view(np.uint64)).view(np.int64)
