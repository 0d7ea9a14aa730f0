"""The command for the owner of a graph: exposure."""

import sys
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from recon.cli.options import HiddenPlaceArgument, JsonFlag, OwnQueriesOption, ReadFlags, ReportOption, SelectionFlags
from recon.cli.output import DIFFERENT, UNDECIDED, complain, say, say_json, say_table, typed_command
from recon.queries.limits import EXAMPLE, checked_limit

if TYPE_CHECKING:
    from recon.extras.exposure.findings import Exposure
    from recon.extras.exposure.playing import Audit

_WIDTH = len("not reached")
_PERIOD = "A rate limit, and a gate for CI"


def exposure(
    place: HiddenPlaceArgument = "hidden",
    *,
    vertices: Annotated[Path | None, typer.Option(help="A table of id,lon,lat, which the outsiders then know.")] = None,
    specs: Annotated[
        list[str] | None,
        typer.Option("--interface", metavar="SPEC", help=f"Also try this one, such as {EXAMPLE}. May be repeated."),
    ] = None,
    rounds: Annotated[
        list[float] | None, typer.Option("--round", metavar="R", help="The same as --interface distances:round=R.")
    ] = None,
    algorithm: Annotated[
        list[str] | None, typer.Option(metavar="MODULE:NAME", help="Also play this outsider of yours. May be repeated.")
    ] = None,
    query: OwnQueriesOption = None,
    rate: Annotated[
        str | None,
        typer.Option(
            metavar="N/day", help="For each account: /second, /minute, /hour or /day.", rich_help_panel=_PERIOD
        ),
    ] = None,
    days: Annotated[
        float | None, typer.Option(help="Tell the share that is held after so many days.", rich_help_panel=_PERIOD)
    ] = None,
    allow: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="Exit with 1 if more is held by then, as in 10%.", rich_help_panel=_PERIOD),
    ] = None,
    seeds: Annotated[int, typer.Option(min=1, help="Report the median of this many seeds.")] = 3,
    budget: Annotated[
        int | None, typer.Option(min=0, help="Give each outsider at most this many queries. Limits have a default.")
    ] = None,
    report: ReportOption = None,
    as_json: JsonFlag = False,
    access: SelectionFlags,
    reading: ReadFlags,
) -> None:
    """Measure after how many queries an outsider holds how much of your graph."""
    from recon.extras.exposure.api import asked_for
    from recon.extras.exposure.findings import Exposure
    from recon.extras.exposure.period import Period, Rate
    from recon.extras.exposure.playing import Audit
    from recon.places.outputs import check_outputs

    rounded = [f"distances:round={checked_limit('round', step, '--round')!r}" for step in rounds or ()]
    added = asked_for([*rounded, *(specs or ())], query or ())
    limit = None if rate is None else Rate.parse(rate)
    period = Period.of(limit, days, allow)
    check_outputs([place, vertices], [report])
    with access.places(reading, place, points=bool(vertices)) as places:
        places.adopt_direction_of(place, otherwise=False)
        graph = places.graph(place)
        graph = replace(graph, coordinates=places.coordinates(graph.keys, vertices)) if vertices else graph
    found = Exposure(graph, added, limit, period)
    audit = Audit(found, algorithm or (), query or (), seeds, budget)
    try:
        _play(audit, found, as_json)
    except BaseException as error:
        stop = "Interrupted" if isinstance(error, KeyboardInterrupt) else "Stopped"
        page = "" if not report else f" {report} has those." if found.rows else f" {report} was not written."
        complain(f"{stop} after {len(found.rows)} of {len(audit.interfaces)} rows.{page}")
        raise
    finally:
        if found.rows:
            _conclude(found, as_json, report)
    raise typer.Exit(DIFFERENT if found.exceeds else UNDECIDED if found.undecided else 0)


def _play(audit: "Audit", found: "Exposure", as_json: bool) -> None:
    """Rows are printed as they finish, so the columns are as wide as they may get."""
    from recon.extras.exposure import wording

    header = wording.header() + wording.rate_header(found)
    first_width = max(len(each.spec) for each in audit.interfaces)

    def say_line(cells: list[str]) -> None:
        figures = (cell.rjust(max(_WIDTH, len(title))) for cell, title in zip(cells[1:], header[1:], strict=True))
        if not as_json:
            say("  ".join([cells[0].ljust(first_width), *figures]))

    if not as_json:
        say(wording.knowledge(found))
    say_line(header)
    for interface in audit.interfaces:
        with redirect_stdout(sys.stderr):  # What a user's outsider prints is no result.
            row = audit.play(interface)
        say_line(wording.cells(found, row) + wording.rate_cells(found, row))


def _conclude(found: "Exposure", as_json: bool, report: Path | None) -> None:
    from recon.extras.exposure import wording
    from recon.extras.exposure.verdicts import verdicts

    if report:
        from recon.extras.exposure.page import write_exposure

        write_exposure(report, found, typed_command())
    if as_json:
        say_json(found.as_dict())
        return
    say(wording.baseline(found))
    if found.types:
        say()
        say_table(wording.type_table(found))
    say()
    for subject, rest in verdicts(found):
        say(f"{subject} {rest}")
    say()
    say(" ".join([wording.legend(found), *([wording.rate_legend(found)] if found.rate else []), wording.CAVEAT]))
    if found.too_many:
        say(". ".join(wording.gate(found)))
