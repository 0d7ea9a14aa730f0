"""Shortest-path searches that the server advances, a round of many frontiers in each call."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints, among, find, runs, spans

RelaxFunction = Callable[[Ints, Ints, Floats], tuple[Ints, Ints, Floats]]
"""A function from searches, their vertices and the distances, to the best that each search offers each neighbor."""
FRONTIER = 1 << 15
_WORTH_A_CALL = 200
"""The number of vertices whose relaxing takes the server about as long as a round trip."""


class FromSources:
    """Searches from several sources at once. Entry `search * size + vertex` of `best` is the shortest way found so far.
    The frontier's are not yet relaxed."""

    def __init__(self, sources: Ints, size: int, lightest: float) -> None:
        self.sources, self._lightest = sources, lightest
        self._frontier = np.arange(len(sources)) * size + sources
        self._best = np.full(len(sources) * size, np.inf)
        self._best[self._frontier] = 0.0
        self._size = size

    def take_over(self, earlier: "FromSources") -> None:
        """Go on from where the earlier searches from the same sources have got to."""
        _, own, theirs = np.intersect1d(self.sources, earlier.sources, return_indices=True)
        size, renumbered = self._size, np.full(len(earlier.sources), -1)
        self._best.reshape(-1, size)[own] = earlier._best.reshape(-1, size)[theirs]
        renumbered[theirs] = own
        taken = renumbered[earlier._frontier // size] * size + earlier._frontier % size
        self._frontier = np.union1d(self._frontier[~np.isin(self._frontier // size, own)], taken[taken >= 0])

    def distances(self, sources: Ints, targets: Ints, relax: RelaxFunction) -> Floats:
        """Relax until no edge from the frontier can end nearer than its search's farthest target."""
        best = self._best
        size = self._size
        which = np.searchsorted(self.sources, sources)
        options, starts, _ = runs(which)
        searched = which[options[starts]]
        options = (which * size + targets)[options]
        radius = np.zeros(len(self.sources))
        while True:
            radius[searched] = np.maximum.reduceat(best[options], starts)
            due = np.flatnonzero(best[self._frontier] + self._lightest < radius[self._frontier // size])
            due = due[_nearest(self._frontier[due] // size, best[self._frontier[due]])]
            if not len(due):
                return np.asarray(best[which * size + targets])
            entries = self._frontier[due]
            search, vertices, distances = relax(entries // size, entries % size, best[entries])
            offered = search * size + vertices
            better = distances < best[offered]
            best[offered[better]] = distances[better]
            self._frontier = np.union1d(np.delete(self._frontier, due), offered[better])


class SearchBounds(NamedTuple):
    """What is known beforehand, and lets searches from both ends keep to a narrow strip."""

    entries: Ints
    """The sorted entries that have a bound. Among them is each search's own end."""
    distances: Floats
    """The length of some way to each."""
    still_to_go: Callable[[Ints, Ints], Floats]
    """For searches and vertices, a lower bound on the distance to the other end."""


def from_both_ends(
    us: Ints, vs: Ints, size: int, lightest: float, relax: RelaxFunction, bounds: SearchBounds | None = None
) -> Floats:
    """The distance of each pair, searched from both ends.

    Searches 2i and 2i + 1 serve pair i, and each goes half the way. Without a path, they go all of it.

    They hold only the vertices reached, as sorted entries `search * size + vertex`: in a small world, a few hundred.
    """
    entries = bounds.entries if bounds else np.arange(2 * len(us)) * size + np.column_stack([us, vs]).ravel()
    best = bounds.distances if bounds else np.zeros(len(entries))
    frontier = entries
    shortest = np.full(len(us), np.inf)
    while True:
        searches = frontier // size
        so_far = best[np.searchsorted(entries, frontier)]
        met = find((searches ^ 1) * size + frontier % size, entries)
        np.minimum.at(shortest, searches[met >= 0] // 2, (so_far + best[met])[met >= 0])
        # Each edge of a shorter path starts within half of the rest of that path from one end or the other.
        waiting = np.flatnonzero(2 * so_far + lightest < shortest[searches // 2])
        if bounds:
            least = so_far[waiting] + bounds.still_to_go(searches[waiting], frontier[waiting] % size)
            waiting = waiting[least < shortest[searches[waiting] // 2]]
        if not len(waiting):
            return shortest
        # A guide's distances are mostly final, so few vertices are relaxed in vain.
        due = waiting[:FRONTIER] if bounds else waiting[_nearest(searches[waiting], so_far[waiting])]
        search, vertices, distances = relax(searches[due], frontier[due] % size, so_far[due])
        offered = search * size + vertices
        new = np.sort(offered[~among(offered, entries)])
        gaps = np.searchsorted(entries, new)
        entries = np.insert(entries, gaps, new)
        best = np.insert(best, gaps, np.inf)
        places = np.searchsorted(entries, offered)
        better = distances < best[places]
        best[places[better]] = distances[better]
        frontier = np.union1d(frontier[np.setdiff1d(waiting, due, assume_unique=True)], offered[better])


def _nearest(searches: Ints, distances: Floats) -> Ints:
    """The positions of each search's nearer half, or of as many more as are worth a call.
    The far ones would mostly be relaxed in vain, and then reached again by a shorter way."""
    _, starts, stops = runs(searches)
    share = np.clip(_WORTH_A_CALL / max(1, len(searches)), 0.5, 1)
    _, taken = spans(starts, starts + np.ceil(share * (stops - starts)).astype(np.int64))
    return np.lexsort((distances, searches))[taken[:FRONTIER]]
