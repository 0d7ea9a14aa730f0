"""The properties of one node or relationship."""

import hashlib
import json
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from recon.graph.values import comparable, to_json

PropertyMap = dict[str, Any]
"""The properties of one node or relationship, by name. A map may be shared, so it is never changed."""
NO_PROPERTIES: PropertyMap = {}
LIST_ENTRY_BYTES = 32
"""The memory that a number in a list takes in Python."""


def content(properties: PropertyMap) -> tuple[Hashable, ...]:
    """A form of the properties that equals another's just when all their names, types and values are equal."""
    return tuple([(name, comparable(properties[name])) for name in sorted(properties)])


def digest(owned: Iterable[tuple[object, PropertyMap]]) -> str:
    """A digest of property maps, each after what tells its owner. Their order does not count. Journals hold it."""
    total = 0
    for owner, properties in owned:
        text = json.dumps([owner, to_json(properties)], sort_keys=True)
        total += int.from_bytes(hashlib.sha256(text.encode()).digest())
    return f"{total % 2**256:064x}"


def map_array(maps: Iterable[PropertyMap]) -> NDArray[np.object_]:
    """The property maps as an array, which can be indexed as edges are."""
    return np.fromiter(maps, object)


def narrowed_maps(
    owners: Iterable[tuple[str, ...]],
    maps: Iterable[PropertyMap],
    kept: Callable[[Sequence[str], Sequence[str]], list[str]],
) -> list[PropertyMap]:
    """Each map with only the names that are `kept`, given its owner's labels or type and all of its names."""
    names_of = cache(kept)
    return [
        {name: properties[name] for name in names_of(own, tuple(properties))} or NO_PROPERTIES
        for own, properties in zip(owners, maps, strict=True)
    ]


def long_bytes(value: object) -> int:
    """About the memory that a text or a list takes. Any other value counts as nothing."""
    if isinstance(value, str | bytes):
        return len(value)
    if isinstance(value, list):
        is_of_texts = value and isinstance(value[0], str)
        return LIST_ENTRY_BYTES * len(value) + (sum(map(long_bytes, value)) if is_of_texts else 0)
    return 0


def escaped(properties: PropertyMap, reserved: Collection[str]) -> PropertyMap:
    """The properties under names that can stand beside recon's own `reserved` ones, which get an underscore.

    >>> escaped({"key": 1, "_key": 2, "name": 3}, ["key"])
    {'_key': 1, '__key': 2, 'name': 3}
    """
    return {f"_{name}" if name.lstrip("_") in reserved else name: value for name, value in properties.items()}


def unescaped(stored: PropertyMap, reserved: Collection[str]) -> PropertyMap:
    """The inverse of `escaped`. recon's own properties are left out."""
    return {
        name[1:] if name.lstrip("_") in reserved else name: value
        for name, value in stored.items()
        if name not in reserved
    }
