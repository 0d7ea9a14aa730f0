"""Ask the queries that the known edges mark as the most telling, for as long as that repays the planning."""

import math

import numpy as np

from recon.graph.numeric.arrays import Ints
from recon.learners.core.closing import greedy
from recon.learners.core.closing.pair_table import PairTable
from recon.learners.core.search import both_ways

LEAST_GAIN = 2
"""The fewest pairs that a query must close. One that closes a single pair is no better than asking about that."""
EFFORT = 1.6e6
"""The steps of planning that a spared query is worth, times the root of the number of vertices. So a small graph is
planned with care, and a large one still in about the time that its rows take."""
HASTE = 4
"""The factor by which planning gets less effort if the edges were not known from the start, as many plans then fail."""
ROUND = 3e6
"""The least steps of a round, which dwarf its round trip and its bookkeeping."""


class Planner:
    """The move that asks what `greedy.choose` picks. The best queries come first, as the least gain is halved."""

    def __init__(self, table: PairTable) -> None:
        self.rate = math.inf
        self._table = table
        self._prober = table.known.prober
        self._history = greedy.StartHistory(best_gain_left=np.full(table.size, np.inf), search_steps=table.reach)
        self._vertices = len(table.known.embedding.vertices)
        self._steps_per_query = EFFORT / math.sqrt(self._vertices)
        self._gain = len(table)

    def reconsider_all_starts(self) -> None:
        """Forget which starts were poor. After many edges were found, any vertex may be a good one again."""
        self._history.best_gain_left.fill(np.inf)
        self.rate = math.inf

    def ask(self) -> None:
        table = self._table
        open_before = len(table)
        steps_before = table.steps
        effort = ROUND + 2 * table.pass_steps
        self._gain = max(LEAST_GAIN, min(self._gain, 2 * open_before // self._vertices))
        us, vs = self._plan(effort)
        table.record(self._prober.distances(us, vs))
        steps = max(table.steps - steps_before, effort / 2)
        self._update_rate(asked=len(us), closed=open_before - len(table), cost=steps / self._steps_per_query)

    def _plan(self, effort: float) -> tuple[Ints, Ints]:
        table = self._table
        shortcuts = both_ways(table.answers[table.shortcuts], table.size)[0]
        candidates = self._candidates(int(effort / greedy.LEAST_SEARCH_STEPS))
        goal = greedy.Goal(self._gain, effort)
        us, vs, steps = greedy.choose(
            table.ways, shortcuts, table.index, candidates, goal, self._history, table.scratch
        )
        table.charge(steps)
        allowed = table.known.allowance.left()
        return us[:allowed], vs[:allowed]

    def _update_rate(self, asked: int, closed: int, cost: float) -> None:
        """Set `rate` from a round's outcome.

        `cost` is the round's work, counted in queries. If too few reached the gain to repay it, the gain falls.
        """
        self.rate = closed / max(1, asked)
        if self._gain > LEAST_GAIN:
            self.rate = max(self.rate, LEAST_GAIN)
            if asked < cost * (1 if self._table.known.has_most_edges else HASTE):
                self._gain = math.ceil(self._gain / 2)
        elif closed - asked < cost:
            self.rate = 0.0

    def _candidates(self, count: int) -> Ints:
        """Rows of a start and a partner: the ends of random open pairs, with half of the starts moved by one hop."""
        table = self._table
        rng = self._prober.rng
        drawn = rng.integers(len(table.pairs), size=min(count, 2 * len(table.pairs)))
        pairs = table.pairs[drawn[table.open[drawn]]]
        ends = np.array([pairs.us, pairs.vs])
        starts, others = ends if table.known.embedding.directed else rng.permuted(ends, axis=0)
        entering = table.ways[1]
        degrees = np.diff(entering.offsets)[starts]
        moving = np.flatnonzero((degrees > 0) & (rng.random(len(starts)) < 1 / 2))
        starts[moving] = entering.neighbors[entering.offsets[starts[moving]] + rng.integers(degrees[moving])]
        return np.column_stack([starts, others])
