"""Ask the queries that the known edges mark as the most telling, for as long as the answers bear them out."""

import math

import numpy as np

from recon.learners.core.closing import greedy
from recon.learners.core.closing.ledger import Ledger
from recon.learners.core.knowledge import Knowledge
from recon.numeric.arrays import Ints, runs
from recon.numeric.edges import Edges

EFFORT = 2e6
"""A query is worth this many steps of planning, divided by the root of the number of vertices. So a small graph is
planned with care, and a large one still in about the time that its rows take."""
DECAY = 0.8
"""Greedy choice takes the best queries first. It is approached by lowering the gain demanded in such steps."""
LEAST_GAIN = 2.0
"""A query that closes one pair is no better than asking about that pair."""


def worth(known: Knowledge) -> float:
    return EFFORT / math.sqrt(len(known.vertices))


class Planner:
    def __init__(self, ledger: Ledger) -> None:
        known = ledger.known
        self.worth = worth(known)
        self.trust = 1.0
        """The share of recent plans that was carried out."""
        self.done = False
        self._ledger, self._notes = ledger, greedy.Notes(np.full(known.size, np.inf), ledger.reach)
        self._gain, self._balance, self._width = np.inf, 0.0, known.size

    def forget(self) -> None:
        """After many edges were found, every source may have become good again, and a high gain within reach."""
        self._notes.promise.fill(np.inf)
        self._gain, self.done = np.inf, False

    def ask(self) -> None:
        """One round: plan, ask, and weigh what the queries were worth against the steps that they took."""
        ledger, before = self._ledger, self._ledger.steps
        effort = 4.0 * ledger.pass_steps + 1e6  # A round has a fixed cost too, and takes a few round trips.
        plan = self._plan(effort)
        if len(plan):
            ledger.record(answers := self._ask_in_stages(plan))
            self._adjust_trust(plan, answers)
        self._adjust_gain(len(plan) * self.trust * self.worth, max(ledger.steps - before, effort), effort)

    def _plan(self, effort: float) -> Edges:
        """The pairs to ask, each with the answer expected."""
        ledger = self._ledger
        if self._gain == np.inf:
            self._gain = max(LEAST_GAIN, len(ledger) / len(ledger.known.vertices))
        terms = greedy.Terms(self._gain, effort, self._width)
        us, vs, expected, steps = greedy.choose(
            ledger.paths, ledger.table, self._seeds(effort), terms, self._notes, ledger.room
        )
        ledger.charge(steps)
        return Edges(us, vs, expected)

    def _adjust_trust(self, plan: Edges, answers: Edges) -> None:
        """While most of each plan is given up, a source's targets are weighed only somewhat past where it was."""
        self.trust += 0.3 * (len(answers) / len(plan) - self.trust)
        for_each_source = len(answers) // len(np.unique(plan.us))
        self._width = self._ledger.known.size if self.trust > 0.5 else 16 * (1 + for_each_source)

    def _adjust_gain(self, earned: float, spent: float, effort: float) -> None:
        """The gain demanded falls when too few queries reach it to pay for the planning."""
        self._balance = min(effort, self._balance + earned - spent)
        if self._balance < -effort / 2:
            self.done = self._gain == LEAST_GAIN
            self._gain, self._balance = max(LEAST_GAIN, np.floor(self._gain * DECAY)), 0.0

    def _seeds(self, effort: float) -> Ints:
        """Sources within two hops of one end of a random open pair, each with the other end."""
        ledger, rng = self._ledger, self._ledger.known.rng
        pairs = ledger.pairs[rng.choice(np.flatnonzero(ledger.open), int(min(2 * len(ledger), effort / 500)))]
        ends = np.array([pairs.us, pairs.vs])
        sources, others = ends if ledger.known.directed else rng.permuted(ends, axis=0)
        graph = ledger.edges.ways(ledger.known.size).backward
        for _ in range(2):
            degrees = np.diff(graph.offsets)[sources]
            moving = np.flatnonzero((degrees > 0) & (rng.random(len(sources)) < 0.5))
            sources[moving] = graph.neighbors[graph.offsets[sources[moving]] + rng.integers(degrees[moving])]
        return np.column_stack([sources, others])

    def _ask_in_stages(self, plan: Edges) -> Edges:
        """Two queries from each source, then four times as many, and so on, until half its answers fall short."""
        known, us, vs, expected = self._ledger.known, plan.us, plan.vs, plan.weights
        order, starts, stops = runs(us)
        rank = np.empty(len(us), np.int64)
        rank[order] = np.arange(len(us)) - np.repeat(starts, stops - starts)
        stages, going, low, high = [], np.ones(known.size, np.bool_), 0, 2
        while len(due := np.flatnonzero((rank >= low) & (rank < high) & going[us])[: known.allowance.left()]):
            stages.append(known.distances(us[due], vs[due]))
            short = stages[-1].weights < expected[due] * (1 - 100 * known.tolerance)
            going &= np.bincount(us[due], short - 0.45, known.size) <= 0
            low, high = high, 4 * high
        return Edges.join(stages)
