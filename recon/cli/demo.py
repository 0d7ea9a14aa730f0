"""The demo: the whole job on two throw-away servers."""

import shlex
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from recon.cli.options import EngineChoice, Json, Reading, Report, Seed
from recon.cli.output import DIFFERENT, complain, say, say_costs, say_diff, say_json
from recon.errors import InputError
from recon.selection import Wanted

if TYPE_CHECKING:
    from recon.database.local.pair import LocalPair

LARGEST_FOR_LBL_R = 3000


def demo(
    file: Annotated[Path | None, typer.Argument(help="A graph. By default, 300 generated street corners.")] = None,
    *,
    keep: Annotated[bool, typer.Option("--keep", help="Leave the servers running, to look inside.")] = False,
    seed: Seed = 0,
    engine: EngineChoice = "auto",
    report: Report = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Hide a graph in one Neo4j, recover it by LBL-R and by the sieve into a second, and diff the two."""
    from recon.api import reconstruct
    from recon.comparison import diff
    from recon.database.connection import connect
    from recon.database.hidden.oracle import Neo4jOracle
    from recon.database.hidden.reading import read_graph
    from recon.database.local.pair import throw_away_pair
    from recon.database.store.load import load
    from recon.database.store.runs import read_run, store_run
    from recon.files.atomic import check_writable
    from recon.files.formats import read_file
    from recon.places import refuse_overwrites
    from recon.report import write_report
    from recon.studies.generate import generate

    graph = read_file(file, reading.options()) if file else generate("streets", 300, seed=seed)
    if not len(graph):
        raise InputError(f"{file} has no vertices, so there is nothing to recover. Check that it is the right file.")
    if report:
        refuse_overwrites([str(file)], [report])
        check_writable(report)
    algorithms = ["lbl-r", "sieve"]
    if len(graph) > LARGEST_FOR_LBL_R:
        complain(f"Skipping lbl-r, which would ask more than all {graph.all_pairs:,} pairs.")
        algorithms.remove("lbl-r")

    with ExitStack() as stack:
        pair = _kept_pair() if keep else stack.enter_context(throw_away_pair())
        hidden, target = (stack.enter_context(connect(settings)) for settings in pair.start())
        load(hidden, graph)
        oracle = Neo4jOracle(hidden, engine=engine)
        results = [reconstruct(oracle, algorithm, seed=seed) for algorithm in algorithms]
        ids = [store_run(target, result) for result in results]
        truth = read_graph(hidden, Wanted())
        diffs = [diff(truth, read_run(target, id)[0]) for id in ids]

    worst = min(diffs, key=lambda found: found.identical)
    if as_json:
        runs = [result.as_dict() | {"diff": found.as_dict()} for result, found in zip(results, diffs, strict=True)]
        say_json({"identical": worst.identical, "engine": oracle.engine, "runs": runs})
    else:
        say(f"Hid {graph.size_in_words} in Neo4j ({oracle.engine} engine).")
        say_costs(results)
        say("Stored each result in a second Neo4j, and compared it with the first.")
        say_diff(worst)
    if report:
        write_report(report, results, worst)
    raise typer.Exit(0 if worst.identical else DIFFERENT)


def _kept_pair() -> "LocalPair":
    from recon.database.local.pair import LocalPair

    home = LocalPair().home
    home.mkdir(parents=True, exist_ok=True)
    pair = LocalPair(Path(tempfile.mkdtemp(prefix="demo-", dir=home)))
    complain(f"The servers will stay. After `export RECON_HOME={shlex.quote(str(pair.home))}`, commands use them:")
    complain("`recon server env` prints their settings, and `recon server stop` stops them.")
    return pair
