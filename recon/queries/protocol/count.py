"""The count query: how many vertices of a set are joined to a vertex, either way."""

from dataclasses import dataclass

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints, distinct, spans
from recon.graph.numeric.edges import Adjacency
from recon.queries.protocol.batch import Batch, CacheKeys, VertexNames
from recon.queries.protocol.vertex_sets import slice_digests


@dataclass(eq=False)
class CountQueries(Batch):
    """count(us[i], order[starts[i]:stops[i]]). A slice may hold its own u, which is then not among the others."""

    kind = method = "count"
    handler = "answer_counts"
    code = 7
    journal_format = 5
    key_type = np.dtype("S24")
    columns = "us", "starts", "stops"

    us: Ints
    order: Ints
    """Vertices, each at most once."""
    starts: Ints
    stops: Ints
    final: bool = False

    def cache_keys(self, size: int) -> CacheKeys:
        """Where the answers are kept. A key is u and the digest of the set."""
        columns = np.column_stack([self.us.astype(np.uint64), slice_digests(self.order, self.starts, self.stops)])
        return CacheKeys(self.kind, 0.0, columns.astype("<u8").view(self.key_type).ravel())

    def spelled(self, index: int, names: VertexNames) -> str:
        return f"count({names[self.us[index]]!r}, others)"

    def trivial(self) -> Bools:
        return np.equal(self.starts, self.stops)

    def checked(self, answers: Floats, names: VertexNames, resolution: float) -> Floats:
        valid = (answers >= 0) & (answers <= self.stops - self.starts) & (answers == np.floor(answers))
        self._require(valid, answers, names, "A count is a whole number from 0 to the number of the others")
        return answers

    def answers(self, graph: Adjacency) -> Ints:
        """The answers in this graph, which has no loops or parallel edges. Each u costs its degree once."""
        width = len(self.order) + 1
        position = np.full(len(graph.offsets) - 1, len(self.order))  # No slice reaches that position.
        position[self.order] = np.arange(len(self.order))
        askers = distinct(self.us)
        asker, entry = spans(graph.offsets[askers], graph.offsets[askers + 1])
        neighbors = np.sort(askers[asker] * width + position[graph.neighbors[entry]])
        base = self.us * width
        return np.searchsorted(neighbors, base + self.stops) - np.searchsorted(neighbors, base + self.starts)
