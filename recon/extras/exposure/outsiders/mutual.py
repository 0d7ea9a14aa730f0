"""The outsider who is told the common neighbors of a pair. Each name shows two edges, so no claim is false."""

import heapq
import random

import numpy as np

from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Learner, LearnerResult, Task

FIRST_PROMISE = 3.0
"""The new edges that are expected of a vertex that has not had a turn."""
LEAST_PROMISE = 0.3
"""The new edges that are still expected of a vertex whose first turn showed none. It falls with each further turn."""
SAMPLE = 12
"""The number of partners of each kind that are weighed, and of a vertex's neighbors that are looked at."""
NEAR = 15
"""A vertex two known edges away is this many times as likely to be a neighbor as any other."""
PATIENCE = 20
"""The run ends when half of its queries, and this many for each vertex, have shown no new edge."""


class ByMutualNeighbors(Learner):
    """An outsider that asks for the mutual neighbors of pairs."""

    needs = ("mutual",)

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self._random = random.Random(task.seed)
        self._numbers = {name: number for number, name in enumerate(task.names)}
        self._neighbors: list[list[int]] = [[] for _ in range(task.size)]
        self._settled = [{vertex} for vertex in range(task.size)]
        """For each vertex, those that are known to be its neighbors, or known not to be."""
        self._asked = [{vertex} for vertex in range(task.size)]
        self._found: dict[tuple[int, int], int] = {}
        """Each edge, and the number of answers after which it was known."""
        self._ends: list[int] = []
        """Each vertex once for each of its known edges."""

    def learn(self) -> LearnerResult:
        """The vertex that promises the most goes next. Its promise is the mean of the last one and what it showed."""
        size, answers = self.task.size, self.task.transcript
        turns = sorted((-FIRST_PROMISE, self._random.random(), vertex) for vertex in range(size))
        latest_find = 0
        while turns and (self.task.allowed.origins or len(answers) < 2 * latest_find + PATIENCE * size):
            promise, _, vertex = heapq.heappop(turns)
            if partners := self._partners(vertex):
                new = self._ask(self._best(vertex, partners), vertex)
                latest_find = len(answers) if new else latest_find
                shown = new + LEAST_PROMISE / len(self._asked[vertex])
                heapq.heappush(turns, ((promise - shown) / 2, self._random.random(), vertex))
        return LearnerResult(self.so_far())

    def so_far(self, query_index: int | None = None) -> Edges:
        pairs = [pair for pair, found_at in self._found.items() if query_index is None or found_at <= query_index]
        us, vs = np.array(pairs, np.int64).reshape(-1, 2).T
        return Edges(us, vs, np.ones(len(us)))

    def _partners(self, vertex: int) -> list[int]:
        """Origins, if there are any. Otherwise some that are near it, some that are busy, and some at random."""
        asked = self._asked[vertex]
        if self.task.allowed.origins:
            origins = [origin for origin in self.task.allowed.origins if origin not in asked]
            return heapq.nlargest(SAMPLE, origins, key=lambda each: len(self._neighbors[each])) + self._some(origins)
        near = self._some(self._neighbors[vertex])
        near += [self._random.choice(self._neighbors[each]) for each in near]
        anyone = self._random.choices(range(self.task.size), k=SAMPLE)
        partners = [each for each in near + self._some(self._ends) + anyone if each not in asked]
        return partners or self._some([each for each in range(self.task.size) if each not in asked])

    def _best(self, vertex: int, partners: list[int]) -> int:
        """The one with the most known neighbors that may be this vertex's too."""
        settled = self._settled[vertex]
        near = {each for first in self._some(self._neighbors[vertex]) for each in self._neighbors[first][: 2 * SAMPLE]}
        near -= settled

        def promise(partner: int) -> int:
            theirs = self._neighbors[partner]
            return len(theirs) - len(settled.intersection(theirs)) + NEAR * len(near.intersection(theirs))

        return max(partners, key=promise)

    def _some(self, vertices: list[int]) -> list[int]:
        return vertices.copy() if len(vertices) <= SAMPLE else self._random.choices(vertices, k=SAMPLE)

    def _ask(self, u: int, v: int) -> int:
        """Ask about one pair, and return the number of new edges."""
        joined, common = self.task.own["mutual"](self.task.names[u], self.task.names[v])
        before = len(self._found)
        for name in common:
            self._join(u, self._numbers[name])
            self._join(v, self._numbers[name])
        if joined:
            self._join(u, v)
        for one, other in (u, v), (v, u):
            self._asked[one].add(other)
            self._settled[one].update(self._neighbors[other], [other])
        return len(self._found) - before

    def _join(self, u: int, v: int) -> None:
        if (pair := (min(u, v), max(u, v))) not in self._found:
            self._found[pair] = len(self.task.transcript)
            self._ends += pair
            for one, other in (u, v), (v, u):
                self._neighbors[one].append(other)
                self._settled[one].add(other)
