"""Lists the selected nodes, and names each by its key. A key that names no node, or two, is an error."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Self

from recon.base.errors import InputError
from recon.base.wording import counted
from recon.graph.selection import ELEMENT_ID, Identity, Nodes, Selection
from recon.server.connection import Database
from recon.server.statements import statement
from recon.sources.neo4j.expressions import any_label, is_named_by, key_values

Keys = dict[str, list[Any]]
"""For the elementId of each node that one label names, the values of its key."""

_WAY_OUT = f"or pass --key with another property, with several as a,b, or with {ELEMENT_ID}."


@dataclass
class Listing:
    selection: Selection = field(compare=False)
    comparing: bool
    """To a comparison, a node that its key does not name is a difference, and no error."""
    keys: list[Keys] = field(default_factory=list)
    """For each label of the selection."""
    several_labels: dict[str, list[str]] = field(default_factory=dict)
    """By elementId, for the nodes that have more than the one which names them."""
    has_other_properties: bool = False
    """Whether any node has one beside its key."""

    @classmethod
    def read(cls, database: Database, selection: Selection, comparing: bool) -> Self:
        listing = cls(selection, comparing)
        every = selection.nodes
        for place, nodes in enumerate(every):
            text = statement(
                "schema/keys",
                labels=any_label([nodes.label], not_our_own=selection.all),
                is_named=is_named_by(nodes, every[:place], [each.label for each in every[place + 1 :]]),
                key=key_values(nodes.key),
            )
            listing.keys.append({})
            for ids, values, most_properties, labels in database.pages(text):
                listing.keys[place].update(zip(ids, values, strict=True))
                listing.several_labels.update(labels)
                listing.has_other_properties |= most_properties > len(nodes.key)
        return listing

    def ids_by_name(self) -> dict[Hashable, str]:
        name = self.selection.name
        names: list[Hashable] = []
        for nodes, keys in zip(self.selection.nodes, self.keys, strict=True):
            strays = _strays(keys) if self.comparing else {}
            _check_values(nodes, [key for id, key in keys.items() if id not in strays])
            own = [name(nodes, [f"({strays[id]}) {id}"] if id in strays else key) for id, key in keys.items()]
            _check_distinct(own, f"The key {','.join(nodes.key)!r}", called(nodes))
            names += own
        _check_distinct(names, "The name `Label:key`", "nodes")
        return dict(zip(names, (id for keys in self.keys for id in keys), strict=True))

    def identities(self) -> dict[str, Identity]:
        """By elementId. A node that its key does not name has none of the values."""
        found: dict[str, Identity] = {}
        for label, keys in enumerate(self.keys):
            strays = _strays(keys) if self.comparing else {}
            found |= {id: (label, [None] * len(key) if id in strays else key) for id, key in keys.items()}
        return found

    def labels(self) -> dict[str, list[str]]:
        """By elementId, all of each node's, sorted."""
        found: dict[str, list[str]] = {}
        for nodes, keys in zip(self.selection.nodes, self.keys, strict=True):
            found |= dict.fromkeys(keys, [nodes.label] if nodes.label else [])
        return found | {id: sorted(labels) for id, labels in self.several_labels.items()}


def called(nodes: Nodes) -> str:
    return f"{nodes.label!r} nodes" if nodes.label else "unlabelled nodes"


def _strays(keys: Keys) -> dict[str, str]:
    """What is wrong with each node that its key does not name, as long as it names at least half of them."""
    strays, seen = {}, set()
    for id, key in keys.items():
        if not all(map(_can_name, key)):
            strays[id] = "no key"
        elif (values := tuple(key)) in seen:
            strays[id] = f"another {','.join(map(str, key))}"
        else:
            seen.add(values)
    return strays if 2 * len(strays) <= len(keys) else {}


def _can_name(value: object) -> bool:
    return type(value) in (str, int, float) and value == value


def _check_values(nodes: Nodes, keys: list[list[Any]]) -> None:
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
