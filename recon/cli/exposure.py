"""The command for the owner of a graph: exposure."""

from typing import Annotated

import typer

from recon.cli.options import Access, Hidden, Json, ReadFlags, Report
from recon.cli.output import say, say_json, say_table, typed_command


def exposure(
    place: Hidden = "hidden",
    *,
    rounds: Annotated[
        list[float] | None,
        typer.Option("--round", metavar="R", help="Also try distances rounded to multiples of R. May be repeated."),
    ] = None,
    seeds: Annotated[int, typer.Option(min=1, help="Report the median of this many seeds.")] = 3,
    budget: Annotated[
        int | None, typer.Option(min=0, help="Give each run at most this many queries. Rounded ones have a default.")
    ] = None,
    report: Report = None,
    as_json: Json = False,
    access: Access,
    reading: ReadFlags,
) -> None:
    """Measure after how many queries an outsider holds how much of your graph."""
    from recon.access.places import refuse_overwrites
    from recon.files.atomic import check_writable
    from recon.run.exposure import check_rounds
    from recon.run.exposure import exposure as measure

    check_rounds(rounds or [])
    if report:
        refuse_overwrites([place], [report])
        check_writable(report)
    with access.places(reading, place) as places:
        places.follow(place)
        graph = places.graph(place)[0]
    found = measure(graph, rounds or [], seeds, budget)
    if as_json:
        from recon.cli.documents import Exposed

        say_json(Exposed.of(found))
    else:
        say_table(found.table())
        for note in found.notes():
            say(note)
    if report:
        from recon.report import write_exposure

        write_exposure(report, found, typed_command())
