"""A graph's properties as the attributes of a networkx graph, beside recon's own `labels`, `weight` and `type`."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from recon.graph.arcs import Arcs
from recon.graph.data import DatabaseRecord, Properties
from recon.graph.properties import NO_PROPERTIES, PropertyMap, escaped, unescaped

RECORD = "recon"
"""The graph attribute that holds a `DatabaseRecord`."""
_OF_EDGES = "weight", "type"


def node_attributes(properties: Properties, record: DatabaseRecord | None) -> Iterator[PropertyMap]:
    """Each node's attributes.

    A database's property that is named like one of recon's own attributes gets an underscore.
    """
    return (escaped(each, _of_nodes(record)) if record else each for each in properties.nodes)


def edge_attributes(properties: Properties, arcs: Arcs) -> Iterator[PropertyMap]:
    """Each edge's attributes. An attribute that was taken for the weight is left out, as it becomes `weight`."""
    for type_, each in zip(arcs.labels(), arcs.property_maps(), strict=True):
        if properties.selection:
            yield escaped(each, _OF_EDGES)
        else:
            yield {name: value for name, value in each.items() if name != properties.weight_name(type_ or None)}


def node_properties(attributes: Mapping[Any, Any], record: DatabaseRecord | None, *, has_labels: bool) -> PropertyMap:
    """The inverse of `node_attributes`."""
    if record:
        return unescaped(_present(attributes, ()), _of_nodes(record))
    return _present(attributes, ["labels"] if has_labels else ())


def edge_properties(attributes: Mapping[Any, Any], record: DatabaseRecord | None, weight: str) -> PropertyMap:
    """The inverse of `edge_attributes`."""
    return unescaped(_present(attributes, ()), _OF_EDGES) if record else _present(attributes, (weight, "type"))


def _of_nodes(record: DatabaseRecord) -> tuple[str, ...]:
    return ("labels", "lon", "lat") if record.coordinates else ("labels",)


def _present(attributes: Mapping[Any, Any], own: Collection[str]) -> PropertyMap:
    """The attributes that have a value, less recon's `own`."""
    present = {str(name): value for name, value in attributes.items() if name not in own and value is not None}
    return present or NO_PROPERTIES
