"""The oracle over a graph held in memory."""

import hashlib
from typing import TYPE_CHECKING, Any

import numpy as np

from recon.model.graph import Graph
from recon.numeric.arrays import Floats, among, find, pair_keys, spans
from recon.numeric.edges import Edges
from recon.numeric.paths import distances_within
from recon.oracle.protocol import Batch, Bounds, Distances, Escapes, Reaches, Weights
from recon.oracle.source import Source, reaches_by_label

if TYPE_CHECKING:
    import networkx as nx


class GraphOracle(Source):
    """Answers queries about a copy of a networkx graph, whose weights are in the attribute `weight`.

    >>> import networkx as nx
    >>> oracle = GraphOracle(nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": 3})]))
    >>> oracle.distance("a", "c", 0), oracle.distance("a", "c", 2), oracle.weight("b", "c", 2)
    (4.0, inf, 3.0)
    """

    batch_size = 1 << 22
    infallible = True

    def __init__(self, graph: "nx.Graph[Any] | Graph", *, weight: str = "weight") -> None:
        hidden = Graph.of(graph, weight)
        self.vertices, self.selection = hidden.keys, hidden.selection
        self.origin, self.coordinates, self.reading = hidden.origin, hidden.coordinates, hidden.reading
        self._edges = hidden.edges.simple()
        self._pairs, self._weights_then_zero = self._edges.pairs, np.append(self._edges.weights, 0.0)
        self._whole = self._latest = _Layer(self._edges, len(hidden), 0.0)

    def ask(self, batch: Batch) -> Floats:
        self.round_trips += 1
        return super().ask(batch)

    def bounds(self) -> Bounds:
        weights = self._edges.weights
        if not len(weights):
            return Bounds(1.0, 1.0, 0)
        return Bounds(float(weights.min()), float(weights.max()), int(self._edges.degrees(len(self.vertices)).max()))

    def fingerprint(self) -> str:
        return hashlib.sha256(self._pairs.tobytes() + self._edges.weights.tobytes()).hexdigest()

    def _distances(self, batch: Distances) -> Floats:
        layer = self._layer(batch.threshold)
        return distances_within(layer.adjacency, layer.component, batch.us, batch.vs)

    def _weights(self, batch: Weights) -> Floats:
        weights = self._weights_then_zero[find(pair_keys(batch.us, batch.vs), self._pairs)]
        return np.where(weights >= batch.thresholds, weights, 0.0)

    def _reaches(self, batch: Reaches) -> Floats:
        return reaches_by_label(batch, self._layer(batch.threshold).component)

    def _escapes(self, batch: Escapes) -> Floats:
        graph = self._whole.adjacency
        cluster, place = spans(batch.starts, batch.stops)
        members = batch.order[place]
        member, entry = spans(graph.offsets[members], graph.offsets[members + 1])
        heavy = graph.weights[entry] >= batch.thresholds[cluster[member]]
        asker, neighbor = cluster[member[heavy]], graph.neighbors[entry[heavy]]
        leaves = ~among(asker << 32 | neighbor, np.sort(cluster << 32 | members))
        return (np.bincount(asker[leaves], minlength=len(batch.starts)) > 0).astype(np.float64)

    def _layer(self, threshold: float) -> "_Layer":
        if threshold <= 0:
            return self._whole
        if self._latest.threshold != threshold:
            self._latest = _Layer(self._edges.layer(threshold), len(self.vertices), threshold)
        return self._latest


class _Layer:
    def __init__(self, edges: Edges, size: int, threshold: float) -> None:
        self.threshold = threshold
        self.adjacency = edges.adjacency(size)
        self.component = edges.components(size)
