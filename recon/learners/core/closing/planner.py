"""Ask the queries that the known edges mark as the most telling, for as long as that repays the planning."""

import math

import numpy as np

from recon.learners.core.closing import greedy
from recon.learners.core.closing.ledger import Ledger
from recon.learners.core.search import both_ways
from recon.learners.core.tuning import EFFORT, HASTE, LEAST_REACH, ROUND
from recon.numeric.arrays import Ints

LEAST_GAIN = 2
"""A query that closes one pair is no better than asking about that pair."""


class Planner:
    """Greedy choice takes the best queries first. It is approached by halving the gain that a query must promise."""

    def __init__(self, ledger: Ledger) -> None:
        self.rate = math.inf
        self._ledger, self._notes = ledger, greedy.Notes(np.full(ledger.known.size, np.inf), ledger.reach)
        self._worth = EFFORT / math.sqrt(len(ledger.known.vertices))
        self._gain = len(ledger)

    def hope_anew(self) -> None:
        """After many edges were found, every source may have become good again."""
        self._notes.promise.fill(np.inf)
        self.rate = math.inf

    def ask(self) -> None:
        ledger, known = self._ledger, self._ledger.known
        listed, before, effort = len(ledger), ledger.steps, ROUND + 2 * ledger.pass_steps
        self._gain = max(LEAST_GAIN, min(self._gain, 2 * listed // len(known.vertices)))
        us, vs = self._plan(effort)
        ledger.record(known.distances(us, vs))
        closed, cost = listed - len(ledger), max(ledger.steps - before, effort / 2) / self._worth
        self._weigh(len(us), closed, cost)

    def _plan(self, effort: float) -> tuple[Ints, Ints]:
        ledger, known = self._ledger, self._ledger.known
        terms = greedy.Terms(self._gain, effort)
        shortcuts = both_ways(ledger.answers[ledger.shortcuts], known.size)[0]
        seeds = self._seeds(int(effort / LEAST_REACH))
        us, vs, steps = greedy.choose(ledger.paths, shortcuts, ledger.table, seeds, terms, self._notes, ledger.room)
        ledger.charge(steps)
        return us[: known.allowance.left()], vs[: known.allowance.left()]

    def _weigh(self, asked: int, closed: int, cost: float) -> None:
        """`cost` is the round's work, counted in queries. If too few reached the gain to repay it, the gain falls."""
        self.rate = closed / max(1, asked)
        if self._gain > LEAST_GAIN:
            self.rate = max(self.rate, LEAST_GAIN)
            if asked < cost * (1 if self._ledger.known.confirmed else HASTE):
                self._gain = math.ceil(self._gain / 2)
        elif closed - asked < cost:
            self.rate = 0.0

    def _seeds(self, count: int) -> Ints:
        """Sources at one end of a random open pair, or one hop from there, each with the other end."""
        ledger, rng = self._ledger, self._ledger.known.rng
        drawn = rng.integers(len(ledger.pairs), size=min(count, 2 * len(ledger.pairs)))
        pairs = ledger.pairs[drawn[ledger.open[drawn]]]
        ends = np.array([pairs.us, pairs.vs])
        sources, others = ends if ledger.known.directed else rng.permuted(ends, axis=0)
        offsets, neighbors = ledger.paths[1][:2]
        degrees = np.diff(offsets)[sources]
        moving = np.flatnonzero((degrees > 0) & (rng.random(len(sources)) < 1 / 2))
        sources[moving] = neighbors[offsets[sources[moving]] + rng.integers(degrees[moving])]
        return np.column_stack([sources, others])
