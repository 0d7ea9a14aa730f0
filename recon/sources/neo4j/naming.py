"""Lists the selected nodes, and names each by its key. A key that names no node, or two, is an error."""

from collections import Counter
from collections.abc import Hashable
from typing import Any

from recon.base.errors import InputError
from recon.base.wording import counted
from recon.graph.selection import ELEMENT_ID, Identity, Nodes, Selection
from recon.server.connection import Database
from recon.server.statements import statement
from recon.sources.neo4j.expressions import any_label, is_named_by, key_values

Keys = dict[str, list[Any]]
"""For the elementId of each node that one label names, the values of its key."""

_WAY_OUT = f"or pass --key with another property, with several as a,b, or with {ELEMENT_ID}."


def list_keys(database: Database, selection: Selection) -> tuple[list[Keys], bool]:
    """Those of each label, and whether any node has a property beside its key."""
    every = selection.nodes
    listed: list[Keys] = []
    have_more = False
    for place, nodes in enumerate(every):
        text = statement(
            "schema/keys",
            labels=any_label([nodes.label], not_our_own=selection.all),
            is_named=is_named_by(nodes, every[:place], [each.label for each in every[place + 1 :]]),
            key=key_values(nodes.key),
        )
        listed.append({})
        for ids, values, properties in database.pages(text):
            listed[-1].update(zip(ids, values, strict=True))
            have_more |= properties > len(nodes.key)
    return listed, have_more


def ids_by_name(selection: Selection, listed: list[Keys], *, comparing: bool) -> dict[Hashable, str]:
    names: list[Hashable] = []
    for nodes, keys in zip(selection.nodes, listed, strict=True):
        strays = _strays(keys) if comparing else {}
        _check_values(nodes, [key for id, key in keys.items() if id not in strays])
        own = [selection.name(nodes, [f"({strays[id]}) {id}"] if id in strays else key) for id, key in keys.items()]
        _check_distinct(own, f"The key {','.join(nodes.key)!r}", called(nodes))
        names += own
    _check_distinct(names, "The name `Label:key`", "nodes")
    return dict(zip(names, (id for keys in listed for id in keys), strict=True))


def identities(listed: list[Keys], *, comparing: bool) -> dict[str, Identity]:
    """For each elementId. A node that its key does not name has none of the values."""
    found: dict[str, Identity] = {}
    for label, keys in enumerate(listed):
        strays = _strays(keys) if comparing else {}
        found |= {id: (label, [None] * len(key) if id in strays else key) for id, key in keys.items()}
    return found


def called(nodes: Nodes) -> str:
    return f"{nodes.label!r} nodes" if nodes.label else "unlabelled nodes"


def _strays(keys: Keys) -> dict[str, str]:
    """What is wrong with each node that its key does not name. To a comparison such a node is a difference, as long as
    the key names at least half of them."""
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
