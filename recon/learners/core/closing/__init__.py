"""Settle listed pairs: close them by distances where one answer serves several, and ask about the rest directly."""

import numpy as np

from recon.learners.core.closing.ledger import Ledger
from recon.learners.core.closing.local_rows import ask_local_rows
from recon.learners.core.closing.planner import Planner
from recon.learners.core.closing.suspects import Suspects
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.odds import LIKELY
from recon.learners.core.open_pairs import Pairs
from recon.learners.core.search import VISIT
from recon.numeric.arrays import Floats

TRUST = 0.3
"""Plans rest on the known edges. While less than this share of them holds, local rows go first."""
BUSY = 20
"""A local row takes in the vertices with this many open pairs. With fewer, it would seldom close two a query."""


def close(known: Knowledge, pairs: Pairs, limits: Floats) -> None:
    """Afterwards every one of `pairs` that is an edge lighter than its limit is known."""
    if np.isfinite(limits).any():
        _Closing(Ledger(known, pairs, limits)).run()
    else:
        known.settle(pairs.us, pairs.vs, pairs.floors, may_recur=False)


class _Closing:
    """Takes turns between three moves: likely edges, local rows and planned queries. Each feeds the others."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._planner, self._suspects = ledger, Planner(ledger), Suspects(ledger)
        self._busy = BUSY
        self._reviewed = self._review_steps = ledger.steps

    def run(self) -> None:
        ledger, planner = self._ledger, self._planner
        self._follow_clues(review=False)
        planner.trust = float(ledger.shortcuts.sum() <= LIKELY * len(ledger.shortcuts))
        while len(ledger) and ledger.known.allowance.left() and (self._busy or not planner.done):
            if planner.done or (self._busy and planner.trust < TRUST):
                self._local_rows()
            else:
                planner.ask()
                if ledger.steps - self._reviewed > 2 * self._review_steps:  # Reviews get a third of the work.
                    self._follow_clues(review=True)
        ledger.settle_the_rest()

    def _local_rows(self) -> None:
        before = len(self._ledger)
        asked, shortcuts = ask_local_rows(self._ledger, self._busy)
        closed = before - len(self._ledger)
        if closed <= asked:
            self._busy = 4 * self._busy if asked else 0
        if shortcuts < LIKELY * asked or closed < 3 * asked:
            self._planner.trust = 1.5 * TRUST  # Enough for a round or two.
        if asked:
            self._follow_clues(review=asked * self._planner.worth > self._review_steps)

    def _follow_clues(self, *, review: bool) -> None:
        """Edges that are found explain some shortcuts, and a review of the others gives new clues."""
        ledger = self._ledger
        while ledger.shortcuts.any() and len(ledger):
            if review:
                before = ledger.steps
                ledger.review(ledger.answers.us[ledger.shortcuts])
                self._reviewed, self._review_steps = ledger.steps, ledger.steps - before + VISIT * ledger.pass_steps
            found, review = self._suspects.ask(), True
            if found <= len(ledger.edges) / 32 or found * self._planner.worth < self._review_steps:
                return
            self._planner.forget()
