"""q_c: whether a vertex is connected to any of a set, within a layer. Its two shapes share their keys."""

from dataclasses import dataclass

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.queries.protocol.batch import Batch, CacheKeys, VertexNames
from recon.queries.protocol.vertex_sets import Digests, slice_digests, tags


@dataclass(eq=False)
class _ComponentQueries(Batch):
    """The set of query i is told by `order[starts[i]:stops[i]]`."""

    kind = "component"
    method = "connected"
    code = 2
    key_type = np.dtype("S32")

    columns = "us", "starts", "stops", "threshold"

    us: Ints
    order: Ints
    starts: Ints
    stops: Ints

    def cache_keys(self, size: int) -> CacheKeys:
        """Where the answers are kept. A key is u, the threshold and the digest of the set."""
        thresholds = np.ascontiguousarray(self.thresholds).view(np.uint64)
        columns = np.column_stack([self.us.astype(np.uint64), thresholds, self._digests(size)])
        return CacheKeys(self.kind, 0.0, columns.astype("<u8").view(self.key_type).ravel())

    def spelled(self, index: int, names: VertexNames) -> str:
        return f"connected({names[self.us[index]]!r}, others, {float(self.thresholds[index])!r})"

    def checked(self, answers: Floats, names: VertexNames, resolution: float) -> Floats:
        self._require((answers == 0) | (answers == 1), answers, names, "The answer is True or False")
        return answers

    def _digests(self, size: int) -> Digests:
        return slice_digests(self.order, self.starts, self.stops)


@dataclass(eq=False)
class ConnectedQueries(_ComponentQueries):
    """q_c(us[i], order[starts[i]:stops[i]], threshold): 1 or 0. No slice holds its own u."""

    handler = "answer_connected"

    threshold: float

    def answers(self, component: Ints) -> Floats:
        """The answers, from each vertex's component, in time that does not grow with the slices."""
        width = len(self.order) + 1
        positions = np.sort(component[self.order] * width + np.arange(len(self.order)))
        base = component[self.us] * width
        inside = np.searchsorted(positions, base + self.stops) - np.searchsorted(positions, base + self.starts)
        return (inside > 0).astype(np.float64)


@dataclass(eq=False)
class LeavesSetQueries(_ComponentQueries):
    """q_c(us[i], everyone outside the cluster order[starts[i]:stops[i]], threshold[i]). Each u is in its cluster.

    The asker must know that each cluster is connected within its layer, as a single vertex always is. The query then
    means "does an edge of the layer leave the cluster?", which an oracle can answer without a search.
    """

    handler = "answer_leaves_set"

    threshold: Floats

    @classmethod
    def alone(cls, us: Ints, thresholds: Floats) -> "LeavesSetQueries":
        """q_c(u, everyone but u, t)."""
        return cls(us, us, np.arange(len(us)), np.arange(len(us)) + 1, thresholds)

    def _digests(self, size: int) -> Digests:
        return np.asarray(tags(np.arange(size)).sum(axis=0) - super()._digests(size))
