"""What a reader needs to know first: what the page is about, and what it claims."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from recon.model.differences import Diff, not_covered
from recon.model.graph import Graph
from recon.run.result import Result


class Verdict(NamedTuple):
    tone: str
    title: str
    detail: str


def verdict(graph: Graph, result: Result | None, found: Diff | None) -> Verdict:
    size = graph.size_in_words
    if result and not result.complete:
        return Verdict("partial", "Partial: the budget was reached", f"{size} so far. There may be more edges.")
    if found is None:
        scope = [graph.selection.scope] if graph.selection else []
        title = "Recovered from distances" if graph.guarantee else "Recovered exactly"
        return Verdict("good", title, " ".join([f"{size}.", *scope, *not_covered(graph.lacks, "recovered")]))
    if not found.identical:
        return Verdict("bad", "The graphs differ", " ".join([found.summary(), *found.scope()]))
    same = "." if found.guarantee and found.guarantee.resolution else ", with the same weights bit for bit."
    return Verdict("good", "The graphs are identical", " ".join([size + same, *found.scope()]))


def facts(graphs: Sequence[tuple[str, Graph]], result: Result | None, command: str) -> list[tuple[str, str]]:
    """`graphs` are those that the page is about, each under its role."""
    lines = []
    for role, graph in graphs:
        lines.append((role, graph.origin))
        lines += [("Selection", " ".join(graph.selection.sentences()))] if graph.selection else []
        lines += [("Reading", graph.reading.sentence)] if graph.reading else []
    lines.append(("Date", f"{result.finished if result else datetime.now(UTC):%Y-%m-%d %H:%M} UTC"))
    if claim := result.claim if result else graphs[-1][1].guarantee:
        lines.append(("Guarantee", f"{claim.name}: {claim.sentence}"))
    else:
        lines.append(("Guarantee", "None yet: each edge shown is real." if result else "Both graphs were read whole."))
    lines += [("Journal", result.old_answers.sentence)] if result and result.old_answers else []
    lines.append(("Command", command))
    return [(name, re.sub(r"://[^/\s]*@", "://", text)) for name, text in lines]
