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
from recon.cli.options import EngineChoice, FileKey, JsonFlag, ReadFlags, ReportOption, SeedOption
from recon.cli.output import DIFFERENT, complain, say, say_diff, say_json, say_table, say_trace, typed_command
from recon.graph.read_options import ReadOptions, warn_unused_options

if TYPE_CHECKING:
    from recon.server.local.pair import LocalPair

LARGEST = {"lbl-r": 3000, "lbl-r-lean": 10_000}
"""The most vertices on which the demo runs each algorithm. More would take it from minutes toward hours."""


def demo(
    file: Annotated[Path | None, typer.Argument(help="A graph. By default, 300 generated street corners.")] = None,
    *,
    keep: Annotated[bool, typer.Option("--keep", help="Leave the servers running, to look inside.")] = False,
    algorithm: Annotated[
        list[str] | None, typer.Option(help="May be repeated. By default lbl-r, lbl-r-lean and sieve.")
    ] = None,
    seed: SeedOption = 0,
    engine: EngineChoice = "auto",
    report: ReportOption = None,
    as_json: JsonFlag = False,
    key: FileKey = None,
    reading: ReadFlags,
) -> None:
    """Hide a graph in one Neo4j, recover it into a second, and diff the two."""
    from recon.diff.comparison import diff
    from recon.files.formats import read_file
    from recon.graph.generate import generate, with_one_way_streets
    from recon.oracles.neo4j.oracle import Neo4jOracle
    from recon.oracles.neo4j.reading import read_graph
    from recon.places.outputs import check_outputs
    from recon.report import write_report
    from recon.run.options import Options
    from recon.run.result import cost_table
    from recon.run.running import run
    from recon.server.connection import connect
    from recon.server.local.pair import throw_away_pair
    from recon.store.load import load
    from recon.store.runs import read_run, store_run

    if not file:
        warn_unused_options(reading.options(key=key))
    graph = read_file(file, reading.options(key=key)) if file else generate("streets", 300, seed=seed)
    graph = with_one_way_streets(graph, seed) if reading.directed and not file else graph
    if not len(graph):
        raise InputError(f"{file} has no vertices, so there is nothing to recover. Check that it is the right file.")
    check_outputs([file], [report])
    algorithms = algorithm or _default_algorithms(len(graph))
    jobs = [Options(name, seed=seed) for name in algorithms]

    with ExitStack() as stack:
        pair = _kept_pair() if keep else stack.enter_context(throw_away_pair())
        hidden, target = (stack.enter_context(connect(settings)) for settings in pair.start())
        load(hidden, graph)
        oracle = Neo4jOracle(hidden, engine=engine)
        results = [run(oracle, options) for options in jobs]
        ids = [store_run(target, result) for result in results]
        truth = read_graph(hidden, ReadOptions(for_comparison=True))
        diffs = [diff(truth, read_run(target, id)) for id in ids]

    worst = min(diffs, key=lambda found: found.identical).between("the hidden graph", "the recovered graph")
    if as_json:
        runs = [result.as_dict() | {"diff": found.as_dict()} for result, found in zip(results, diffs, strict=True)]
        say_json({"identical": worst.identical, "engine": oracle.engine, "runs": runs})
    else:
        say(f"Hid {graph.size_in_words} in Neo4j ({oracle.engine} engine).")
        say_trace(results[0])
        say_table(cost_table(results))
        say('"queries" counts each distinct query once, and "asked" counts the repeats too.')
        say("Stored each result in a second Neo4j, and compared it with the first.")
        for result, id, found in zip(results, ids, diffs, strict=True):
            share = result.queries.total / max(1, graph.all_pairs)
            say(f"{result.algorithm}, run {id}: {found.verdict}, for {share:.2f} of all pairs.")
        say_diff(worst)
    if report:
        write_report(report, results, worst, typed_command())
    if not as_json:
        say()
        if report:
            say(f"The report is {report.absolute()}")
        say("To do the same with your own two databases, put their settings in neo4j.env:")
        say("  NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD for the hidden one, and")
        say("  RECON_TARGET_URI, RECON_TARGET_USERNAME and RECON_TARGET_PASSWORD for the one that gets the result.")
        say("Then recover the graph, and compare the two:")
        say(f"  {_program()} run --env-file neo4j.env")
        say(f"  {_program()} diff --env-file neo4j.env")
    raise typer.Exit(0 if worst.identical else DIFFERENT)


def _default_algorithms(size: int) -> list[str]:
    for name, most in LARGEST.items():
        if size > most:
            complain(f"Skipping {name}, which takes long on over {most:,} vertices. --algorithm {name} runs it.")
    return [*(name for name, most in LARGEST.items() if size <= most), "sieve"]


def _program() -> str:
    """The command as the user can type it. `make demo` installs recon where the PATH does not look."""
    return shlex.quote(sys.argv[0]) if Path(sys.argv[0]).stem == "recon" and not shutil.which("recon") else "recon"


def _kept_pair() -> "LocalPair":
    from recon.server.local.pair import LocalPair

    home = LocalPair().home
    home.mkdir(parents=True, exist_ok=True)
    pair = LocalPair(Path(tempfile.mkdtemp(prefix="demo-", dir=home)))
    complain(f"The servers will stay. After `export RECON_HOME={shlex.quote(str(pair.home))}`, commands use them:")
    complain("`recon server env` prints their settings, and `recon server stop` stops them.")
    return pair
