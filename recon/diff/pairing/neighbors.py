"""Pairs nodes of equal content where the graphs differ around them, so that few relationships count as changed."""

import heapq
import itertools
from collections.abc import Iterator

import numpy as np

from recon.diff.pairing.state import UNPAIRED, Pairing, grouped

_HOPS = 1, 2, 3, 4, 8, 16
"""How far around a node each of the finer colors looks."""
_ANYWHERE = -1
"""The type in the group of all unpaired nodes, which need not be neighbors of a pair."""

NeighborGroup = list[tuple[int, int]]
"""Unpaired nodes of both graphs, each after the type of the relationship that joins it to one paired node."""


def pair_by_neighbors(pairing: Pairing) -> None:
    """Grow the pairing outward from the paired nodes, and take the best evidence first.

    That is two nodes which are alone with their color, among the neighbors of a pair or among all nodes. A finer color
    is better. Only when there are no such nodes is a tie broken, and the pairing then grows from there.
    """
    growth = _NeighborPairing(pairing)
    while growth.look_at_best_group() or growth.break_best_tie():
        pass


class _NeighborPairing:
    """Grows a pairing outward, from paired nodes to their unpaired neighbors."""

    def __init__(self, pairing: Pairing) -> None:
        self._pairing = pairing
        self._colorings = _colorings(pairing)
        nodes, neighbors, _, types = pairing.incidences()
        self._neighbors = grouped(neighbors, types, nodes)
        """The neighbors of any node that were unpaired at the start."""
        self._groups: list[list[NeighborGroup]] = [[] for _ in self._colorings]
        """For each coloring, the groups that are yet to be looked at in it."""
        self._ties: list[tuple[bool, int, int, int, Iterator[tuple[int, int]]]] = []
        """A heap of classes with several nodes. Neighbors of a pair come first, then the finest, then the smallest."""
        self._serial_numbers = itertools.count()

        self._groups[0].append([(_ANYWHERE, node) for node in pairing.unpaired()])
        for node in self._neighbors:
            if (partner := int(pairing.partners[node])) != UNPAIRED and node < partner:
                self._add_neighbors(node, partner)

    def look_at_best_group(self) -> bool:
        """Pair what can be paired in the most promising group. Returns whether there was a group."""
        level = next((level for level, groups in enumerate(self._groups) if groups), None)
        if level is None:
            return False
        colors = self._colorings[level]
        group = self._unpaired_of(self._groups[level].pop())
        for firsts, seconds in self._pairing.classes((node, (type_, colors[node])) for type_, node in group):
            size = len(firsts) + len(seconds)
            if size == 2:
                self._pair(firsts[0], seconds[0])
            else:
                tie = (
                    group[0][0] == _ANYWHERE,
                    level,
                    size,
                    next(self._serial_numbers),
                    self._pairing.ties(firsts, seconds),
                )
                heapq.heappush(self._ties, tie)
        if level + 1 < len(self._groups) and len(rest := self._unpaired_of(group)) > 1:
            self._groups[level + 1].append(rest)
        return True

    def break_best_tie(self) -> bool:
        """Pair two nodes of the most promising tie. Returns whether there was a tie."""
        while self._ties:
            if nodes := next(self._ties[0][-1], None):
                self._pair(*nodes)
                return True
            heapq.heappop(self._ties)
        return False

    def _unpaired_of(self, group: NeighborGroup) -> NeighborGroup:
        is_unpaired = self._pairing.is_unpaired
        return [member for member in group if is_unpaired(member[1])]

    def _pair(self, first: int, second: int) -> None:
        if self._pairing.is_unpaired(first) and self._pairing.is_unpaired(second):
            self._pairing.pair(first, second)
            self._add_neighbors(first, second)

    def _add_neighbors(self, first: int, second: int) -> None:
        if first in self._neighbors and second in self._neighbors:
            self._groups[0].append(list(dict.fromkeys(self._neighbors[first] + self._neighbors[second])))


def _colorings(pairing: Pairing) -> list[list[int]]:
    """Each node's colors, from the finest to its content alone."""
    contents = pairing.graphs.contents
    nodes = pairing.incidences().nodes
    by_degree = contents * (len(nodes) + 1) + np.bincount(nodes, minlength=len(contents))
    colorings = [contents, by_degree, pairing.refined(contents, by_type=True)]
    colors = contents
    for hops in range(1, max(_HOPS) + 1):
        colors = pairing.refined(colors)
        if hops in _HOPS:
            colorings.append(colors)
    return [colors.tolist() for colors in reversed(colorings)]
