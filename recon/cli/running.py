"""The commands that ask queries: run, verify and estimate."""

import sys
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from recon.base.choices import ALGORITHMS, AUTO, GUESS, NO_QUERY_NAME, chosen_interface, is_outsider
from recon.base.errors import InputError, warn_unused_option
from recon.base.wording import counted
from recon.cli.options import (
    DistancesFlag,
    EngineChoice,
    HiddenPlaceArgument,
    InterfaceSpec,
    JsonFlag,
    OracleFlags,
    OwnQueriesOption,
    PaperConstants,
    QueryFlags,
    ReadFlags,
    RunName,
    SeedOption,
    SelectionFlags,
)
from recon.cli.output import (
    BUDGET_REACHED,
    complain,
    say,
    say_diff,
    say_json,
    say_table,
    say_trace,
    status_of,
    typed_command,
)
from recon.places.addresses import called, is_database, is_file, is_service

if TYPE_CHECKING:
    from recon.graph.graph import Graph
    from recon.places.opening import Places
    from recon.places.saving import SavedLocation
    from recon.run.options import Options
    from recon.run.result import Result


class Destination(NamedTuple):
    """Where a result is to be kept."""

    place: str | None
    name: str | None


def run(
    place: HiddenPlaceArgument = "hidden",
    *,
    to: Annotated[
        str | None,
        typer.Option(metavar="PLACE", help="Where to store it. By default recovered, if it came from a database."),
    ] = None,
    algorithm: Annotated[
        str, typer.Option(help=f"{', '.join(ALGORITHMS)}, {GUESS}, or your own as module:name.")
    ] = AUTO,
    query: OwnQueriesOption = None,
    name: RunName = None,
    querying: QueryFlags,
    access: SelectionFlags,
    reading: ReadFlags,
    oracle_flags: OracleFlags,
    paper: PaperConstants,
) -> None:
    """Reconstruct the hidden graph by queries alone.

    From your database into a second one, with the settings of both in a file:

        recon run --env-file neo4j.env

    What a thousand distances show of a graph in a file:

        recon run town.csv --interface distances --budget 1000 --report town.html
    """
    from recon.places.outputs import refuse_overwrites

    options = querying.options(
        algorithm=algorithm, constants=paper.constants(), directed=reading.directed, queries=query or ()
    )
    to = to or ("recovered" if is_database(place) and not oracle_flags.oracle else None)
    refuse_overwrites([place, oracle_flags.vertices], [to, querying.journal, querying.report])
    with access.places(reading, _read(place, oracle_flags), points=bool(oracle_flags.vertices), written=to) as places:
        result, kept = _learn_and_save(places, place, Destination(to, name), oracle_flags, querying, options)
    _tell(result, kept, querying)


def verify(
    expected: Annotated[str, typer.Argument(help="The expected graph: a file, or recovered for a stored run.")],
    place: HiddenPlaceArgument = "hidden",
    *,
    to: Annotated[str | None, typer.Option(metavar="PLACE", help="Also store the graph that was found.")] = None,
    name: RunName = None,
    querying: QueryFlags,
    access: SelectionFlags,
    reading: ReadFlags,
    oracle_flags: OracleFlags,
) -> None:
    """Prove by queries that the hidden graph is the expected one, or list the differences."""
    from recon.places.outputs import refuse_overwrites

    options = querying.options()
    refuse_overwrites([place, oracle_flags.vertices], [to])
    refuse_overwrites([place, expected, oracle_flags.vertices, to], [querying.journal, querying.report])
    with access.places(
        reading, expected, _read(place, oracle_flags), points=bool(oracle_flags.vertices), written=to
    ) as places:
        places.adopt_direction_of(place if is_file(place) else "", target=expected)
        graph = places.graph(expected, as_target=True)
        if options.interface in (None, "composite"):  # Only its fourth query tells the properties.
            places.prepare_to_compare_with(graph)
        options = replace(options, directed=places.options.directed)
        result, kept = _learn_and_save(
            places, place, Destination(to, name), oracle_flags, querying, options, (expected, graph)
        )
    names = graph.provenance.run_name_or(called(expected)), called(place)
    _tell(replace(result, diff=result.diff and result.diff.between(*names)), kept, querying)


def estimate(
    place: HiddenPlaceArgument = "hidden",
    *,
    interface: InterfaceSpec = None,
    seed: SeedOption = 0,
    engine: EngineChoice = "auto",
    as_json: JsonFlag = False,
    distances_only: DistancesFlag = False,
    oracle_flags: OracleFlags,
    access: SelectionFlags,
    reading: ReadFlags,
) -> None:
    """Predict each algorithm's queries and time, from a few queries."""
    from recon.places.oracles import open_oracle
    from recon.run.estimate import estimate as estimate_cost
    from recon.run.options import Options

    options = Options(interface=chosen_interface(interface, distances_only), seed=seed, directed=reading.directed)
    if oracle_flags.vertices and not is_service(place):
        warn_unused_option("--vertices", "a routing server, or to place a result")
    with access.places(reading, _read(place, oracle_flags), points=bool(oracle_flags.vertices)) as places:
        oracle = open_oracle(places, place, engine, **vars(oracle_flags))
        found = estimate_cost(oracle, options)
    if as_json:
        say_json(found.as_dict())
        return
    rows = [
        [name, f"{queries.low:,} to {queries.high:,}", f"{_duration(seconds.low)} to {_duration(seconds.high)}"]
        if (queries := each.queries) and (seconds := each.seconds)
        else [name, each.note]
        for name, each in found.algorithms.items()
    ]
    say_table([["", "queries", "time"], *rows])
    size = counted(found.vertices, "vertex")
    cost = counted(found.cost.queries["total"], "query")
    say(f"This estimate for {size} cost {cost} and {found.cost.seconds:.2f} s.")


def _read(place: str, oracle_flags: OracleFlags) -> str:
    """The place that is read for the hidden graph. A user's oracle has the empty one."""
    if oracle_flags.oracle and place != "hidden":
        raise InputError(f"--oracle and {place} both name the hidden graph. Leave one out.")
    if oracle_flags.statements and (oracle_flags.oracle or not is_database(place)):
        raise InputError("--statements are sent to Neo4j. Name hidden or a bolt:// address, and no other source.")
    return "" if oracle_flags.oracle else place


def _learn_and_save(
    places: "Places",
    place: str,
    home: Destination,
    oracle_flags: OracleFlags,
    querying: QueryFlags,
    options: "Options",
    expected: "tuple[str, Graph] | None" = None,
) -> "tuple[Result, SavedLocation | None]":
    """Carry out a run and save it.

    Whatever could keep the result from being stored is checked before the first query.

    `expected` is a place, and the graph that it holds.
    """
    from recon.files.atomic import check_writable
    from recon.files.formats import holds_properties, needs_coordinates
    from recon.files.graphs.geojson import NO_COORDINATES
    from recon.places.destinations import prepare_destination, result_saver
    from recon.places.oracles import open_oracle
    from recon.run import running

    to, name = home
    if name is not None:
        from recon.store.record import check_name

        check_name(name, is_stored=bool(to and is_database(to)))
    to_a_map = to and is_file(to) and needs_coordinates(Path(to))
    is_exact = options.algorithm in (*ALGORITHMS, AUTO) and options.interface != NO_QUERY_NAME
    if oracle_flags.vertices and is_exact and not (to or querying.report or is_service(place)):
        warn_unused_option("--vertices", "a routing server, an outsider, a report or a file")
    if querying.report:
        check_writable(querying.report)
    prepare_destination(places, _read(place, oracle_flags), to)
    oracle = open_oracle(places, place, querying.engine, **vars(oracle_flags))
    store = to and result_saver(places, to, oracle, expected and expected[0], name)
    if to and is_file(to) and not holds_properties(Path(to)):
        oracle.require_weights()
    if to_a_map and oracle.coordinates is None:
        raise InputError(NO_COORDINATES)
    graph = expected and expected[1].spelled_as(oracle.vertices).oriented(options.directed)
    with redirect_stdout(sys.stderr):  # What a user's learner or oracle prints is no result.
        result = running.run(oracle, options, graph, places.options)
    return result, store(result) if store else None


def _tell(result: "Result", kept: "SavedLocation | None", querying: QueryFlags) -> None:
    if querying.as_json:
        _say_document(result, kept and kept.run)
    else:
        _say_result(result, kept)
    if querying.report:
        from recon.report import write_report

        write_report(querying.report, [result], result.diff, typed_command())
    if not result.complete:
        way_on = "Run the same command again to go on." if querying.journal else "With --journal, a run can go on."
        budget = counted(querying.budget or 0, "query")
        complain(f"The budget of {budget} is reached, so the graph is partial. {way_on}")
        raise typer.Exit(BUDGET_REACHED)
    if result.diff:
        raise typer.Exit(status_of(result.diff))


def _say_result(result: "Result", kept: "SavedLocation | None") -> None:
    from recon.diff.verdict import not_covered
    from recon.run.result import cost_table

    size = result.recovered.size_in_words
    if result.diff:
        say_diff(result.diff)
        say(f"Guarantee: {result.promise}")
        say(f"Checked {size} with {counted(result.queries.total, 'query')} in {result.seconds:.1f} s.")
        _say_where(kept)
        return
    ignored = not_covered(result.recovered.caveats.left_out, result.recovered.unused, "recovered")
    verb = "Guessed" if is_outsider(result.algorithm) else "Recovered"
    say(" ".join([f"{verb} {size}." if result.complete else f"Partial: {size} so far.", *ignored]))
    if result.complete or result.is_yielded or result.allowed.limits.blur or is_outsider(result.algorithm):
        say(f"Guarantee: {result.promise}")
    say_trace(result)
    say_table(cost_table([result]))
    _say_where(kept)
    if not kept:
        complain("The graph was not stored. Pass --to with a file or with recovered to keep it.")


def _say_where(kept: "SavedLocation | None") -> None:
    if kept:
        say(f"Stored as run {kept.run}." if kept.run else f"Written to {kept.file}.")


def _say_document(result: "Result", run_id: str | None) -> None:
    assert result.oracle is not None
    fields = result.as_dict() | {"engine": result.oracle.engine, "run": run_id}
    if result.expected is not None:
        fields |= {
            "diff": result.diff and result.diff.as_dict(),
            "expected": result.expected.provenance.document().as_dict(),
        }
    say_json(fields)


def _duration(seconds: float) -> str:
    for unit, length in ("days", 86_400), ("h", 3600), ("min", 60):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.1f} s"
