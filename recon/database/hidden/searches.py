"""Shortest-path searches that advance together. A round takes at most one call, for the edges at their frontiers."""

from collections.abc import Callable, Iterator

import numpy as np

from recon.numeric.arrays import Floats, Ints, best_of_each, find, groups, runs, spans
from recon.numeric.edges import Edges

Look = Callable[[Ints], Edges]
"""From vertices to their edges, each of which leads from the position of its vertex."""
FRONTIER = 1 << 15
_OFFERS = 1 << 21
_WORTH_A_CALL = 200
"""Relaxing this many vertices takes the server about as long as a round trip."""


class _Explored:
    """The edges at the vertices that some searches have reached. Each is fetched once, and goes when they are done."""

    def __init__(self, size: int, look: Look) -> None:
        self._size, self._look = size, look
        self._starts, self._stops = np.full(size, -1), np.zeros(size, np.int64)
        self._neighbors: Ints = np.zeros(0, np.int64)
        self._weights: Floats = np.zeros(0)
        self._count = 0

    def offers(self, entries: Ints, distances: Floats, waiting: Ints) -> Iterator[tuple[Ints, Floats]]:
        """The entries one edge beyond these, and their distances by that way, in pieces that fit in memory.
        If that takes a call, it serves the entries that are `waiting` too."""
        vertices = entries % self._size
        if (self._starts[vertices] < 0).any():
            wanted = np.append(vertices, waiting[:FRONTIER] % self._size)
            self._fetch(np.unique(wanted[self._starts[wanted] < 0]))
        starts, stops = self._starts[vertices], self._stops[vertices]
        for some in groups(np.cumsum(stops - starts) // _OFFERS):
            which, edges = spans(starts[some], stops[some])
            yield (
                (entries - vertices)[some][which] + self._neighbors[edges],
                distances[some][which] + self._weights[edges],
            )

    def _fetch(self, vertices: Ints) -> None:
        found, first = self._look(vertices), self._count
        order, self._count = np.argsort(found.us), first + len(found)
        if self._count > len(self._weights):
            self._neighbors = np.resize(self._neighbors, 2 * self._count)
            self._weights = np.resize(self._weights, 2 * self._count)
        self._neighbors[first : self._count], self._weights[first : self._count] = found.vs[order], found.weights[order]
        offsets = first + np.searchsorted(found.us[order], np.arange(len(vertices) + 1))
        self._starts[vertices], self._stops[vertices] = offsets[:-1], offsets[1:]


class FromSources:
    """Entry `search * size + vertex` of `best` is the shortest way found so far. The frontier's are not yet relaxed."""

    def __init__(self, sources: Ints, size: int, threshold: float, look: Look) -> None:
        self.sources, self.threshold = sources, threshold
        self._frontier = np.arange(len(sources)) * size + sources
        self._best = np.full(len(sources) * size, np.inf)
        self._best[self._frontier] = 0.0
        self._size, self._explored = size, _Explored(size, look)

    def distances(self, sources: Ints, targets: Ints) -> Floats:
        """Relax until no frontier vertex is nearer than its search's farthest target."""
        best, size, which = self._best, self._size, np.searchsorted(self.sources, sources)
        while True:
            radius = np.zeros(len(self.sources))
            np.maximum.at(radius, which, best[which * size + targets])
            due = np.flatnonzero(best[self._frontier] < radius[self._frontier // size])
            waiting = self._frontier[due]
            due = due[_nearest(waiting // size, best[waiting])]
            if not len(due):
                return np.asarray(best[which * size + targets])
            entries, frontier = self._frontier[due], [np.delete(self._frontier, due)]
            for offered, distances in self._explored.offers(entries, best[entries], waiting):
                better = np.flatnonzero(distances < best[offered])
                np.minimum.at(best, offered[better], distances[better])
                frontier.append(offered[better])
            self._frontier = np.unique(np.concatenate(frontier))


def from_both_ends(us: Ints, vs: Ints, size: int, look: Look) -> Floats:
    """For connected pairs. Searches 2i and 2i + 1 serve pair i, and each goes half the way.

    They hold only the vertices reached, as sorted entries `search * size + vertex`: in a small world, a few hundred.
    """
    entries, explored = np.arange(2 * len(us)) * size + np.column_stack([us, vs]).ravel(), _Explored(size, look)
    best, waiting, shortest = np.zeros(len(entries)), np.ones(len(entries), np.bool_), np.full(len(us), np.inf)
    while True:
        searches = entries // size
        met = find((searches ^ 1) * size + entries % size, entries)
        np.minimum.at(shortest, searches[met >= 0] // 2, best[met >= 0] + best[met[met >= 0]])
        # A shorter path would have a vertex within half its length of one end that is not relaxed yet.
        waiting &= best <= shortest[searches // 2] / 2
        if not waiting.any():
            return shortest
        going = np.bincount(searches[waiting] // 2, minlength=len(us))[searches // 2] > 0
        entries, best, waiting, searches = entries[going], best[going], waiting[going], searches[going]
        due = np.flatnonzero(waiting)
        due = due[_nearest(searches[due], best[due])]
        waiting[due] = False
        for offered, distances in explored.offers(entries[due], best[due], entries[waiting]):
            entries, best = np.r_[entries, offered], np.r_[best, distances]
            kept = best_of_each(entries, -best)
            entries, best, waiting = entries[kept], best[kept], np.r_[waiting, np.ones(len(offered), np.bool_)][kept]


def _nearest(searches: Ints, distances: Floats) -> Ints:
    """The positions of each search's nearer half, or of as many more as are worth a call.
    The far ones would mostly be relaxed in vain, and then reached again by a shorter way."""
    _, starts, stops = runs(searches)
    share = np.clip(_WORTH_A_CALL / max(1, len(searches)), 0.5, 1)
    _, taken = spans(starts, starts + np.ceil(share * (stops - starts)).astype(np.int64))
    return np.lexsort((distances, searches))[taken[:FRONTIER]]
