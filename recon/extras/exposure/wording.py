"""An audit in words and tables, for the screen and the report alike. Nothing here may read as "safe"."""

import math

from recon.base.wording import counted, joined
from recon.extras.exposure.findings import Exposure
from recon.extras.exposure.interfaces import MUTUAL
from recon.extras.exposure.rows import PERCENTS, InterfaceRow, QueriesForShare
from recon.queries.allowed import AllowedQueries

NOT_REACHED = "not reached"
CAVEAT = (
    "An outsider may do better than those that were tried, so these figures can show that a limit "
    "is too loose, and never that it is enough."
)
_ANSWERS = {
    "no query": "No query at all",
    "paths": "Shortest paths",
    "distances": "Distances",
    "composite": "Distances, edge weights and components",
    "mutual": "Mutual neighbors",
    "own": "Your own queries",
}


def in_words(interface: AllowedQueries) -> str:
    """An interface and its limits in words.

    >>> from recon.run.interfaces import parse_interface
    >>> in_words(parse_interface("distances:round=500,from=20"))
    'Distances, rounded to 500, from 20 accounts'
    """
    limits = interface.limits
    parts = [
        _ANSWERS[interface.name],
        limits.noise and f"with noise of up to {100 * limits.noise:g}%",
        limits.round and f"rounded to {limits.round:,.15g}",
        limits.cap and f"capped at {limits.cap:,.15g}",
        limits.origins and f"from {counted(limits.origins, 'account')}",
        limits.busiest and f"from the {counted(limits.busiest, 'busiest account')}",
    ]
    return ", ".join(str(part) for part in parts if part)


def knowledge(found: Exposure) -> str:
    if found.graph.coordinates is not None:
        return "These figures assume an outsider who knows the vertices and where they lie."
    return (
        "These figures assume an outsider who knows the vertices and has no coordinates. If their places are public, "
        "pass --vertices: a map may be out with no query at all."
    )


def header() -> list[str]:
    return ["interface", *(f"{percent}%" for percent in PERCENTS), "in the end", "false"]


def cells(found: Exposure, row: InterfaceRow) -> list[str]:
    end = row.median_holder().end
    queries = (_queries(found.cell(row, percent)) for percent in PERCENTS)
    return [row.interface.spec, *queries, share(found, end.true), f"{end.false:,}"]


def rate_header(found: Exposure) -> list[str]:
    """The further columns, where there is a rate."""
    titles = ["half takes"] * bool(found.rate) + [f"in {found.period}"] * bool(found.period)
    return titles + ["highest rate"] * bool(found.too_many)


def rate_cells(found: Exposure, row: InterfaceRow) -> list[str]:
    figures = [_time(found, row, found.cell(row, 50))] if found.rate else []
    figures += [held(found, row)] if found.period else []
    return figures + ([highest_rate(found, row)] if found.too_many else [])


def held(found: Exposure, row: InterfaceRow) -> str:
    """What an outsider holds after the period, with the seed that gives away the most."""
    return "≥" * found.is_cut_short(row) + share(found, max(found.held(row)))


def highest_rate(found: Exposure, row: InterfaceRow) -> str:
    """Rounded down, to a whole number or to two digits."""
    assert found.rate is not None
    rate = found.highest_rate(row)
    if not rate:
        return "not exceeded" if rate is None else "none"
    step = min(1.0, 10.0 ** (math.floor(math.log10(rate)) - 1))
    return f"{math.floor(rate / step) * step:,.12g}/{found.rate.unit}"


def type_table(found: Exposure) -> list[list[str]]:
    """The share of each type that is held in the end, with a column for each interface."""
    rows = [[name, *(_percent(row.share_of_type(name)) for row in found.rows)] for name in found.types]
    return [["type", *(row.interface.spec for row in found.rows)], *rows]


def baseline(found: Exposure) -> str:
    pairs = found.all_pairs()
    return f"all pairs: {pairs:,}" + (f", which take one account {found.rate.time_for(pairs)}" if found.rate else "")


def legend(found: Exposure) -> str:
    seeds = len(found.rows[0].seeds)
    which = "for seed 0" if seeds == 1 else f"as the median over {seeds} seeds"
    sentences = [
        f"A cell is the queries after which the best outsider held that share of the true {found.noun}s, {which}."
    ]
    if any(found.cell(row, percent).stopped_at is not None for row in found.rows for percent in PERCENTS):
        sentences.append("With >, it was stopped there, and a larger --budget may give more.")
    sentences += [f"{name} could not run on {joined(specs)}." for name, specs in found.passed_over.items()]
    return " ".join(sentences)


def rate_legend(found: Exposure) -> str:
    sentences = [f"The rate is {found.rate} for each account, and a query is one pair, however they are batched."]
    if found.period and len(found.rows[0].seeds) > 1:
        sentences.append("The figures for the period are those of the seed that gives away the most.")
    if found.too_many:
        sentences.append("At the highest rate, these outsiders stayed within the allowance.")
    return " ".join(sentences)


def gate(found: Exposure) -> tuple[str, str]:
    """The verdict on the allowance, and a sentence on the rows that it is about."""
    assert found.period is not None and found.period.allowance is not None
    more = f"more than {100 * found.period.allowance:g}% of the {found.noun}s in {found.period}"
    rows = found.gated_rows()
    if over := [row for row in rows if found.is_over(row)]:
        return f"An outsider holds {more}", f"The allowance is exceeded on {_named(over)}."
    if found.undecided:
        return f"It is undecided whether an outsider holds {more}", "The audit or its --budget ended too soon."
    scope = f"This verdict covers only {_named(rows)}."
    unasked = [row for row in found.rows if row.interface.name == MUTUAL.queries.name and found.is_over(row)]
    scope += f" One did on {_named(unasked)}, if your service shows those." if unasked else ""
    return f"No outsider that was tried held {more}", scope


def _named(rows: list[InterfaceRow]) -> str:
    return "; ".join(in_words(row.interface).lower() for row in rows)


def share(found: Exposure, edges: int) -> str:
    return _percent(edges / found.graph.edge_count)


def _queries(cell: QueriesForShare) -> str:
    if cell.queries is not None:
        return f"{cell.queries:,}"
    return NOT_REACHED if cell.stopped_at is None else f">{cell.stopped_at:,}"


def _time(found: Exposure, row: InterfaceRow, cell: QueriesForShare) -> str:
    assert found.rate is not None
    if cell.queries is not None:
        return found.rate.time_for(cell.queries / row.accounts) if cell.queries else "no time"
    return NOT_REACHED if cell.stopped_at is None else f">{found.rate.time_for(cell.stopped_at / row.accounts)}"


def _percent(share: float) -> str:
    """Rounded down, so that 100% means all."""
    return f"{math.floor(1000 * share + 1e-9) / 10:g}%"
