"""The commands that ask queries: run, verify and estimate."""

import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from recon.base.choices import ALGORITHMS
from recon.base.errors import InputError
from recon.base.wording import counted
from recon.cli.options import (
    Access,
    DistancesFlag,
    EngineChoice,
    Hidden,
    Json,
    PaperConstants,
    Querying,
    ReadFlags,
    Run,
    Seed,
    Sources,
    check_run,
    refuse_without,
)
from recon.cli.output import (
    BUDGET_REACHED,
    DIFFERENT,
    complain,
    say,
    say_costs,
    say_diff,
    say_json,
    say_table,
    typed_command,
)

if TYPE_CHECKING:
    from recon.access.places import Places
    from recon.cli.documents import Ran
    from recon.oracle.source import Source
    from recon.run.result import Result


def run(
    place: Hidden = "hidden",
    *,
    to: Annotated[
        str | None,
        typer.Option(metavar="PLACE", help="Where to store it. By default recovered, if it came from a database."),
    ] = None,
    algorithm: Annotated[str, typer.Option(help=f"{', '.join(ALGORITHMS)}, or your own as module:name.")] = "sieve",
    as_json: Json = False,
    querying: Querying,
    access: Access,
    reading: ReadFlags,
    paper: PaperConstants,
) -> None:
    """Reconstruct the hidden graph by queries alone."""
    from recon.access.places import is_database, refuse_overwrites
    from recon.run.algorithms import check_algorithm
    from recon.run.api import reconstruct

    constants = paper.constants()
    check_algorithm(algorithm, constants)
    to = to or ("recovered" if is_database(place) and not querying.oracle else None)
    refuse_overwrites([place, querying.vertices], [to, querying.journal, querying.report])

    def learn(source: "Source") -> "Result":
        return reconstruct(source, algorithm, constants=constants, directed=reading.directed, **querying.terms())

    with access.places(reading, "" if querying.oracle else place, points=bool(querying.vertices), written=to) as places:
        _carry_out(places, place, to, learn, querying, as_json)


def verify(
    expected: Annotated[str, typer.Argument(help="The expected graph: a file, or recovered for a stored run.")],
    place: Hidden = "hidden",
    *,
    to: Annotated[str | None, typer.Option(metavar="PLACE", help="Also store the graph that was found.")] = None,
    run: Run = None,
    as_json: Json = False,
    querying: Querying,
    access: Access,
    reading: ReadFlags,
) -> None:
    """Prove by queries that the hidden graph is the expected one, or list the differences."""
    from recon.access.places import called, is_file, refuse_overwrites
    from recon.run.api import verify as verify_graph

    check_run(run, expected)
    refuse_overwrites([place, querying.vertices], [to])
    refuse_overwrites([place, expected, querying.vertices, to], [querying.journal, querying.report])
    with access.places(
        reading, expected, "" if querying.oracle else place, points=bool(querying.vertices), written=to
    ) as places:
        places.follow(expected, run, as_target=True)
        if is_file(place):
            places.follow(place)
        graph = places.graph(expected, run, as_target=True)[0]

        def learn(source: "Source") -> "Result":
            found = verify_graph(
                source, graph.spelled_as(source.vertices), directed=places.directed, **querying.terms()
            )
            return replace(found, diff=found.diff and found.diff.between(called(expected), called(place)))

        _carry_out(places, place, to, learn, querying, as_json, expected)


def estimate(
    place: Hidden = "hidden",
    *,
    seed: Seed = 0,
    engine: EngineChoice = "auto",
    as_json: Json = False,
    distances_only: DistancesFlag = False,
    sources: Sources,
    access: Access,
    reading: ReadFlags,
) -> None:
    """Predict each algorithm's queries and time, from a few queries."""
    from recon.access.places import Outside, is_service
    from recon.run.estimate import estimate as estimate_cost

    _refuse_two_sources(place, sources)
    if sources.vertices and not is_service(place):
        raise InputError(
            "--vertices is for a routing server, or to place a result. An estimate has none. Leave it out."
        )
    with access.places(reading, "" if sources.oracle else place, points=bool(sources.vertices)) as places:
        source = places.source(place, engine, Outside(**vars(sources))).oriented(reading.directed)
        found = estimate_cost(source, seed, distances_only)
    if as_json:
        from recon.model.records import Origin
        from recon.run.records import EstimateRecord

        say_json(EstimateRecord.of(found, Origin.of_graph(source)))
        return
    rows = [
        [each.algorithm, "{:,} to {:,}".format(*each.queries), " to ".join(map(_duration, each.seconds))]
        if each.queries and each.seconds
        else [each.algorithm, each.note]
        for each in found.forecasts
    ]
    say_table([["", "queries", "time"], *rows])
    size, cost = counted(found.vertices, "vertex"), counted(found.cost.total, "query")
    say(f"This estimate for {size} cost {cost} and {found.seconds:.2f} s.")


def _carry_out(
    places: "Places",
    place: str,
    to: str | None,
    learn: "Callable[[Source], Result]",
    querying: Querying,
    as_json: bool,
    expected: str | None = None,
) -> None:
    from recon.access.places import Outside, is_file, is_service
    from recon.files.atomic import check_writable
    from recon.files.formats import needs_coordinates
    from recon.files.graphs.geojson import NO_COORDINATES
    from recon.model.differences import not_covered

    maps = querying.report or (to and is_file(to) and needs_coordinates(Path(to)))
    if querying.vertices and not (maps or is_service(place)):
        raise InputError("--vertices is for a routing server, a report or GeoJSON, and none is here. Leave it out.")
    if querying.report:
        check_writable(querying.report)
    _refuse_two_sources(place, querying)
    store = places.home_for_result(to, None if querying.oracle else place, expected) if to else None
    source = places.source(place, querying.engine, Outside(querying.oracle, querying.vertices, querying.rate))
    refuse_without(querying.without, source.distances_only)
    if to and is_file(to) and needs_coordinates(Path(to)) and source.coordinates is None:
        raise InputError(NO_COORDINATES)
    with redirect_stdout(sys.stderr):  # What a user's learner or oracle prints is no result.
        result = learn(source)
    run_id, file = store(result) if store else (None, None)

    if as_json:
        say_json(_document(result, source, run_id))
    else:
        size = result.recovered.size_in_words
        ignored = [] if result.diff else not_covered(result.recovered.lacks, "recovered")
        say(" ".join([f"Recovered {size}." if result.complete else f"Partial: {size} so far.", *ignored]))
        if result.complete:
            say(f"Guarantee: {result.promise}")
        say_costs([result])
        if to:
            say(f"Stored as run {run_id}." if run_id else f"Written to {file}.")
        elif not result.diff:
            complain("The graph was not stored. Pass --to with a file or with recovered to keep it.")
        if result.diff:
            say_diff(result.diff)
    if querying.report:
        from recon.report import write_report

        write_report(querying.report, [result], result.diff, typed_command())
    if not result.complete:
        way_on = "Run the same command again to go on." if querying.journal else "With --journal, a run can go on."
        budget = counted(querying.budget or 0, "query")
        complain(f"The budget of {budget} is reached, so the graph is partial. {way_on}")
        raise typer.Exit(BUDGET_REACHED)
    if result.diff and not result.diff.identical:
        raise typer.Exit(DIFFERENT)


def _refuse_two_sources(place: str, sources: Sources) -> None:
    if sources.oracle and place != "hidden":
        raise InputError(f"--oracle and {place} both name the hidden graph. Leave one out.")


def _document(result: "Result", source: "Source", run_id: str | None) -> "Ran":
    from recon.cli.documents import Ran, Verified
    from recon.model.records import DiffRecord, Origin

    engine = getattr(source, "engine", "osrm" if source.distances_only else "memory")
    if result.expected is None:
        return Ran.of(result, engine=engine, run=run_id)
    found = result.diff and DiffRecord.of(result.diff)
    return Verified.of(result, engine=engine, run=run_id, diff=found, expected=Origin.of_graph(result.expected))


def _duration(seconds: float) -> str:
    for unit, length in ("days", 86_400), ("h", 3600), ("min", 60):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.1f} s"
