"""Pairs nodes whose labels or properties differ: by a declared key, by a shared value, or by equal relationships."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from recon.diff.pairing.state import UNPAIRED, Pairing, numbered
from recon.graph.numeric.arrays import Ints
from recon.graph.properties import content
from recon.graph.selection import SelectedLabel
from recon.graph.values import comparable

Identifiers = dict[int, dict[str, str | int]]
"""For some nodes, the texts and integers that no other node with the same labels has under that name."""


class EditedNodes:
    """Finds among the unpaired nodes those that are one node before and after an edit."""

    def __init__(self, pairing: Pairing, keys: Sequence[SelectedLabel]) -> None:
        """`keys` are the keys that were declared, of which the first counts most."""
        self._pairing = pairing
        self._graphs = pairing.graphs
        self._keys = keys
        self._identifiers: Identifiers = {}

    def pair_by_keys(self) -> None:
        for key in self._keys:
            values = ((node, self._value_of(key, node)) for node in self._pairing.unpaired())
            self._pairing.pair_unique(((node, value) for node, value in values if value), self._keys_agree)

    def pair_by_identifiers(self, nodes: list[int]) -> None:
        """Pair nodes that share their name, or at least half of their identifiers. The more they share, the sooner."""
        self._find_identifiers(nodes)
        holders = self._pairing.classes((node, item) for node in nodes for item in self._identifiers[node].items())
        shared = Counter((firsts[0], seconds[0]) for firsts, seconds in holders if len(firsts) == len(seconds) == 1)
        for (first, second), count in shared.most_common():
            if not (self._pairing.is_unpaired(first) and self._pairing.is_unpaired(second)):
                continue
            has_same_name = self._graphs.names[first] == self._graphs.names[second]
            if (has_same_name or count >= self._changed_identifiers(first, second)) and self._may_be_one(first, second):
                self._pairing.pair(first, second)

    def pair_by_relationships(self, nodes: list[int]) -> None:
        """Pair nodes that alone have the same relationships, and that differ in little else."""
        self._find_identifiers(nodes)
        for colors in self._lasting_contents(), np.zeros_like(self._graphs.contents):
            for by_type in False, True:
                refined = self._pairing.refined(colors, by_type=by_type)
                unpaired = list(filter(self._pairing.is_unpaired, nodes))
                self._pairing.pair_unique(zip(unpaired, refined[unpaired].tolist(), strict=True), self._resemble)

    def _lasting_contents(self) -> Ints:
        """A color for each unpaired node: its labels, and those of its properties that occur in both graphs."""
        graphs = self._graphs
        items = {node: content(graphs.properties[node]) for node in self._pairing.unpaired()}
        occurring: tuple[set[Hashable], set[Hashable]] = set(), set()
        for node, own in items.items():
            occurring[node >= graphs.boundary].update(own)
        in_both = occurring[0] & occurring[1]
        colors = np.zeros_like(graphs.contents)
        colors[list(items)] = numbered(
            (*graphs.labels[node], *filter(in_both.__contains__, own)) for node, own in items.items()
        )
        return colors

    def _resemble(self, first: int, second: int) -> bool:
        """Whether two nodes share an identifier, or differ in at most one. More might be a deletion."""
        shares_one = not self._identifiers[first].items().isdisjoint(self._identifiers[second].items())
        return (shares_one or self._changed_identifiers(first, second) <= 1) and self._may_be_one(first, second)

    def _changed_identifiers(self, first: int, second: int) -> int:
        before, after = self._graphs.properties[first], self._graphs.properties[second]
        names = self._identifiers[first].keys() | self._identifiers[second].keys()
        return sum(comparable(before.get(name)) != comparable(after.get(name)) for name in names)

    def _may_be_one(self, first: int, second: int) -> bool:
        """A node keeps its declared key, and does not change all its labels together with its properties."""
        labels, properties = self._graphs.labels, self._graphs.properties
        keeps_a_label = labels[first] == labels[second] or not set(labels[first]).isdisjoint(labels[second])
        is_of_one_kind = keeps_a_label or content(properties[first]) == content(properties[second])
        return is_of_one_kind and self._keys_agree(first, second)

    def _keys_agree(self, first: int, second: int) -> bool:
        """The first key that both nodes have decides."""
        for key in self._keys:
            before, after = self._value_of(key, first), self._value_of(key, second)
            if before and after:
                return before == after
        return True

    def _value_of(self, key: SelectedLabel, node: int) -> tuple[Hashable, ...]:
        """The values of the node's key. There are none if the key is not for this node."""
        properties = self._graphs.properties[node]
        if not (key.takes(self._graphs.labels[node]) and key.is_among(properties)):
            return ()
        return tuple(comparable(properties[name]) for name in key.key)

    def _find_identifiers(self, nodes: list[int]) -> None:
        graphs = self._graphs
        new = [node for node in nodes if node not in self._identifiers]
        self._identifiers |= {node: {} for node in new}
        wanted = {item for node in new for item in graphs.properties[node].items() if type(item[1]) in (str, int)}
        holders: dict[tuple[tuple[str, Any], bool, tuple[str, ...]], list[int]] = defaultdict(list)
        for node, properties in enumerate(graphs.properties if wanted else ()):
            for item in properties.items():
                if type(item[1]) in (str, int) and item in wanted:
                    holders[item, node < graphs.boundary, tuple(graphs.labels[node])].append(node)
        for ((name, value), _, _), (node, *others) in holders.items():
            if not others and node in self._identifiers:
                self._identifiers[node][name] = value


def without_equal(pairing: Pairing) -> list[int]:
    """The unpaired nodes whose content the other graph lacks. If there is one, the graphs differ."""
    first, second = np.split(pairing.graphs.contents, [pairing.graphs.boundary])
    has_equal = np.r_[np.isin(first, second), np.isin(second, first)]
    return list(np.flatnonzero(~has_equal & (pairing.partners == UNPAIRED)).tolist())
