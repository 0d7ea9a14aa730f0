"""The time of whole commands through Neo4j: `python -m benchmarks.through_neo4j FOLDER`."""

import json
import math
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from benchmarks.output import Headlines, table
from recon.files.formats import write_file
from recon.graph.generate import generate
from recon.server.connection import connect
from recon.server.local.pair import LocalPair, throw_away_pair
from recon.server.statements import escape

ENGINES = "gds", "plain"


def command(home: Path, *arguments: object) -> dict[str, Any]:
    """Its figures, and the seconds from the start of the process to its end. A `diff` that differs raises."""
    unset = "NEO4J_", "RECON_TARGET_", "PYTHONDONTWRITEBYTECODE"  # An installed recon has its bytecode.
    env = {name: value for name, value in os.environ.items() if not name.startswith(unset)}
    started = time.perf_counter()
    line = [sys.executable, "-P", "-m", "recon", *map(str, arguments), "--json"]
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


def main(data: Path) -> None:
    headlines, seconds = Headlines(), {}
    with throw_away_pair() as pair:
        pair.start()
        engines(pair, data / "clean" / "road_oldenburg.csv", turns=1)  # A cold Java would slow whichever came first.
        seconds["road_bremen"] = engines(pair, data / "clean" / "road_bremen.csv")
        unindexed = without_index(pair)
        for size in 30_000, 300_000:
            write_file(generate("streets", size), file := pair.home / "streets.csv")
            seconds[f"streets, {size:,}"] = engines(pair, file, turns=2 if size < 100_000 else 1)
    table(["graph", "first run", *ENGINES], ([name, *times.values()] for name, times in seconds.items()))
    bremen, small, large = seconds.values()
    headlines.note("streets, 300,000 ÷ 30,000", large["gds"] / small["gds"])
    headlines.note("road_bremen, no index ÷ index", unindexed / bremen["gds"])
    headlines.show()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
