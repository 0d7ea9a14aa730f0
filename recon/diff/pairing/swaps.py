"""Shortens the list of changes by letting nodes of equal content swap their partners."""

import itertools
from collections import Counter
from collections.abc import Collection

import numpy as np

from recon.diff.pairing.state import UNPAIRED, Incidences, Neighbors, Pairing, grouped
from recon.graph.numeric.arrays import Ints

_MOST_TROUBLED = 300
"""The most relationships of nodes with changed relationships for which every swap of two such nodes is tried."""


def mismatches(partners: Ints, incidences: Incidences) -> Ints:
    """The node of each incidence that has no equal at the node's partner."""
    nodes, neighbors, kinds, _ = incidences
    pairs = np.where(partners == UNPAIRED, np.arange(len(partners)), np.minimum(partners, np.arange(len(partners))))
    rows = np.column_stack([pairs[nodes], pairs[neighbors], kinds])
    order = np.lexsort(rows.T)
    group = np.cumsum(np.diff(rows[order], axis=0, prepend=-1).any(axis=1))
    surplus = np.bincount(group, np.where(nodes == pairs[nodes], 1, -1)[order])
    return np.asarray(nodes[order][surplus[group] != 0])


def improve_by_swaps(pairing: Pairing, incidences: Incidences) -> None:
    """Swap while that leaves fewer relationships changed. `incidences` are those of the nodes that may swap."""
    while True:
        troubled = np.unique(mismatches(pairing.partners, incidences))
        partners = pairing.partners[troubled]
        around = np.isin(incidences.nodes, np.r_[troubled, partners])
        if around.sum() > _MOST_TROUBLED:
            return
        neighbors = grouped(incidences.nodes[around], incidences.kinds[around], incidences.neighbors[around])
        nodes = np.union1d(troubled, partners[partners != UNPAIRED]).tolist()
        if not any(_swap_if_better(pairing, *two, neighbors) for two in itertools.combinations(nodes, 2)):
            return


def _swap_if_better(pairing: Pairing, one: int, other: int, neighbors: Neighbors) -> bool:
    graphs = pairing.graphs
    if (one < graphs.boundary) != (other < graphs.boundary) or graphs.contents[one] != graphs.contents[other]:
        return False
    involved = {one, other, *pairing.partners[[one, other]].tolist()} - {UNPAIRED}
    before = _changed_ends(pairing, involved, neighbors)
    pairing.swap(one, other)
    if _changed_ends(pairing, involved, neighbors) < before:
        return True
    pairing.swap(one, other)
    return False


def _changed_ends(pairing: Pairing, nodes: Collection[int], neighbors: Neighbors) -> int:
    """Twice the number of these nodes' relationships that the other graph lacks."""

    def pair_of(node: int) -> int:
        return node if pairing.is_unpaired(node) else min(node, int(pairing.partners[node]))

    surplus: Counter[tuple[int, int, int]] = Counter()
    for node in nodes:
        for kind, neighbor in neighbors.get(node, ()):
            ends = 1 if neighbor in nodes else 2  # One between two of the nodes is met from both ends.
            surplus[pair_of(node), kind, pair_of(neighbor)] += ends if node < pairing.graphs.boundary else -ends
    return sum(map(abs, surplus.values()))
