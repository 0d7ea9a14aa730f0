"""The selected part of a database at one moment: its nodes, counts of its relationships, and statements about it."""

import copy
import logging
import os
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import repeat
from typing import Any

import neo4j
import numpy as np
from neo4j.spatial import WGS84Point

from recon.base.choices import Aspect
from recon.base.errors import GraphChanged, InputError
from recon.base.memory import collector_paused
from recon.base.wording import listed
from recon.graph.caveats import Caveats
from recon.graph.coordinates import among_attributes, in_degrees
from recon.graph.data import Properties
from recon.graph.graph import Graph
from recon.graph.ignoring import is_ignored
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.graph.properties import content
from recon.graph.provenance import Provenance
from recon.graph.read_options import ReadOptions
from recon.graph.selection import LOADED_PROPERTIES, LeftOut, Selection
from recon.graph.weights import HEAVIEST, LIGHTEST, refuse_or_skip, weight_fault
from recon.oracles.neo4j.expressions import EITHER_WAY, FORWARD, OWN_LABELS, PatternArrows, gaps
from recon.oracles.neo4j.inference import infer
from recon.oracles.neo4j.naming import called, list_nodes
from recon.oracles.neo4j.properties import SAMPLE, PropertyFilter, estimated_bytes, require_room
from recon.oracles.neo4j.schema_stats import SchemaStats
from recon.server.connection import CHUNK, Database
from recon.server.statements import Cypher, statement

_STALLED = 30
"""The seconds without a step after which a load or a restore counts as cut off."""
log = logging.getLogger("recon")


class Subgraph:
    """The selected part of a database.

    Nodes are found by elementId, which needs no index. Ids travel without the prefix that they all share.
    """

    @collector_paused()
    def __init__(self, database: Database, options: ReadOptions) -> None:
        self.database = database
        self.options = options
        selection = infer(database, options)
        self._skips = selection.invalid_weights == "skip"
        self._weights_are_optional = options.weights_optional and not self._skips
        self._wanted = PropertyFilter(database, selection)
        self._gaps = self._gaps_for(selection)
        self._prefix = ""

        self.selection = selection
        self._tallies = self.read("schema/tallies")
        self._require_room()
        self._listing = list_nodes(database, selection, self._wanted, comparing=options.for_comparison)
        if not (self._listing.names or options.for_comparison):
            raise InputError(f"{database.title} no longer has any node that the run selected. Pass --all or --label.")
        self.selection = self._with_counts(selection)
        self.keys = self._listing.names

        shared = os.path.commonprefix(self._listing.element_ids)  # noqa: RUF071 - these are no paths
        self._prefix = shared[: shared.rfind(":") + 1]
        self.ids = np.array([id.removeprefix(self._prefix) for id in self._listing.element_ids], object)
        self._numbers = {id: number for number, id in enumerate(self.ids.tolist())}

    def _gaps_for(self, selection: Selection) -> dict[str, Cypher]:
        # To a comparison, a relationship that has lost its weight is a difference, and no error.
        absent_is_one = self.options.for_comparison and not self._skips
        filled = gaps(selection, absent_is_one=absent_is_one, unusable_is_one=self._weights_are_optional)
        return filled | {"properties": self._wanted.of_relationship}

    @property
    def has_unusable_weights(self) -> bool:
        """Whether a relationship has no weight that can be used, and is not to be skipped for that."""
        return bool(self._tally("faults") or self._tally("faultyLoops")) and not self._skips

    def with_optional_weights(self) -> "Subgraph":
        """The same part of the database, in which a relationship without a usable weight weighs 1."""
        if self._weights_are_optional or not self.has_unusable_weights:
            return self
        twin = copy.copy(self)
        twin.options = replace(self.options, weights_optional=True)
        twin._weights_are_optional = True
        twin._gaps = twin._gaps_for(self.selection)
        vars(twin).pop("is_directed", None)
        return twin

    @cached_property
    def id_order(self) -> Ints:
        """The vertices in the order of their ids as text, in which Cypher compares them too."""
        return np.argsort(self.ids.astype(str))

    @cached_property
    def is_directed(self) -> bool:
        """Whether the graph is directed. Any is, but for one that `load` wrote as undirected and that still has that
        shape."""
        if not self.selection.is_loaded or self.has_edge_properties:
            return True
        has_lost_a_weight = self._weights_are_optional and self._tally("faults")
        has_arcs = self._tally("typed") or self._tally("directed") or self._tally("loops")
        return bool(has_lost_a_weight or has_arcs or self._has_parallels(EITHER_WAY))

    @cached_property
    def has_edge_properties(self) -> bool:
        """Whether a relationship has a property that is not ignored, beside its weight and what `load` wrote."""
        selection = self.selection
        of_load = LOADED_PROPERTIES if selection.is_loaded else ()
        held = {(row["type"], name) for row in self._tallies for names in row["properties"] for name in names}
        others = ((type_, name) for type_, name in held if name not in (selection.weight_of(type_), *of_load))
        return any(not is_ignored(selection.ignore, [type_], name) for type_, name in others)

    def blank_graph(self, *, directed: bool, by_pairs: bool) -> Graph:
        """The nodes without edges. A result that goes `by_pairs` will hold only the lightest edge of each pair."""
        has: dict[Aspect, object] = {}
        if by_pairs and self.is_directed:
            has["direction"] = not directed and self._tally("count") > self._tally("loops")
            has["types"] = self._tally("typed")
            has["parallels"] = self._has_parallels(FORWARD if directed else EITHER_WAY)
            has["loops"] = self._tally("loops")
        return Graph(
            self.keys,
            Edges.none(),
            labels=self._listing.labels,
            properties=Properties(self._listing.properties, self.selection),
            provenance=Provenance(name=self.database.origin, selection=self.selection),
            caveats=Caveats(left_out=frozenset(aspect for aspect, holds in has.items() if holds)),
        )

    def announce(self) -> None:
        """Tell the user what was selected. A comparison tells that in its verdict."""
        self._wanted.warn_unused_patterns(self.options.ignore)
        if self.options.for_comparison:
            return
        for sentence in self.selection.sentences():
            log.info("%s", sentence)
        if by_id := [called(each) for each in self.selection.nodes if each.count and not each.key]:
            log.warning(
                "The %s are named by elementId, and such names need not outlive the database. --key chooses another.",
                listed(by_id),
            )

    def check_weights(self) -> None:
        """Refuse the weights between two nodes that cannot be used, or give notice that they are skipped."""
        if (faults := self._tally("faults")) and not self._weights_are_optional:
            self._refuse_or_skip(faults, self._tally("count") - self._tally("loops"), loops=False)

    def check_loop_weights(self) -> None:
        """Check the weights of loops, which matter only to a directed graph."""
        if (faults := self._tally("faultyLoops")) and not self._weights_are_optional:
            self._refuse_or_skip(faults, self._tally("count"), loops=True)

    def is_like(self, other: "Subgraph") -> bool:
        """Whether the two have the same selection, counts and nodes. What lies outside the selection may differ."""
        nothing = LeftOut()
        own, others = self._listing, other._listing
        return (
            self.selection.replace(left_out=nothing) == other.selection.replace(left_out=nothing)
            and (own.names, own.element_ids, own.labels) == (others.names, others.element_ids, others.labels)
            and all(content(a) == content(b) for a, b in zip(own.properties, others.properties, strict=True))
        )

    def coordinates(self) -> Floats | None:
        """The vertices' coordinates, if every vertex has a point, or a longitude and a latitude, under the names that
        the first has them."""

        def values(name: str) -> Iterator[Any]:
            return (properties.get(name) for properties in self._listing.properties)

        first = next(iter(self._listing.properties), {})
        points = [name for name, value in first.items() if isinstance(value, WGS84Point)]
        return in_degrees(values(min(points))) if points else among_attributes(first, values)

    def read(self, name: str, way: PatternArrows = EITHER_WAY, /, **parameters: Any) -> list[neo4j.Record]:
        return self.database.read(self._statement(name, way), chunk=CHUNK, **self._parameters(), **parameters)

    def one(self, name: str, /, **parameters: Any) -> neo4j.Record:
        return self.read(name, **parameters)[0]

    def pages(self, name: str, /, size: int, **parameters: Any) -> Iterator[neo4j.Record]:
        return self.database.pages(self._statement(name), size, **self._parameters(), **parameters)

    def chunks(self, name: str, /, **parameters: Any) -> Iterator[neo4j.Record]:
        return self.database.chunks(self._statement(name), **self._parameters(), **parameters)

    def numbers(self, ids: Sequence[str]) -> Ints:
        """The vertex of each id. An id that was not listed means that the graph has changed."""
        try:
            return np.fromiter(map(self._numbers.__getitem__, ids), np.int64, len(ids))
        except KeyError:
            raise GraphChanged from None

    def numbers_or_none(self, ids: Sequence[str]) -> Ints:
        """The vertex of each id, or -1 for an id that was not listed."""
        return np.fromiter(map(self._numbers.get, ids, repeat(-1)), np.int64, len(ids))

    def _statement(self, name: str, way: PatternArrows = EITHER_WAY) -> Cypher:
        return statement(name, **self._gaps, left=way[0], right=way[1])

    def _parameters(self) -> dict[str, Any]:
        return {
            "lightest": LIGHTEST,
            "heaviest": HEAVIEST,
            "prefix": self._prefix,
            "cut": len(self._prefix),
            "ignored": self._wanted.ignored_of_relationships if self.selection.ignore else None,
        }

    def _tally(self, name: str) -> int:
        return sum(row[name] for row in self._tallies)

    def _has_parallels(self, way: PatternArrows) -> bool:
        return bool(self.read("schema/has_parallels", way)[0]["found"])

    def _require_room(self) -> None:
        """Refuse properties that would not fit in memory. A sample shows that before any is read in bulk."""
        share = min(1.0, SAMPLE / max(1, SchemaStats(self.database).totals[0]))
        text = statement("schema/node_sample", labels=self._gaps["labels"], properties=self._wanted.of_node)
        sample = self.database.read(text, share=share, ignored=self._wanted.ignored_of_nodes(()))
        estimated = estimated_bytes(sample, share)
        if self.has_edge_properties:
            share = min(1.0, SAMPLE / self._tally("count"))
            estimated += estimated_bytes(self.read("schema/relationship_sample", share=share), share)
        require_room(estimated, self.database.title)

    def _with_counts(self, selection: Selection) -> Selection:
        node_counts = self._listing.counts
        type_counts = {row["type"]: row["count"] for row in self._tallies}
        nodes, relationships = SchemaStats(self.database).totals
        left_out = LeftOut(
            nodes=0 if selection.all else max(0, nodes - sum(node_counts)),
            relationships=0 if selection.all else max(0, relationships - sum(type_counts.values())),
        )
        return selection.replace(
            nodes=[each.replace(count=count) for each, count in zip(selection.nodes, node_counts, strict=True)],
            relationships=[each.replace(count=type_counts.get(each.type, 0)) for each in selection.relationships],
            left_out=left_out,
        )

    def _refuse_or_skip(self, faults: int, out_of: int, *, loops: bool) -> None:
        if not (found := self.read("schema/fault", loops=loops)):
            raise GraphChanged
        *ends, type_, value = found[0]
        u, v = (self.keys[number] for number in self.numbers(ends))
        place = f"{self.database.title}, property {self.selection.weight_of(type_)!r} of {type_!r}"
        refuse_or_skip(f"{place}: edge {u}–{v} has {_fault(value)}", faults, out_of, self._skips)


def settled_commit(database: Database) -> frozenset[str]:
    """The last commit, once no load or restore is bringing its graph into sight, of which only part would show."""
    while True:
        commit = database.last_commit()
        swaps = database.read(statement("store/swap_under_way"), labels=OWN_LABELS)
        if not swaps:
            return commit
        if swaps[0]["idle"] > _STALLED and swaps[0]["label"] == "ReconRestoring":
            raise InputError(f"A restore into {database.title} was cut off near its end. Run it again to complete it.")
        if swaps[0]["idle"] > _STALLED:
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
