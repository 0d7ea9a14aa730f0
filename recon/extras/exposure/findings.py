"""What an audit found."""

import math
from dataclasses import dataclass, field
from typing import Any

from recon.extras.exposure.period import Period, Rate
from recon.extras.exposure.records import OUT_OF_BUDGET, ExposureDocument, ExposureRowDocument
from recon.extras.exposure.rows import DEFAULT_ROWS, PERCENTS, InterfaceRow, QueriesForShare
from recon.graph.graph import Graph


@dataclass(frozen=True)
class Exposure:
    """After how many queries an outsider holds how much of a graph, on each interface. `as_dict` has the figures."""

    graph: Graph
    asked_for: list[str]
    """The rows that the user added."""
    rate: Rate | None = None
    period: Period | None = None
    rows: list[InterfaceRow] = field(default_factory=list)
    passed_over: dict[str, list[str]] = field(default_factory=dict)
    """For each outsider of the user's, the rows on which it could not run."""

    @property
    def noun(self) -> str:
        return "arc" if self.graph.directed else "edge"

    @property
    def types(self) -> list[str]:
        return self.graph.listed.type_names

    @property
    def too_many(self) -> int | None:
        """The fewest true edges that exceed the allowance, if there is one."""
        if self.period is None or self.period.allowance is None:
            return None
        return math.floor(round(self.period.allowance * self.graph.edge_count, 6)) + 1

    @property
    def exceeds(self) -> bool:
        """Whether a row that was asked for, or any row if none was, gives away more than is allowed."""
        return any(self.is_over(row) for row in self.gated_rows())

    @property
    def undecided(self) -> bool:
        """Whether none exceeds it, but one is unfinished, or had an outsider stopped before the period was over."""
        is_unfinished = not set(self.asked_for or DEFAULT_ROWS) <= {row.interface.spec for row in self.rows}
        is_open = is_unfinished or any(map(self.is_cut_short, self.gated_rows()))
        return self.too_many is not None and not self.exceeds and is_open

    def gated_rows(self) -> list[InterfaceRow]:
        return [row for row in self.rows if row.interface.spec in self.asked_for or not self.asked_for]

    def edges_for(self, percent: int) -> int:
        return -(-percent * self.graph.edge_count // 100)

    def cell(self, row: InterfaceRow, percent: int) -> QueriesForShare:
        """The queries that this share took, with the median seed."""
        return row.median(self.edges_for(percent))

    def queries_in_period(self, accounts: int) -> int:
        return self.period.queries(accounts) if self.period else 0

    def held(self, row: InterfaceRow) -> list[int]:
        """The true edges at the end of the period, for each seed."""
        return row.held_after(self.queries_in_period(row.accounts))

    def is_over(self, row: InterfaceRow) -> bool:
        return self.too_many is not None and max(self.held(row)) >= self.too_many

    def is_cut_short(self, row: InterfaceRow) -> bool:
        due = self.queries_in_period(row.accounts)
        return any(not each.finished and each.spent[-1] < due for attempts in row.seeds for each in attempts)

    def highest_rate(self, row: InterfaceRow) -> float | None:
        """The highest rate for each account at which the outsiders stay within the allowance. None if any rate does."""
        assert self.period is not None and self.too_many is not None
        queries = row.queries_short_of(self.too_many)
        return None if queries is None else queries / self.period.units / row.accounts

    def all_pairs(self) -> int:
        """What asking every distance would take."""
        return math.comb(len(self.graph), 2) * (1 + self.graph.directed)

    def as_dict(self) -> dict[str, Any]:
        """The figures, as `--json` prints them."""
        graph = self.graph
        gate: dict[str, Any] = {} if self.too_many is None else {"exceeds": self.exceeds, "undecided": self.undecided}
        return ExposureDocument(
            vertices=len(graph),
            edges=graph.edge_count,
            all_pairs=self.all_pairs(),
            coordinates=graph.coordinates is not None,
            rows=[self._record(row) for row in self.rows],
            selection=graph.provenance.selection,
            reading=graph.provenance.parse_report,
            **gate,
        ).as_dict()

    def _record(self, row: InterfaceRow) -> ExposureRowDocument:
        edges = self.graph.edge_count
        holders = row.holders()
        cells = {str(percent): row.cells(self.edges_for(percent)) for percent in PERCENTS}
        in_period: dict[str, Any] = {"held": [held / edges for held in self.held(row)]} if self.period else {}
        if self.too_many is not None:
            in_period |= {"exceeds": self.is_over(row), "highest_rate": self.highest_rate(row)}
        return ExposureRowDocument(
            interface=row.interface.spec,
            found=[holder.end.true / edges for holder in holders],
            false=[holder.end.false for holder in holders],
            holder=[holder.outsider for holder in holders],
            queries={percent: [cell.queries for cell in each] for percent, each in cells.items()},
            outsider={percent: [cell.outsider for cell in each] for percent, each in cells.items()},
            stopped=[None if all(each.finished for each in attempts) else OUT_OF_BUDGET for attempts in row.seeds],
            types={name: [holder.by_type[name] for holder in holders] for name in holders[0].by_type},
            bend=row.bend._asdict(),
            **in_period,
        )
