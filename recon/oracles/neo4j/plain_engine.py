"""The queries in plain read-only Cypher."""

import math
from functools import partial
from typing import Any

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints, among, runs, slices, values_at
from recon.graph.numeric.paths import shares_target
from recon.oracles.neo4j.counting import CountEngine
from recon.oracles.neo4j.expressions import BACKWARD, EITHER_WAY, FORWARD, PatternArrows
from recon.oracles.neo4j.properties import property_maps
from recon.oracles.neo4j.searches import FRONTIER, FromSources, from_both_ends
from recon.oracles.neo4j.subgraph import Subgraph
from recon.queries.protocol import (
    Bounds,
    ConnectedQueries,
    CountQueries,
    DistanceQueries,
    LeavesSetQueries,
    RelationshipQueries,
    WeightQueries,
)

_TABLE = 1 << 24
"""The number of entries in the table of the searches that run side by side."""
_MOST_REACHED = 1 << 18
"""The most vertices that one breadth-first search may hold on the server."""
PAIRS_AT_ONCE = 1 << 11


class PlainEngine:
    """Answers queries in plain Cypher. That has no weighted shortest path, so the server relaxes frontiers, one call a
    round for many searches."""

    def __init__(self, subgraph: Subgraph, bounds: Bounds, parallel: bool) -> None:
        self._subgraph = subgraph
        self._bounds = bounds
        self._parallel = parallel
        self._ids, self._numbers = subgraph.ids, subgraph.numbers
        self._count_engine = CountEngine(subgraph)
        self._labelled: dict[float, Ints] = {}
        self._latest: dict[tuple[PatternArrows, float], list[FromSources]] = {}
        self._counts_hops = bounds.min_weight == bounds.max_weight
        """Whether all weights are equal, so that Cypher's own shortest path, which knows no weights, is the right
        one."""

    def close(self) -> None:
        """Release what the engine made on the server."""

    def answer_weights(self, batch: WeightQueries) -> Floats:
        if batch.are_likely_edges:
            pairs, found = self._subgraph.one("oracle/pair_weights", **self._ends(batch))
            weights = np.zeros(len(batch.us))
            weights[pairs] = found
        else:
            sources, targets, place = by_source(batch.us, self._ids[batch.vs])
            found = self._subgraph.one("oracle/weights", sources=self._ids[sources].tolist(), targets=targets)
            weights = look_up(place << 32 | batch.vs, found[0], self._numbers(found[1]), found[2], 0.0)
        return np.where(weights >= batch.thresholds, weights, 0.0)

    def answer_relationships(self, batch: RelationshipQueries) -> Floats:
        rows = self._subgraph.read("oracle/relationships", **self._ends(batch))

        def column(name: str) -> list[Any]:
            return [value for row in rows for value in row[name]]

        columns = map(column, ("pairs", "leaves", "types", "weights"))
        return batch.answers(zip(*columns, property_maps(column("properties")), strict=True))

    def answer_counts(self, batch: CountQueries) -> Floats:
        return self._count_engine.answer_counts(batch)

    def _ends(self, batch: WeightQueries | RelationshipQueries) -> dict[str, list[str]]:
        return {"sources": self._ids[batch.us].tolist(), "targets": self._ids[batch.vs].tolist()}

    def _directed_distances(self, batch: DistanceQueries) -> Floats:
        """The distances of ordered pairs.

        Each pair is searched from the end that more pairs share: along the arcs, or against them.
        """
        answers, back = np.zeros(len(batch.us)), shares_target(batch.us, batch.vs)
        answers[~back] = self._rows(batch[~back], FORWARD)
        answers[back] = self._rows(DistanceQueries(batch.vs[back], batch.us[back], 0.0), BACKWARD)
        return answers

    def answer_leaves_set(self, batch: LeavesSetQueries) -> Floats:
        bounds = zip(batch.starts.tolist(), batch.stops.tolist(), strict=True)
        clusters = [self._ids[batch.order[start:stop]].tolist() for start, stop in bounds]
        answers = np.zeros(len(clusters))
        answers[self._subgraph.one("oracle/leaves_set", clusters=clusters, thresholds=batch.thresholds.tolist())[0]] = 1
        return answers

    def components(self, vertices: Ints, threshold: float) -> Ints:
        """A label for each vertex of the graph. It is final for `vertices` and for all in their components."""
        if threshold not in self._labelled:
            self._labelled = {threshold: np.full(len(self._ids), -1)}
        labels, count = self._labelled[threshold], 1
        # Seeds of one component repeat its search. In random order and growing numbers, large ones are found early.
        waiting = np.random.default_rng(0).permutation(np.unique(vertices))
        while len(waiting := waiting[labels[waiting] < 0]):
            seeds, count = waiting[:count], min(2 * count, FRONTIER)
            which, ids = self._subgraph.one(
                "oracle/components",
                seeds=self._ids[seeds].tolist(),
                threshold=threshold,
                parallel=self._has_twins_across(threshold),
                limit=_MOST_REACHED,
            )
            reached = self._numbers(ids)
            if len(ids) < _MOST_REACHED:
                np.maximum.at(labels, np.r_[seeds, reached], np.r_[seeds, seeds[which]])
            else:  # The list was cut short, so only the commonest seed's is used, and completed.
                commonest = np.bincount(which).argmax()
                self._flood(labels, np.r_[seeds[commonest], reached[np.array(which) == commonest]], threshold)
        return labels

    def _flood(self, labels: Ints, frontier: Ints, threshold: float) -> None:
        """Give these vertices, and all in their component, the first for a label. It takes about one call a hop."""
        labels[frontier] = label = frontier[0]
        while len(frontier):
            some = frontier[:FRONTIER]
            neighbors = self._relax(np.zeros_like(some), some, np.zeros(len(some)), threshold)[1]
            frontier = np.r_[frontier[FRONTIER:], neighbors[labels[neighbors] != label]]
            labels[neighbors] = label

    def _relax(
        self, searches: Ints, vertices: Ints, distances: Floats, threshold: float, way: PatternArrows = EITHER_WAY
    ) -> tuple[Ints, Ints, Floats]:
        """The best distance that the vertices of each search offer to each of their neighbors."""
        visited, visits, _ = by_source(vertices, np.column_stack([searches, distances]))
        ids = self._ids[visited].tolist()
        (offers,) = self._subgraph.read("oracle/relax", way, ids=ids, visits=visits, threshold=threshold)
        return np.array(offers[0], np.int64), self._numbers(offers[1]), np.array(offers[2])

    def answer_connected(self, batch: ConnectedQueries) -> Floats:
        return batch.answers(self.components(batch.us, batch.threshold))

    def answer_distances(self, batch: DistanceQueries) -> Floats:
        return self._directed_distances(batch) if batch.directed else self._undirected_distances(batch)

    def _undirected_distances(self, batch: DistanceQueries) -> Floats:
        labels = self.components(batch.us, batch.threshold)
        answers = np.where(batch.us == batch.vs, 0.0, np.inf)
        joined = (labels[batch.us] == labels[batch.vs]) & (batch.us != batch.vs)
        # A search from both ends takes about the root of a small world, and one from a source takes all of it.
        scattered = joined & (
            np.bincount(batch.us)[batch.us] <= math.sqrt(len(labels)) / (1 if self._counts_hops else 16)
        )
        for earlier in self._latest.get((EITHER_WAY, batch.threshold), []):
            scattered &= ~among(batch.us, earlier.sources)
        answers[scattered] = self._scattered(batch[scattered])
        answers[joined & ~scattered] = self._rows(batch[joined & ~scattered])
        return answers

    def _scattered(self, batch: DistanceQueries) -> Floats:
        answers = np.zeros(len(batch.us))
        for piece in slices(len(answers), PAIRS_AT_ONCE):
            some, relax = batch[piece], partial(self._relax, threshold=batch.threshold)
            answers[piece] = (
                self._by_hops(some)
                if self._counts_hops
                else from_both_ends(some.us, some.vs, len(self._ids), self._lightest(batch), relax)
            )
        return answers

    def _by_hops(self, batch: DistanceQueries) -> Floats:
        sources, targets, place = by_source(batch.us, self._ids[batch.vs])
        found = self._subgraph.one("oracle/hops", sources=self._ids[sources].tolist(), targets=targets)
        lengths = np.cumsum(np.full(max(found[2], default=0), self._bounds.min_weight))  # As a search would sum them.
        distances = lengths[np.array(found[2], np.int64) - 1].tolist()
        return look_up(place << 32 | batch.vs, found[0], self._numbers(found[1]), distances, np.inf)

    def _rows(self, batch: DistanceQueries, way: PatternArrows = EITHER_WAY) -> Floats:
        answers = np.zeros(len(batch.us))
        sources = np.unique(batch.us)
        size = len(self._ids)
        for some in slices(len(sources), max(1, _TABLE // size)):
            search = self._search_from(sources[some], batch, way)
            asked = among(batch.us, sources[some])
            relax = partial(self._relax, threshold=batch.threshold, way=way)
            answers[asked] = search.distances(batch.us[asked], batch.vs[asked], relax)
        return answers

    def _search_from(self, sources: Ints, batch: DistanceQueries, way: PatternArrows) -> FromSources:
        """The searches from these sources. A row often comes in several batches, and the later ones resume its
        search."""
        earlier = self._latest.get((way, batch.threshold), [])
        if earlier and among(sources, earlier[-1].sources).all():
            return earlier[-1]
        search = FromSources(sources, len(self._ids), self._lightest(batch))
        for each in earlier:
            search.take_over(each)
        self._latest = {(way, batch.threshold): [*(each for each in earlier[-1:] if len(each.sources) == 1), search]}
        return search

    def _lightest(self, batch: DistanceQueries) -> float:
        return max(batch.threshold, self._bounds.min_weight)

    def _has_twins_across(self, threshold: float) -> bool:
        """Whether a relationship of the layer may run beside one below it, and so be no edge of the layer."""
        return self._parallel and threshold > self._bounds.min_weight


def by_source(us: Ints, targets: "np.ndarray[Any, Any]") -> tuple[Ints, list[list[Any]], Ints]:
    """The distinct sources, the targets of each, and for each pair the place of its source."""
    order, starts, stops = runs(us)
    sources, lined = us[order[starts]], targets[order].tolist()
    lists = [lined[start:stop] for start, stop in zip(starts.tolist(), stops.tolist(), strict=True)]
    return sources, lists, np.searchsorted(sources, us)


def look_up(asked: Ints, positions: list[int], targets: Ints, values: list[float], absent: float) -> Floats:
    """Line up the server's (place, target, value) triples with the pairs asked, written as `place << 32 | target`."""
    given = np.array(positions, np.int64) << 32 | targets
    order = np.argsort(given)
    return values_at(asked, given[order], np.array(values, np.float64)[order], absent)
