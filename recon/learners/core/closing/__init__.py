"""Settle listed pairs: close them by distances where one answer serves several, and ask about the rest directly."""

from typing import Protocol

import numpy as np

from recon.graph.numeric.arrays import Floats
from recon.learners.core.closing.local_rows import LocalRows
from recon.learners.core.closing.pair_table import PairTable
from recon.learners.core.closing.planner import Planner
from recon.learners.core.closing.suspects import Suspects
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import OpenPairs

FRESH_SHORTCUTS = 32
"""The number of new shortcuts that is worth another turn of `Suspects`."""
REVIEW_GROWTH = 1 / 8
"""The share by which the edges must grow before the rule is applied to the shortcuts again."""


class Move(Protocol):
    """A way to close pairs by distances."""

    rate: float
    """The number of pairs that the move has lately closed per query."""

    def ask(self) -> None:
        """Ask one round of queries."""


def close(known: Knowledge, pairs: OpenPairs, limits: Floats) -> None:
    """Settle these pairs. Afterwards every one of `pairs` that is an edge lighter than its limit is known."""
    if np.isfinite(limits).any():
        _Closing(PairTable(known, pairs, limits)).run()
    else:
        known.settle(pairs.us, pairs.vs, pairs.lower_bounds, may_recur=False)


class _Closing:
    """The loop that closes listed pairs. Distances close pairs, shortcuts give edges away, and edges close more
    pairs."""

    def __init__(self, table: PairTable) -> None:
        self._table = table
        self._suspects = Suspects(table)
        self._planner = Planner(table)
        self._moves: list[Move] = [LocalRows(table), self._planner]
        self._edges_reviewed = len(table.edges)
        self._shortcuts_followed = 0

    def run(self) -> None:
        table = self._table
        self._follow_clues()
        while len(table) and table.known.allowance.left():
            move = max(self._moves, key=lambda move: move.rate)
            if move.rate <= 1:
                break
            move.ask()
            if table.shortcuts.sum() >= self._shortcuts_followed + FRESH_SHORTCUTS:
                self._follow_clues()
        table.settle_the_rest()

    def _follow_clues(self) -> None:
        """Ask the pairs that the shortcuts point at.

        Once the edges have grown, a review explains some shortcuts and gives new clues to the others.
        """
        table = self._table
        while table.shortcuts.any() and len(table):
            self._suspects.ask()
            if len(table.edges) <= (1 + REVIEW_GROWTH) * self._edges_reviewed:
                break
            table.review(table.answers.us[table.shortcuts])
            self._edges_reviewed = len(table.edges)
            self._planner.reconsider_all_starts()
        self._shortcuts_followed = int(table.shortcuts.sum())
