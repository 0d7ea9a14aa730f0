"""A row of an audit: one interface, with the best outsider in each cell."""

import math
from statistics import median_high
from typing import NamedTuple

from recon.extras.exposure.attempts import Attempt
from recon.extras.exposure.distortion import Distortion
from recon.extras.exposure.recall_curve import STEP
from recon.extras.tally import Tally
from recon.queries.allowed import AllowedQueries

DEFAULT_ROWS = "paths", "distances", "composite"
PERCENTS = (10, 50, 90, 99)


class QueriesForShare(NamedTuple):
    """The queries until a share is held, and the outsider that took so few."""

    queries: int | None
    outsider: str | None = None
    stopped_at: int | None = None
    """If the share was not reached and an outsider had not finished: the queries at which it was stopped."""

    def rank(self) -> tuple[int, float]:
        """Reached comes before stopped, and that before finished without it."""
        if self.queries is not None:
            return 0, self.queries
        return (1, self.stopped_at) if self.stopped_at is not None else (2, math.inf)


class InterfaceRow(NamedTuple):
    """The outsiders' attempts on one interface: a row of the table."""

    interface: AllowedQueries
    seeds: list[list[Attempt]]
    """For each seed, each outsider's attempt."""
    bend: Distortion

    @property
    def accounts(self) -> int:
        """The number of accounts that ask side by side, each at the rate."""
        return self.interface.limits.accounts or 1

    def cells(self, edges: int) -> list[QueriesForShare]:
        """The queries that it takes to hold this many edges, for each seed."""
        return [min((_cell(each, edges) for each in attempts), key=QueriesForShare.rank) for attempts in self.seeds]

    def median(self, edges: int) -> QueriesForShare:
        return sorted(self.cells(edges), key=QueriesForShare.rank)[len(self.seeds) // 2]

    def held_after(self, queries: int) -> list[int]:
        """The true edges, for each seed."""
        return [max(each.held_after(queries) for each in attempts) for attempts in self.seeds]

    def queries_short_of(self, edges: int) -> int | None:
        """The most after which no outsider held this many, with any seed. None if all finished with fewer."""
        cell = min(self.cells(edges), key=QueriesForShare.rank)
        return cell.stopped_at if cell.queries is None else max(0, math.ceil(cell.queries / STEP) - 1)

    def holders(self) -> list[Attempt]:
        """For each seed, the outsider that holds most in the end."""
        return [max(attempts, key=lambda each: (each.end.true, -each.end.false)) for attempts in self.seeds]

    def median_holder(self) -> Attempt:
        return sorted(self.holders(), key=lambda each: each.end.true)[len(self.seeds) // 2]

    def set_aside(self) -> list[Tally]:
        """For each seed, the most that was held among too many false edges."""
        return [max(each.set_aside for each in attempts) for attempts in self.seeds]

    def share_of_type(self, name: str) -> float:
        return median_high(holder.by_type[name] for holder in self.holders())


def _cell(attempt: Attempt, edges: int) -> QueriesForShare:
    if (queries := attempt.queries_for(edges)) is not None:
        return QueriesForShare(queries, attempt.outsider)
    return QueriesForShare(None, None, None if attempt.finished else int(attempt.spent[-1]))
