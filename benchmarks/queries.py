"""Queries on the real graphs, in memory, as means of three seeds: `python -m benchmarks.queries FOLDER`."""

import sys
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any

import numpy as np

import recon
from benchmarks.graphs import real_graphs, small_world
from benchmarks.output import Headlines, checked, table
from recon.graph.graph import Graph
from recon.graph.numeric.edges import Edges

KINDS = "distance", "weight", "component"
SEEDS = range(3)


def queries(graph: Graph, **options: Any) -> recon.Result:
    return checked(recon.reconstruct(recon.GraphOracle(graph), **options), graph)


def mean_total(graph: Graph, **options: Any) -> float:
    return fmean(queries(graph, seed=seed, **options).queries.total for seed in SEEDS)


def verifying(expected: Graph, edits: int) -> float:
    totals = []
    for seed in SEEDS:
        hidden = edited(expected, edits, np.random.default_rng(seed))
        totals.append(checked(recon.verify(recon.GraphOracle(hidden), expected, seed=seed), hidden).queries.total)
    return fmean(totals)


def edited(graph: Graph, count: int, rng: np.random.Generator) -> Graph:
    """In turn: add an edge of a typical weight between any two vertices, remove an edge, and re-weigh one."""
    edges = graph.edges[rng.permutation(len(graph.edges))]
    added, removed, reweighed = (len(range(turn, count, 3)) for turn in range(3))
    new = Edges(
        rng.integers(len(graph), size=added), rng.integers(len(graph), size=added), rng.choice(edges.weights, added)
    )
    edges = edges[removed:]
    edges.weights[:reweighed] *= rng.uniform(0.5, 2, reweighed)
    return Graph(graph.keys, Edges.union([edges, new]))


def hard_shapes() -> dict[str, Graph]:
    size, rng, graphs = 100, np.random.default_rng(0), {}
    ends = {"star": (np.zeros(size - 1, np.int64), np.arange(1, size)), "clique": np.triu_indices(size, 1)}
    for name, (us, vs) in ends.items():
        for kind, weights in ("equal", np.ones(len(us))), ("Pareto", 1 + rng.pareto(2, len(us))):
            graphs[f"{name} of {size}, {kind} weights"] = Graph(range(size), Edges(us, vs, weights))
    return graphs


def small_worlds() -> dict[str, list[float]]:
    """Queries an edge for each shape, under weights that are ever more spread out."""
    kinds = "equal", "Pareto", "uniform", "wide"
    graphs = {shape: [small_world(shape, kind) for kind in kinds] for shape in ("random", "scale-free")}
    return {
        shape: [queries(graph).queries.total / len(graph.edges) for graph in each] for shape, each in graphs.items()
    }


def main(folder: Path) -> None:
    headlines, graphs = Headlines(), real_graphs(folder)
    roads = [name for name in graphs if name.startswith("road_")]
    cost, without, unchanged, drifted, costs, variants = {}, {}, {}, {}, [], []
    for name, graph in graphs.items():
        runs, edges = [queries(graph, seed=seed) for seed in SEEDS], len(graph.edges)
        total = fmean(run.queries.total for run in runs)
        kinds = [fmean(getattr(run.queries, kind) for run in runs) / edges for kind in KINDS]
        cost[name], without[name] = total / edges, mean_total(graph, without={"weight"}) / total
        unchanged[name] = verifying(graph, 0) / edges
        drifted[name] = verifying(graph, 10) / edges / unchanged[name]
        costs.append([name, len(graph), edges, *kinds, cost[name], round(graph.all_pairs / total, 1)])
        variants.append([name, without[name], unchanged[name], drifted[name]])
    table(["graph", "vertices", "edges", *KINDS, "total", "all pairs ÷ total"], costs)
    table(["graph", "without weight ÷ sieve", "verify", "ten edits ÷ none"], variants)
    worlds = small_worlds()
    table(["small world", "equal", "Pareto", "uniform", "wide"], ([name, *row] for name, row in worlds.items()))

    headlines.note("sieve, queries an edge, geometric mean", geometric_mean(cost.values()))
    headlines.note("small worlds with wide weights", max(row[-1] for row in worlds.values()))
    for name, graph in (hard_shapes() | {name: graphs[name] for name in graphs if name.startswith("social_")}).items():
        headlines.note(f"sieve ÷ all pairs, {name}", mean_total(graph) / graph.all_pairs)
    headlines.note("without weight ÷ sieve, worst road", max(without[name] for name in roads))
    headlines.note(
        "verify, queries an edge, geometric mean of roads", geometric_mean(map(unchanged.__getitem__, roads))
    )
    headlines.note("verify, ten edits ÷ none, worst road", max(drifted[name] for name in roads))
    headlines.show()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
