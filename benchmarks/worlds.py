"""Small worlds, in memory: `python -m benchmarks.worlds DATA [EARLIER]`.

EARLIER is the `recon` command of another version, to set beside this one in time.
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
WITH_ROWS_ALONE = {
    "code_codeminer": (16.5, 13.7),
    "code_cpan_authors": (83.2, 85.0),
    "db_movies": (8.7, 7.0),
    "db_northwind": (18.6, 15.2),
    "genes_diseasome": (25.6, 23.6),
    "grid_us_west": (14.0, 9.4),
    "messages_uci": (27.5, 25.1),
    "neurons_celegans": (9.5, 8.4),
    "proteins_yeast": (22.7, 17.8),
    "social_marvel": (6.2, 5.6),
    "web_eurosis": (14.9, 13.0),
}
"""The queries an edge of `run` and `verify` in release d3693ed, whose `verify` takes too long to repeat here."""


def command(*line: object) -> dict[str, Any]:
    """Its figures, the queries an edge, and the seconds from the start of the process to its end."""
    started = time.perf_counter()
    figures = json.loads(subprocess.check_output([*map(str, line), "--json"], stderr=subprocess.DEVNULL))
    return {"whole": time.perf_counter() - started, "cost": figures["queries"]["total"] / figures["edges"], **figures}


def run(recon: list[str], path: Path) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        figures = command(*recon, "run", path, "--to", found := Path(folder, "found.json"))
        subprocess.run([*recon, "diff", path, found], check=True, capture_output=True)
    return figures


def main(data: Path, earlier: list[str]) -> None:
    goals, paths = Goals(), {name: data / "worlds" / f"{name}.csv" for name in WITH_ROWS_ALONE}
    run(TODAY, paths["code_codeminer"])  # The kernels are compiled once for each installation.
    rows: list[list[Any]] = []
    times: list[list[Any]] = []
    for name, path in paths.items():
        now, verify = run(TODAY, path), command(*TODAY, "verify", path, path)
        share = now["queries"]["total"] / now["all_pairs"]
        rows.append([name, now["vertices"], now["edges"], now["cost"], verify["cost"], share, now["seconds"]])
        if earlier:
            then = run(earlier, path)
            times.append([name, now["whole"] / then["whole"], now["seconds"] / then["seconds"]])
    table(["graph", "vertices", "edges", "run", "verify", "run ÷ all pairs", "seconds"], rows)
    goals.at_most("run ÷ all pairs, at most", max(row[5] for row in rows), 1.1)
    for column, (name, goal) in enumerate({"run": 1.35, "verify": 2}.items()):
        gain = geometric_mean(WITH_ROWS_ALONE[row[0]][column] / row[3 + column] for row in rows)
        goals.at_least(f"{name}: times fewer queries than with rows alone", gain, goal)
    if earlier:
        table(["now ÷ earlier", "the command's time", "the learner's time"], times)
        goals.at_most("the command's time, now ÷ earlier, at most", max(row[1] for row in times), 20)
    goals.finish()


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
