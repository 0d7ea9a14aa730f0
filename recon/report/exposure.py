"""The page about what a graph's interfaces give away. It names no vertex and shows no edge."""

from pathlib import Path
from typing import Any

import numpy as np

from recon.audit import wording
from recon.audit.findings import Exposure
from recon.audit.outsiders import Attempt
from recon.audit.rate import Rate
from recon.audit.rows import Row
from recon.graph.numeric.arrays import Floats
from recon.report.facts import Verdict, about_graphs, signed
from recon.report.html import write_page

_POINTS = 200


def write_exposure(path: Path, found: Exposure, rate: Rate | None, command: str) -> None:
    about = [("Size", found.graph.size_in_words), *([("Rate", str(rate))] if rate else [])]
    curves = [_curve(row, found.graph.edge_count) for row in found.rows]
    write_page(
        path,
        "exposure.html",
        heading=Verdict("neutral", "What each defence does", wording.CAVEAT, wording.verdicts(found, rate)),
        about=signed(about_graphs([("Graph", found.graph)]) + about, command),
        data={"noun": found.noun, "curves": curves, "all": found.all_pairs()},
        table=[wording.header(rate), *(wording.cells(found, row, rate) for row in found.rows)],
        notes=f"{wording.legend(found)} For comparison, {wording.baseline(found, rate)}.",
        types=wording.type_table(found) if found.types else None,
        assumed=wording.ASSUMED,
    )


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
