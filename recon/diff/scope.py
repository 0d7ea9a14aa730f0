"""Which labels, properties and weights of two graphs can be compared."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from recon.base.choices import Aspect
from recon.graph.arcs import Arcs
from recon.graph.graph import Graph
from recon.graph.ignoring import is_ignored
from recon.graph.inventory import COORDINATES, Inventory
from recon.graph.properties import NO_PROPERTIES, PropertyMap, map_array, narrowed_maps
from recon.graph.selection import LOADED_LABEL, LOADED_TYPE


class Scope:
    """What is compared of two graphs. A property is compared if both graphs kept it, and it is not ignored."""

    def __init__(self, before: Graph, after: Graph, ignore: Sequence[str]) -> None:
        self._graphs = before, after
        self._inventories = Inventory(before), Inventory(after)
        self._selections = [graph.data_selection for graph in self._graphs if graph.data_selection]
        remembered = [pattern for selection in self._selections for pattern in selection.ignore]
        self.patterns = list(dict.fromkeys([*remembered, *ignore]))
        """The patterns that `--ignore` named, now or when either graph was read."""

        self.has_labels = _have_comparable_labels(before, after)
        self.is_of_databases = len(self._selections) == 2 and self.has_labels
        self.has_node_properties = self.is_of_databases or self._have_attributes()
        self.has_edge_properties = self.has_node_properties and all(
            inventory.knows_edge_properties for inventory in self._inventories
        )
        self._one_sided = self._added_coordinates() if self.has_node_properties else frozenset()
        self._has_dropped = bool(self._one_sided)
        """Whether a property was left out only because one graph did not keep it."""
        self.compares_weights = cache(self._compares_weights)

    def ignored(self) -> set[Aspect]:
        """What either graph has, and could not be compared. It is known once the properties have been narrowed."""
        has: dict[Aspect, bool] = {
            "labels": not self.has_labels and any(map(_has_second_labels, self._graphs)),
            "properties": self._has_dropped or any(map(self._has_uncompared_properties, self._inventories)),
        }
        return {aspect for aspect, holds in has.items() if holds}

    def node_properties(self, graph: Graph) -> Sequence[PropertyMap]:
        """The compared properties of each of the graph's nodes."""
        if not (graph.properties and self.has_node_properties):
            return [NO_PROPERTIES] * len(graph)
        if self._compares_all:
            return graph.properties.nodes
        labels = map(tuple, graph.labels or [[]] * len(graph))
        return narrowed_maps(labels, graph.properties.nodes, self.compared_of_node)

    def compared_of_node(self, labels: Sequence[str], names: Sequence[str]) -> list[str]:
        """The names among a node's properties that are compared."""
        keys = [selection.key_of(labels, names) for selection in self._selections]
        names = [name for name in names if name not in self._one_sided]
        return [name for name in names if self._is_compared(labels, name, [name in key for key in keys])]

    def narrowed_arcs(self, arcs: Arcs) -> Arcs:
        """The arcs with only the properties that are compared."""
        if arcs.properties is None or not self.has_edge_properties:
            return replace(arcs, properties=None)
        if self._compares_all:
            return arcs
        types = ((type_,) for type_ in arcs.labels())
        return replace(arcs, properties=map_array(narrowed_maps(types, arcs.properties, self._compared_of_edge)))

    def weight_name(self, type_: str | None) -> str | None:
        """The property that holds the weights of this type, if it is the same in both graphs."""
        before, after = self._weight_names(type_)
        return before if before == after else None

    def _compares_weights(self, type_: str | None) -> bool:
        """Whether a type's weights are compared. Each graph may have inferred them from another property, and if both
        graphs hold their properties, only those count."""
        names = self._weight_names(type_)
        owners = [type_ or LOADED_TYPE]
        if any(is_ignored(self.patterns, owners, name, is_key_or_weight=True) for name in names if name):
            return False
        if names[0] == names[1] or not self.has_edge_properties:
            return True
        if self.is_of_databases:
            return any(is_ignored(self.patterns, owners, name) for name in names if name)
        return not all(name in each.edge_property_names for each in self._inventories for name in names if name)

    def _weight_names(self, type_: str | None) -> list[str | None]:
        return [inventory.weight_name(type_) for inventory in self._inventories]

    def _compared_of_edge(self, types: Sequence[str], names: Sequence[str]) -> list[str]:
        type_ = types[0] or None
        weights = self._weight_names(type_)
        if not self.is_of_databases and self.compares_weights(type_):  # Such weights are compared as numbers.
            names = [name for name in names if name not in weights]
        owners = [type_ or LOADED_TYPE]
        return [name for name in names if self._is_compared(owners, name, [name == weight for weight in weights])]

    def _is_compared(self, owners: Sequence[str], name: str, is_key_or_weight: list[bool]) -> bool:
        """Whether a property is compared. `is_key_or_weight` has an entry for each of the two graphs."""
        if is_ignored(self.patterns, owners, name, is_key_or_weight=any(is_key_or_weight)):
            return False
        roles = zip(self._selections, is_key_or_weight, strict=False)
        is_kept = all(selection.keeps(owners, name, is_key_or_weight=role) for selection, role in roles)
        self._has_dropped |= not is_kept
        return is_kept

    @property
    def _compares_all(self) -> bool:
        return self.is_of_databases and not self.patterns and all(each.has_properties for each in self._selections)

    def _have_attributes(self) -> bool:
        """Whether both graphs have attributes. Coordinates alone count only if both have nothing else."""
        if self._selections or not all(graph.properties for graph in self._graphs):
            return False
        before, after = ({name for _, name in each.other_properties} for each in self._inventories)
        # One graph may have taken an attribute for its weight, and the other not.
        on_edges_of_both = set.intersection(*(each.edge_property_names for each in self._inventories))
        have_own = before - COORDINATES and after - COORDINATES
        return bool(have_own or (before and before == after) or (before | after) & on_edges_of_both)

    def _added_coordinates(self) -> frozenset[str]:
        """The attributes of the coordinates if only one graph has them, since recon may have added them."""
        if self.is_of_databases:
            return frozenset()
        before, after = ({name for _, name in each.other_properties} >= COORDINATES for each in self._inventories)
        return COORDINATES if before != after else frozenset()

    def _has_uncompared_properties(self, inventory: Inventory) -> bool:
        if self.has_edge_properties:
            return False
        uncompared = inventory.other_edge_properties if self.has_node_properties else inventory.other_properties
        return any(not is_ignored(self.patterns, owners, name) for owners, name in uncompared)


def _have_comparable_labels(before: Graph, after: Graph) -> bool:
    """Whether the labels of two graphs can be compared.

    `load` gives every vertex one label in place of its own, so what it wrote has none to compare with another's.
    """
    if before.labels is None or after.labels is None or "labels" in before.caveats.left_out | after.caveats.left_out:
        return False
    loaded = [{LOADED_LABEL in labels for labels in graph.labels or ()} for graph in (before, after)]
    return loaded not in ([{True}, {False}], [{False}, {True}])


def _has_second_labels(graph: Graph) -> bool:
    """A vertex's first label is in its name, or else is that of all vertices."""
    return any(len(labels) > 1 for labels in graph.labels or ())
