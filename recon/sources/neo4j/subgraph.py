"""The selected part of a database: its vertices, checked before the first query, and statements about it."""

import logging
import os
import time
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any

import neo4j
import numpy as np
from neo4j.spatial import WGS84Point

from recon.base.choices import Aspect
from recon.base.errors import GraphChanged, InputError
from recon.base.wording import counted, listed
from recon.graph.coordinates import among_attributes, in_degrees
from recon.graph.graph import sort_key
from recon.graph.numeric.arrays import Floats, Ints, slices
from recon.graph.read_options import ReadOptions
from recon.graph.selection import ELEMENT_ID, Identity, LeftOut, Nodes
from recon.graph.weights import HEAVIEST, LIGHTEST, refuse_or_skip, weight_fault
from recon.server.connection import PAGE, Database
from recon.server.statements import statement
from recon.sources.neo4j.census import Census
from recon.sources.neo4j.expressions import (
    EITHER_WAY,
    FORWARD,
    OWN_LABELS,
    Way,
    any_label,
    gaps,
    is_named_by,
    key_values,
)
from recon.sources.neo4j.inference import infer

_STALLED = 30
"""Seconds without a step."""
log = logging.getLogger("recon")


class Subgraph:
    """Nodes are found by elementId, which needs no index. Ids travel without the `prefix` that they all share."""

    def __init__(self, database: Database, options: ReadOptions) -> None:
        _await_swap(database)
        self.database, self.selection = database, infer(database, options)
        self._comparing = options.shared
        self._skips = self.selection.invalid_weights == "skip"
        # To a comparison, a relationship that has lost its weight is a difference, and no error.
        self._gaps = gaps(self.selection, absent_is_one=self._comparing and not self._skips)
        self._nodes_have_more = False
        """Whether a node has a property beside its key."""
        names, counts = self._names()
        if not names:
            raise InputError(f"{database.title} no longer has any node that the run selected. Pass --all or --label.")
        self.keys: list[Hashable] = sorted(names.values(), key=sort_key)
        """Sorted, so that the order of storage cannot sway a run."""
        self._place(names)
        self._tallies = self.read("schema/tallies")
        self._announce(counts, {row["type"]: row["count"] for row in self._tallies})
        self._loops = self._tally("loops")
        self._proper = self._tally("count") - self._loops
        self._faulty_loops = self._tally("faultyLoops")
        if faults := self._tally("faults"):
            self._refuse_or_skip(faults, self._proper, loops=False)

    @cached_property
    def is_directed(self) -> bool:
        """Any graph is, but for one that `load` wrote as undirected and that is still in that shape."""
        has_arcs = self._tally("typed") or self._tally("directed") or self._loops
        return bool(not self.selection.is_loaded or has_arcs or self._has_parallels(EITHER_WAY))

    def left_out(self, *, directed: bool, by_pairs: bool) -> frozenset[Aspect]:
        """What it has, and a result has not. One that goes `by_pairs` holds only the lightest edge of each."""
        has: dict[Aspect, object] = {"properties": self._nodes_have_more or self._relationships_have_more()}
        if by_pairs and self.is_directed:
            has["direction"] = self._proper and not directed
            has["types"] = self._tally("typed")
            has["parallels"] = self._has_parallels(FORWARD if directed else EITHER_WAY)
            has["loops"] = self._loops
        return frozenset(aspect for aspect, holds in has.items() if holds)

    def check_loops(self) -> None:
        """Their weights matter only to a directed graph."""
        if self._faulty_loops:
            self._refuse_or_skip(self._faulty_loops, self._proper + self._loops, loops=True)
        self._faulty_loops = 0

    def identities(self) -> list[Identity]:
        found = {
            name: (number, key) for number, (_, keys) in enumerate(self._keys_by_label()) for name, key in keys.values()
        }
        if found.keys() != set(self.keys):
            raise GraphChanged
        return [found[key] for key in self.keys]

    def labels(self) -> list[list[str]]:
        """All of each vertex's labels, sorted."""
        pages = (self.one("schema/node_labels", ids=self.ids[some].tolist())[0] for some in slices(len(self.ids), PAGE))
        found = [sorted(labels) for page in pages for labels in page]
        if len(found) != len(self.ids):
            raise GraphChanged
        return found

    def coordinates(self) -> Floats | None:
        """If every vertex has a point, or a longitude and a latitude, under the names that the first has them."""

        def values(name: str) -> Iterator[Any]:
            for some in slices(len(self.ids), PAGE):
                (page,) = self.one("schema/node_values", ids=self.ids[some].tolist(), name=name)
                yield from (each for (each,) in page)

        first = self.one("schema/node_sample", id=self.ids[0])["properties"]
        points = [name for name, value in first.items() if isinstance(value, WGS84Point)]
        return in_degrees(values(min(points))) if points else among_attributes(first, values)

    def read(self, name: str, way: Way = EITHER_WAY, /, **parameters: Any) -> list[neo4j.Record]:
        return self.database.read(
            statement(name, **self._gaps, left=way[0], right=way[1]), **self._common(), **parameters
        )

    def pages(self, name: str, /, size: int, **parameters: Any) -> Iterator[neo4j.Record]:
        return self.database.pages(statement(name, **self._gaps), size, **self._common(), **parameters)

    def one(self, name: str, /, **parameters: Any) -> neo4j.Record:
        return self.read(name, **parameters)[0]

    def numbers(self, ids: Sequence[str]) -> Ints:
        try:
            return np.fromiter(map(self._number.__getitem__, ids), np.int64, len(ids))
        except KeyError:
            raise GraphChanged from None

    def find_again(self) -> bool:
        """Look the vertices up anew, and tell whether any has another id: the server reuses those of deleted nodes."""
        try:
            names = self._names()[0]
        except InputError:
            raise GraphChanged from None
        if _swap_under_way(self.database):
            raise GraphChanged
        if names == self._names_by_id:
            return False
        if set(names.values()) != set(self.keys):
            raise GraphChanged
        self._place(names)
        return True

    def _tally(self, name: str) -> int:
        return sum(row[name] for row in self._tallies)

    def _has_parallels(self, way: Way) -> bool:
        return bool(self.read("schema/has_parallels", way)[0]["found"])

    def _relationships_have_more(self) -> bool:
        """Whether one has a property that is no weight, and is not named among the unused numbers."""
        ours = {"typed", "directed"} if self.selection.is_loaded else set()
        named = {each.type: {each.weight, *each.unused, *ours} for each in self.selection.relationships}
        return any(set(names) - named.get(row["type"], ours) for row in self._tallies for names in row["properties"])

    def _common(self) -> dict[str, Any]:
        return {"lightest": LIGHTEST, "heaviest": HEAVIEST, "prefix": self._prefix, "cut": len(self._prefix)}

    def _place(self, names: dict[str, Hashable]) -> None:
        shared = os.path.commonprefix(list(names))  # noqa: RUF071 - these are no paths
        self._names_by_id, self._prefix = names, shared[: shared.rfind(":") + 1]
        ids = {name: id[len(self._prefix) :] for id, name in names.items()}
        self.ids = np.array([ids[key] for key in self.keys], object)
        self._number = {id: number for number, id in enumerate(self.ids.tolist())}

    def _names(self) -> tuple[dict[str, Hashable], list[int]]:
        """The name for each elementId, and how many nodes each label names."""
        names: dict[str, Hashable] = {}
        counts = []
        for nodes, keys in self._keys_by_label():
            _check_distinct([name for name, _ in keys.values()], f"The key {','.join(nodes.key)!r}", _called(nodes))
            names |= {id: name for id, (name, _) in keys.items()}
            counts.append(len(keys))
        if len(counts) > 1:
            _check_distinct(list(names.values()), "The name `Label:key`", "nodes")
        return names, counts

    def _keys_by_label(self) -> Iterator[tuple[Nodes, dict[str, tuple[Hashable, list[Any]]]]]:
        """For the elementId of each node that the label names, that name and the values of its key."""
        every = self.selection.nodes
        for place, nodes in enumerate(every):
            text = statement(
                "schema/keys",
                labels=any_label([nodes.label], not_our_own=self.selection.all),
                is_named=is_named_by(nodes, every[:place], [each.label for each in every[place + 1 :]]),
                key=key_values(nodes.key),
            )
            keys: dict[str, list[Any]] = {}
            for ids, values, properties in self.database.pages(text):
                keys.update(zip(ids, values, strict=True))
                self._nodes_have_more |= properties > len(nodes.key)
            strays = _strays(keys) if self._comparing else {}
            named = {id: key for id, key in keys.items() if id not in strays} if strays else keys
            _check_values(nodes, [value for key in named.values() for value in key], len(named))
            found = {id: (self.selection.name(nodes, key), key) for id, key in named.items()}
            for id, fault in strays.items():
                found[id] = self.selection.name(nodes, [f"({fault}) {id}"]), [None] * len(keys[id])
            yield nodes, found

    def _announce(self, counts: list[int], types: dict[str, int]) -> None:
        nodes, relationships = Census(self.database).totals
        before = self.selection
        other_nodes = 0 if before.all else max(0, nodes - sum(counts))
        other_relationships = 0 if before.all else max(0, relationships - sum(types.values()))
        self.selection = before.replace(
            nodes=[each.replace(count=count) for each, count in zip(before.nodes, counts, strict=True)],
            relationships=[each.replace(count=types.get(each.type, 0)) for each in before.relationships],
            left_out=LeftOut(nodes=other_nodes, relationships=other_relationships),
        )
        for sentence in () if self._comparing else self.selection.sentences():  # A verdict tells what it covers.
            log.info("%s", sentence)
        if by_id := [_called(each) for each in self.selection.nodes if each.count and not each.key]:
            log.warning(
                "The %s are named by elementId, and such names need not outlive the database. --key chooses another.",
                listed(by_id),
            )

    def _refuse_or_skip(self, faults: int, out_of: int, *, loops: bool) -> None:
        *ends, type_, value = self.one("schema/fault", loops=loops)
        u, v = (self.keys[number] for number in self.numbers(ends))
        name = next(each.weight for each in self.selection.relationships if each.type == type_)
        place = f"{self.database.title}, property {name!r} of {type_!r}"
        refuse_or_skip(f"{place}: edge {u}–{v} has {_fault(value)}", faults, out_of, self._skips)


def _swap_under_way(database: Database) -> neo4j.Record | None:
    return next(iter(database.read(statement("store/swap_under_way"), labels=OWN_LABELS)), None)


def _await_swap(database: Database) -> None:
    """While a load or a restore brings its graph into sight, the database holds only part of it."""
    while swap := _swap_under_way(database):
        if swap["idle"] > _STALLED and swap["label"] == "ReconRestoring":
            raise InputError(f"A restore into {database.title} was cut off near its end. Run it again to complete it.")
        if swap["idle"] > _STALLED:
            raise InputError(
                f"A load into {database.title} was cut off while it swapped its graph in. "
                "Run it again with --replace, which first completes the swap."
            )
        time.sleep(0.2)


def _fault(value: object) -> str | None:
    if isinstance(value, neo4j.time.Duration):
        return f"weight {value}, which is " + ("in months, of no fixed length" if value.months else "not positive")
    if isinstance(value, str) and not value.strip().isdecimal():
        return f"weight {value!r}, which is not a positive number"
    value = int(value) if isinstance(value, str) else value
    return weight_fault(value)


def _called(nodes: Nodes) -> str:
    return f"{nodes.label!r} nodes" if nodes.label else "unlabelled nodes"


def _strays(keys: dict[str, list[Any]]) -> dict[str, str]:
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


_WAY_OUT = f"or pass --key with another property, with several as a,b, or with {ELEMENT_ID}."


def _check_values(nodes: Nodes, values: list[object], count: int) -> None:
    key = f"The key {','.join(nodes.key)!r}"
    if missing := values.count(None):
        raise InputError(
            f"{key} is missing from {min(missing, count):,} of {count:,} {_called(nodes)}. Set it, {_WAY_OUT}"
        )
    if odd := [value for value in values if not _can_name(value)]:
        raise InputError(
            f"{key} is neither text nor a number on {len(odd):,} {_called(nodes)}, such as {odd[0]!r:.60}. "
            f"Convert it, {_WAY_OUT}"
        )


def _check_distinct(names: list[Hashable], key: str, nodes: str) -> None:
    if surplus := len(names) - len(set(names)):
        name, count = Counter(names).most_common(1)[0]
        raise InputError(
            f"{key} has duplicates: {count:,} {nodes} share {name!r} ({counted(surplus, 'repeat')} in all). "
            f"Make it unique, {_WAY_OUT}"
        )
