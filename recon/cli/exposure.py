"""The command for the owner of a graph: exposure."""

from typing import TYPE_CHECKING, Annotated

import typer

from recon.cli.options import Access, Hidden, Json, ReadFlags, Report
from recon.cli.output import complain, say, say_json, say_table, typed_command
from recon.queries.limits import EXAMPLE, checked_limit

if TYPE_CHECKING:
    from recon.audit.findings import Exposure
    from recon.audit.rate import Rate

_TIME_WIDTH = len(">59 minutes")


def exposure(
    place: Hidden = "hidden",
    *,
    specs: Annotated[
        list[str] | None,
        typer.Option("--interface", metavar="SPEC", help=f"Also try this one, such as {EXAMPLE}. May be repeated."),
    ] = None,
    rounds: Annotated[
        list[float] | None, typer.Option("--round", metavar="R", help="The same as --interface distances:round=R.")
    ] = None,
    rate: Annotated[
        str | None, typer.Option(metavar="N/day", help="Tell the time at this rate: /second, /minute, /hour or /day.")
    ] = None,
    seeds: Annotated[int, typer.Option(min=1, help="Report the median of this many seeds.")] = 3,
    budget: Annotated[
        int | None, typer.Option(min=0, help="Give each outsider at most this many queries. Limits have a default.")
    ] = None,
    report: Report = None,
    as_json: Json = False,
    access: Access,
    reading: ReadFlags,
) -> None:
    """Measure after how many queries an outsider holds how much of your graph."""
    from recon.audit import chosen_interfaces, measure_rows, wording
    from recon.audit.findings import Exposure
    from recon.audit.rate import Rate
    from recon.files.atomic import check_writable
    from recon.places.opening import refuse_overwrites

    rounded = [f"distances:round={checked_limit('round', step, '--round')!r}" for step in rounds or ()]
    interfaces = chosen_interfaces([*rounded, *(specs or ())])
    limit = None if rate is None else Rate.parse(rate)
    if report:
        refuse_overwrites([place], [report])
        check_writable(report)
    with access.places(reading, place) as places:
        places.follow(place, otherwise=False)
        graph = places.graph(place)
    rows = measure_rows(graph, interfaces, seeds, budget)

    found = Exposure(graph, [])
    header = wording.header(limit)
    figure_width = len(f">{max(found.all_pairs(), budget or 0):,}")
    widths = [max(len(each.spec) for each in interfaces), *[figure_width] * 4, len("in the end"), 6, _TIME_WIDTH]
    if not as_json:
        _say_line(header, widths)
    try:
        for row in rows:
            found.rows.append(row)
            if not as_json:
                _say_line(wording.cells(found, row, limit), widths)
    except KeyboardInterrupt:
        complain(f"Interrupted after {len(found.rows)} of {len(interfaces)} rows.")
        raise
    finally:
        if found.rows:
            _conclude(found, limit, as_json)
    if report:
        from recon.report import write_exposure

        write_exposure(report, found, limit, typed_command())


def _say_line(cells: list[str], widths: list[int]) -> None:
    """Rows are printed as they finish, so the columns are as wide as they may get."""
    figures = (cell.rjust(width) for cell, width in zip(cells[1:], widths[1:], strict=False))
    say("  ".join([cells[0].ljust(widths[0]), *figures]))


def _conclude(found: "Exposure", rate: "Rate | None", as_json: bool) -> None:
    from recon.audit import wording

    if as_json:
        say_json(found.as_dict())
        return
    say(wording.baseline(found, rate))
    if found.types:
        say()
        say_table(wording.type_table(found))
    say()
    for defence, verdict in wording.verdicts(found, rate):
        say(f"{defence} {verdict}")
    say(f"{wording.legend(found)} {wording.CAVEAT}")
