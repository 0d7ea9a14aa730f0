"""Shortest paths. The server searches, and tells which edges it took, each once. The paths are laid out from those."""

import math

import numpy as np

from recon.extras.paths.search_bounds import bounds_along, far_apart
from recon.graph.numeric.arrays import Floats, Ints, among, pair_ends, pair_keys, slices
from recon.graph.numeric.distance_row import NO_PATH, DistanceRow
from recon.graph.numeric.edges import Edges, Walks
from recon.graph.numeric.paths import shortest_paths
from recon.oracles.neo4j.expressions import BACKWARD, EITHER_WAY, FORWARD, PatternArrows
from recon.oracles.neo4j.gds_engine import GdsEngine
from recon.oracles.neo4j.plain_engine import PAIRS_AT_ONCE, PlainEngine, by_source
from recon.oracles.neo4j.searches import from_both_ends
from recon.oracles.neo4j.subgraph import Subgraph
from recon.queries.protocol import Bounds, DistanceQueries, PathQueries, WeightQueries

LANDMARKS = 12
"""The number of landmarks. On a road map, their rows keep a search to a few hundredths of the vertices."""


class PathEngine(PlainEngine):
    """Answers path queries through Neo4j, by the searches for distances. Earlier searches guide later ones, but the
    server still makes each, and so proves its path to be the shortest."""

    def __init__(
        self, subgraph: Subgraph, bounds: Bounds, parallel: bool, directed: bool, gds: GdsEngine | None
    ) -> None:
        super().__init__(subgraph, bounds, parallel)
        self._directed = directed
        self._gds = None if directed else gds
        self._trail = Edges.none(directed)
        """The edges that searches took, sorted by pair. A search that is resumed needs those of earlier batches."""
        self._landmark_rows: list[DistanceRow] = []
        self._scattered_so_far = 0

    def answer_paths(self, batch: PathQueries) -> Floats:
        asked = batch[~batch.trivial()]
        if self._counts_hops:
            self._search_by_hops(asked)
        elif self._gds:
            self._search_by_gds(self._gds, asked)
        else:
            self._search_by_relaxing(asked)
        return batch.answers(self._along_the_trail(batch.us, batch.vs), self._subgraph.keys)

    def _along_the_trail(self, us: Ints, vs: Ints) -> Walks:
        size = len(self._ids)
        return shortest_paths(self._trail.ways(size), self._trail.components(size), us, vs)

    def _search_by_relaxing(self, batch: PathQueries) -> None:
        """Many pairs with one end in common are a row. The others are searched from both ends."""
        size = len(self._ids)
        labels = self.components(batch.us, 0.0)
        batch = batch[labels[batch.us] == labels[batch.vs]]
        sharing = np.maximum(np.bincount(batch.us)[batch.us], np.bincount(batch.vs)[batch.vs])
        in_a_row = sharing > math.sqrt(size)
        rows = DistanceQueries(batch.us[in_a_row], batch.vs[in_a_row], 0.0)
        if self._directed:
            self._directed_distances(rows)
        else:
            self._rows(rows)
        scattered = batch[~in_a_row]
        self._scattered_so_far += len(scattered.us)
        if self._scattered_so_far > LANDMARKS and not self._landmark_rows:  # Fewer would not repay the rows.
            largest = np.bincount(labels[labels >= 0]).argmax()
            self._place_landmarks(int(np.argmax(labels == largest)))
        for piece in slices(len(scattered.us), PAIRS_AT_ONCE):
            us, vs = scattered.us[piece], scattered.vs[piece]
            bounds = bounds_along(self._along_the_trail(us, vs), us, vs, size, self._landmark_rows)
            from_both_ends(us, vs, size, self._bounds.min_weight, self._relax_both_ends, bounds)

    def _place_landmarks(self, start: int) -> None:
        size = len(self._ids)
        self._whole_rows(np.array([start]))
        landmarks = far_apart(self._trail, size, start, LANDMARKS)
        self._landmark_rows = self._whole_rows(landmarks)

    def _whole_rows(self, landmarks: Ints) -> list[DistanceRow]:
        size = len(self._ids)
        every = DistanceQueries(np.repeat(landmarks, size), np.tile(np.arange(size), len(landmarks)), 0.0)
        ways = (FORWARD, BACKWARD) if self._directed else (EITHER_WAY,)
        sides = [list(np.minimum(self._rows(every, way), NO_PATH).reshape(-1, size)) for way in ways]
        return [DistanceRow(out, back) for out, back in zip(sides[0], sides[-1], strict=True)]

    def _relax_both_ends(self, searches: Ints, vertices: Ints, distances: Floats) -> tuple[Ints, Ints, Floats]:
        """One step of the searches from both ends.

        With direction, the search from a pair's target goes against the arcs.
        """
        if not self._directed:
            return self._relax(searches, vertices, distances, 0.0)
        sides = (searches % 2 == 0, FORWARD), (searches % 2 == 1, BACKWARD)
        offers = [self._relax(searches[side], vertices[side], distances[side], 0.0, way) for side, way in sides]
        searched, neighbors, offered = map(np.concatenate, zip(*offers, strict=True))
        return searched, neighbors, offered

    def _search_by_hops(self, batch: PathQueries) -> None:
        sources, targets, _ = by_source(batch.us, self._ids[batch.vs])
        way = FORWARD if self._directed else EITHER_WAY
        (found,) = self._subgraph.read("oracle/fewest_hops", way, sources=self._ids[sources].tolist(), targets=targets)
        tails = self._numbers(found["tails"])
        heads = self._numbers(found["heads"])
        self._extend_trail(tails, heads, np.full(len(tails), self._bounds.min_weight))

    def _search_by_gds(self, gds: GdsEngine, batch: PathQueries) -> None:
        """GDS gives sums, whose differences would not be the weights bit for bit. So those are looked up."""
        pairs = np.unique(pair_keys(*gds.steps(batch.us, batch.vs)))
        us, vs = pair_ends(pairs[~among(pairs, self._trail.pairs)])
        if len(us):
            self._extend_trail(us, vs, self.answer_weights(WeightQueries(us, vs, 0.0)))

    def _relax(
        self, searches: Ints, vertices: Ints, distances: Floats, threshold: float, way: PatternArrows = EITHER_WAY
    ) -> tuple[Ints, Ints, Floats]:
        visited, visits, _ = by_source(vertices, np.column_stack([searches, distances]))
        (offers,) = self._subgraph.read("oracle/relax_traced", way, ids=self._ids[visited].tolist(), visits=visits)
        origins = visited[np.array(offers["origins"], np.int64)]
        neighbors = self._numbers(offers["ids"])
        tails, heads = (neighbors, origins) if way == BACKWARD else (origins, neighbors)
        if not (self._directed and way == EITHER_WAY):  # A search for a component does not tell an arc's direction.
            self._extend_trail(tails, heads, np.array(offers["weights"]))
        return np.array(offers["searches"], np.int64), neighbors, np.array(offers["distances"])

    def _extend_trail(self, tails: Ints, heads: Ints, weights: Floats) -> None:
        steps = Edges(tails, heads, weights, self._directed)
        fresh = steps[~among(steps.pairs, self._trail.pairs)]
        if len(fresh):
            self._trail = Edges.union([self._trail, fresh])
