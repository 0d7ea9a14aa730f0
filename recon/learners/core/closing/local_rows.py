"""Rows among vertices that have many open pairs with one another. They need no known edge to be of use."""

import numpy as np

from recon.learners.core.closing.ledger import Ledger
from recon.learners.core.open_pairs import Pairs
from recon.learners.core.search import VISIT
from recon.numeric.arrays import Ints


def ask_local_rows(ledger: Ledger, busy: int) -> tuple[int, int]:
    """Among vertices with `busy` open pairs each. Returns the queries asked, and how many were shortcuts."""
    known, size = ledger.known, ledger.known.size
    pairs = ledger.pairs[ledger.open & np.isfinite(ledger.limits)]
    source = _cells(ledger, _core(pairs, size, busy))
    served = _core(pairs[(source[pairs.us] == source[pairs.vs]) & (source[pairs.us] >= 0)], size, busy)
    targets = np.flatnonzero((served.degrees(size) > 0) & (source != np.arange(size)))[: known.allowance.left()]
    # Enough to cover the targets and their neighbors.
    needed = 4 * np.bincount(source[targets], VISIT + np.diff(ledger.paths.forward.offsets)[targets], size)
    ledger.widen(needed)
    shortcuts = ledger.record(known.distances(source[targets], targets))
    return len(targets), int(shortcuts.sum())


def _core(pairs: Pairs, size: int, busy: int) -> Pairs:
    """Roughly, the pairs among vertices that each have `busy` pairs with one another."""
    for _ in range(2):
        is_busy = pairs.degrees(size) >= busy
        pairs = pairs[is_busy[pairs.us] & is_busy[pairs.vs]]
    return pairs


def _cells(ledger: Ledger, pairs: Pairs) -> Ints:
    """A source for each vertex of `pairs`: the luckiest within two hops over them. The others get -1."""
    size = ledger.known.size
    by_luck = ledger.known.rng.permutation(np.flatnonzero((pairs.degrees(size) > 0) & np.isfinite(ledger.reach)))
    luck = np.full(size, -1)
    luck[by_luck] = np.arange(len(by_luck))
    for _ in range(2):
        at_us, at_vs = luck[pairs.us], luck[pairs.vs]
        np.maximum.at(luck, pairs.us, at_vs)
        np.maximum.at(luck, pairs.vs, at_us)
    return np.asarray(np.append(by_luck, -1)[luck])
