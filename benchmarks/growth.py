"""Time and memory for each query at ten times the size: `python -m benchmarks.growth DATA [EARLIER]`.

EARLIER is the Python of another installation of recon, to set beside this one on the largest tree.
"""

import math
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.goals import Goals, table
from benchmarks.worlds import worker
from recon.files.formats import write_file
from recon.model.graph import Graph
from recon.numeric.arrays import Ints
from recon.numeric.edges import Edges
from recon.studies.generate import generate


def forest(children: Ints, parents: Ints) -> Graph:
    weights = 1 + np.random.default_rng(0).pareto(2, len(children))
    return Graph(range(children.max() + 1), Edges(children, parents, weights))


def stars_of_stars(size: int) -> Graph:
    children, hubs = np.arange(1, size), math.isqrt(size)
    return forest(children, np.where(children <= hubs, 0, 1 + children % hubs))


def tiny_components(size: int) -> Graph:
    children = np.flatnonzero(np.arange(size) % 3)
    return forest(children, children - 1)


FAMILIES: dict[str, tuple[Callable[[int], Graph], int, bool]] = {
    "trees": (lambda size: generate("tree", size), 10_000, False),
    "stars of stars": (stars_of_stars, 1000, False),
    "tiny components": (tiny_components, 900, False),
    "tiny components, by distances": (tiny_components, 900, True),
    "trees, by distances": (lambda size: generate("tree", size), 300, True),
}


def main(data: Path, earlier: str | None = None) -> None:
    goals = Goals()
    rows: list[list[Any]] = []
    with tempfile.TemporaryDirectory() as folder, worker(sys.executable, data) as ask:
        for name, (family, small, plain) in FAMILIES.items():
            for size in small, 10 * small:
                write_file(family(size), path := Path(folder, f"{name} {size}.csv"))
                traced = ask(path, distances_only=plain, traced=True)
                seconds, queries = ask(path, distances_only=plain)["seconds"], traced["queries"]
                rows.append([name, size, traced["cost"], seconds, 1e6 * seconds / queries, traced["bytes"] / queries])
            for column, measure in (4, "time"), (5, "memory"):
                goals.at_most(f"{name}: {measure} a query, large ÷ small", rows[-1][column] / rows[-2][column], 1.5)
        if earlier:
            with worker(earlier, data) as release:
                then = release(Path(folder, "trees 100000.csv"))["seconds"]
            goals.at_most("tree of 100,000: time, now ÷ earlier", rows[1][3] / then, 0.5)
    table(["family", "vertices", "queries an edge", "seconds", "µs a query", "bytes a query"], rows)
    goals.finish()


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
