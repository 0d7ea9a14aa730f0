"""Small worlds, in memory: `python -m benchmarks.worlds DATA [EARLIER]`.

EARLIER is the `recon` command of another version, to set beside this one in queries and in time.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from benchmarks.goals import Goals, table

TODAY = [sys.executable, "-m", "recon"]


def command(*line: object) -> dict[str, Any]:
    """Its figures, the queries an edge, and the seconds from the start of the process to its end."""
    started = time.perf_counter()
    figures = json.loads(subprocess.check_output([*map(str, line), "--json"], stderr=subprocess.DEVNULL))
    return {"whole": time.perf_counter() - started, "cost": figures["queries"]["total"] / figures["edges"], **figures}


def measure(recon: list[str], path: Path) -> tuple[dict[str, Any], dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        run = command(*recon, "run", path, "--to", found := Path(folder, "found.json"))
        subprocess.run([*recon, "diff", path, found], check=True, capture_output=True)
    return run, command(*recon, "verify", path, path)


def main(data: Path, earlier: list[str]) -> None:
    goals = Goals()
    rows: list[list[Any]] = []
    ratios: list[list[Any]] = []
    paths = sorted((data / "worlds").glob("*.csv"))
    measure(TODAY, paths[0])  # The kernels are compiled once for each installation.
    for path in paths:
        run, verify = measure(TODAY, path)
        share = run["queries"]["total"] / run["all_pairs"]
        rows.append([path.stem, run["vertices"], run["edges"], run["cost"], verify["cost"], share, run["seconds"]])
        if earlier:
            old_run, old_verify = measure(earlier, path)
            gains = [old_run["cost"] / run["cost"], old_verify["cost"] / verify["cost"]]
            ratios.append([path.stem, *gains, run["whole"] / old_run["whole"], run["seconds"] / old_run["seconds"]])
    table(["graph", "vertices", "edges", "run", "verify", "run ÷ all pairs", "seconds"], rows)
    goals.at_most("run ÷ all pairs, at most", max(row[5] for row in rows), 1.1)
    if earlier:
        table(["graph", "run: earlier ÷ now", "verify", "command's time: now ÷ earlier", "learner's time"], ratios)
        goals.at_least("run: times fewer queries", geometric_mean(row[1] for row in ratios), 1.35)
        goals.at_least("verify: times fewer queries", geometric_mean(row[2] for row in ratios), 2)
        goals.at_most("the command's time, now ÷ earlier, at most", max(row[3] for row in ratios), 20)
    goals.finish()


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
