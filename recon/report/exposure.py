"""The page about what a graph's interfaces give away. It names no vertex and shows no edge."""

from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from recon.report.facts import Verdict, about_graphs, signed
from recon.report.html import asset, table, write_page
from recon.run.exposure import CAVEAT, Exposure, Interface

_POINTS = 200


def write_exposure(path: Path, found: Exposure, command: str) -> None:
    header, *rows = found.table()
    body = Template(asset("exposure.html")).substitute(
        noun=found.noun, table=table(header, rows, "figures"), notes=escape(" ".join(found.notes()[:-1]))
    )
    halves = " ".join(_half(name, half, found.noun) for name, _, half, *_ in rows)
    detail = f"The graph has {found.graph.size_in_words}. {halves} {CAVEAT}"
    heading = Verdict("neutral", "What each interface gives away", detail)
    data = {"noun": found.noun, "curves": [_curve(each, found.graph.edge_count) for each in found.interfaces]}
    write_page(path, heading, signed(about_graphs([("Graph", found.graph)]), command), body, "exposure.js", data)


def _half(interface: str, queries: str, noun: str) -> str:
    if queries == "never":
        return f"Under “{interface}” an outsider never held half of the {noun}s."
    return f"Under “{interface}” an outsider held half of the {noun}s after {queries} queries."


def _curve(interface: Interface, edges: int) -> dict[str, Any]:
    """The lowest, the median and the highest share over the seeds. Between the budgets tried it is a straight line."""
    spent = np.unique(np.linspace(0, max(each.spent[-1] for each in interface.attempts), _POINTS).round())
    shares = np.sort([np.interp(spent, each.spent, each.held / edges) for each in interface.attempts], axis=0)
    low, middle, high = shares[[0, len(shares) // 2, -1]].round(4).tolist()
    return {"name": interface.name, "spent": spent.tolist(), "low": low, "middle": middle, "high": high}
