"""Bisect: find each vertex's neighbors by halving a range of the vertices, and counting in one half."""

from typing import NamedTuple

import numpy as np

from recon.base import progress
from recon.base.errors import OracleError
from recon.graph.numeric.arrays import Bools, Ints, spans
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Task
from recon.queries.protocol import CountQueries, WeightQueries

CLASS_RATIO = 4
"""Vertices search side by side if they miss at least 1/4 as many edges as the one that misses most. A lower ratio
spares a few queries, and takes more round trips."""


class _Ranges(NamedTuple):
    """Vertex `us[i]` has `counts[i]` unknown neighbors among `candidates[starts[i]:stops[i]]`."""

    us: Ints
    starts: Ints
    stops: Ints
    counts: Ints

    def where(self, keep: Bools) -> "_Ranges":
        return _Ranges(*(column[keep] for column in self))


def bisect(task: Task) -> Edges:
    """Every edge of any graph, for at most 2n + m·(2 + log2 m) counts and one weight query for each edge.

    The vertices that miss most edges search first. So the leaves of a hub are left with nothing to look for, and a
    graph that is as `expected` takes no count but the degrees.
    """
    search = _Search(task)
    if task.expected is not None:
        search.confirm(task.expected.us, task.expected.vs)
    degrees = search.ask_degrees()
    while (missing := search.missing(degrees)).any():
        progress.set_expected_total(missing.sum() / 2 * np.log2(np.count_nonzero(missing)))
        is_asker = missing * CLASS_RATIO > missing.max()
        # Askers look among the later vertices first, so that an edge between two of them is sought only once.
        search.find_later_neighbors(is_asker, missing)
        search.find_remaining_neighbors(is_asker, search.missing(degrees))
        _require(search.missing(degrees)[is_asker] == 0)
    return search.edges.simple()


class _Search:
    """The edges found so far, and the queries that find more. Every set that is asked is a slice of `task.order`."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._order = task.order
        self._position = np.argsort(task.order)
        self.edges = Edges.none()
        self._known = self.edges.adjacency(task.size)

    def ask_degrees(self) -> Ints:
        size = self._task.size
        everyone = CountQueries(np.arange(size), self._order, np.zeros(size, np.int64), np.full(size, size), final=True)
        return self._task.oracle.ask(everyone).astype(np.int64)

    def missing(self, degrees: Ints) -> Ints:
        """The number of each vertex's edges that are not known yet."""
        missing: Ints = degrees - self.edges.degrees(self._task.size)
        _require(missing >= 0)
        return missing

    def confirm(self, us: Ints, vs: Ints) -> None:
        """Ask these pairs for their weights, and keep those that are edges."""
        weights = self._task.oracle.ask(WeightQueries(us, vs, are_likely_edges=True))
        self.edges = Edges.join([self.edges, Edges(us, vs, weights)[weights > 0]])
        self._known = self.edges.adjacency(self._task.size)

    def find_later_neighbors(self, is_asker: Bools, missing: Ints) -> None:
        """Find each asker's neighbors among the vertices that come after it in the order."""
        candidates = self._order[missing[self._order] > 0]
        places = np.flatnonzero(is_asker[candidates[:-1]])
        us = candidates[places]
        starts = places + 1
        stops = np.full(len(us), len(candidates))
        self._halve(_Ranges(us, starts, stops, self._count(us, candidates, starts, stops)), candidates, missing)

    def find_remaining_neighbors(self, is_asker: Bools, missing: Ints) -> None:
        """Find all that the askers still miss, which lies among the other vertices."""
        candidates = self._order[(missing[self._order] > 0) & ~is_asker[self._order]]
        us = np.flatnonzero(is_asker)
        whole = _Ranges(us, np.zeros(len(us), np.int64), np.full(len(us), len(candidates)), missing[us])
        self._halve(whole, candidates, missing)

    def _halve(self, ranges: _Ranges, candidates: Ints, missing: Ints) -> None:
        """Halve each range until it is empty or full, and confirm the pairs of the full ones.

        A candidate is as wide as the number of edges that it misses, so the likelier neighbors take fewer halvings.
        """
        centers = np.cumsum(missing[candidates]) - missing[candidates] / 2
        full = [ranges.where(np.zeros(len(ranges.us), np.bool_))]
        while len(ranges.us):
            sizes = ranges.stops - ranges.starts
            _require((ranges.counts >= 0) & (ranges.counts <= sizes))
            full.append(ranges.where(ranges.counts == sizes))
            us, starts, stops, counts = ranges.where((ranges.counts > 0) & (ranges.counts < sizes))
            middles = np.searchsorted(centers, (centers[starts] + centers[stops - 1]) / 2, "right")
            in_first = self._count(us, candidates, starts, middles)
            ranges = _interleaved(
                _Ranges(us, starts, middles, in_first), _Ranges(us, middles, stops, counts - in_first)
            )
        us, starts, stops, _ = map(np.concatenate, zip(*full, strict=True))
        which, places = spans(starts, stops)
        self.confirm(us[which], candidates[places])

    def _count(self, us: Ints, candidates: Ints, starts: Ints, stops: Ints) -> Ints:
        """The number of each u's unknown neighbors among `candidates[start:stop]`.

        The slice of the order that is asked holds other vertices too, but any edge to those is known.
        """
        first = self._position[candidates[starts]]
        last = self._position[candidates[stops - 1]]
        queries = CountQueries(us, self._order, first, last + 1, final=True)
        return self._task.oracle.ask(queries).astype(np.int64) - queries.answers(self._known)


def _interleaved(firsts: _Ranges, seconds: _Ranges) -> _Ranges:
    """Each first half followed by its second, so that the ranges of one vertex stay together and in order."""
    return _Ranges(*(np.column_stack(halves).ravel() for halves in zip(firsts, seconds, strict=True)))


def _require(is_consistent: Bools) -> None:
    if not is_consistent.all():
        raise OracleError(
            "No graph has the counts and edges that the oracle gave. The graph changed during the run, or the oracle "
            "is inconsistent: a count is of the distinct others that are joined to u, either way. Correct that and run "
            "again, with a new journal."
        )
