"""The oracle over a graph held in memory."""

import hashlib
import heapq
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.sparse.csgraph import dijkstra

from recon.arrays import Floats, among, find, groups, pair_keys, spans
from recon.edges import Edges
from recon.graph import Graph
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
        answers = np.full(len(batch.us), np.inf)
        joined = np.flatnonzero(layer.component[batch.us] == layer.component[batch.vs])
        for group in groups(batch.us[joined]):
            asked = joined[group]
            source, targets = int(batch.us[asked[0]]), batch.vs[asked]
            near = layer.search_nearby(source, targets.tolist()) if len(targets) < layer.patience else None
            answers[asked] = dijkstra(layer.matrix, indices=[source])[0, targets] if near is None else near
        return answers

    def _weights(self, batch: Weights) -> Floats:
        weights = self._weights_then_zero[find(pair_keys(batch.us, batch.vs), self._pairs)]
        return np.where(weights >= batch.thresholds, weights, 0.0)

    def _reaches(self, batch: Reaches) -> Floats:
        return reaches_by_label(batch, self._layer(batch.threshold).component)

    def _escapes(self, batch: Escapes) -> Floats:
        matrix = self._whole.matrix
        cluster, place = spans(batch.starts, batch.stops)
        members = batch.order[place]
        member, entry = spans(matrix.indptr[members].astype(np.int64), matrix.indptr[members + 1].astype(np.int64))
        heavy = matrix.data[entry] >= batch.thresholds[cluster[member]]
        asker, neighbor = cluster[member[heavy]], matrix.indices[entry[heavy]]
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
        self.matrix = edges.both_ways().matrix(size)
        self.component = edges.components(size)
        # Python settles about this many vertices in the time that scipy takes for them all.
        self.patience = 20 + size // 12
        self._lists = self.matrix.indptr.data, self.matrix.indices.data, self.matrix.data.data

    def search_nearby(self, source: int, targets: list[int]) -> list[float] | None:
        """Dijkstra's algorithm, stopping at the last target, which scipy's cannot. None if they prove to be far."""
        offsets, neighbors, weights = self._lists
        best, wanted, heap = {source: 0.0}, set(targets), [(0.0, source)]
        for _ in range(self.patience):
            distance, vertex = heapq.heappop(heap)
            if distance > best[vertex]:
                continue
            wanted.discard(vertex)
            if not wanted:
                return [best[target] for target in targets]
            for entry in range(offsets[vertex], offsets[vertex + 1]):
                neighbor, through = neighbors[entry], distance + weights[entry]
                if through < best.get(neighbor, math.inf):
                    best[neighbor] = through
                    heapq.heappush(heap, (through, neighbor))
        return None
