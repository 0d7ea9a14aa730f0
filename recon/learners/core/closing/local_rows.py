"""Rows among vertices that have many open pairs with one another. They need no known edge to be of use."""

import math

import numpy as np

from recon.learners.core.closing.ledger import Ledger
from recon.learners.core.tuning import BUSY, LIKELY, SAMPLE, VISIT
from recon.numeric.arrays import Bools, Ints
from recon.numeric.kernels import kernel


class LocalRows:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.rate = math.inf if ledger.unexplained > LIKELY else 0.0
        """Where the known edges explain the rows so far, plans do better."""

    def ask(self) -> None:
        ledger, known, listed = self._ledger, self._ledger.known, len(self._ledger)
        source = self._cells()
        targets = np.flatnonzero((source >= 0) & (source != np.arange(known.size)))[: known.allowance.left()]
        covering = VISIT + np.diff(ledger.paths[0].offsets)[targets]
        ledger.widen(2 * np.bincount(source[targets], covering, known.size))
        ledger.record(known.distances(source[targets], targets))
        rate = (listed - len(ledger)) / max(1, len(targets))
        # Rows differ by luck. So one poor row does not end a run of good ones, nor the first where a row is cheap
        # beside the pairs that are open.
        if not len(targets):
            self.rate = 0.0
        elif self.rate < math.inf:
            self.rate = (rate + self.rate) / 2
        else:
            self.rate = max(rate, listed / (SAMPLE * len(targets)))

    def _cells(self) -> Ints:
        """A source for each busy vertex: the luckiest within two hops over open pairs. The others get -1."""
        ledger, size = self._ledger, self._ledger.known.size
        pairs = ledger.pairs.us, ledger.pairs.vs, ledger.open & np.isfinite(ledger.limits)
        cells, degrees = _core(*pairs, np.zeros(size, np.int64))
        # The more open pairs a vertex has, the less the rows so far have told about it, and the luckier it tends to be.
        free, luck = np.flatnonzero((cells >= 0) & np.isfinite(ledger.reach)), np.full(size, -1)
        by_luck = free[np.argsort(degrees[free] / ledger.known.rng.exponential(size=len(free)))]
        luck[by_luck] = np.arange(len(by_luck))
        return _core(*pairs, np.append(by_luck, -1)[_luckiest(*pairs, cells >= 0, luck)])[0]


@kernel
def _core(us: Ints, vs: Ints, is_open: Bools, cells: Ints) -> tuple[Ints, Ints]:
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
def _luckiest(us: Ints, vs: Ints, is_open: Bools, busy: Bools, luck: Ints) -> Ints:
    """For each busy vertex, the highest luck within two hops over open pairs."""
    for _ in range(2):
        before = luck.copy()
        for pair in range(len(us)):
            u, v = us[pair], vs[pair]
            if is_open[pair] & busy[u] & busy[v]:
                luck[u], luck[v] = max(luck[u], before[v]), max(luck[v], before[u])
    return luck
