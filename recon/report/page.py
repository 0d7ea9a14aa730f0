"""Fills the page's template. Users' text goes in as escaped HTML or as JSON, and the script sets it as text."""

import itertools
import json
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from recon import progress
from recon.comparison import Diff
from recon.files.atomic import replacing
from recon.report.excerpt import MOST_DIFFERENCES, Excerpt, excerpt
from recon.report.layout import layout
from recon.result import Result

_POINTS = 300


def write_report(path: Path, results: Sequence[Result], found: Diff | None) -> None:
    """`results` are runs on one graph, of which the last is drawn. `found` compares another graph with it."""
    from plotly.offline import get_plotlyjs

    result = results[-1]
    with progress.task("Drawing the report"):
        shown = excerpt(result.recovered, found)
        data = {"graph": _drawing(shown, found), "runs": [_run(each) for each in results], "complete": result.complete}
        tone, verdict, detail = _verdict(result, found)
        page = Template(_asset("page.html")).substitute(
            style=_asset("page.css"),
            script=_asset("page.js"),
            library=get_plotlyjs(),
            data=json.dumps(data).replace("<", "\\u003c"),
            tone=tone,
            verdict=verdict,
            detail=escape(f"{detail} {selection.scope}" if (selection := result.recovered.selection) else detail),
            costs=_costs(results),
            exposure=_exposure(result),
            note=shown.note,
            differences=_differences(found),
        )
    with replacing(path) as file:
        file.write(page.encode("utf-8", "backslashreplace"))


def _verdict(result: Result, found: Diff | None) -> tuple[str, str, str]:
    size = result.recovered.size_in_words
    if not result.complete:
        return "partial", "Partial: the budget was reached", f"{size} so far. There may be more edges."
    if found is None:
        title = "Recovered exactly" if result.guarantee == "exact" else "Recovered from distances"
        return "good", title, f"{size}. {result.claim.sentence if result.claim else ''}"
    if found.identical:
        return "good", "The graphs are identical", f"{size}, with the same weights bit for bit."
    return "bad", "The graphs differ", found.summary()


def _costs(results: Sequence[Result]) -> str:
    graph = results[-1].recovered
    edges = len(graph.edges) if results[-1].complete else 0

    def row(name: str, total: int, rest: Iterable[int] = ()) -> list[str]:
        cells = [name, f"{total:,}", f"{total / edges:,.1f}" if edges else "", *(f"{count:,}" for count in rest)]
        return cells + [""] * (7 - len(cells))

    rows = [row(r.algorithm, r.queries.total, [*vars(r.queries).values(), r.round_trips]) for r in results]
    rows += [row("all pairs", graph.all_pairs), *([row("the floor: one an edge", edges)] if edges else [])]
    return _table(["", "queries", "an edge", "distance", "weight", "component", "round trips"], rows, "figures")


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
    if found is None or found.identical:
        return ""
    rows = list(itertools.islice(found.rows(), MOST_DIFFERENCES + 1))
    more = f"<p>These are the first {MOST_DIFFERENCES}. <code>--json</code> lists them all.</p>"
    table = _table(["difference", "where", "weight"], rows[:MOST_DIFFERENCES], "words")
    return f"<section><h2>Differences</h2>{table}{more if len(rows) > MOST_DIFFERENCES else ''}</section>"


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


def _drawing(shown: Excerpt, found: Diff | None) -> dict[str, Any]:
    graph, found = shown.graph, found or Diff([], [], [], [], [])
    marks: dict[frozenset[Any], tuple[str, float | None]] = {
        **{frozenset(edge[:2]): ("missing", None) for edge in found.missing},
        **{frozenset(edge[:2]): ("extra", None) for edge in found.extra},
        **{frozenset(change[:2]): ("changed", change.before) for change in found.changed},
    }
    states = dict.fromkeys(found.missing_vertices, "missing") | dict.fromkeys(found.extra_vertices, "extra")
    places = layout(graph).round(2).tolist()
    ends = zip(graph.edges.us.tolist(), graph.edges.vs.tolist(), graph.triples(), strict=True)
    return {
        "vertices": [
            [str(key), *place, states.get(key, "same")] for key, place in zip(graph.keys, places, strict=True)
        ],
        "edges": [[u, v, weight, *marks.get(frozenset((a, b)), ("same", None))] for u, v, (a, b, weight) in ends],
    }


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")
