"""Lists the selected nodes with their labels and properties, and names each by its key."""

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from recon.base.errors import InputError
from recon.base.wording import counted
from recon.graph.graph import sort_key
from recon.graph.properties import PropertyMap
from recon.graph.selection import ELEMENT_ID, SelectedLabel, Selection
from recon.oracles.neo4j.expressions import any_label, is_named_by
from recon.oracles.neo4j.properties import PropertyFilter, property_maps
from recon.server.connection import Database
from recon.server.statements import statement

_WAY_OUT = f"or pass --key with another property, with several as a,b, or with {ELEMENT_ID}."


class NodeList(NamedTuple):
    """The selected nodes, sorted by name so that the order of storage cannot sway a run."""

    names: list[Hashable]
    element_ids: list[str]
    labels: list[list[str]]
    """All of each node's labels, sorted."""
    properties: list[PropertyMap]
    counts: list[int]
    """The number of nodes that each label of the selection names."""


def list_nodes(database: Database, selection: Selection, wanted: PropertyFilter, *, comparing: bool) -> NodeList:
    """The selected nodes with their names.

    A key that fails to name a node is an error. When `comparing`, such a node goes by its elementId instead.
    """
    listing = NodeList([], [], [], [], [])
    for nodes in selection.nodes:
        ids, labels, properties = _read(database, selection, nodes, wanted)
        keys = [[each.get(name) for name in nodes.key] for each in properties] if nodes.key else [[id] for id in ids]
        if comparing:
            keys = list(_or_element_ids(keys, ids))
        else:
            _check_values(nodes, keys)
        names = [selection.name(nodes, key) for key in keys]
        _check_distinct(names, f"The key {','.join(nodes.key)!r}", called(nodes))
        listing.names.extend(names)
        listing.element_ids.extend(ids)
        listing.labels.extend(labels)
        listing.properties.extend(properties)
        listing.counts.append(len(ids))
    _check_distinct(listing.names, "The name `Label:key`", "nodes")

    sort_keys = list(map(sort_key, listing.names))
    order = sorted(range(len(sort_keys)), key=sort_keys.__getitem__)
    columns: list[list[Any]] = [listing.names, listing.element_ids, listing.labels, listing.properties]
    for column in columns:
        column[:] = map(column.__getitem__, order)
    return listing


def called(nodes: SelectedLabel) -> str:
    return f"{nodes.label!r} nodes" if nodes.label else "unlabelled nodes"


def _read(
    database: Database, selection: Selection, nodes: SelectedLabel, wanted: PropertyFilter
) -> tuple[list[str], list[list[str]], list[PropertyMap]]:
    """The elementIds, labels and properties of the nodes that one label of the selection names."""
    every = selection.nodes
    position = every.index(nodes)
    text = statement(
        "schema/nodes",
        labels=any_label([nodes.label], not_our_own=selection.all),
        is_named=is_named_by(nodes, every[:position], [each.label for each in every[position + 1 :]]),
        properties=wanted.of_node,
    )
    by_id: dict[str, PropertyMap] = {}
    several_labels: dict[str, list[str]] = {}
    for ids, properties, labels in database.chunks(text, ignored=wanted.ignored_of_nodes(nodes.key)):
        by_id.update(zip(ids, property_maps(properties), strict=True))
        several_labels.update((id, sorted(own)) for id, own in labels)
    one_label = [nodes.label] if nodes.label else []
    return list(by_id), [several_labels.get(id, one_label) for id in by_id], list(by_id.values())


def _or_element_ids(keys: list[list[Any]], ids: list[str]) -> Iterator[list[Any]]:
    """Each key, or the elementId where the key cannot name a node or names an earlier one."""
    seen: set[Hashable] = set()
    for key, id in zip(keys, ids, strict=True):
        is_usable = all(map(_can_name, key)) and seen.isdisjoint(spellings := (tuple(key), str(key[0]) + repr(key[1:])))
        if is_usable:
            seen.update(spellings)
        yield key if is_usable else [id]


def _can_name(value: object) -> bool:
    return type(value) in (str, int, float) and value == value


def _check_values(nodes: SelectedLabel, keys: list[list[Any]]) -> None:
    values = [value for each in keys for value in each]
    count = len(keys)
    key = f"The key {','.join(nodes.key)!r}"
    if missing := values.count(None):
        raise InputError(
            f"{key} is missing from {min(missing, count):,} of {count:,} {called(nodes)}. Set it, {_WAY_OUT}"
        )
    if odd := [value for value in values if not _can_name(value)]:
        raise InputError(
            f"{key} is neither text nor a number on {len(odd):,} {called(nodes)}, such as {odd[0]!r:.60}. "
            f"Convert it, {_WAY_OUT}"
        )


def _check_distinct(names: list[Hashable], key: str, nodes: str) -> None:
    if surplus := len(names) - len(set(names)):
        name, count = Counter(names).most_common(1)[0]
        raise InputError(
            f"{key} has duplicates: {count:,} {nodes} share {name!r} ({counted(surplus, 'repeat')} in all). "
            f"Make it unique, {_WAY_OUT}"
        )
