"""The page about what a graph's interfaces give away. It names no vertex and shows no edge."""

from pathlib import Path
from typing import Any

import numpy as np

from recon.extras.exposure import wording
from recon.extras.exposure.attempts import Attempt
from recon.extras.exposure.findings import Exposure
from recon.extras.exposure.rows import InterfaceRow
from recon.extras.exposure.verdicts import verdicts
from recon.graph.numeric.arrays import Floats
from recon.report.facts import Heading, about_graphs, signed
from recon.report.html import write_page

_POINTS = 200


def write_exposure(path: Path, found: Exposure, command: str) -> None:
    about = [("Size", found.graph.size_in_words)]
    about += [("Rate", f"{found.rate} for each account")] if found.rate else []
    title, scope = wording.gate(found) if found.too_many else ("What each interface gives away", "")
    tone = "bad" if found.exceeds else "partial" if found.too_many else "neutral"
    points = [("The outsider:", wording.knowledge(found)), *verdicts(found)]
    table = [[wording.in_words(row.interface), *wording.cells(found, row)[1:]] for row in found.rows]
    at_the_rate = [[wording.in_words(row.interface), *wording.rate_cells(found, row)] for row in found.rows]
    write_page(
        path,
        Path(__file__).with_name("pages") / "exposure.html",
        heading=Heading(tone, title, f"{scope} {wording.CAVEAT}", points),
        about=signed(about_graphs([("Graph", found.graph)]) + about, command),
        data={"noun": found.noun, "curves": [_curve(found, row) for row in found.rows], "all": found.all_pairs()},
        at_the_rate=[["interface", *wording.rate_header(found)], *at_the_rate] if found.rate else None,
        rate_notes=wording.rate_legend(found),
        table=[wording.header(), *table],
        notes=f"{wording.legend(found)} For comparison, {wording.baseline(found)}.",
        types=wording.type_table(found) if found.types else None,
    )


def _curve(found: Exposure, row: InterfaceRow) -> dict[str, Any]:
    """The lowest, the median and the highest share over the seeds, each of the best outsider so far."""
    most = max(each.spent[-1] for attempts in row.seeds for each in attempts) or found.all_pairs()
    spent = np.unique(np.geomspace(1, most, _POINTS).round())
    by_seed = np.array([np.max([_held(each, spent) for each in attempts], axis=0) for attempts in row.seeds])
    shares = np.sort(by_seed / found.graph.edge_count, axis=0)
    low, middle, high = shares[[0, len(shares) // 2, -1]].round(4).tolist()
    name = wording.in_words(row.interface)
    return {"name": name, "spent": spent.tolist(), "low": low, "middle": middle, "high": high}


def _held(attempt: Attempt, spent: Floats) -> Floats:
    """The true edges held at these budgets, interpolated between the budgets that were tried."""
    return np.asarray(np.interp(spent, attempt.spent, np.maximum.accumulate(attempt.held)))
