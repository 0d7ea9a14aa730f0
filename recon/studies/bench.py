"""Measures algorithms on graphs, each in a fresh process so that its peak memory is its own."""

import multiprocessing
import threading
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from statistics import fmean
from typing import Any

import psutil

from recon.base import progress
from recon.base.choices import Engine
from recon.database.connection import connect
from recon.database.hidden.oracle import Neo4jOracle
from recon.database.settings import Settings
from recon.database.store.load import load
from recon.model.comparison import diff
from recon.model.graph import Graph
from recon.oracle.in_memory import GraphOracle
from recon.run.api import reconstruct
from recon.run.estimate import estimate
from recon.studies.generate import generate, with_one_way_streets


@dataclass(frozen=True)
class Setup:
    algorithms: Sequence[str]
    seeds: int
    max_queries: int
    without: Collection[str] = ()
    server: Settings | None = None
    """A database that may be overwritten, or None to run in memory."""
    engine: Engine = "auto"


def generated_graphs(directed: bool = False) -> dict[str, Graph]:
    sizes = [("streets", 400), ("streets", 10_000), ("grid", 10_000), ("regular", 1000), ("tree", 1000)]
    graphs = {f"{family}-{size}": generate(family, size) for family, size in sizes}
    return {name: with_one_way_streets(graph) if directed else graph for name, graph in graphs.items()}


def bench(graphs: dict[str, Graph], setup: Setup) -> list[dict[str, Any]]:
    """A row for each graph and algorithm: the means over the seeds, or the reason it was skipped."""
    rows = []
    with progress.task("Measuring", len(graphs) * len(setup.algorithms)) as advance:
        for name, graph in graphs.items():
            if setup.server and len(graph):
                with connect(setup.server) as database:
                    load(database, graph, replace=True)
            for algorithm, reason in _reasons_to_skip(graph, setup).items():
                row = {"graph": name, "algorithm": algorithm, "vertices": len(graph), "edges": graph.edge_count}
                rows.append(row | ({"skipped": reason} if reason else _means(graph, algorithm, setup)))
                advance(1)
    return rows


def _reasons_to_skip(graph: Graph, setup: Setup) -> dict[str, str | None]:
    reasons: dict[str, str | None] = {}
    for forecast in estimate(GraphOracle(graph)).forecasts:
        likely = fmean(forecast.queries or [0])
        if forecast.algorithm == "nt-r" and graph.edges.components(len(graph)).any():
            reasons["nt-r"] = "needs a connected graph"
        elif likely > setup.max_queries:
            reasons[forecast.algorithm] = f"would take too long: about {likely:.0e} queries, over --max-queries"
    return {name: reasons.get(name) if len(graph) else "the graph is empty" for name in setup.algorithms}


def _means(graph: Graph, algorithm: str, setup: Setup) -> dict[str, Any]:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        runs = [pool.apply(_measure, (graph, algorithm, seed, setup)) for seed in range(setup.seeds)]
    queries = {kind: fmean(run["queries"][kind] for run in runs) for kind in runs[0]["queries"]}
    return {
        "queries": queries,
        "queries_an_edge": queries["total"] / graph.edge_count if graph.edge_count else None,
        "all_pairs": graph.all_pairs,
        "round_trips": fmean(run["round_trips"] for run in runs),
        "seconds": fmean(run["seconds"] for run in runs),
        "peak_bytes": max(run["peak_bytes"] for run in runs),
        "exact": all(run["exact"] for run in runs),
    }


def _measure(graph: Graph, algorithm: str, seed: int, setup: Setup) -> dict[str, Any]:
    with ExitStack() as stack:
        peak = stack.enter_context(peak_memory())
        database = setup.server and stack.enter_context(connect(setup.server))
        oracle = Neo4jOracle(database, engine=setup.engine) if database else GraphOracle(graph)
        result = reconstruct(oracle, algorithm, seed=seed, without=setup.without, directed=graph.directed)
    return result.as_dict() | {
        "peak_bytes": peak[0],
        "exact": diff(graph, result.recovered, directed=graph.directed).identical,
    }


@contextmanager
def peak_memory() -> Iterator[list[int]]:
    """The most resident memory seen, sampled every 5 ms. The system's own peak would include the parent's."""
    process, done = psutil.Process(), threading.Event()
    peak = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.005):
            peak[0] = max(peak[0], process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield peak
    finally:
        done.set()
