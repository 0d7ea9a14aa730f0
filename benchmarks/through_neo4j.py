"""The time of whole commands through Neo4j: `python -m benchmarks.through_neo4j FOLDER [EARLIER]`.

EARLIER is the Python of another installation of recon, which is then set beside this one instead.
"""

import json
import math
import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

from benchmarks.goals import Goals, table
from recon.database.connection import connect
from recon.database.local.pair import LocalPair, throw_away_pair
from recon.database.statements import escape
from recon.files.formats import write_file
from recon.studies.generate import generate

ENGINES = "auto", "gds", "plain"


def command(home: Path, *arguments: object, python: str = sys.executable) -> dict[str, Any]:
    """Its figures, and the seconds from the start of the process to its end. A `diff` that differs raises."""
    unset = "NEO4J_", "RECON_TARGET_", "PYTHONDONTWRITEBYTECODE"  # An installed recon has its bytecode.
    env = {name: value for name, value in os.environ.items() if not name.startswith(unset)}
    started = time.perf_counter()
    line = [python, "-P", "-m", "recon", *map(str, arguments), "--json"]
    figures: dict[str, Any] = json.loads(subprocess.check_output(line, env=env | {"RECON_HOME": str(home)}))
    return figures | {"whole": time.perf_counter() - started}


def engines(pair: LocalPair, file: Path, turns: int = 2) -> dict[str, float]:
    """The seconds of the first run after loading, and then of the quickest by each engine, taken in turns."""
    command(pair.home, "load", file, "--replace")
    seconds = {"first": command(pair.home, "run")["whole"]}
    command(pair.home, "diff")
    for engine in ENGINES * turns:
        seconds[engine] = min(seconds.get(engine, math.inf), command(pair.home, "run", "--engine", engine)["whole"])
    return seconds


def without_index(pair: LocalPair) -> float:
    with connect(pair.hidden.start()) as database:
        for (name,) in database.read("SHOW RANGE INDEXES YIELD name"):
            database.write(f"DROP INDEX {escape(name)}")
    return min(float(command(pair.home, "run")["whole"]) for _ in range(2))


def beside(pair: LocalPair, data: Path, earlier: str, goals: Goals) -> None:
    """The two installations take turns on each engine, once a run that is not timed has warmed the server to it.
    The round trips of a road map depend much on the seed, so that gets the mean of three."""
    rows = []
    for name, goal, seeds in ("worlds/db_northwind", 3, 1), ("worlds/messages_uci", 3, 1), ("clean/road_bremen", 1, 3):
        command(pair.home, "load", data / f"{name}.csv", "--replace")
        for engine in "gds", "plain":
            run = partial(command, pair.home, "run", "--engine", engine)
            run()
            turns = [
                [run("--seed", seed, python=python)["whole"] for python in (sys.executable, earlier)]
                for seed in range(seeds)
            ]
            now, then = map(fmean, zip(*turns, strict=True))
            brute = run("--algorithm", "exhaustive")["whole"] if goal > 1 else None
            rows.append([Path(name).name, engine, now, then, brute])
            goals.at_least(f"{Path(name).name} by {engine}: times quicker", then / now, goal)
    table(["graph", "engine", "seconds", "earlier", "brute force"], rows)


def main(data: Path, earlier: str | None = None) -> None:
    goals, seconds = Goals(), {}
    with throw_away_pair() as pair:
        pair.start()
        engines(pair, data / "clean" / "road_oldenburg.csv", turns=1)  # A cold Java would slow whichever came first.
        if earlier:
            beside(pair, data, earlier, goals)
            goals.finish()
        seconds["road_bremen"] = engines(pair, data / "clean" / "road_bremen.csv")
        unindexed = without_index(pair)
        for size in 30_000, 300_000:
            write_file(generate("streets", size), file := pair.home / "streets.csv")
            seconds[f"streets, {size:,}"] = engines(pair, file, turns=2 if size < 100_000 else 1)
        command(pair.home, "load", data / "large" / "words_wordnet.csv", "--replace")
        words = command(pair.home, "run")
        command(pair.home, "diff")
    print(f"WordNet: {words['queries']['total']:,} queries, {words['round_trips']:,} calls, {words['whole']:.0f} s\n")
    table(["graph", "first run", *ENGINES], ([name, *times.values()] for name, times in seconds.items()))
    bremen, small, large = seconds.values()
    goals.at_most("streets, 300,000 ÷ 30,000", large["auto"] / small["auto"], 12)
    for name, times in seconds.items():
        goals.at_most(f"auto ÷ the faster engine: {name}", times["auto"] / min(times["gds"], times["plain"]), 1.15)
    goals.at_most("road_bremen, no index ÷ index", unindexed / bremen["auto"], 1.5)
    goals.finish()


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
