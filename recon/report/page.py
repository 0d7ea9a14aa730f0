"""The page about a run or a comparison."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from recon.base import progress
from recon.graph import change_list
from recon.graph.change_list import Entry
from recon.graph.graph import Graph
from recon.graph.verdict import Diff
from recon.report.drawing import drawing
from recon.report.excerpt import MOST_DIFFERENCES, excerpt, surroundings
from recon.report.facts import facts, verdict
from recon.report.html import asset, table, write_page
from recon.run.result import Result

_POINTS = 300


def write_report(path: Path, results: Sequence[Result], found: Diff | None, command: str | None = None) -> None:
    """`results` are runs on one graph, of which the last is drawn. `found` compares another graph with it."""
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
        shown, heading = excerpt(graph, found), verdict(graph, results[-1] if results else None, found)
        differences, near = _differences(found, graph, shown.graph)
        verbs = ("added", "removed") if found and found.earlier == 1 else ("removed", "added")
        names = dict(zip(("missing", "extra"), verbs, strict=True))
        runs = [_run(each) for each in results]
        data = {"graph": drawing(shown.graph, found), "near": near, "runs": runs, "names": names, "unit": graph.unit}
        placed = "Positions follow hops" if shown.graph.coordinates is None else "Vertices stand at their coordinates"
        cost = Template(asset("cost.html"))
        body = Template(asset("graph.html")).substitute(
            differences=differences,
            note=f"{shown.note} {placed}.",
            cost=cost.substitute(costs=_costs(results), exposure=_exposure(results[-1])) if results else "",
        )
        write_page(path, heading, about, body, "page.js", data)


def _costs(results: Sequence[Result]) -> str:
    graph = results[-1].recovered
    edges = graph.edge_count if results[-1].complete else 0
    kinds = list(results[-1].by_kind(results[-1].queries))[:-1]

    def row(name: str, total: int, rest: Iterable[int] = ()) -> list[str]:
        cells = [name, f"{total:,}", f"{total / edges:,.1f}" if edges else "", *(f"{count:,}" for count in rest)]
        return cells + [""] * (4 + len(kinds) - len(cells))

    rows = [
        row(r.algorithm, r.queries.total, [*(getattr(r.queries, kind) for kind in kinds), r.round_trips])
        for r in results
    ]
    rows += [row("all pairs", graph.all_pairs), *([row("one an edge", edges)] if edges else [])]
    return table(["", "queries", "an edge", *kinds, "round trips"], rows, "figures")


def _exposure(result: Result) -> str:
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
        f"queries, half after {half:,} and nine tenths after {most:,}. <code>recon exposure</code> measures what an "
        "outsider with a budget would hold."
    )


def _differences(found: Diff | None, graph: Graph, shown: Graph) -> tuple[str, dict[str, Any] | None]:
    """The lists of changes, and the drawing of their surroundings if that is not most of what is shown anyway."""
    if found is None:
        return "", None
    source = "paths did not" if found.guarantee and found.guarantee.paths else "plain distances cannot"
    lists = _listing("Changes", "differences", change_list.entries(found), graph.unit)
    near = surroundings(graph, found)
    is_worth_drawing = 0 < 2 * len(near) < len(shown)
    lists += asset("surroundings.html") if is_worth_drawing else ""
    lists += _listing(f"Edges that {source} show", "unseen", change_list.unseen_entries(found), graph.unit)
    return lists, drawing(near, found) if is_worth_drawing else None


def _listing(title: str, id: str, entries: Sequence[Entry], unit: str | None) -> str:
    def line(entry: Entry) -> str:
        text = escape(entry.text)
        if entry.folded:
            edges = "".join(f"<li>{escape(edge)}</li>" for edge in entry.folded[:MOST_DIFFERENCES])
            text = f"<details><summary>{text}</summary><ul>{edges}</ul></details>"
        return f'<tr><th class="{entry.verb}">{entry.verb}</th><td>{text}</td></tr>'

    if not entries:
        return ""
    lines = "".join(map(line, entries[:MOST_DIFFERENCES]))
    notes = [f"Weights are in {escape(unit)}."] if unit else []
    if len(entries) > MOST_DIFFERENCES:
        notes.append(f"These are the first {MOST_DIFFERENCES}. <code>--json</code> lists them all.")
    return f'<section id="{id}"><h2>{title}</h2><table class="words">{lines}</table><p>{" ".join(notes)}</p></section>'


def _run(result: Result) -> dict[str, Any]:
    count = len(result.discoveries)
    some = np.unique(np.linspace(0, count - 1, min(count, _POINTS), dtype=np.int64))
    return result.as_dict() | {
        "spent": [0, *result.discoveries[some].tolist(), result.answers],
        "known": [0, *(some + 1).tolist(), count],
    }
