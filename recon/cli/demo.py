"""The demo: the whole job on two throw-away servers."""

import shlex
import shutil
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from recon.base.errors import InputError
from recon.cli.options import EngineChoice, FileKey, Json, ReadFlags, Report, Seed
from recon.cli.output import DIFFERENT, complain, say, say_costs, say_diff, say_json, typed_command
from recon.model.selection import Wanted

if TYPE_CHECKING:
    from recon.database.local.pair import LocalPair

LARGEST_FOR_LBL_R = 3000


def demo(
    file: Annotated[Path | None, typer.Argument(help="A graph. By default, 300 generated street corners.")] = None,
    *,
    keep: Annotated[bool, typer.Option("--keep", help="Leave the servers running, to look inside.")] = False,
    algorithm: Annotated[list[str] | None, typer.Option(help="May be repeated. By default lbl-r and sieve.")] = None,
    seed: Seed = 0,
    engine: EngineChoice = "auto",
    report: Report = None,
    as_json: Json = False,
    key: FileKey = None,
    reading: ReadFlags,
) -> None:
    """Hide a graph in one Neo4j, recover it into a second, and diff the two."""
    from recon.access.places import refuse_overwrites
    from recon.database.connection import connect
    from recon.database.hidden.oracle import Neo4jOracle
    from recon.database.hidden.reading import read_graph
    from recon.database.local.pair import throw_away_pair
    from recon.database.store.load import load
    from recon.database.store.runs import read_run, store_run
    from recon.files.atomic import check_writable
    from recon.files.formats import read_file
    from recon.model.comparison import diff
    from recon.report import write_report
    from recon.run.algorithms import check_algorithm
    from recon.run.api import reconstruct
    from recon.studies.generate import generate, with_one_way_streets

    if not file:
        reading.require_idle(key)
    graph = read_file(file, reading.options(keys=key)) if file else generate("streets", 300, seed=seed)
    graph = with_one_way_streets(graph, seed) if reading.directed and not file else graph
    if not len(graph):
        raise InputError(f"{file} has no vertices, so there is nothing to recover. Check that it is the right file.")
    if report:
        refuse_overwrites([str(file)], [report])
        check_writable(report)
    algorithms = algorithm or ["lbl-r", "sieve"]
    for name in algorithms:
        check_algorithm(name)
    if not algorithm and len(graph) > LARGEST_FOR_LBL_R:
        complain(f"Skipping lbl-r, which would ask more than all {graph.all_pairs:,} pairs.")
        algorithms.remove("lbl-r")

    with ExitStack() as stack:
        pair = _kept_pair() if keep else stack.enter_context(throw_away_pair())
        hidden, target = (stack.enter_context(connect(settings)) for settings in pair.start())
        load(hidden, graph)
        oracle = Neo4jOracle.of(hidden, wanted := Wanted(directed=graph.directed), engine)
        results = [reconstruct(oracle, algorithm, seed=seed, directed=graph.directed) for algorithm in algorithms]
        ids = [store_run(target, result) for result in results]
        truth = read_graph(hidden, wanted)
        diffs = [diff(truth, read_run(target, id)[0], directed=graph.directed) for id in ids]

    worst = min(diffs, key=lambda found: found.identical).between("the hidden graph", "the recovered graph")
    if as_json:
        from recon.cli.documents import Demo, DemoRun
        from recon.model.records import DiffRecord

        runs = [DemoRun.of(result, diff=DiffRecord.of(found)) for result, found in zip(results, diffs, strict=True)]
        say_json(Demo(identical=worst.identical, engine=oracle.engine, runs=runs))
    else:
        say(f"Hid {graph.size_in_words} in Neo4j ({oracle.engine} engine).")
        say_costs(results)
        say("Stored each result in a second Neo4j, and compared it with the first.")
        for result, id, found in zip(results, ids, diffs, strict=True):
            say(f"{result.algorithm}, run {id}: {'identical' if found.identical else 'different'}.")
        say_diff(worst)
    if report:
        write_report(report, results, worst, typed_command())
    if not as_json:
        say()
        if report:
            say(f"The report is {report.absolute()}")
        say("For your own database, put NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD in neo4j.env, and try:")
        say(f"  {_program()} run --env-file neo4j.env --all --unweighted --to graph.csv --report graph.html")
    raise typer.Exit(0 if worst.identical else DIFFERENT)


def _program() -> str:
    """`make demo` installs recon where the PATH does not look."""
    return shlex.quote(sys.argv[0]) if Path(sys.argv[0]).stem == "recon" and not shutil.which("recon") else "recon"


def _kept_pair() -> "LocalPair":
    from recon.database.local.pair import LocalPair

    home = LocalPair().home
    home.mkdir(parents=True, exist_ok=True)
    pair = LocalPair(Path(tempfile.mkdtemp(prefix="demo-", dir=home)))
    complain(f"The servers will stay. After `export RECON_HOME={shlex.quote(str(pair.home))}`, commands use them:")
    complain("`recon server env` prints their settings, and `recon server stop` stops them.")
    return pair
