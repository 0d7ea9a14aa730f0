"""Rows among vertices that have many open pairs with one another. They need no known edge to be of use."""

import math

import numpy as np

from recon.graph.numeric.arrays import Bools, Ints
from recon.graph.numeric.kernels import kernel
from recon.learners.core.closing.pair_table import PairTable
from recon.learners.core.search import VISIT

BUSY = 20
"""The open pairs from which a vertex is busy, and joins a local row. With fewer, a query would seldom close two."""
LEAST_UNEXPLAINED = 0.15
"""The least share of a row's entries that must be shortcuts. Below it, the known edges let plans do better."""
SECOND_CHANCE = 32
"""The open pairs for each query from which a poor first round gets a second."""


class LocalRows:
    """The move that asks rows among vertices that share many open pairs."""

    def __init__(self, table: PairTable) -> None:
        self._table = table
        self.rate = math.inf if table.unexplained > LEAST_UNEXPLAINED else 0.0

    def ask(self) -> None:
        table = self._table
        open_before = len(table)
        landmark = self._landmarks()
        targets = np.flatnonzero((landmark >= 0) & (landmark != np.arange(table.size)))
        targets = targets[: table.known.allowance.left()]
        steps_to_cover = VISIT + np.diff(table.ways[0].offsets)[targets]
        table.widen(2 * np.bincount(landmark[targets], steps_to_cover, table.size))
        table.record(table.known.prober.distances(landmark[targets], targets))
        rate = (open_before - len(table)) / max(1, len(targets))
        if not len(targets):
            self.rate = 0.0
        elif self.rate < math.inf:  # Rows differ by luck, so one poor row does not end a run of good ones.
            self.rate = (rate + self.rate) / 2
        else:
            self.rate = max(rate, open_before / (SECOND_CHANCE * len(targets)))

    def _landmarks(self) -> Ints:
        """A landmark for each busy vertex: the one with the highest random rank within two hops over open pairs. The
        other vertices get -1."""
        table = self._table
        us, vs = table.pairs.us, table.pairs.vs
        is_open = table.open & np.isfinite(table.limits)
        cells, open_pairs = _busy_cores(us, vs, is_open, np.zeros(table.size, np.int64))
        busy = cells >= 0
        # The more open pairs a vertex has, the less the rows so far have told about it, and the luckier it tends to be.
        free = np.flatnonzero(busy & np.isfinite(table.reach))
        by_luck = free[np.argsort(open_pairs[free] / table.known.prober.rng.exponential(size=len(free)))]
        random_rank = np.full(table.size, -1)
        random_rank[by_luck] = np.arange(len(by_luck))
        landmarks = np.append(by_luck, -1)[_highest_ranks_nearby(us, vs, is_open, busy, random_rank)]
        return _busy_cores(us, vs, is_open, landmarks)[0]


@kernel
def _busy_cores(us: Ints, vs: Ints, is_open: Bools, cells: Ints) -> tuple[Ints, Ints]:
    """`cells`, but -1 for each vertex that lacks `BUSY` open pairs with the busy ones of its own cell; and how many
    each has."""
    counts = np.zeros(len(cells), np.int64)
    for _ in range(2):
        counts.fill(0)
        for pair in range(len(us)):
            inside = is_open[pair] & (cells[us[pair]] == cells[vs[pair]])
            counts[us[pair]] += inside
            counts[vs[pair]] += inside
        cells = (cells + 1) * (counts >= BUSY) - 1
    return cells, counts


@kernel
def _highest_ranks_nearby(us: Ints, vs: Ints, is_open: Bools, busy: Bools, random_rank: Ints) -> Ints:
    """For each busy vertex, the highest luck within two hops over open pairs."""
    for _ in range(2):
        before = random_rank.copy()
        for pair in range(len(us)):
            u, v = us[pair], vs[pair]
            if is_open[pair] & busy[u] & busy[v]:
                random_rank[u] = max(random_rank[u], before[v])
                random_rank[v] = max(random_rank[v], before[u])
    return random_rank
