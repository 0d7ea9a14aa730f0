"""Prints measurements as Markdown, and holds them to their goals."""

import sys
from collections.abc import Iterable, Sequence

import recon
from recon.cli.output import figure
from recon.model.graph import Graph


class Goals:
    def __init__(self) -> None:
        self._rows: list[list[object]] = []

    def at_most(self, name: str, value: float, goal: float) -> None:
        self._rows.append([name, float(value), f"≤ {goal:g}", value <= goal])

    def at_least(self, name: str, value: float, goal: float) -> None:
        self._rows.append([name, value, f"≥ {goal:g}", value >= goal])

    def finish(self) -> None:
        table(["measure", "measured", "goal", "met"], self._rows)
        sys.exit(0 if all(row[-1] for row in self._rows) else 1)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] + ["--:"] * (len(header) - 1), *rows):
        print("| " + " | ".join(map(figure, row)) + " |")
    print(flush=True)


def checked(result: recon.Result, graph: Graph) -> recon.Result:
    if not recon.diff(graph, result.recovered, directed=graph.directed).identical:
        sys.exit(f"{result.algorithm} with seed {result.seed} did not recover the graph.")
    return result
