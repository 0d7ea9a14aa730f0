"""What a reader needs to know first: what the page is about, and what it claims."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from recon.base.choices import is_outsider
from recon.diff.verdict import Diff, not_covered
from recon.graph.graph import Graph
from recon.run.result import Result


class Heading(NamedTuple):
    """The verdict or the result with which a page opens."""

    tone: str
    title: str
    detail: str
    points: Sequence[tuple[str, str]] = ()
    """Sentences that come before the detail, each as its subject and the rest."""


def verdict(graph: Graph, result: Result | None, found: Diff | None) -> Heading:
    size = graph.size_in_words
    if result and is_outsider(result.algorithm):
        so_far = "" if result.complete else " when the budget was reached"
        return Heading("partial", "A guess", f"{size}{so_far}. Some edges may be false, and some may be missing.")
    if result and not result.complete:
        return Heading("partial", "Partial: the budget was reached", f"{size} so far. There may be more edges.")
    if found is None:
        if result and not result.claim:
            return Heading("partial", "Returned by your own learner", f"{size}, with no guarantee.")
        title = "Recovered exactly"
        if graph.caveats.guarantee:
            title = "Recovered from paths" if graph.caveats.guarantee.paths else "Recovered from distances"
        return Heading(
            "good", title, " ".join([f"{size}.", *not_covered(graph.caveats.left_out, graph.unused, "recovered")])
        )
    stands_below = found.selection and found.selection.scope
    scope = [sentence for sentence in found.scope() if sentence != stands_below]
    if cautions := found.cautions():
        title = "One graph is a guess" if any(found.guessed) else "One graph is partial"
        return Heading("partial", title, " ".join([*cautions, f"{found.headline}.", *scope]))
    match found.verdict:
        case "changes":
            return Heading("bad", found.headline, " ".join(scope))
        case "undecided":
            return Heading("partial", found.headline, " ".join(scope))
        case "no difference found":
            return Heading("good", found.headline, " ".join([f"{size}.", *scope]))
        case "identical":
            same = "weights and properties" if found.properties_compared else "weights"
            return Heading("good", found.headline, " ".join([f"{size}, with the same {same} bit for bit.", *scope]))


def facts(graphs: Sequence[tuple[str, Graph]], result: Result | None, command: str) -> list[tuple[str, str]]:
    """The facts at the head of a page. `graphs` are those that the page is about, each under its role."""
    lines, seen = about_graphs(graphs), graphs[-1][1].caveats.guarantee
    if result:
        lines.append(("Guarantee", result.promise))
        lines += [("Journal", result.old_answers.sentence)] if result.old_answers else []
        lines += [("Warning", sentence) for sentence in result.warnings]
    else:
        lines.append(("Guarantee", f"{seen.name}. {seen.sentence}" if seen else "Both graphs were read whole."))
    return signed(lines, command, result.finished if result else None)


def about_graphs(graphs: Sequence[tuple[str, Graph]]) -> list[tuple[str, str]]:
    """What two graphs have in common is said once."""
    lines: list[tuple[str, str]] = []
    for role, graph in graphs:
        more = [("Selection", " ".join(graph.provenance.selection.sentences()))] if graph.provenance.selection else []
        more += [("Reading", graph.provenance.parse_report.sentence)] if graph.provenance.parse_report else []
        more += [("Weights", graph.provenance.unit)] if graph.provenance.unit and not more else []
        lines += [(role, graph.provenance.name), *(line for line in more if _gist(line) not in map(_gist, lines))]
    return lines


def signed(lines: list[tuple[str, str]], command: str, date: datetime | None = None) -> list[tuple[str, str]]:
    """The lines with the date and the command added, and without the user name of any address."""
    lines = [*lines, ("Date", f"{date or datetime.now(UTC):%Y-%m-%d %H:%M} UTC"), ("Command", command)]
    return [(name, re.sub(r"://[^/\s]*@", "://", text)) for name, text in lines]


def _gist(line: tuple[str, str]) -> str:
    """A selection without its counts, since a stored one is the same as one that has other counts by now."""
    name, text = line
    return re.sub(r"\d[\d,]*", "", text) if name == "Selection" else text
