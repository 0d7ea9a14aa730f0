"""A whole graph as recon holds it: the user's keys beside numbered edges."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from recon.base.choices import Aspect
from recon.base.errors import InputError
from recon.base.wording import counted, nfc_text
from recon.graph.arcs import Arcs
from recon.graph.caveats import Caveats
from recon.graph.coordinates import coordinates_of
from recon.graph.data import DatabaseRecord, Properties
from recon.graph.guarantee import Guarantee
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.graph.provenance import Provenance
from recon.graph.records import GuaranteeRecord
from recon.graph.selection import Selection

MAX_VERTICES, MAX_EDGES = 20_000_000, 50_000_000


@dataclass(frozen=True, eq=False)
class Graph:
    """A graph's data, with its `provenance` and `caveats` beside it. Vertex i is called `keys[i]`."""

    keys: Sequence[Hashable]
    edges: Edges
    """The pairs that are joined, in either direction, each with its lightest weight."""
    arcs: Arcs | None = None
    """Every directed edge, with loops and parallel edges. Set only if the graph is directed."""
    labels: Sequence[list[str]] | None = None
    """The sorted labels of each vertex, if any vertex has one."""
    properties: Properties | None = None
    """The properties of the nodes, if they are known. Those of arcs are in `arcs`."""
    coordinates: Floats | None = None
    """The longitude and latitude of each vertex."""
    provenance: Provenance = field(default_factory=Provenance)
    caveats: Caveats = field(default_factory=Caveats)

    def __len__(self) -> int:
        return len(self.keys)

    @property
    def all_pairs(self) -> int:
        """The number of pairs that brute force would ask about."""
        return len(self) * (len(self) - 1) // (1 if self.arcs is not None and self.arcs.from_distances else 2)

    @property
    def directed(self) -> bool:
        return self.arcs is not None

    @property
    def data_selection(self) -> Selection | None:
        """The selection by which the properties were read, if they are a database's. A JSON export has this too."""
        return self.properties.selection if self.properties else None

    @property
    def database_record(self) -> DatabaseRecord | None:
        """The record that lets a JSON file or a networkx graph be read back as a database's properties."""
        if not self.data_selection:
            return None
        has_edge_properties = self.arcs is not None and self.arcs.properties is not None
        has_coordinates = self.coordinates is not None
        return DatabaseRecord(
            format=1, selection=self.data_selection, edge_properties=has_edge_properties, coordinates=has_coordinates
        )

    @property
    def unused(self) -> tuple[str, ...]:
        """The numeric properties of a database's relationships that are not the weight, or a file's unused columns."""
        if selection := self.provenance.selection or self.data_selection:
            return selection.unused
        report = self.provenance.parse_report
        return report.unused if report else ()

    @property
    def orientation(self) -> dict[str, Any]:
        """The fields by which stored runs and sidecars record direction. An undirected graph has none."""
        return {} if self.arcs is None else {"directed": True, "distances_only": self.arcs.from_distances}

    @property
    def listed(self) -> Arcs:
        """The rows that a file lists: the arcs of a directed graph, and otherwise the edges."""
        return Arcs(self.edges) if self.arcs is None else self.arcs

    @property
    def edge_count(self) -> int:
        return len(self.listed)

    @property
    def size_in_words(self) -> str:
        return f"{counted(len(self), 'vertex')} and {counted(self.edge_count, 'arc' if self.directed else 'edge')}"

    @classmethod
    def from_arcs(cls, keys: Sequence[Hashable], arcs: Arcs) -> "Graph":
        return cls(keys, Edges.none()).with_arcs(arcs)

    @classmethod
    def from_triples(cls, keys: Sequence[Hashable], triples: Iterable[Sequence[Any]]) -> "Graph":
        number = {key: index for index, key in enumerate(keys)}
        table = np.fromiter(((number[u], number[v], float(weight)) for u, v, weight in triples), "i8,i8,f8")
        return cls(keys, Edges(table["f0"], table["f1"], table["f2"]).simple())

    def triples(self) -> Iterator[tuple[Hashable, Hashable, float]]:
        keys, edges = self.keys, self.edges
        for u, v, weight in zip(edges.us.tolist(), edges.vs.tolist(), edges.weights.tolist(), strict=True):
            yield keys[u], keys[v], weight

    def rows(self) -> Iterator[tuple[Hashable, Hashable, str | None, float]]:
        """The source, target, type and weight of each arc, or else of each edge."""
        return ((self.keys[u], self.keys[v], type_, weight) for u, v, type_, weight in self.listed.rows())

    def with_provenance(self, **changes: Any) -> "Graph":
        """A copy in which these fields of the `Provenance` are replaced."""
        return replace(self, provenance=replace(self.provenance, **changes))

    def with_caveats(self, **changes: Any) -> "Graph":
        """A copy in which these fields of the `Caveats` are replaced."""
        return replace(self, caveats=replace(self.caveats, **changes))

    def noting_left_out(self, aspects: Iterable[Aspect]) -> "Graph":
        """A copy whose caveats say that it lacks these aspects too."""
        return self.with_caveats(left_out=self.caveats.left_out.union(aspects))

    def with_arcs(self, arcs: Arcs) -> "Graph":
        return replace(self, edges=arcs.edges.undirected().simple(), arcs=arcs.sorted())

    def beyond_pairs(self, *, ordered: bool) -> frozenset[Aspect]:
        """The aspects that are lost once only the lightest edge of each pair is kept, or of each `ordered` pair."""
        return (
            self.caveats.left_out
            if self.arcs is None
            else self.caveats.left_out | self.arcs.beyond_pairs(ordered=ordered)
        )

    def isolated(self) -> Ints:
        """The vertices without an edge."""
        return np.flatnonzero(self.listed.edges.degrees(len(self)) == 0)

    def oriented(self, directed: bool | None) -> "Graph":
        """The graph with arcs or without, or unchanged for None. An undirected edge becomes an arc each way."""
        if directed in (None, self.directed):
            return self
        if not directed:
            properties = self.properties and replace(self.properties, edges=self.arcs)
            return replace(self, arcs=None, properties=properties).noting_left_out(self.beyond_pairs(ordered=False))
        if self.provenance.is_recorded or self.caveats.guarantee or "direction" in self.caveats.left_out:
            raise InputError(
                f"Directions and types were not kept in {self.provenance.name}, so it cannot be taken as directed. "
                "Leave out --directed, or make it again with that."
            )
        return self.with_arcs(Arcs.each_way(self.edges))

    def among(self, keys: Sequence[Hashable]) -> "Graph":
        """The subgraph on `keys`, numbered as there, without the vertices' labels, properties or coordinates."""
        part = replace(self, keys=keys, coordinates=None, labels=None, properties=None)
        if self.arcs is None:
            return replace(part, edges=self.edges_among(keys))
        edges = self.renumbered(self.arcs.edges, keys)
        return part.with_arcs(replace(self.arcs, edges=edges)[(edges.us >= 0) & (edges.vs >= 0)])

    def edges_among(self, keys: Sequence[Hashable], directed: bool = False) -> Edges:
        """The edges with both ends in `keys`, numbered as there. If `directed`, the lightest arc each way."""
        edges = self.renumbered(self.listed.edges if directed else self.edges, keys)
        return edges[(edges.us >= 0) & (edges.vs >= 0)].simple()

    def renumbered(self, edges: Edges, keys: Sequence[Hashable]) -> Edges:
        """These edges among the graph's vertices, numbered as in `keys`. An end that is not there becomes -1."""
        number = {key: index for index, key in enumerate(keys)}
        moved = np.array([number.get(key, -1) for key in self.keys], np.int64)
        return replace(edges, us=moved[edges.us], vs=moved[edges.vs])

    def spelled_as(self, keys: Sequence[Hashable]) -> "Graph":
        """The graph with each key replaced by the one of `keys` that reads alike, since files hold keys as text."""
        mine, theirs = set(self.keys), set(keys)
        spelled = {nfc_text(key): key for key in keys if key not in mine}
        return replace(self, keys=[key if key in theirs else spelled.pop(nfc_text(key), key) for key in self.keys])

    def placed(self, positions: Mapping[Hashable, Sequence[float]] | None) -> "Graph":
        """The graph with these coordinates, if any are given."""
        return self if positions is None else replace(self, coordinates=coordinates_of(self.keys, positions))

    def renaming(self, names: Mapping[Hashable, Hashable]) -> "Graph":
        return replace(self, keys=[names.get(key, key) for key in self.keys]) if names else self

    def through_distances(self, guarantee: Guarantee | None) -> "Graph":
        """The graph as plain distances show it: of parallel arcs only the lightest, and no type or loop."""
        plain = self if self.arcs is None else self.with_arcs(Arcs(self.arcs.edges.simple()))
        return plain.with_caveats(guarantee=guarantee, left_out=self.beyond_pairs(ordered=True))

    def as_recorded(self, record: GuaranteeRecord) -> "Graph":
        """A graph that was read back, with what was known of it when it was written."""
        guarantee = record.through_distances()
        graph = self.through_distances(guarantee) if guarantee or record.distances_only else self
        graph = graph.noting_left_out(record.ignored).with_caveats(guessed=record.guess, moving=record.moving)
        return graph.with_provenance(is_recorded=True)

    def unweighted(self) -> "Graph":
        if self.arcs is not None:
            return self.with_arcs(replace(self.arcs, edges=self.arcs.edges.with_weights(np.ones(len(self.arcs)))))
        return replace(self, edges=self.edges.with_weights(np.ones(len(self.edges))))


def sort_key(key: Any) -> tuple[bool, Any]:
    """Orders numbers before text, and any other key by its text."""
    return (False, key) if isinstance(key, int | float) else (True, str(key))
