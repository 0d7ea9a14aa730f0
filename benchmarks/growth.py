"""Time and memory for each query at ten times the size: `python -m benchmarks.growth`."""

import logging
import math
import tracemalloc
from collections.abc import Callable

import numpy as np

import recon
from benchmarks.output import checked, table
from recon.graph.generate import generate
from recon.graph.graph import Graph
from recon.graph.numeric import kernels
from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges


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


def figures(graph: Graph, distances_only: bool) -> list[float]:
    """The run that is traced comes first, so the one that is timed has no kernel to load."""
    oracle = recon.GraphOracle(graph)
    tracemalloc.start()
    recon.reconstruct(oracle, distances_only=distances_only)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    result = checked(recon.reconstruct(oracle, distances_only=distances_only), graph)
    queries = result.queries.total
    return [queries / graph.edge_count, result.seconds, 1e6 * result.seconds / queries, peak / queries]


def main() -> None:
    logging.disable()
    kernels.always_compile()
    for family, small, distances_only in FAMILIES.values():  # What loading a kernel allocates is no part of a run.
        recon.reconstruct(recon.GraphOracle(family(small)), distances_only=distances_only)
    rows = [
        [name, size, *figures(family(size), distances_only)]
        for name, (family, small, distances_only) in FAMILIES.items()
        for size in (small, 10 * small)
    ]
    table(["family", "vertices", "queries an edge", "seconds", "µs a query", "bytes a query"], rows)


if __name__ == "__main__":
    main()
