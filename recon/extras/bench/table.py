"""Measures algorithms on graphs, each in a fresh process so that its peak memory is its own."""

import multiprocessing
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from statistics import fmean
from typing import Any

from recon.base import progress
from recon.extras.bench.measure import Figures, Setup, measure
from recon.extras.bench.subjects import Subject
from recon.graph.graph import Graph
from recon.oracles.memory import GraphOracle
from recon.run.estimate import estimate
from recon.server.connection import connect
from recon.server.settings import Settings
from recon.store.load import load


def bench(subjects: Sequence[Subject], setup: Setup) -> list[Figures]:
    """A row for each subject and algorithm: its `runs` and their means, or the reason that it was skipped."""
    rows = []
    server = _Server(setup.server)
    with progress.task("Measuring", len(subjects) * len(setup.jobs)) as advance:
        for subject in subjects:
            graphs = [subject.graph_for(seed) for seed in range(setup.seeds)]
            for algorithm, reason in _reasons_to_skip(graphs, setup).items():
                row = {
                    "graph": subject.name,
                    "family": subject.family,
                    "degree": subject.degree,
                    "alpha": subject.alpha,
                    "algorithm": algorithm,
                    "vertices": len(graphs[0]),
                    "edges": round(fmean(graph.edge_count for graph in graphs)),
                    "all_pairs": graphs[0].all_pairs,
                }
                rows.append(row | ({"skipped": reason} if reason else _means(_runs(graphs, algorithm, setup, server))))
                advance(1)
    return rows


class _Server:
    """The database in which the graphs are hidden in turn, if there is one."""

    def __init__(self, settings: Settings | None) -> None:
        self._settings = settings
        self._loaded: Graph | None = None

    def hide(self, graph: Graph) -> None:
        if self._settings and graph is not self._loaded:
            with connect(self._settings) as database:
                load(database, graph, replace=True)
            self._loaded = graph


def _reasons_to_skip(graphs: Sequence[Graph], setup: Setup) -> dict[str, str | None]:
    if not len(graphs[0]):
        return dict.fromkeys(setup.jobs, "the graph is empty")
    reasons = {}
    for name, forecast in estimate(GraphOracle(graphs[0])).algorithms.items():
        likely = fmean([forecast.queries.low, forecast.queries.high]) if forecast.queries else 0
        if likely > setup.max_queries:
            reasons[name] = f"would take too long: about {likely:.0e} queries, over --max-queries"
    if any(graph.edges.components(len(graph)).any() for graph in graphs):
        reasons["nt-r"] = "needs a connected graph"
    return {name: reasons.get(name) for name in setup.jobs}


def _runs(graphs: Sequence[Graph], algorithm: str, setup: Setup, server: _Server) -> list[Figures]:
    runs: list[Figures] = []
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for seed, graph in enumerate(graphs):
            server.hide(graph)
            try:
                figures = pool.submit(measure, graph, algorithm, seed, setup, is_first=not seed).result()
            except BrokenProcessPool:
                figures = {"error": "Its process died, perhaps for lack of memory."}
            except KeyboardInterrupt:
                for child in multiprocessing.active_children():
                    child.kill()
                raise
            runs.append({"seed": seed, "edges": graph.edge_count} | figures)
    return runs


def _means(runs: list[Figures]) -> Figures:
    """The mean of each figure, over the runs that have it."""

    def each(key: str) -> list[Any]:
        return [run[key] for run in runs if key in run]

    row: Figures = {"runs": runs, "exact": all(run.get("exact") for run in runs)}
    if each("error"):
        row["error"] = each("error")[0]
    if not each("queries"):
        return row
    for key in "round_trips", "seconds", "found", "false":
        row[key] = fmean(each(key))
    for key in "queries", "asked":
        row[key] = {kind: fmean(counts[kind] for counts in each(key)) for kind in each(key)[0]}
    totals = [counts["total"] for counts in each("queries")]
    edges = fmean(each("edges"))
    row["queries_range"] = {"low": min(totals), "high": max(totals)}
    row["queries_an_edge"] = fmean(totals) / edges if edges else None
    row["peak_bytes"] = max(each("peak_bytes"))
    row["given_bounds"] = any(each("given_bounds"))
    return row
