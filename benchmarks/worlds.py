"""The sieve in memory, beside an earlier one: `python -m benchmarks.worlds DATA [EARLIER]`.

EARLIER is the Python of another installation of recon. The two take turns, so that both meet the same machine.
"""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from benchmarks.goals import Goals, table

Figures = dict[str, Any]
Worker = Callable[..., Figures]


@contextmanager
def worker(python: str, data: Path) -> Iterator[Worker]:
    line = [python, "-P", str(Path(__file__).with_name("worker.py"))]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ask(path: Path, **job: object) -> Figures:
            assert process.stdin and process.stdout
            print(json.dumps({"path": str(path), **job}), file=process.stdin, flush=True)
            return dict(json.loads(process.stdout.readline()))

        for verify in False, True:  # The kernels are compiled or loaded.
            ask(data / "worlds" / "grid_us_west.csv", verify=verify)
        yield ask


def measure(ask: Worker, path: Path) -> Figures:
    """A run of under a second is too short to time once, so the best of five counts."""
    runs = [ask(path)]
    runs += [ask(path) for _ in range(4 if runs[0]["seconds"] < 1 else 0)]
    return min(runs, key=lambda run: run["seconds"]) | {"verify": ask(path, verify=True)["cost"]}


def compare(goals: Goals, folder: str, now: dict[str, Figures], then: dict[str, Figures]) -> None:
    ratios = {name: {key: now[name][key] / then[name][key] for key in ("cost", "verify", "seconds")} for name in now}
    rows = ([name, each["cost"], each["verify"], 1 / each["seconds"]] for name, each in ratios.items())
    table(["now ÷ earlier", "run", "verify", "times quicker"], rows)
    for key, name in ("cost", "run"), ("verify", "verify"):
        goals.at_most(
            f"{folder}: queries of {name}, now ÷ earlier", geometric_mean(r[key] for r in ratios.values()), 1.02
        )
    if folder == "worlds":
        quicker = [1 / each["seconds"] for each in ratios.values()]
        goals.at_least("worlds: times quicker", geometric_mean(quicker), 5)
        goals.at_least("worlds: times quicker, at the least", min(quicker), 1)


def main(data: Path, earlier: str | None = None) -> None:
    goals, every = Goals(), {}
    with worker(sys.executable, data) as today, worker(earlier or sys.executable, data) as release:
        for folder in "worlds", "clean":
            now: dict[str, Figures] = {}
            then: dict[str, Figures] = {}
            for path in sorted((data / folder).glob("*.csv")):
                now[path.stem] = every[path.stem] = measure(today, path)
                then |= {path.stem: measure(release, path)} if earlier else {}
            columns = "vertices", "edges", "cost", "most", "verify", "seconds"
            rows = ([name, *(figures[key] for key in columns)] for name, figures in now.items())
            table(["graph", "vertices", "edges", "run", "to 90%", "verify", "seconds"], rows)
            if earlier:
                compare(goals, folder, now, then)
    goals.at_most("code_java: queries an edge", every["code_java"]["cost"], 81)
    goals.at_most("code_java: the same until 90% of the edges", every["code_java"]["most"], 25)
    goals.at_most(
        "coauth_netscience: share of the queries until half the edges", every["coauth_netscience"]["half"], 0.6
    )
    goals.finish()


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
