"""The commands that measure: bench and experiments."""

import math
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any

import typer

from recon.base.choices import ALGORITHMS
from recon.base.errors import InputError
from recon.cli.options import DistancesFlag, EngineChoice, FileKey, Json, ReadFlags, Seed, Without, refuse_without
from recon.cli.output import DIFFERENT, ERROR, complain, say, say_json, say_table

_COLUMNS = ["graph", "algorithm", "vertices", "edges"]


def bench(
    files: Annotated[list[Path] | None, typer.Argument(help="Graphs. By default, generated ones.")] = None,
    *,
    algorithm: Annotated[
        list[str] | None, typer.Option(help="Only this one, or your own as module:name. May be repeated.")
    ] = None,
    seeds: Annotated[int, typer.Option(min=1, help="Report the mean and the range of this many seeds.")] = 3,
    neo4j: Annotated[bool, typer.Option("--neo4j", help="Query a throw-away Neo4j instead of memory.")] = False,
    engine: EngineChoice = "auto",
    without: Without = None,
    max_queries: Annotated[int, typer.Option(min=0, help="Skip a run that is likely to ask more.")] = 20_000_000,
    distances_only: DistancesFlag = False,
    csv: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Also write a row for each run.")] = None,
    as_json: Json = False,
    key: FileKey = None,
    reading: ReadFlags,
) -> None:
    """Measure each algorithm's queries, time and memory, and check each result."""
    from recon.access.places import refuse_overwrites
    from recon.database.local.pair import throw_away_pair
    from recon.files.atomic import check_writable
    from recon.files.formats import read_file
    from recon.run.algorithms import check_algorithm, is_own
    from recon.studies.bench import Setup, generated_graphs
    from recon.studies.bench import bench as measure
    from recon.studies.bench_csv import write_runs

    algorithms = algorithm or (["sieve"] if distances_only else list(ALGORITHMS))
    for name in algorithms:
        check_algorithm(name)
        if distances_only and not (name == "sieve" or is_own(name)):
            raise InputError(f"{name} needs more than distances. Leave it out, or --distances-only.")
    refuse_without(without, distances_only)
    if not files:
        reading.require_idle(key)
    if csv:
        refuse_overwrites([*(files or ())], [csv])
        check_writable(csv)
    names = [file.stem for file in files or ()]
    graphs = {
        file.stem if names.count(file.stem) == 1 else str(file): read_file(file, reading.options(keys=key))
        for file in files or ()
    }
    with ExitStack() as stack:
        server = stack.enter_context(throw_away_pair()).hidden.start() if neo4j or engine != "auto" else None
        setup = Setup(algorithms, seeds, max_queries, [without] if without else [], server, engine, distances_only)
        rows = measure(graphs or generated_graphs(reading.directed), setup)
    if as_json:
        from recon.cli.documents import Bench, BenchRow

        results = [BenchRow(**{name: value for name, value in row.items() if name != "runs"}) for row in rows]
        say_json(Bench(seeds=seeds, oracle="neo4j" if server else "memory", results=results))
    else:
        kinds = ["distance", "weight", "component", *["relationship"] * reading.directed]
        costs = ["queries", "range", "an edge", "round trips", "seconds", "peak MB"]
        say_table([[*_COLUMNS, *kinds, *costs, "found", "false", "exact"], *map(_cells, rows)], left=2)
    if csv:
        write_runs(rows, csv)
    for row in rows:
        if "error" in row:
            complain(f"{row['algorithm']} on {row['graph']}: {row['error']}")
    if any("queries" not in run for row in rows for run in row.get("runs", ())):
        raise typer.Exit(ERROR)
    raise typer.Exit(0 if all(row.get("exact", True) for row in rows) else DIFFERENT)


def experiments(
    *,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the data and the plots.")] = Path(
        "experiments"
    ),
    quick: Annotated[bool, typer.Option("--quick", help="Smaller graphs, for about a minute.")] = False,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Put the paper's claims to the test, each prediction beside its measurement."""
    from recon.studies.experiments import run_experiments

    findings = run_experiments(out, quick=quick, seed=seed)
    if as_json:
        from recon.cli.documents import Experiments

        say_json(Experiments(out=str(out), findings=findings))
        return
    for name, lines in findings.items():
        say(f"{out / name}.png, .csv")
        for line in lines:
            say(f"  {line}")


def _cells(row: dict[str, Any]) -> list[object]:
    start = [row[name] for name in _COLUMNS]
    if "skipped" in row:
        return [*start, f"skipped: {row['skipped']}"]
    if "queries" not in row:
        return [*start, "failed"]
    costs = [row["queries_an_edge"], round(row["round_trips"]), row["seconds"], round(row["peak_bytes"] / 1e6)]
    spread = "{low:,} to {high:,}".format(**row["queries_range"])
    # Each is rounded toward the worse, so that 100% and 0% are true.
    shares = math.floor(1e4 * row["found"]) / 100, math.ceil(1e4 * row["false"]) / 100
    return [*start, *map(round, row["queries"].values()), spread, *costs, *(f"{x:g}%" for x in shares), row["exact"]]
