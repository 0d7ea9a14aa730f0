"""Measures algorithms on graphs, each in a fresh process so that its peak memory is its own."""

import multiprocessing
import sys
import threading
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager, redirect_stdout
from dataclasses import dataclass
from statistics import fmean
from typing import Any

import psutil

from recon.base import progress
from recon.base.choices import Engine
from recon.base.errors import DatabaseError, ReconError
from recon.database.connection import connect
from recon.database.hidden.oracle import Neo4jOracle
from recon.database.settings import Settings
from recon.database.store.load import load
from recon.model.comparison import diff
from recon.model.graph import Graph
from recon.model.guarantee import Guarantee
from recon.model.tally import edges_of, tally
from recon.oracle.in_memory import GraphOracle
from recon.run.algorithms import is_own
from recon.run.api import reconstruct
from recon.run.estimate import estimate
from recon.run.own_learner import WrongGraph
from recon.studies.generate import generate, with_one_way_streets

Row = dict[str, Any]


@dataclass(frozen=True)
class Setup:
    algorithms: Sequence[str]
    seeds: int
    max_queries: int
    without: Collection[str] = ()
    server: Settings | None = None
    """A database that may be overwritten, or None to run in memory."""
    engine: Engine = "auto"
    distances_only: bool = False


def generated_graphs(directed: bool = False) -> dict[str, Graph]:
    sizes = [("streets", 400), ("streets", 10_000), ("grid", 10_000), ("regular", 1000), ("tree", 1000)]
    graphs = {f"{family}-{size}": generate(family, size) for family, size in sizes}
    return {name: with_one_way_streets(graph) if directed else graph for name, graph in graphs.items()}


def bench(graphs: dict[str, Graph], setup: Setup) -> list[Row]:
    """A row for each graph and algorithm: its `runs` and their means, or the reason that it was skipped."""
    rows = []
    with progress.task("Measuring", len(graphs) * len(setup.algorithms)) as advance:
        for name, graph in graphs.items():
            if setup.server and len(graph):
                with connect(setup.server) as database:
                    load(database, graph, replace=True)
            for algorithm, reason in _reasons_to_skip(graph, setup).items():
                row = {"graph": name, "algorithm": algorithm, "vertices": len(graph), "edges": graph.edge_count}
                rows.append(row | ({"skipped": reason} if reason else _summary(graph, _runs(graph, algorithm, setup))))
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


def _runs(graph: Graph, algorithm: str, setup: Setup) -> list[Row]:
    runs: list[Row] = []
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for seed in range(setup.seeds):
            try:
                runs.append({"seed": seed} | pool.submit(_measure, graph, algorithm, seed, setup).result())
            except BrokenProcessPool:
                runs.append({"seed": seed, "error": "Its process died, perhaps for lack of memory."})
            except KeyboardInterrupt:
                for child in multiprocessing.active_children():
                    child.kill()
                raise
    return runs


def _summary(graph: Graph, runs: list[Row]) -> Row:
    """Each figure is over the runs that have it."""

    def each(key: str) -> list[Any]:
        return [run[key] for run in runs if key in run]

    row: Row = {"runs": runs, "exact": all(run.get("exact") for run in runs), "all_pairs": graph.all_pairs}
    row |= {key: fmean(each(key)) for key in ("round_trips", "seconds", "found", "false") if each(key)}
    row |= {"error": each("error")[0]} if each("error") else {}
    if counts := each("queries"):
        totals = [count["total"] for count in counts]
        row["queries"] = {kind: fmean(count[kind] for count in counts) for kind in counts[0]}
        row["queries_range"] = {"low": min(totals), "high": max(totals)}
        row["queries_an_edge"] = fmean(totals) / graph.edge_count if graph.edge_count else None
        row["peak_bytes"] = max(each("peak_bytes"))
    return row


def _measure(graph: Graph, algorithm: str, seed: int, setup: Setup) -> Row:
    """Nothing foretells what a user's learner will ask, so the most queries allowed are its budget."""
    options: dict[str, Any] = {"without": setup.without, "distances_only": setup.distances_only}
    options |= {"seed": seed, "directed": graph.directed, "budget": setup.max_queries if is_own(algorithm) else None}
    with ExitStack() as stack, redirect_stdout(sys.stderr):
        peak = stack.enter_context(peak_memory())
        database = setup.server and stack.enter_context(connect(setup.server))
        oracle = Neo4jOracle(database, engine=setup.engine) if database else GraphOracle(graph)
        try:
            result = reconstruct(oracle, algorithm, **options)
        except WrongGraph as fault:
            result, failure = fault.result, str(fault)
        except DatabaseError:
            raise
        except (Exception, SystemExit) as error:
            notes = getattr(error, "__notes__", [])
            return {"error": " ".join([str(error) if isinstance(error, ReconError) else f"{error!r}.", *notes])}
        else:
            failure = "" if result.complete else "It was stopped at --max-queries."
    run = {key: value for key, value in result.as_dict().items() if key in ("queries", "round_trips", "seconds")}
    run |= {"peak_bytes": peak[0]} | _marks(graph, result.recovered, setup)
    return run | ({"exact": False, "error": failure} if failure else {})


def _marks(graph: Graph, recovered: Graph, setup: Setup) -> Row:
    """`found` is a share of the true edges, and `false` one of those returned."""
    if setup.distances_only and not recovered.guarantee:
        recovered = recovered.through_distances(Guarantee("sampled"))
    true, false = tally(graph, edges_of(recovered.among(graph.keys)))
    return {
        "exact": diff(graph, recovered, directed=graph.directed).identical,
        "found": true / graph.edge_count if graph.edge_count else 1.0,
        "false": false / max(1, true + false),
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
