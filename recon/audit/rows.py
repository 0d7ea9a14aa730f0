"""A row of an audit: one interface, with the best outsider in each cell."""

import math
from statistics import median_high
from typing import NamedTuple

from recon.audit.bending import Bend
from recon.audit.outsiders import Attempt
from recon.queries.interface import Interface


class Cell(NamedTuple):
    """The queries until a share is held, and the outsider that took so few."""

    queries: int | None
    outsider: str | None = None
    stopped_at: int | None = None
    """If the share was not reached and an outsider had not finished: the queries at which it was stopped."""

    def rank(self) -> tuple[int, float]:
        """Reached comes before stopped, and that before never."""
        if self.queries is not None:
            return 0, self.queries
        return (1, self.stopped_at) if self.stopped_at is not None else (2, math.inf)


class Row(NamedTuple):
    interface: Interface
    seeds: list[list[Attempt]]
    """For each seed, each outsider's attempt."""
    bend: Bend

    def cells(self, edges: int) -> list[Cell]:
        """One for each seed."""
        return [_best(attempts, edges) for attempts in self.seeds]

    def median(self, edges: int) -> Cell:
        return sorted(self.cells(edges), key=Cell.rank)[len(self.seeds) // 2]

    def holders(self) -> list[Attempt]:
        """For each seed, the outsider that holds most in the end."""
        return [max(attempts, key=lambda each: (each.end.true, -each.end.false)) for attempts in self.seeds]

    def median_holder(self) -> Attempt:
        return sorted(self.holders(), key=lambda each: each.end.true)[len(self.seeds) // 2]

    def share_of_type(self, name: str) -> float:
        return median_high(holder.by_type[name] for holder in self.holders())


def _best(attempts: list[Attempt], edges: int) -> Cell:
    cells = []
    for each in attempts:
        queries = each.queries_for(edges)
        is_open = queries is None and not each.finished
        cells.append(
            Cell(queries, None if queries is None else each.outsider, int(each.spent[-1]) if is_open else None)
        )
    return min(cells, key=Cell.rank)
