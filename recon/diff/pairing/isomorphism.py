"""Pairs the parts that the two graphs have in common: unpaired nodes that hang together, and are equal in all ways."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from recon.diff.pairing.partition import Partition
from recon.diff.pairing.state import UNPAIRED, Neighbors, Pairing, grouped
from recon.graph.numeric.edges import Edges

LEAST_STEPS = 5_000_000
"""The work that the search may take on any graph, which is a few seconds."""
STEPS_PER_RELATIONSHIP = 50
"""The further work for each relationship among unpaired nodes. A search that never backtracks takes less."""

Part = list[int]
"""The nodes of a connected component, among the unpaired nodes of one graph."""


class _OutOfSteps(Exception):
    """The search for an isomorphism has taken all the work that it may."""


def pair_equal_parts(pairing: Pairing) -> set[int]:
    """Pair each part with an isomorphic one. Any part that stays unpaired has none, so the graphs then differ.

    Returns the nodes of the parts for which the search gave up. They are paired with nodes that look alike.
    """
    colors = pairing.refined(pairing.graphs.contents).tolist()
    colored = ((node, colors[node]) for node in pairing.unpaired())
    stable = Partition(colored, _unpaired_neighbors(pairing), pairing.graphs.boundary)
    stable.stabilize()
    for firsts, seconds in stable.cells:
        if len(firsts) == len(seconds) == 1:
            pairing.pair(firsts[0], seconds[0])

    # Isomorphic parts have the same cells. Each goes by its first node, whose name is a hint among equals.
    parts = {part[0]: sorted(part, key=stable.cell_of.__getitem__) for part in _parts(pairing)}
    cells = {node: tuple(stable.cell_of[each] for each in part) for node, part in parts.items()}
    search = _IsomorphismSearch(pairing, stable.cell_of)
    for firsts, seconds in pairing.classes(cells.items()):
        if len(set(cells[firsts[0]])) == len(
            cells[firsts[0]]
        ):  # Each node has a cell of its own, so no choice is left.
            for first, second in pairing.ties(firsts, seconds):
                _pair_in_order(pairing, parts[first], parts[second])
        else:
            search.pair_parts([parts[node] for node in firsts], [parts[node] for node in seconds])
    return search.unsettled


class _IsomorphismSearch:
    """The search for isomorphisms between parts that color refinement cannot tell apart."""

    def __init__(self, pairing: Pairing, colors: dict[int, int]) -> None:
        self._pairing = pairing
        self._colors = colors
        self._neighbors = _unpaired_neighbors(pairing)
        self._steps_left = LEAST_STEPS + STEPS_PER_RELATIONSHIP * sum(map(len, self._neighbors.values()))
        self.unsettled: set[int] = set()

    def pair_parts(self, firsts: list[Part], seconds: list[Part]) -> None:
        """Pair the connected parts of one graph with isomorphic ones of the other.

        All of these parts have the same colors in the same order.
        """
        try:
            for first in firsts:
                for position in reversed(range(len(seconds))):
                    if images := self._isomorphism(first, seconds[position]):
                        _pair_in_order(self._pairing, first, images)
                        del seconds[position]
                        break
        except _OutOfSteps:
            unpaired = [part for part in firsts if self._pairing.is_unpaired(part[0])]
            for first, second in zip(unpaired, seconds, strict=False):
                _pair_in_order(self._pairing, first, second)
                self.unsettled.update(first, second)

    def _isomorphism(self, first: Part, second: Part) -> Part | None:
        """The image of each node of the first part, or None if the parts differ.

        A node is singled out with one that could be its image. If that fails, the latest choice is taken back.
        """
        colored = ((node, self._colors[node]) for node in first + second)
        partition = Partition(colored, self._neighbors, self._pairing.graphs.boundary)
        choices: list[tuple[int, int, Iterator[int]]] = []
        position = 0
        while position < len(first):
            cell = partition.cell_of[first[position]]
            if partition.size(cell) > 2:
                choices.append((position, len(partition.cells), _candidates(partition, cell)))
                if not self._choose(partition, first, choices):
                    return None
                position = choices[-1][0]
            position += 1
        return [partition.cells[partition.cell_of[node]][1][0] for node in first]

    def _choose(self, partition: Partition, first: Part, choices: list[tuple[int, int, Iterator[int]]]) -> bool:
        """Find the next image that holds for the latest choice, or else for an earlier one. False if none is left.

        A choice is the position of a node in its part, the number of cells before it, and the images not yet tried.
        """
        while choices:
            position, cell_count, candidates = choices[-1]
            partition.undo(cell_count)
            self._spend(partition)
            if (image := next(candidates, None)) is None:
                choices.pop()
            elif partition.single_out(first[position], image):
                return True
        return False

    def _spend(self, partition: Partition) -> None:
        self._steps_left -= partition.take_steps()
        if self._steps_left < 0:
            raise _OutOfSteps


def _candidates(partition: Partition, cell: int) -> Iterator[int]:
    """The cell's nodes of the second graph. The first mostly holds, so the others are not listed before it fails."""
    tried = partition.cells[cell][1][-1]
    yield tried
    yield from [node for node in partition.cells[cell][1] if node != tried]


def _pair_in_order(pairing: Pairing, first: Part, second: Part) -> None:
    for node, image in zip(first, second, strict=True):
        pairing.pair(node, image)


def _unpaired_neighbors(pairing: Pairing) -> Neighbors:
    nodes, neighbors, kinds, _ = pairing.incidences()
    is_inner = pairing.partners[neighbors] == UNPAIRED
    return grouped(nodes[is_inner], kinds[is_inner], neighbors[is_inner])


def _parts(pairing: Pairing) -> list[Part]:
    nodes, neighbors, _, _ = pairing.incidences()
    inner = Edges(nodes, neighbors, np.ones(len(nodes)))[pairing.partners[neighbors] == UNPAIRED]
    components = inner.components(len(pairing.partners)).tolist()
    parts = defaultdict(list)
    for node in pairing.unpaired():
        parts[components[node]].append(node)
    return list(parts.values())
