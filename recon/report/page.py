"""Fills the page's template. Users' text goes in as escaped HTML or as JSON, and the script sets it as text."""

import itertools
import json
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from recon.base import progress
from recon.files.atomic import replacing
from recon.model.differences import Diff
from recon.model.graph import Graph
from recon.report.drawing import drawing
from recon.report.excerpt import MOST_DIFFERENCES, excerpt
from recon.report.facts import facts, verdict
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
    from plotly.offline import get_plotlyjs

    with progress.task("Drawing the report"):
        shown, heading = excerpt(graph, found), verdict(graph, results[-1] if results else None, found)
        data = {"graph": drawing(shown.graph, found), "runs": [_run(each) for each in results]}
        cost = Template(_asset("cost.html"))
        placed = (
            "Vertices stand at their coordinates" if shown.graph.coordinates is not None else "Positions follow hops"
        )
        page = Template(_asset("page.html")).substitute(
            style=_asset("page.css"),
            script=_asset("page.js"),
            library=get_plotlyjs(),
            data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
            tone=heading.tone,
            verdict=heading.title,
            detail=escape(heading.detail),
            facts="".join(f'<dt>{name}</dt><dd class="{name.lower()}">{escape(text)}</dd>' for name, text in about),
            differences=_differences(found),
            note=f"{shown.note} {placed}.",
            cost=cost.substitute(costs=_costs(results), exposure=_exposure(results[-1])) if results else "",
        )
    with replacing(path) as file:
        file.write(page.encode("utf-8", "backslashreplace"))


def _costs(results: Sequence[Result]) -> str:
    graph = results[-1].recovered
    edges = graph.edge_count if results[-1].complete else 0
    kinds = list(results[-1].queries.as_dict(graph.directed))[:-1]

    def row(name: str, total: int, rest: Iterable[int] = ()) -> list[str]:
        cells = [name, f"{total:,}", f"{total / edges:,.1f}" if edges else "", *(f"{count:,}" for count in rest)]
        return cells + [""] * (4 + len(kinds) - len(cells))

    rows = [
        row(r.algorithm, r.queries.total, [*(getattr(r.queries, kind) for kind in kinds), r.round_trips])
        for r in results
    ]
    rows += [row("all pairs", graph.all_pairs), *([row("the floor: one an edge", edges)] if edges else [])]
    return _table(["", "queries", "an edge", *kinds, "round trips"], rows, "figures")


def _exposure(result: Result) -> str:
    if not (result.complete and len(result.discoveries)):
        return "The edges known after each number of queries."
    if result.diff:
        return "The expected edges are asked first. The queries after them prove that there are no others."
    tenth, half, most = np.quantile(result.discoveries, [0.1, 0.5, 0.9], method="inverted_cdf").tolist()
    return (
        f"This run knew a tenth of the edges after {tenth:,} queries, half after {half:,} and nine tenths after "
        f"{most:,}. A rate limit protects no more than this, and perhaps less against another learner."
    )


def _differences(found: Diff | None) -> str:
    if found is None:
        return ""
    unseen = "Edges that plain distances cannot show"
    return _listing("Differences", "differences", found.rows()) + _listing(unseen, "unseen", found.unseen_rows())


def _listing(title: str, id: str, every: Iterable[Sequence[str]]) -> str:
    if not (rows := list(itertools.islice(every, MOST_DIFFERENCES + 1))):
        return ""
    more = f"<p>These are the first {MOST_DIFFERENCES}. <code>--json</code> lists them all.</p>"
    table = _table(["what", "where", "weight"], rows[:MOST_DIFFERENCES], "words")
    return f'<section id="{id}"><h2>{title}</h2>{table}{more if len(rows) > MOST_DIFFERENCES else ""}</section>'


def _table(header: Sequence[str], rows: Iterable[Sequence[str]], kind: str) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    lines = line("th", header) + "".join(line("td", row) for row in rows)
    return f'<div class="wide"><table class="{kind}">{lines}</table></div>'


def _run(result: Result) -> dict[str, Any]:
    count = len(result.discoveries)
    some = np.unique(np.linspace(0, count - 1, min(count, _POINTS), dtype=np.int64))
    return result.as_dict() | {
        "spent": [0, *result.discoveries[some].tolist(), result.answers],
        "known": [0, *(some + 1).tolist(), count],
    }


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")
