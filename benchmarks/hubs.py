"""Recovery by counts, in memory and through Neo4j: `python -m benchmarks.hubs FOLDER [PART...]`."""

import json
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import recon
from benchmarks import processes
from benchmarks.baselines import SHOP_SIZES, quicker_of_two
from benchmarks.output import checked, require, table
from benchmarks.shop import SCRIPT, create_nodes, create_relationships, create_shop, empty
from recon.files.formats import read_file
from recon.graph.read_options import ReadOptions
from recon.server.connection import Database, connect
from recon.server.local.pair import LocalPair, throw_away_pair

HUB_SIZE = 50_000
TIMED_SIZES = range(1000, 10_001)
"""The numbers of vertices at which brute force is a rival."""


def in_memory(data: Path) -> None:
    """Queries per edge, by counts and weights."""
    for folder in "worlds", "clean", "large":
        rows = []
        for file in sorted((data / folder).glob("*.csv")):
            graph = read_file(file, ReadOptions(directed=False))
            oracle = recon.GraphOracle(graph)
            cost = checked(recon.reconstruct(oracle, "bisect"), graph).queries.total / graph.edge_count
            rows.append((file.stem, oracle.bounds().max_degree, cost))
        mean = "geometric mean", "", geometric_mean(cost for _, _, cost in rows)
        table([folder, "highest degree", "queries per edge"], [*rows, mean])


def recovery_row(pair: LocalPair, name: str, size: int) -> list[object]:
    """A whole `run` with no options, which is checked by `diff`, and then a `verify`."""
    command = partial(processes.recon, pair)
    script = quicker_of_two(partial(processes.python, pair, "-c", SCRIPT))
    run = checked_run(pair)
    verify = command("verify", "recovered", "--json")
    found, verified = json.loads(run.output), json.loads(verify.output)
    pairs = found["queries"]["relationship"] - found["vertices"]
    require(verified["queries"]["total"] <= pairs + 2 * found["vertices"], "verify asked too much.")
    per_edge = found["queries"]["total"] / found["edges"]
    return [name, size, per_edge, run.seconds, run.seconds / script.seconds, run.megabytes, verify.seconds]


def databases(pair: LocalPair, hidden: Database, data: Path) -> None:
    empty(hidden)
    ids = create_nodes(hidden, ":Node", [{"id": number} for number in range(HUB_SIZE + 1)])
    create_relationships(hidden, "TO", ids[[0] * HUB_SIZE], ids[1:])
    processes.recon(pair, "run", "--algorithm", "sieve", status=2)
    rows = [recovery_row(pair, "hub", HUB_SIZE)]
    for size in SHOP_SIZES:
        empty(hidden)
        create_shop(hidden, size)
        rows.append(recovery_row(pair, "shop", size))
    table(["database", "nodes", "queries per edge", "`run`, seconds", "÷ script", "peak MB", "`verify`, seconds"], rows)


def loaded_in_turn(pair: LocalPair, hidden: Database, data: Path) -> Iterator[str]:
    """Load each real graph of the `TIMED_SIZES`, and yield its name."""
    for file in sorted([*data.glob("clean/*.csv"), *data.glob("worlds/*.csv")]):
        if len(read_file(file, ReadOptions(directed=False))) in TIMED_SIZES:
            empty(hidden)
            processes.recon(pair, "load", file)
            yield file.stem


def checked_run(pair: LocalPair, *options: str) -> processes.Measured:
    run = processes.recon(pair, "run", "--json", *options)
    require("are identical" in processes.recon(pair, "diff").output, f"A run with {options} is wrong.")
    return run


def against_brute_force(pair: LocalPair, hidden: Database, data: Path) -> None:
    rows = []
    for name in loaded_in_turn(pair, hidden, data):
        brute = checked_run(pair, "--algorithm", "exhaustive")
        default = quicker_of_two(partial(checked_run, pair))
        rows.append([name, json.loads(default.output)["algorithm"], default.seconds, default.seconds / brute.seconds])
    table(["graph", "default", "seconds", "÷ exhaustive"], rows)


def engines(pair: LocalPair, hidden: Database, data: Path) -> None:
    """`auto` takes GDS where there is one, so it loses only where the plain engine is quicker."""

    def ratio(algorithm: str) -> float:
        auto, plain = (checked_run(pair, "--algorithm", algorithm, "--engine", each) for each in ("auto", "plain"))
        return auto.seconds / plain.seconds

    rows = [[name, ratio("sieve"), ratio("lbl-r-lean")] for name in loaded_in_turn(pair, hidden, data)]
    table(["`auto` ÷ `plain`", "sieve", "lbl-r-lean"], rows)


THROUGH_NEO4J: dict[str, Callable[[LocalPair, Database, Path], None]] = {
    "brute": against_brute_force,
    "engines": engines,
    "databases": databases,
}


def main(data: Path, *parts: str) -> None:
    if not parts or "memory" in parts:
        in_memory(data)
    if chosen := [measure for name, measure in THROUGH_NEO4J.items() if not parts or name in parts]:
        with throw_away_pair() as pair, connect(pair.start()[0]) as hidden:
            for measure in chosen:
                measure(pair, hidden, data)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
