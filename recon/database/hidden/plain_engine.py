"""The queries in plain read-only Cypher."""

from typing import Any

import numpy as np

from recon.arrays import Floats, Ints, among, find, runs, slices, spans
from recon.database.hidden.subgraph import Subgraph
from recon.oracle.protocol import Bounds, Distances, Escapes, Weights

_TABLE = 1 << 24
"""Entries in the table of the searches that run side by side."""
_FRONTIER = 1 << 15
_MOST_REACHED = 1 << 18
"""The most vertices that one breadth-first search may hold on the server."""
_WORTH_A_CALL = 200
"""Relaxing this many vertices takes the server about as long as a round trip."""


class PlainEngine:
    """Cypher has no weighted shortest path, so the server relaxes frontiers, one call a round for many searches."""

    def __init__(self, subgraph: Subgraph, bounds: Bounds, parallel: bool) -> None:
        self._subgraph, self._bounds, self._parallel = subgraph, bounds, parallel
        self._ids, self._numbers = subgraph.ids, subgraph.numbers
        self._labelled: dict[float, Ints] = {}
        self._latest: _Searches | None = None

    def close(self) -> None:
        """Release what the engine made on the server."""

    def weights(self, batch: Weights) -> Floats:
        sources, targets, place = by_source(batch.us, self._ids[batch.vs])
        found = self._subgraph.one("oracle/weights", sources=self._ids[sources].tolist(), targets=targets)
        weights = look_up(place << 32 | batch.vs, found[0], self._numbers(found[1]), found[2], 0.0)
        return np.where(weights >= batch.thresholds, weights, 0.0)

    def escapes(self, batch: Escapes) -> Floats:
        bounds = zip(batch.starts.tolist(), batch.stops.tolist(), strict=True)
        clusters = [self._ids[batch.order[start:stop]].tolist() for start, stop in bounds]
        answers = np.zeros(len(clusters))
        answers[self._subgraph.one("oracle/escapes", clusters=clusters, thresholds=batch.thresholds.tolist())[0]] = 1
        return answers

    def components(self, vertices: Ints, threshold: float) -> Ints:
        """A label for each vertex of the graph. It is final for `vertices` and for all in their components."""
        if threshold not in self._labelled:
            self._labelled = {threshold: np.full(len(self._ids), -1)}
        labels, count = self._labelled[threshold], 1
        # Seeds of one component repeat its search. In random order and growing numbers, large ones are found early.
        waiting = np.random.default_rng(0).permutation(np.unique(vertices))
        while len(waiting := waiting[labels[waiting] < 0]):
            seeds, count = waiting[:count], min(2 * count, _FRONTIER)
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
            some = frontier[:_FRONTIER]
            neighbors = self._relax(np.zeros_like(some), some, np.zeros(len(some)), threshold)[1]
            frontier = np.r_[frontier[_FRONTIER:], neighbors[labels[neighbors] != label]]
            labels[neighbors] = label

    def _relax(self, searches: Ints, vertices: Ints, distances: Floats, threshold: float) -> tuple[Ints, Ints, Floats]:
        """The best distance that the vertices of each search offer to each of their neighbors."""
        offers = self._subgraph.one(
            "oracle/relax",
            searches=searches.tolist(),
            ids=self._ids[vertices].tolist(),
            distances=distances.tolist(),
            threshold=threshold,
        )
        return np.array(offers[0], np.int64), self._numbers(offers[1]), np.array(offers[2])

    def distances(self, batch: Distances) -> Floats:
        labels = self.components(batch.us, batch.threshold)
        answers = np.full(len(batch.us), np.inf)
        joined = np.flatnonzero(labels[batch.us] == labels[batch.vs])
        sources = np.unique(batch.us[joined])
        for some in slices(len(sources), max(1, _TABLE // len(labels))):
            # A row often comes in two batches, and the second then continues the searches of the first.
            searches = self._latest
            if not (
                searches and searches.threshold == batch.threshold and among(sources[some], searches.sources).all()
            ):
                searches = self._latest = _Searches(sources[some], len(labels), batch.threshold)
            asked = joined[among(batch.us[joined], sources[some])]
            answers[asked] = self._search(searches, np.searchsorted(searches.sources, batch.us[asked]), batch.vs[asked])
        return answers

    def _search(self, searches: "_Searches", which: Ints, targets: Ints) -> Floats:
        """Relax until no frontier vertex is nearer than its search's farthest target."""
        best, size = searches.best, len(self._ids)
        while True:
            radius = np.zeros(len(searches.sources))
            np.maximum.at(radius, which, best[which * size + targets])
            due = searches.nearest(np.flatnonzero(best[searches.frontier] < radius[searches.frontier // size]))
            if not len(due):
                return np.asarray(best[which * size + targets])
            entries = searches.frontier[due]
            search, vertices, distances = self._relax(*np.divmod(entries, size), best[entries], searches.threshold)
            offered = search * size + vertices
            better = distances < best[offered]
            best[offered[better]] = distances[better]
            searches.frontier = np.union1d(np.delete(searches.frontier, due), offered[better])

    def _has_twins_across(self, threshold: float) -> bool:
        """Whether a relationship of the layer may run beside one below it, and so be no edge of the layer."""
        return self._parallel and threshold > self._bounds.min_weight


class _Searches:
    """Entry `search * size + vertex` of `best` is the shortest way found so far. The frontier's are not yet relaxed."""

    def __init__(self, sources: Ints, size: int, threshold: float) -> None:
        self.sources, self.threshold = sources, threshold
        self.frontier = np.arange(len(sources)) * size + sources
        self.best = np.full(len(sources) * size, np.inf)
        self.best[self.frontier] = 0.0
        self._size = size

    def nearest(self, places: Ints) -> Ints:
        """Of these places in the frontier, each search's nearer half, or as many more as are worth a call.
        The far ones would mostly be relaxed in vain, and then reached again by a shorter way."""
        entries = self.frontier[places]
        order = np.lexsort((self.best[entries], entries // self._size))
        _, starts, stops = runs(entries // self._size)
        share = np.clip(_WORTH_A_CALL / max(1, len(places)), 0.5, 1)
        _, taken = spans(starts, starts + np.ceil(share * (stops - starts)).astype(np.int64))
        return places[order[taken[:_FRONTIER]]]


def by_source(us: Ints, targets: "np.ndarray[Any, Any]") -> tuple[Ints, list[list[Any]], Ints]:
    """The distinct sources, the targets of each, and for each pair the place of its source."""
    order, starts, stops = runs(us)
    sources, lined = us[order[starts]], targets[order].tolist()
    lists = [lined[start:stop] for start, stop in zip(starts.tolist(), stops.tolist(), strict=True)]
    return sources, lists, np.searchsorted(sources, us)


def look_up(asked: Ints, places: list[int], targets: Ints, values: list[float], absent: float) -> Floats:
    """Line up the server's (place, target, value) triples with the pairs asked, written as `place << 32 | target`."""
    given = np.array(places, np.int64) << 32 | targets
    order = np.argsort(given)
    return np.append(np.array(values)[order], absent)[find(asked, given[order])]
