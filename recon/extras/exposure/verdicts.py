"""What each interface gives away, and what its limits do for that, in sentences."""

from recon.base.wording import counted
from recon.extras.exposure.findings import Exposure
from recon.extras.exposure.interfaces import NO_QUERY
from recon.extras.exposure.rows import DEFAULT_ROWS, InterfaceRow
from recon.extras.exposure.wording import held, highest_rate, in_words, share
from recon.queries.protocol import TOLERANCE

NO_DELAY = 1.1
"""Seeds differ by about this factor, so a smaller one is no delay."""


def verdicts(found: Exposure) -> list[tuple[str, str]]:
    """The subject and the rest, for each row. The default ones are left to the table if the user has added others."""
    passed_over = set(DEFAULT_ROWS) - set(found.asked_for) if found.asked_for else set()
    rows = [row for row in found.rows if row.interface.spec not in passed_over]
    return [(f"{in_words(row.interface)}:", " ".join(filter(None, _sentences(found, row)))) for row in rows]


def _sentences(found: Exposure, row: InterfaceRow) -> list[str]:
    end = row.median_holder().end
    if row.interface == NO_QUERY.queries:
        out = f"{share(found, end.true)} of the {found.noun}s, beside {counted(end.false, 'false one')}"
        return [f"whoever knows where the vertices lie holds {out}.", _set_aside(found, row)]
    sentences = [_in_period(found, row), _half(found, row), _delay(found, row), _set_aside(found, row)]
    first, *rest = filter(None, [*sentences, _price(found, row)])
    return [first[0].lower() + first[1:], *rest]


def _in_period(found: Exposure, row: InterfaceRow) -> str:
    if not found.period:
        return ""
    sentence = f"An outsider holds {held(found, row)} of the {found.noun}s in {found.period}."
    if not found.is_over(row):
        return sentence
    if not found.highest_rate(row):
        return f"{sentence} That is more than is allowed, and no rate prevents it."
    return f"{sentence} That is more than is allowed, unless each account asks at most {highest_rate(found, row)}."


def _half(found: Exposure, row: InterfaceRow) -> str:
    half = found.cell(row, 50)
    most = share(found, row.median_holder().end.true)
    if half.queries is None:
        tried = "" if half.stopped_at is None else f" in the {half.stopped_at:,} queries that were tried"
        return f"The outsiders got {most} of the {found.noun}s{tried}, and did not reach half."
    time = f", or {found.rate.time_for(half.queries / row.accounts)}" if found.rate and half.queries else ""
    when = f"after {counted(half.queries, 'query')}{time}" if half.queries else "with no query"
    return f"Half of the {found.noun}s are out {when}, and {most} in the end."


def _delay(found: Exposure, row: InterfaceRow) -> str:
    """Answering distances is a defence against paths, and a limit one against having none."""
    limits = row.interface.limits
    spec = row.interface.name if limits else "paths" if row.interface.name == "distances" else None
    without = next((each for each in found.rows if each.interface.spec == spec), None)
    now = found.cell(row, 50).queries
    if without is None or now == 0:
        return ""
    otherwise = "Without the limits" if limits else "With paths"
    before = found.cell(without, 50).queries
    if not before:
        most = share(found, without.median_holder().end.true)
        return f"{otherwise}, half was not reached {'either' if now is None else 'at all'}: they got {most}."
    sentence = f"{otherwise}, half takes {counted(before, 'query')}"
    if now is None:
        return f"{sentence}."
    if now < NO_DELAY * before:
        return f"{sentence}, so this is no delay."
    return f"{sentence}, so this takes {now / before:,.{0 if now >= 10 * before else 1}f} times as many."


def _set_aside(found: Exposure, row: InterfaceRow) -> str:
    true, false = sorted(row.set_aside())[len(row.seeds) // 2]
    if true <= row.median_holder().end.true:
        return ""
    return f"A guess that was set aside as too often false held {share(found, true)}, among {true + false:,} pairs."


def _price(found: Exposure, row: InterfaceRow) -> str:
    """What the honest user pays, and what the figures take for granted."""
    limits, bend = row.interface.limits, row.bend
    if not limits.blur:
        return ""
    sentences = [f"It changes {bend.changed:.0%} of an honest user's answers, in a random sample."]
    if 0 < bend.changed < 0.01:
        sentences = ["It changes under 1% of an honest user's answers, in a random sample."]
    if bend.worst_tenth > TOLERANCE:
        sentences.append(
            f"The median one is off by {bend.median:.1%}, and one in ten by {bend.worst_tenth:.1%} or more."
        )
    if limits.noise:
        sentences.append("The noise must be fixed for each pair, or asking again averages it away.")
    weights = found.graph.edges.weights
    if limits.cap and limits.accounts and (weights != weights[:1]).any():
        sentences.append("The cap falls on the weights here. If your service counts hops, pass --unweighted.")
    return " ".join(sentences)
