"""Pairs the nodes of two graphs, and lists those that differ."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

import numpy as np

from recon.base.errors import InputError
from recon.diff.changes import EdgeChange, NodeChange, changed_properties
from recon.diff.pairing import pair_by_content
from recon.diff.pairing.ids import pair_by_ids
from recon.diff.pairing.state import UNPAIRED, BothGraphs, Incidences, Pairing, numbered
from recon.diff.scope import Scope
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.graph.properties import NO_PROPERTIES, content
from recon.graph.selection import ELEMENT_ID, SelectedLabel


class PairedNodes:
    """The nodes of two graphs, paired. A node goes by its name in the first graph, if it is there."""

    def __init__(self, before: Graph, after: Graph, scope: Scope, arc_kinds: Ints | None, keys: Sequence[str]) -> None:
        """Pair the nodes of two graphs.

        `arc_kinds` are given if the arcs are compared one by one. `keys` are those of `--key`.
        """
        self._before, self._after = before, after
        self._scope = scope
        self._labels = [*self._labels_of(before), *self._labels_of(after)]
        self._properties = [*scope.node_properties(before), *scope.node_properties(after)]
        unsettled = set[int]()
        if scope.is_of_databases:
            pairing = Pairing(self._both_graphs(arc_kinds))
            is_exact = not any(
                graph.caveats.guarantee or graph.caveats.partial or graph.caveats.guessed for graph in (before, after)
            )
            unsettled = pair_by_content(pairing, self._declared_keys(keys), edges_are_exact=is_exact)
            self._partners = pairing.partners[len(before) :]
        else:
            self._partners = pair_by_ids(before, after)

        is_added = self._partners == UNPAIRED
        self._added = np.flatnonzero(is_added).tolist()
        self._removed = np.setdiff1d(np.arange(len(before)), self._partners).tolist()
        self.numbers: Ints = np.where(is_added, len(before) + np.cumsum(is_added) - 1, self._partners)
        """For each vertex of the second graph, its position in `names`."""
        self.names = [*before.keys, *_distinct_names([after.keys[vertex] for vertex in self._added], before.keys)]
        self.unsettled = {self.names[node] for node in unsettled if node < len(before)}
        """The nodes that look alike, and may be paired wrongly."""

    def renamed(self) -> dict[Hashable, Hashable]:
        """The names of the second graph that are not those of the comparison, with the latter."""
        names = zip(self._after.keys, map(self.names.__getitem__, self.numbers.tolist()), strict=True)
        return {own: name for own, name in names if own != name}

    def edits(self) -> Iterator[NodeChange]:
        """The paired nodes whose labels or properties differ."""
        if not (self._scope.has_labels or self._scope.has_node_properties):
            return
        seconds = np.flatnonzero(self._partners != UNPAIRED)
        firsts = self._partners[seconds]
        seconds += len(self._before)
        differs = self._contents[firsts] != self._contents[seconds]
        for first, second in sorted(zip(firsts[differs].tolist(), seconds[differs].tolist(), strict=True)):
            old_labels, new_labels = self._labels[first], self._labels[second]
            changed = changed_properties(self._properties[first], self._properties[second])
            if old_labels != new_labels:  # A property may have been kept under only one of them.
                compared = self._compared_names(first, second, old_labels) & self._compared_names(
                    first, second, new_labels
                )
                changed = {name: values for name, values in changed.items() if name in compared}
            yield NodeChange("edited" if changed else "labelled", self.names[first], old_labels, new_labels, changed)

    def removed_and_added(self, edges: Sequence[EdgeChange]) -> tuple[list[NodeChange], list[Hashable]]:
        """The nodes that only one graph has, each with its edges.

        An isolated one that the other graph could not hold, being a list of edges, is no change. Those come second.
        """
        at_node = defaultdict(list)
        for change in edges:
            for end in set(change.edge[:2]):
                at_node[end].append(change)
        changes, unlisted = [], []
        boundary = len(self._before)
        isolated_before, isolated_after = _isolated(self._before, self._after), _isolated(self._after, self._before)
        for vertex in self._removed:
            name = self.names[vertex]
            if vertex in isolated_before:
                unlisted.append(name)
                continue
            gone = changed_properties(self._properties[vertex], NO_PROPERTIES)
            changes.append(NodeChange("removed", name, self._labels[vertex], None, gone, at_node[name]))
        for vertex, name in zip(self._added, self.names[boundary:], strict=True):
            if vertex in isolated_after:
                unlisted.append(name)
                continue
            come = changed_properties(NO_PROPERTIES, self._properties[boundary + vertex])
            changes.append(NodeChange("added", name, None, self._labels[boundary + vertex], come, at_node[name]))
        return changes, unlisted

    def described(self, names: set[Hashable]) -> Iterator[tuple[Hashable, list[str], dict[str, object]]]:
        """Each of these nodes with its labels and properties."""
        nodes = [*range(len(self._before)), *(len(self._before) + vertex for vertex in self._added)] if names else []
        for node, name in zip(nodes, self.names, strict=False):
            if name in names:
                yield name, self._labels[node], self._properties[node]

    @cached_property
    def _contents(self) -> Ints:
        nodes = zip(self._labels, self._properties, strict=True)
        return numbered((content(properties), *labels) for labels, properties in nodes)

    def _labels_of(self, graph: Graph) -> Sequence[list[str]]:
        return graph.labels if graph.labels is not None and self._scope.has_labels else [[]] * len(graph)

    def _compared_names(self, first: int, second: int, labels: list[str]) -> set[str]:
        return set(self._scope.compared_of_node(labels, list(self._properties[first] | self._properties[second])))

    def _both_graphs(self, arc_kinds: Ints | None) -> BothGraphs:
        before, after = self._before, self._after
        if arc_kinds is None:
            directed = before.directed and after.directed
            old, new = (graph.edges_among(graph.keys, directed) for graph in (before, after))
            types = np.zeros(len(old) + len(new), np.int64)
            weights = np.r_[old.weights, new.weights] if self._scope.compares_weights(None) else types
            kinds = np.unique(weights, return_inverse=True)[1]
        else:
            old, new = before.listed.edges, after.listed.edges
            types = numbered([*before.listed.labels(), *after.listed.labels()])
            kinds = arc_kinds
        edges = Edges.join([old, Edges(new.us + len(before), new.vs + len(before), new.weights, new.directed)])
        names = [*before.keys, *after.keys]
        incidences = _from_both_ends(edges, kinds, types)
        return BothGraphs(len(before), names, self._labels, self._properties, self._contents, incidences)

    def _declared_keys(self, texts: Sequence[str]) -> list[SelectedLabel]:
        """The keys of `--key`, and then those that were declared when either graph was read, the later one first."""
        selections = [graph.data_selection for graph in (self._after, self._before) if graph.data_selection]
        every = [nodes for selection in selections for nodes in selection.nodes]
        given = [self._given_key(text, every) for text in reversed(texts) if not text.endswith(ELEMENT_ID)]
        declared = [*(key for keys in given for key in keys), *(each for each in every if each.declared and each.key)]
        return list({(each.label, *each.key): each for each in declared}.values())

    def _given_key(self, text: str, every: Sequence[SelectedLabel]) -> list[SelectedLabel]:
        """The key that a text such as `id`, `User.id` or `first,last` means for each label."""
        known = {name for properties in self._properties for name in properties}
        keys = []
        for label in dict.fromkeys(nodes.label for nodes in every):
            own = text if text in known else text.removeprefix(f"{label}.")
            names = [own] if own in known else [name.strip() for name in own.split(",")]
            if known.issuperset(names):
                keys.append(SelectedLabel(label=label, key=names))
        if not keys and all(
            graph.provenance.is_stored_run or not graph.provenance.selection for graph in (self._before, self._after)
        ):
            raise InputError(f"No node has the key {text!r} among the compared properties. Pass --key with another.")
        return keys


def _from_both_ends(edges: Edges, kinds: Ints, types: Ints) -> Incidences:
    """A relationship's kind and type also tell whether it leaves a node, enters it, or is a loop."""
    is_loop = edges.us == edges.vs
    ways = np.r_[np.where(is_loop, 2, 0), np.where(is_loop, 2, int(edges.directed))]
    nodes, neighbors = np.r_[edges.us, edges.vs], np.r_[edges.vs, edges.us]
    return Incidences(nodes, neighbors, 3 * np.tile(kinds, 2) + ways, 3 * np.tile(types, 2) + ways)


def _distinct_names(names: list[Hashable], others: Sequence[Hashable]) -> Iterator[Hashable]:
    """The names of added nodes. One that another node had in the first graph is marked as new."""
    taken = set(others) if names else set()
    in_use = taken.union(names)
    for name in names:
        if name in taken:
            while name in in_use:
                name = f"{name} (new)"
            in_use.add(name)
        yield name


def _isolated(graph: Graph, other: Graph) -> set[int]:
    """The vertices without edges, if the other graph could not hold them."""
    return set(graph.isolated().tolist()) if other.provenance.is_edge_list else set()
