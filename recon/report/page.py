"""The page about a run or a comparison."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from recon.base import progress
from recon.diff.verdict import Diff
from recon.graph.graph import Graph
from recon.report.drawing import drawing
from recon.report.excerpt import MOST_DIFFERENCES, excerpt, surroundings
from recon.report.facts import facts, verdict
from recon.report.html import write_page
from recon.report.steps import steps
from recon.run.result import Result, cost_table

_POINTS = 300


def write_report(path: Path, results: Sequence[Result], found: Diff | None, command: str | None = None) -> None:
    """Write the report on runs or on a diff.

    `results` are runs on one graph, of which the last is drawn. `found` compares another graph with it.
    """
    result = results[-1]
    graphs = [("Source", result.recovered), *([("Expected", result.expected)] if result.expected else [])]
    _write(path, result.recovered, results, found, facts(graphs, result, command or result.call))


def write_comparison(path: Path, before: Graph, after: Graph, found: Diff, command: str) -> None:
    _write(path, after, [], found, facts([("First graph", before), ("Second graph", after)], None, command))


def _write(
    path: Path, graph: Graph, results: Sequence[Result], found: Diff | None, about: list[tuple[str, str]]
) -> None:
    graph = graph.renaming(found.renamed) if found else graph
    with progress.task("Drawing the report"):
        shown = excerpt(graph, found)
        verbs = ("added", "removed") if found and found.earlier == 1 else ("removed", "added")
        placed = "Positions follow hops" if shown.graph.coordinates is None else "Vertices stand at their coordinates"
        data = {
            "graph": drawing(shown.graph, found),
            "near": _around_changes(graph, shown.graph, found) if found else None,
            "runs": [_run(each) for each in results],
            "traces": [steps(each, shown.graph) for each in results if each.trace],
            "names": dict(zip(("missing", "extra"), verbs, strict=True)),
            "unit": graph.provenance.unit,
        }
        write_page(
            path,
            Path(__file__).with_name("pages") / "run.html",
            heading=verdict(graph, results[-1] if results else None, found),
            about=about,
            data=data,
            changes=found.change_lines(MOST_DIFFERENCES) if found else [],
            change_count=len(found.changes) if found else 0,
            unseen=found.unseen_lines(MOST_DIFFERENCES) if found else [],
            unseen_count=len(found.unseen) if found else 0,
            by_paths=found and found.guarantee and found.guarantee.paths,
            most=MOST_DIFFERENCES,
            note=f"{shown.note} {placed}.",
            costs=cost_table(results) if results else None,
            pace=_pace(results[-1]) if results else None,
        )


def _pace(result: Result) -> str:
    if not result.complete:
        return "The run is partial, so how many edges there are in all is not known."
    if result.diff:
        return "The expected edges are asked first. The queries after them look for others."
    if not len(result.discoveries):
        return "No edge was found."
    tenth, half, most = np.quantile(result.discoveries, [0.1, 0.5, 0.9], method="inverted_cdf").tolist()
    every = "which are all" if result.guarantee == "exact" else "which may be fewer than the true ones"
    return (
        f"Shares are of the edges that this run found, {every}. It had asked about a tenth of them after {tenth:,} "
        f"queries, half after {half:,} and nine tenths after {most:,}. `recon exposure` measures what an "
        "outsider with a budget would hold."
    )


def _around_changes(graph: Graph, shown: Graph, found: Diff) -> dict[str, Any] | None:
    """The drawing of their surroundings, if that is not most of what is shown anyway."""
    near = surroundings(graph, found)
    return drawing(near, found) if 0 < 2 * len(near) < len(shown) else None


def _run(result: Result) -> dict[str, Any]:
    count = len(result.discoveries)
    some = np.unique(np.linspace(0, count - 1, min(count, _POINTS), dtype=np.int64))
    return result.as_dict() | {
        "spent": [0, *result.discoveries[some].tolist(), result.answers],
        "known": [0, *(some + 1).tolist(), count],
    }
