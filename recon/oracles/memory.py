"""The oracle over a graph held in memory."""

import copy
import hashlib
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from recon.base.errors import InputError
from recon.graph.arcs import Arcs
from recon.graph.caveats import Caveats
from recon.graph.data import Properties
from recon.graph.graph import Graph
from recon.graph.inventory import Inventory
from recon.graph.narrowing import without_ignored
from recon.graph.networkx import as_graph
from recon.graph.networkx_export import to_networkx
from recon.graph.numeric.arrays import Floats, Ints, among, find, pair_keys, spans
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.paths import directed_distances, distances_within, shortest_paths
from recon.graph.properties import digest
from recon.graph.provenance import Provenance
from recon.oracles.base import Oracle, Query
from recon.oracles.plugin import load_query
from recon.queries.allowed import EVERYTHING
from recon.queries.protocol import (
    Batch,
    Bounds,
    ConnectedQueries,
    CountQueries,
    DistanceQueries,
    LeavesSetQueries,
    PathQueries,
    RelationshipQueries,
    WeightQueries,
)

if TYPE_CHECKING:
    import networkx as nx


class GraphOracle(Oracle):
    """Answers queries about a copy of a networkx graph.

    Args:
        graph: Any networkx graph. A directed one is recovered with its arcs, and their attribute "type".
        weight: The attribute that holds the weights. If no edge has "weight", each weighs 1.

    >>> import networkx as nx
    >>> oracle = GraphOracle(nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": 3})]))
    >>> oracle.distance("a", "c", 0), oracle.distance("a", "c", 2), oracle.weight("b", "c", 2)
    (4.0, inf, 3.0)
    """

    offers = EVERYTHING
    least_batch = 1000
    batch_size = 1 << 22
    infallible = True

    def __init__(self, graph: "nx.Graph[Any] | Graph", *, weight: str = "weight") -> None:
        self._hidden = hidden = graph if isinstance(graph, Graph) else as_graph(graph, weight, directed=False)
        self._has_arcs = graph.directed if isinstance(graph, Graph) else graph.is_directed()
        self._as_directed: Graph | InputError = hidden
        """The graph as a directed run takes it, or else the error that says why it cannot, such as a loop's weight."""
        if hidden is not graph and hidden.caveats.left_out:
            try:
                self._as_directed = as_graph(graph, weight, directed=True)
            except InputError as fault:
                self._as_directed = fault
        self.vertices = hidden.keys
        self.selection = hidden.provenance.selection
        self.origin = hidden.provenance.name
        self.coordinates = hidden.coordinates
        self.reading = hidden.provenance.parse_report
        self.has_edge_properties = bool(Inventory(hidden).other_edge_properties)
        whole = self._as_directed
        self.tells_properties = bool(
            isinstance(whole, Graph) and (record := whole.database_record) and record.edge_properties
        )
        self._edges = hidden.edges.simple()
        self._pairs = self._edges.pairs
        self._weights_then_zero = np.append(self._edges.weights, 0.0)
        self._whole = self._latest = _Layer(self._edges, len(hidden), 0.0)

    def ask(self, batch: Batch) -> Floats:
        self.round_trips += 1
        return super().ask(batch)

    def bounds(self) -> Bounds:
        weights = self._edges.weights
        if not len(weights):
            return Bounds(1.0, 1.0, 0)
        return Bounds(float(weights.min()), float(weights.max()), int(self.degrees().max()))

    def degrees(self) -> Ints:
        return self._edges.degrees(len(self.vertices))

    def fingerprint(self) -> str:
        if not self.directed:
            return hashlib.sha256(self._pairs.tobytes() + self._edges.weights.tobytes()).hexdigest()
        edges = self._arcs.edges
        types = ascii(self._arcs.labels()).encode()
        return hashlib.sha256(edges.pairs.tobytes() + edges.weights.tobytes() + types).hexdigest()

    def properties_fingerprint(self) -> str:
        return digest(zip(self._arcs.rows(), self._arcs.property_maps(), strict=True))

    def oriented(self, directed: bool) -> Self:
        if directed:
            _ = self._arcs  # A graph that has none is refused before any query is paid for.
        return super().oriented(directed)

    def ignoring(self, patterns: Sequence[str]) -> Self:
        if not (patterns and self._hidden.data_selection):
            return self
        twin = copy.copy(self)
        twin._hidden = without_ignored(self._hidden, patterns)
        if isinstance(self._as_directed, Graph):
            twin._as_directed = without_ignored(self._as_directed, patterns)
        for cached in "_directed_graph", "_by_pair":
            vars(twin).pop(cached, None)
        return twin

    @property
    def has_arcs(self) -> bool:
        return self._has_arcs

    def own_query(self, name: str, given: Query) -> Callable[..., Any]:
        import networkx as nx

        hidden = self._directed_graph if self.directed else self._hidden.oriented(False)
        return partial(load_query(given) if isinstance(given, str) else given, nx.freeze(to_networkx(hidden)))

    def blank_graph(self, *, by_pairs: bool) -> Graph:
        hidden = self._directed_graph if self.directed else self._hidden
        provenance = Provenance(
            name=self.origin,
            selection=self.selection,
            parse_report=hidden.provenance.parse_report,
            integer_weight_types=hidden.provenance.integer_weight_types,
        )
        left_out = hidden.beyond_pairs(ordered=self.directed) if by_pairs else hidden.caveats.left_out
        return Graph(
            self.vertices,
            Edges.none(),
            labels=hidden.labels,
            properties=hidden.properties and Properties(hidden.properties.nodes, hidden.data_selection),
            coordinates=self.coordinates,
            provenance=provenance,
            caveats=Caveats(left_out=left_out, moving=hidden.caveats.moving),
        )

    @cached_property
    def _directed_graph(self) -> Graph:
        if isinstance(self._as_directed, InputError):
            raise self._as_directed
        return self._as_directed.oriented(True)

    @property
    def _arcs(self) -> Arcs:
        arcs = self._directed_graph.arcs
        assert arcs is not None
        return arcs

    @cached_property
    def _one_way(self) -> "_Layer":
        return _Layer(self._arcs.edges.simple(), len(self.vertices), 0.0)

    @cached_property
    def _by_pair(self) -> tuple[Ints, Arcs]:
        """The arcs in the order of their unordered pairs."""
        pairs = self._arcs.edges.undirected().pairs
        return np.sort(pairs), self._arcs[np.argsort(pairs)]

    def answer_relationships(self, batch: RelationshipQueries) -> Floats:
        pairs, arcs = self._by_pair
        asked = pair_keys(batch.us, batch.vs)
        queries, found = spans(np.searchsorted(pairs, asked), np.searchsorted(pairs, asked, "right"))
        rows = zip(queries.tolist(), arcs[found].rows(), arcs[found].property_maps(), strict=True)
        return batch.answers((query, u <= v, type_, weight, more) for query, (u, v, type_, weight), more in rows)

    def answer_distances(self, batch: DistanceQueries) -> Floats:
        if batch.directed:
            return directed_distances(self._one_way.ways, self._one_way.component, batch.us, batch.vs, batch.horizon)
        layer = self._layer(batch.threshold)
        return distances_within(layer.ways, layer.component, batch.us, batch.vs, batch.horizon)

    def answer_paths(self, batch: PathQueries) -> Floats:
        layer = self._one_way if batch.directed else self._whole
        return batch.answers(shortest_paths(layer.ways, layer.component, batch.us, batch.vs), self.vertices)

    def answer_weights(self, batch: WeightQueries) -> Floats:
        weights = self._weights_then_zero[find(pair_keys(batch.us, batch.vs), self._pairs)]
        return np.where(weights >= batch.thresholds, weights, 0.0)

    def answer_counts(self, batch: CountQueries) -> Floats:
        return batch.answers(self._whole.ways.forward).astype(np.float64)

    def answer_connected(self, batch: ConnectedQueries) -> Floats:
        return batch.answers(self._layer(batch.threshold).component)

    def answer_leaves_set(self, batch: LeavesSetQueries) -> Floats:
        graph = self._whole.ways.forward
        cluster, place = spans(batch.starts, batch.stops)
        members = batch.order[place]
        member, entry = spans(graph.offsets[members], graph.offsets[members + 1])
        heavy = graph.weights[entry] >= batch.thresholds[cluster[member]]
        asker = cluster[member[heavy]]
        neighbor = graph.neighbors[entry[heavy]]
        leaves = ~among(asker << 32 | neighbor, np.sort(cluster << 32 | members))
        return (np.bincount(asker[leaves], minlength=len(batch.starts)) > 0).astype(np.float64)

    def _layer(self, threshold: float) -> "_Layer":
        if threshold <= 0:
            return self._whole
        if self._latest.threshold != threshold:
            self._latest = _Layer(self._edges.layer(threshold), len(self.vertices), threshold)
        return self._latest


class _Layer:
    """The edges that weigh at least a threshold, ready to be searched."""

    def __init__(self, edges: Edges, size: int, threshold: float) -> None:
        self.threshold = threshold
        self.ways = edges.ways(size)
        self.component = edges.components(size)
