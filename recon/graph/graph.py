"""A whole graph as recon holds it: the user's keys beside numbered edges."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from recon.base.choices import ASPECTS, Aspect
from recon.base.errors import InputError
from recon.base.wording import counted, nfc_text
from recon.graph import attributes
from recon.graph.arcs import Arcs
from recon.graph.coordinates import coordinates_of
from recon.graph.data import DatabaseRecord, Properties
from recon.graph.guarantee import Guarantee
from recon.graph.labels import spell_labels
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.graph.parse_report import ParseReport
from recon.graph.records import GuaranteeRecord, OriginDocument
from recon.graph.selection import Selection

if TYPE_CHECKING:
    import networkx as nx

MAX_VERTICES, MAX_EDGES = 20_000_000, 50_000_000


@dataclass(frozen=True, eq=False)
class Graph:
    """Vertex i is called `keys[i]`."""

    keys: Sequence[Hashable]
    edges: Edges
    """The pairs that are joined, whichever way, each with its lightest weight."""
    selection: Selection | None = None
    """The part of a database that it is."""
    edges_only: bool = False
    """It comes from a list of edges, which cannot hold an isolated vertex."""
    guarantee: Guarantee | None = None
    """Set if it was seen through plain distances, and so lacks the edges that they cannot show."""
    coordinates: Floats | None = None
    """The longitude and latitude of each vertex."""
    origin: str = "a graph in memory"
    reading: ParseReport | None = None
    arcs: Arcs | None = None
    """Set if the graph is directed."""
    stored: bool = False
    """It is a stored run, so its selection tells of the database as that was then."""
    recorded: bool = False
    """It is a stored run or a file with a mark, so recon itself recorded whether it is directed."""
    left_out: frozenset[Aspect] = frozenset()
    """What the graph that it was made from really had, and this one has not."""
    labels: Sequence[list[str]] | None = None
    """All of each vertex's labels, sorted, if it has any."""
    properties: Properties | None = None
    """Set if the properties of its nodes are known. Those of arcs are in `arcs`."""
    whole_types: list[str] | None = None
    """Of a run that kept no properties of relationships: the types that hold their weights as integers."""
    moving: bool = False
    """Its database was written to during the read, so it may never have been in this state."""
    finished: str = ""
    """When a stored run was made, in ISO 8601."""
    partial: bool = False
    """It was stored by a run that its budget ended."""
    guessed: bool = False
    """Nothing checked its edges, so they may be false."""
    measure: str | None = None
    """The unit of the weights, where the source states it."""

    def __len__(self) -> int:
        return len(self.keys)

    @property
    def all_pairs(self) -> int:
        """What brute force would ask."""
        return len(self) * (len(self) - 1) // (1 if self.arcs is not None and self.arcs.from_distances else 2)

    @property
    def directed(self) -> bool:
        return self.arcs is not None

    @property
    def ignored(self) -> list[Aspect]:
        """What it left out, in a fixed order."""
        return [aspect for aspect in ASPECTS if aspect in self.left_out]

    @property
    def data_selection(self) -> Selection | None:
        """How its properties were read, if they are a database's. A JSON export has this too, and no `selection`."""
        return self.properties.selection if self.properties else None

    @property
    def database_record(self) -> DatabaseRecord | None:
        """What a JSON file or a networkx graph must say, for a database's properties to be read back as that."""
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
        selection = self.selection or self.data_selection
        return selection.unused if selection else self.reading.unused if self.reading else ()

    @property
    def orientation(self) -> dict[str, Any]:
        """As stored runs and marks hold it. An undirected graph says nothing."""
        return {} if self.arcs is None else {"directed": True, "distances_only": self.arcs.from_distances}

    @property
    def provenance(self) -> dict[str, Any]:
        """Its `selection` and its `reading`, as `--json` prints them."""
        return OriginDocument(selection=self.selection, reading=self.reading).as_dict()

    @property
    def unit(self) -> str | None:
        """What the weights measure: by the source's word, or else by the name of their property or column."""
        names = {each.weight for each in self.selection.relationships} if self.selection else set()
        names |= {self.reading.weight} if self.reading else set()
        telling = sorted(
            name for name in names if name and name != "weight" and not name.startswith(("column ", "the "))
        )
        return self.measure or ", ".join(telling) or None

    @property
    def listed(self) -> Arcs:
        """What a file of it lists: the arcs of a directed graph, and otherwise the edges."""
        return Arcs(self.edges) if self.arcs is None else self.arcs

    @property
    def edge_count(self) -> int:
        return len(self.listed)

    @property
    def size_in_words(self) -> str:
        return f"{counted(len(self), 'vertex')} and {counted(self.edge_count, 'arc' if self.directed else 'edge')}"

    def called(self, otherwise: str) -> str:
        """A stored run is called by its id, whichever address led to it."""
        return self.origin if self.stored else otherwise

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

    def with_arcs(self, arcs: Arcs) -> "Graph":
        return replace(self, edges=arcs.edges.undirected().simple(), arcs=arcs.sorted())

    def beyond_pairs(self, *, ordered: bool) -> frozenset[Aspect]:
        """What is left out once only the lightest edge of each pair is kept, or of each `ordered` pair."""
        return self.left_out if self.arcs is None else self.left_out | self.arcs.beyond_pairs(ordered=ordered)

    def isolated(self) -> Ints:
        """The vertices without an edge."""
        return np.flatnonzero(self.listed.edges.degrees(len(self)) == 0)

    def oriented(self, directed: bool | None) -> "Graph":
        """With arcs or without, or with None as it is. An edge that has no direction is an arc each way."""
        if directed in (None, self.directed):
            return self
        if not directed:
            properties = self.properties and replace(self.properties, edges=self.arcs)
            return replace(self, arcs=None, properties=properties, left_out=self.beyond_pairs(ordered=False))
        if self.recorded or self.guarantee or "direction" in self.left_out:
            raise InputError(
                f"Directions and types were not kept in {self.origin}, so it cannot be taken as directed. "
                "Leave out --directed, or make it again with that."
            )
        return self.with_arcs(Arcs.each_way(self.edges))

    def among(self, keys: Sequence[Hashable]) -> "Graph":
        """The part with both ends in `keys`, numbered as there. It keeps nothing else of its vertices."""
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
        """Edges among its vertices, numbered as in `keys`. An end that is not there becomes -1."""
        number = {key: index for index, key in enumerate(keys)}
        moved = np.array([number.get(key, -1) for key in self.keys], np.int64)
        return replace(edges, us=moved[edges.us], vs=moved[edges.vs])

    def spelled_as(self, keys: Sequence[Hashable]) -> "Graph":
        """Files hold keys as text, so take each key to be the one of `keys` that has no twin here and reads alike."""
        mine, theirs = set(self.keys), set(keys)
        spelled = {nfc_text(key): key for key in keys if key not in mine}
        return replace(self, keys=[key if key in theirs else spelled.pop(nfc_text(key), key) for key in self.keys])

    def placed(self, positions: Mapping[Hashable, Sequence[float]] | None) -> "Graph":
        """With these for its coordinates, if any are given."""
        return self if positions is None else replace(self, coordinates=coordinates_of(self.keys, positions))

    def renaming(self, names: Mapping[Hashable, Hashable]) -> "Graph":
        return replace(self, keys=[names.get(key, key) for key in self.keys]) if names else self

    def through_distances(self, guarantee: Guarantee | None) -> "Graph":
        """As plain distances show it: of parallel arcs only the lightest, and no type or loop."""
        plain = self if self.arcs is None else self.with_arcs(Arcs(self.arcs.edges.simple()))
        return replace(plain, guarantee=guarantee, left_out=self.beyond_pairs(ordered=True))

    def as_recorded(self, record: GuaranteeRecord) -> "Graph":
        """A graph that was read back, with what was known of it when it was written."""
        guarantee = record.through_distances()
        graph = self.through_distances(guarantee) if guarantee or record.distances_only else self
        left_out = graph.left_out | frozenset(record.ignored)
        return replace(graph, recorded=True, guessed=record.guess, moving=record.moving, left_out=left_out)

    def unweighted(self) -> "Graph":
        if self.arcs is not None:
            return self.with_arcs(replace(self.arcs, edges=self.arcs.edges.with_weights(np.ones(len(self.arcs)))))
        return replace(self, edges=self.edges.with_weights(np.ones(len(self.edges))))

    def to_networkx(self) -> "nx.Graph[Any]":
        import networkx as nx  # It takes a fifth of a second, and the command line seldom needs it.

        typed = self.arcs is not None and not self.arcs.from_distances
        made: nx.Graph[Any] = nx.MultiDiGraph() if typed else nx.Graph()
        if self.directed and not typed:
            made = nx.DiGraph(distances_only=True)
        made.graph.update(self._graph_attributes())
        made.add_nodes_from(self.keys)
        if self.properties:
            of_nodes = attributes.node_attributes(self.properties, self.database_record)
            made.add_nodes_from(zip(self.keys, of_nodes, strict=True))
        if self.labels is not None:
            labelled = zip(self.keys, self.labels, strict=True)
            made.add_nodes_from((key, {"labels": spell_labels(labels)}) for key, labels in labelled)
        if self.coordinates is not None:
            points = zip(self.keys, self.coordinates.tolist(), strict=True)
            made.add_nodes_from((key, {"lon": lon, "lat": lat}) for key, (lon, lat) in points)
        of_edges = zip(self.rows(), self._edge_attributes(), strict=True)
        if typed:
            made.add_edges_from(
                (u, v, more | {"weight": weight, "type": name}) for (u, v, name, weight), more in of_edges
            )
        else:
            made.add_edges_from((u, v, more | {"weight": weight}) for (u, v, _, weight), more in of_edges)
        return made

    def _graph_attributes(self) -> dict[str, Any]:
        """What is known of the graph, as text and numbers, since GraphML takes no list."""
        fields = self.guarantee.as_dict() if self.guarantee else {}
        fields.pop("assumes", None)
        if self.left_out:
            fields["ignored"] = ",".join(self.ignored)
        if record := self.database_record:
            fields[attributes.RECORD] = record.model_dump_json()
        return fields | {name: True for name, holds in (("guess", self.guessed), ("moving", self.moving)) if holds}

    def _edge_attributes(self) -> Iterable[dict[str, Any]]:
        """Those of each arc, or of the lightest edge of each pair."""
        properties = self.properties
        if properties and self.arcs is not None:
            return attributes.edge_attributes(properties, self.arcs)
        if not properties or properties.selection or properties.edges is None:
            return [{}] * self.edge_count
        heaviest_first = properties.edges[np.argsort(-properties.edges.edges.weights)]
        pairs = heaviest_first.edges.undirected().pairs.tolist()
        by_pair = dict(zip(pairs, attributes.edge_attributes(properties, heaviest_first), strict=True))
        return (by_pair[pair] for pair in self.edges.pairs.tolist())


def sort_key(key: Any) -> tuple[bool, Any]:
    """Orders numbers before text, and any other key by its text."""
    return (False, key) if isinstance(key, int | float) else (True, str(key))
