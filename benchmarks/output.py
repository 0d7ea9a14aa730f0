"""Prints measurements as Markdown, and ends a benchmark whose result is wrong."""

import sys
from collections.abc import Iterable, Sequence

import recon
from recon.cli.output import figure
from recon.graph.graph import Graph


class Headlines:
    """Single figures, for a table at the end."""

    def __init__(self) -> None:
        self._rows: list[list[object]] = []

    def note(self, name: str, value: float) -> None:
        self._rows.append([name, float(value)])

    def show(self) -> None:
        table(["measure", "measured"], self._rows)


def require(holds: object, fault: str) -> None:
    if not holds:
        sys.exit(fault)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] + ["--:"] * (len(header) - 1), *rows):
        print("| " + " | ".join(map(figure, row)) + " |")
    print(flush=True)


def checked(result: recon.Result, graph: Graph) -> recon.Result:
    if not recon.diff(graph, result.recovered).identical:
        sys.exit(f"{result.algorithm} with seed {result.seed} did not recover the graph.")
    return result
