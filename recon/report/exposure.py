"""The page about what a graph's interfaces give away. It names no vertex and shows no edge."""

from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from recon.audit import wording
from recon.audit.findings import Exposure
from recon.audit.outsiders import Attempt
from recon.audit.rate import Rate
from recon.audit.rows import Row
from recon.graph.numeric.arrays import Floats
from recon.report.facts import Verdict, about_graphs, signed
from recon.report.html import asset, table, write_page

_POINTS = 200


def write_exposure(path: Path, found: Exposure, rate: Rate | None, command: str) -> None:
    body = Template(asset("exposure.html")).substitute(
        noun=found.noun,
        table=table(wording.header(rate), (wording.cells(found, row, rate) for row in found.rows), "figures"),
        notes=escape(f"{wording.legend(found)} For comparison, {wording.baseline(found, rate)}."),
        types=_types(found),
        assumed=escape(wording.ASSUMED),
    )
    heading = Verdict("neutral", "What each defence does", wording.CAVEAT, wording.verdicts(found, rate))
    about = [("Size", found.graph.size_in_words), *([("Rate", str(rate))] if rate else [])]
    facts = signed(about_graphs([("Graph", found.graph)]) + about, command)
    curves = [_curve(row, found.graph.edge_count) for row in found.rows]
    write_page(
        path, heading, facts, body, "exposure.js", {"noun": found.noun, "curves": curves, "all": found.all_pairs()}
    )


def _types(found: Exposure) -> str:
    if not found.types:
        return ""
    header, *rows = wording.type_table(found)
    note = "An arc is held if the outsider has its two ends. Only the composite interface also tells it the type."
    shares = table(header, rows, "figures")
    return f"<section><h2>The share of each type held in the end</h2>{shares}<p>{note}</p></section>"


def _curve(row: Row, edges: int) -> dict[str, Any]:
    """The lowest, the median and the highest share over the seeds, each of the best outsider so far."""
    most = max(1, *(each.spent[-1] for attempts in row.seeds for each in attempts))
    spent = np.unique(np.geomspace(1, most, _POINTS).round())
    by_seed = [np.max([_held(each, spent) for each in attempts], axis=0) / edges for attempts in row.seeds]
    low, middle, high = np.sort(by_seed, axis=0)[[0, len(by_seed) // 2, -1]].round(4).tolist()
    return {"name": row.interface.spec, "spent": spent.tolist(), "low": low, "middle": middle, "high": high}


def _held(attempt: Attempt, spent: Floats) -> Floats:
    """Between the budgets tried it is a straight line."""
    return np.asarray(np.interp(spent, attempt.spent, np.maximum.accumulate(attempt.held)))
