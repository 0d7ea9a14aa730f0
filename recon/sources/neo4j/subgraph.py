"""The selected part of a database: its vertices, checked before the first query, and statements about it."""

import logging
import os
import time
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

import neo4j
import numpy as np
from neo4j.spatial import WGS84Point

from recon.base.choices import Aspect
from recon.base.errors import GraphChanged, InputError
from recon.base.wording import listed
from recon.graph.coordinates import among_attributes, in_degrees
from recon.graph.graph import Graph, sort_key
from recon.graph.numeric.arrays import Floats, Ints, slices
from recon.graph.numeric.edges import Edges
from recon.graph.read_options import ReadOptions
from recon.graph.selection import Identity, LeftOut
from recon.graph.weights import HEAVIEST, LIGHTEST, refuse_or_skip, weight_fault
from recon.server.connection import PAGE, Database
from recon.server.statements import statement
from recon.sources.neo4j.census import Census
from recon.sources.neo4j.expressions import EITHER_WAY, FORWARD, OWN_LABELS, Way, gaps
from recon.sources.neo4j.inference import infer
from recon.sources.neo4j.naming import Listing, called

T = TypeVar("T")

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
        self._listing = Listing.read(database, self.selection, self._comparing)
        ids = self._listing.ids_by_name()
        if not ids:
            raise InputError(f"{database.title} no longer has any node that the run selected. Pass --all or --label.")
        self.keys: list[Hashable] = sorted(ids, key=sort_key)
        """Sorted, so that the order of storage cannot sway a run."""
        self._place(ids)
        self._tallies = self.read("schema/tallies")
        self._announce({row["type"]: row["count"] for row in self._tallies})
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

    def blank_graph(self, *, directed: bool, by_pairs: bool) -> Graph:
        """Its vertices, with what is known of where they came from."""
        return Graph(
            self.keys,
            Edges.none(),
            self.selection,
            origin=self.database.origin,
            labels=self._in_order(self._listing.labels()),
            left_out=self._left_out(directed=directed, by_pairs=by_pairs),
            unused=self.selection.unused,
        )

    def _left_out(self, *, directed: bool, by_pairs: bool) -> frozenset[Aspect]:
        """What it has, and a result has not. One that goes `by_pairs` holds only the lightest edge of each."""
        has: dict[Aspect, object] = {
            "properties": self._listing.has_other_properties or self._relationships_have_more()
        }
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
        return self._in_order(self._listing.identities())

    def _in_order(self, by_id: dict[str, T]) -> list[T]:
        return [by_id[self._prefix + id] for id in self.ids]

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
        listing = Listing.read(self.database, self.selection, self._comparing)
        if _swap_under_way(self.database):
            raise GraphChanged
        if listing == self._listing:
            return False
        try:
            ids = listing.ids_by_name()
        except InputError:
            raise GraphChanged from None
        if ids.keys() != set(self.keys):
            raise GraphChanged
        before = self.ids
        self._listing = listing
        self._place(ids)
        return not np.array_equal(before, self.ids)

    def _place(self, ids: dict[Hashable, str]) -> None:
        shared = os.path.commonprefix(list(ids.values()))  # noqa: RUF071 - these are no paths
        self._prefix = shared[: shared.rfind(":") + 1]
        self.ids = np.array([ids[key].removeprefix(self._prefix) for key in self.keys], object)
        self._number = {id: number for number, id in enumerate(self.ids.tolist())}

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

    def _announce(self, types: dict[str, int]) -> None:
        counts = [len(keys) for keys in self._listing.keys]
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
        if by_id := [called(each) for each in self.selection.nodes if each.count and not each.key]:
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
