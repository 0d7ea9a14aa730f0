"""The commands that measure: bench and experiments."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any

import typer

from recon.base.choices import ALGORITHMS
from recon.cli.options import EngineChoice, FileKey, Json, ReadFlags, Seed, Without
from recon.cli.output import DIFFERENT, say, say_json, say_table

_COLUMNS = ["graph", "algorithm", "vertices", "edges"]


def bench(
    files: Annotated[list[Path] | None, typer.Argument(help="Graphs. By default, generated ones.")] = None,
    *,
    algorithm: Annotated[list[str] | None, typer.Option(help="Only this one. May be repeated.")] = None,
    seeds: Annotated[int, typer.Option(min=1, help="Report the mean of this many seeds.")] = 3,
    neo4j: Annotated[bool, typer.Option("--neo4j", help="Query a throw-away Neo4j instead of memory.")] = False,
    engine: EngineChoice = "auto",
    without: Without = None,
    max_queries: Annotated[int, typer.Option(min=0, help="Skip a run that is likely to ask more.")] = 20_000_000,
    as_json: Json = False,
    key: FileKey = None,
    reading: ReadFlags,
) -> None:
    """Measure each algorithm's queries, time and memory, and check each result."""
    from recon.database.local.pair import throw_away_pair
    from recon.files.formats import read_file
    from recon.run.algorithms import check_algorithm
    from recon.studies.bench import Setup, generated_graphs
    from recon.studies.bench import bench as measure

    for name in algorithm or ():
        check_algorithm(name)
    names = [file.stem for file in files or ()]
    graphs = {
        file.stem if names.count(file.stem) == 1 else str(file): read_file(file, reading.options(keys=key))
        for file in files or ()
    }
    with ExitStack() as stack:
        server = stack.enter_context(throw_away_pair()).hidden.start() if neo4j or engine != "auto" else None
        setup = Setup(algorithm or ALGORITHMS, seeds, max_queries, [without] if without else [], server, engine)
        rows = measure(graphs or generated_graphs(reading.directed), setup)
    if as_json:
        from recon.cli.documents import Bench, BenchRow

        say_json(Bench(seeds=seeds, oracle="neo4j" if server else "memory", results=[BenchRow(**row) for row in rows]))
    else:
        kinds = ["distance", "weight", "component", *["relationship"] * reading.directed]
        say_table(
            [
                [*_COLUMNS, *kinds, "queries", "an edge", "round trips", "seconds", "peak MB", "exact"],
                *map(_cells, rows),
            ],
            left=2,
        )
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
    costs = [row["queries_an_edge"], round(row["round_trips"]), row["seconds"], round(row["peak_bytes"] / 1e6)]
    return [*start, *map(round, row["queries"].values()), *costs, row["exact"]]
