"""Which properties a graph has. It is the one account of what a table, a file or a comparison leaves out."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from recon.graph.arcs import Arcs
from recon.graph.graph import Graph
from recon.graph.properties import NO_PROPERTIES, map_array
from recon.graph.selection import LOADED_PROPERTIES, LOADED_TYPE

OwnedProperty = tuple[tuple[str, ...], str]
"""The labels or the type that a property occurs with, and its name."""
COORDINATES = frozenset(["lon", "lat"])
"""The attributes in which recon writes a vertex's place."""


class Inventory:
    """The names of a graph's properties. Its *other* properties are those that are neither a key nor a weight."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._selection = graph.data_selection

    @cached_property
    def other_node_properties(self) -> set[OwnedProperty]:
        graph = self._graph
        if graph.properties is None:
            return set()
        labels = map(tuple, graph.labels or [[]] * len(graph))
        shapes = set(zip(labels, map(tuple, graph.properties.nodes), strict=True))
        return {
            (own, name)
            for own, names in shapes
            for name in names
            if not (self._selection and name in self._selection.key_of(own, names))
        }

    @cached_property
    def other_edge_properties(self) -> set[OwnedProperty]:
        of_load = LOADED_PROPERTIES if self._selection and self._selection.is_loaded else ()
        return {
            ((type_ or LOADED_TYPE,), name)
            for type_, name in self._edge_properties
            if name != self.weight_name(type_ or None) and name not in of_load
        }

    @property
    def other_properties(self) -> set[OwnedProperty]:
        return self.other_node_properties | self.other_edge_properties

    @property
    def edge_property_names(self) -> set[str]:
        """The names of all properties of edges, the weights included."""
        return {name for _, name in self._edge_properties}

    @property
    def knows_edge_properties(self) -> bool:
        """Whether the edges have all the properties that they had where the graph came from."""
        graph = self._graph
        if self._selection is None:
            return graph.properties is not None and "properties" not in graph.caveats.left_out
        if graph.arcs is not None:
            return graph.arcs.properties is not None
        is_plain = self._selection.is_loaded and not graph.caveats.left_out
        return is_plain and self._selection.has_properties and self.weight_name(None) is not None

    def weight_name(self, type_: str | None) -> str | None:
        """The property that holds the weight of an edge of this type."""
        graph = self._graph
        if graph.properties:
            return graph.properties.weight_name(type_)
        return graph.provenance.selection.weight_of(type_) if graph.provenance.selection else None

    def described_edges(self) -> Arcs:
        """Each edge with its properties, for a graph that knows them. What `load` wrote has only its weight."""
        if (arcs := self._arcs) is not None:
            return arcs
        arcs = self._graph.listed
        if self._selection and (name := self.weight_name(None)):
            return replace(arcs, properties=map_array({name: weight} for weight in arcs.edges.weights.tolist()))
        return replace(arcs, properties=np.full(len(arcs), NO_PROPERTIES))

    @property
    def _arcs(self) -> Arcs | None:
        """The edges that hold properties, if any do."""
        graph = self._graph
        arcs = graph.properties.edges if graph.arcs is None and graph.properties else graph.arcs
        return None if arcs is None or arcs.properties is None else arcs

    @cached_property
    def _edge_properties(self) -> set[tuple[str, str]]:
        """The name of each edge property, with the type of an edge that has it."""
        if (arcs := self._arcs) is None or arcs.properties is None:
            return set()
        shapes = set(zip(arcs.labels(), map(tuple, arcs.properties), strict=True))
        return {(type_, name) for type_, names in shapes for name in names}


def without_properties(graph: Graph) -> Graph:
    """The graph without its properties, for a place that has no room for them. Its caveats say so if it had any."""
    if graph.properties is None:
        return graph
    names = {name for _, name in Inventory(graph).other_properties}
    lost = names if graph.coordinates is None else names - COORDINATES
    arcs = None if graph.arcs is None else replace(graph.arcs, properties=None)
    bare = replace(graph, properties=None, arcs=arcs)
    return bare.noting_left_out(["properties"]) if lost else bare
