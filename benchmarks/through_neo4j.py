"""Whole commands against one round trip for each query: `python -m benchmarks.through_neo4j FOLDER`."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean, median
from typing import Any

import neo4j

from benchmarks.goals import Goals, table
from recon.database.local.pair import throw_away_pair
from recon.database.settings import Settings

CASES = [
    ("road_chicago_sketch", "lbl-r", "gds", 50),
    ("road_oldenburg", "sieve", "gds", 25),
    ("road_oldenburg", "sieve", "plain", None),
    ("road_bremen", "sieve", "gds", None),
    ("road_bremen", "sieve", "plain", None),
]
ONE_QUERY = "MATCH (:Vertex {key: $u})-[r:EDGE]-(:Vertex {key: $v}) WHERE r.weight >= $t RETURN min(r.weight)"


def round_trip(server: Settings) -> float:
    """The median seconds of one weight query in a call of its own, as the driver is usually called, once warm."""
    assert server.uri and server.password
    times = []
    with neo4j.GraphDatabase.driver(server.uri, auth=(server.username, server.password.get_secret_value())) as driver:
        for number in range(1000):
            started = time.perf_counter()
            driver.execute_query(ONE_QUERY, u=str(number), v=str(number + 1), t=0.0, database_=server.database)
            times.append(time.perf_counter() - started)
    return median(times[500:])


def command(home: Path, *arguments: object) -> dict[str, Any]:
    """Its figures, and the seconds from the start of the process to its end. A `diff` that differs raises."""
    unset = "NEO4J_", "RECON_TARGET_", "PYTHONDONTWRITEBYTECODE"  # An installed recon has its bytecode.
    env = {name: value for name, value in os.environ.items() if not name.startswith(unset)}
    started = time.perf_counter()
    line = [sys.executable, "-m", "recon", *map(str, arguments), "--json"]
    figures: dict[str, Any] = json.loads(subprocess.check_output(line, env=env | {"RECON_HOME": str(home)}))
    return figures | {"whole": time.perf_counter() - started}


def main(folder: Path) -> None:
    goals, rows = Goals(), []
    with throw_away_pair() as pair:
        hidden, _ = pair.start()
        for name, algorithm, engine, goal in CASES:
            command(pair.home, "load", folder / f"{name}.csv", "--replace")
            runs = []
            for seed in 3, 0, 1, 2:
                runs.append(command(pair.home, "run", "--algorithm", algorithm, "--engine", engine, "--seed", seed))
                command(pair.home, "diff")
            cold, *warm = runs
            queries, whole = fmean(run["queries"]["total"] for run in warm), fmean(run["whole"] for run in warm)
            trips, one = round(fmean(run["round_trips"] for run in warm)), round_trip(hidden)
            gain = queries * one / whole
            rows.append([name, algorithm, engine, round(queries), trips, cold["whole"], whole, 1000 * one, round(gain)])
            if goal:
                goals.at_least(f"queries × one round trip ÷ the whole command: {algorithm}, {name}", gain, goal)
    table(
        ["graph", "algorithm", "engine", "queries", "round trips", "first, s", "warm, s", "one trip, ms", "gain"], rows
    )
    goals.finish()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
