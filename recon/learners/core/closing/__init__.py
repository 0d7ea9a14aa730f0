"""Settle listed pairs: close them by distances where one answer serves several, and ask about the rest directly."""

from typing import Protocol

import numpy as np

from recon.learners.core.closing.ledger import Ledger
from recon.learners.core.closing.local_rows import LocalRows
from recon.learners.core.closing.planner import Planner
from recon.learners.core.closing.suspects import Suspects
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import Pairs
from recon.learners.core.tuning import SAMPLE, STRIDE
from recon.numeric.arrays import Floats


class Move(Protocol):
    """A way to close pairs by distances."""

    rate: float
    """The pairs that it has lately closed with each query."""

    def ask(self) -> None:
        """One round."""


def close(known: Knowledge, pairs: Pairs, limits: Floats) -> None:
    """Afterwards every one of `pairs` that is an edge lighter than its limit is known."""
    if np.isfinite(limits).any():
        _Closing(Ledger(known, pairs, limits)).run()
    else:
        known.settle(pairs.us, pairs.vs, pairs.floors, may_recur=False)


class _Closing:
    """Distances close pairs, those that are shortcuts give edges away, and edges let distances close more pairs."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._suspects, self._planner = ledger, Suspects(ledger), Planner(ledger)
        self._moves: list[Move] = [LocalRows(ledger), self._planner]
        self._edges_reviewed, self._shortcuts_followed = len(ledger.edges), 0

    def run(self) -> None:
        ledger = self._ledger
        self._follow_clues()
        while len(ledger) and ledger.known.allowance.left():
            move = max(self._moves, key=lambda move: move.rate)
            if move.rate <= 1:
                break
            move.ask()
            if ledger.shortcuts.sum() >= self._shortcuts_followed + SAMPLE:
                self._follow_clues()
        ledger.settle_the_rest()

    def _follow_clues(self) -> None:
        """Once the edges have grown, a review explains some shortcuts and gives new clues to the others."""
        ledger = self._ledger
        while ledger.shortcuts.any() and len(ledger):
            self._suspects.ask()
            if len(ledger.edges) <= (1 + STRIDE / 2) * self._edges_reviewed:
                break
            ledger.review(ledger.answers.us[ledger.shortcuts])
            self._edges_reviewed = len(ledger.edges)
            self._planner.hope_anew()
        self._shortcuts_followed = int(ledger.shortcuts.sum())
