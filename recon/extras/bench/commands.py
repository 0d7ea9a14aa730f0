"""The commands that measure: bench and experiments."""

import math
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from recon.base.choices import chosen_interface, is_outsider
from recon.base.errors import InputError, warn_unused_option
from recon.cli.options import (
    DistancesFlag,
    EngineChoice,
    FileKey,
    InterfaceSpec,
    JsonFlag,
    OwnQueriesOption,
    PaperConstants,
    ReadFlags,
    SeedOption,
    WithoutOption,
)
from recon.cli.output import DIFFERENT, ERROR, complain, say, say_json, say_table
from recon.graph.read_options import warn_unused_options

if TYPE_CHECKING:
    from recon.extras.bench.subjects import Subject

_COLUMNS = ["graph", "algorithm", "vertices", "edges"]


def bench(
    files: Annotated[list[Path] | None, typer.Argument(help="Graphs. By default, generated ones.")] = None,
    *,
    algorithm: Annotated[
        list[str] | None, typer.Option(help="Only this one, or your own as module:name. May be repeated.")
    ] = None,
    query: OwnQueriesOption = None,
    family: Annotated[
        list[str] | None, typer.Option(help="Generate streets, grid, regular, tree, gnp or preferential. Repeatable.")
    ] = None,
    sizes: Annotated[
        str | None, typer.Option(metavar="N,N,...", help="The families' vertices. By default 500,1000,2000,4000.")
    ] = None,
    degree: Annotated[
        str | None, typer.Option(metavar="D,D,...", help="Of regular, gnp and preferential. By default 4.")
    ] = None,
    alpha: Annotated[
        str | None, typer.Option(metavar="A,A,...", help="The exponent of the weights' Pareto law. By default 2.")
    ] = None,
    count: Annotated[Literal["distinct", "asked"], typer.Option(help="The queries that --plot draws.")] = "distinct",
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the families' queries against n, as .svg, .pdf or .png.")
    ] = None,
    interface: InterfaceSpec = None,
    seeds: Annotated[int, typer.Option(min=1, help="Report the mean and the range of this many seeds.")] = 3,
    neo4j: Annotated[bool, typer.Option("--neo4j", help="Query a throw-away Neo4j instead of memory.")] = False,
    engine: EngineChoice = "auto",
    without: WithoutOption = None,
    max_queries: Annotated[int, typer.Option(min=0, help="Skip a run that is likely to ask more.")] = 20_000_000,
    distances_only: DistancesFlag = False,
    csv: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Also write a row for each run.")] = None,
    as_json: JsonFlag = False,
    key: FileKey = None,
    reading: ReadFlags,
    paper: PaperConstants,
) -> None:
    """Measure each algorithm's queries, time and memory, and check each result."""
    from recon.extras.bench.measure import Setup, jobs_for
    from recon.extras.bench.runs_csv import write_runs
    from recon.extras.bench.subjects import Sweep, assortment, series
    from recon.extras.bench.table import bench as measure
    from recon.run.interfaces import interface_of, parse_interface
    from recon.run.options import Options
    from recon.server.local.pair import throw_away_pair

    reading = replace(reading, directed=bool(reading.directed))
    spec = chosen_interface(interface, distances_only)
    allowed = parse_interface(spec or "composite")
    options = Options(
        interface=spec, without=[without] if without else [], constants=paper.constants(), queries=query or ()
    )
    if query and (neo4j or engine != "auto"):
        raise InputError("A function of the graph is answered in memory. Leave out --query, or --neo4j and --engine.")
    jobs = jobs_for(algorithm or interface_of(allowed).usual_algorithms(allowed), options)
    sweep = Sweep(tuple(family or ()), sizes, degree, alpha)
    if count != "distinct" and not plot:
        warn_unused_option("--count", "--plot")
    if plot and files and not sweep.is_given:
        raise InputError("--plot draws families at several sizes, and files are none. Add --family, or write --csv.")
    subjects = series(sweep, bool(reading.directed)) if sweep.is_given or plot else []
    _check_outputs(files or [], csv, plot)
    subjects = _read(files or [], reading, key) + subjects
    with ExitStack() as stack:
        server = stack.enter_context(throw_away_pair()).hidden.start() if neo4j or engine != "auto" else None
        setup = Setup(jobs, seeds, max_queries, server, engine)
        rows = measure(subjects or assortment(bool(reading.directed)), setup)
    if as_json:
        results = [{name: value for name, value in row.items() if name != "runs"} for row in rows]
        oracle = "neo4j" if server else "memory"
        say_json({"seeds": seeds, "interface": spec or "composite", "oracle": oracle, "results": results})
    else:
        _say_rows(rows, bool(reading.directed))
    if csv:
        write_runs(rows, csv)
    if plot:
        from recon.extras.bench.growth_plot import draw_growth

        draw_growth(rows, seeds, plot, count, paper.constants().s)
        complain(f"The figure is {plot}." + ("" if all(row["family"] for row in rows) else " It leaves the files out."))
    for row in rows:
        if "error" in row:
            complain(f"{row['algorithm']} on {row['graph']}: {row['error']}")
    if any("queries" not in run for row in rows for run in row.get("runs", ())):
        raise typer.Exit(ERROR)
    is_limited = allowed.limits  # Then no result need be exact, and a guess never need be.
    raise typer.Exit(
        0 if is_limited or all(row.get("exact", True) or is_outsider(row["algorithm"]) for row in rows) else DIFFERENT
    )


def _check_outputs(files: list[Path], csv: Path | None, plot: Path | None) -> None:
    from recon.places.outputs import check_outputs

    check_outputs([*files], [csv, plot])
    if plot:
        from recon.extras.bench.plotting import check_plot

        check_plot(plot)


def _read(files: list[Path], reading: ReadFlags, key: list[str] | None) -> list["Subject"]:
    from recon.extras.bench.subjects import fixed
    from recon.files.formats import read_file

    if not files:
        warn_unused_options(reading.options(key=key))
    stems = [file.stem for file in files]
    by_name = {file.stem if stems.count(file.stem) == 1 else str(file): file for file in files}
    return [fixed(name, read_file(file, reading.options(key=key))) for name, file in by_name.items()]


def _say_rows(rows: list[dict[str, Any]], directed: bool) -> None:
    from recon.queries.wrappers.counter import Counts
    from recon.run.options import is_own

    counts = [row["queries"] for row in rows if "queries" in row] or [Counts().as_dict(directed)]
    kinds = list(dict.fromkeys(kind for each in counts for kind in each if kind != "total"))
    costs = ["queries", "range", "per edge", "round trips", "seconds", "peak MB"]
    say_table([[*_COLUMNS, *kinds, *costs, "found", "false", "exact"], *(_cells(row, kinds) for row in rows)], left=2)
    for name in dict.fromkeys(row["algorithm"] for row in rows if row.get("given_bounds")):
        if is_own(name):
            say(f"{name} was given the range of the weights and the maximum degree, as the paper's algorithms are.")


def experiments(
    *,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the data and the plots.")] = Path(
        "experiments"
    ),
    quick: Annotated[bool, typer.Option("--quick", help="Smaller graphs, for about a minute.")] = False,
    seed: SeedOption = 0,
    as_json: JsonFlag = False,
) -> None:
    """Put the paper's claims to the test, each prediction beside its measurement."""
    from recon.extras.bench.experiments import run_experiments

    findings = run_experiments(out, quick=quick, seed=seed)
    if as_json:
        say_json({"out": str(out), "findings": findings})
        return
    for name, lines in findings.items():
        say(f"{out / name}.png, .csv")
        for line in lines:
            say(f"  {line}")


def _cells(row: dict[str, Any], kinds: list[str]) -> list[object]:
    start = [row[name] for name in _COLUMNS]
    if "skipped" in row:
        return [*start, f"skipped: {row['skipped']}"]
    if "queries" not in row:
        return [*start, "failed"]
    costs = [row["queries_an_edge"], round(row["round_trips"]), row["seconds"], round(row["peak_bytes"] / 1e6)]
    spread = "{low:,} to {high:,}".format(**row["queries_range"])
    # Each is rounded toward the worse, so that 100% and 0% are true.
    shares = math.floor(1e4 * row["found"]) / 100, math.ceil(1e4 * row["false"]) / 100
    counts = [round(row["queries"].get(kind, 0)) for kind in (*kinds, "total")]
    return [*start, *counts, spread, *costs, *(f"{x:g}%" for x in shares), row["exact"]]
