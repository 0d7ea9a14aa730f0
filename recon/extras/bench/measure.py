"""One run of one algorithm, timed and checked. It is made in a process of its own."""

import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout
from dataclasses import dataclass, replace
from typing import Any

import psutil

from recon.base.choices import AUTO, Engine
from recon.base.errors import DatabaseError, described
from recon.base.progress import quiet
from recon.diff.comparison import compare
from recon.extras.tally import tally
from recon.graph.graph import Graph
from recon.graph.guarantee import Guarantee
from recon.graph.numeric import kernels
from recon.graph.numeric.edges import Edges
from recon.oracles.base import Oracle
from recon.oracles.memory import GraphOracle
from recon.oracles.neo4j.oracle import Neo4jOracle
from recon.run.composite import takes_constants
from recon.run.options import Options, is_own
from recon.run.planning import plan
from recon.run.result import Result
from recon.run.running import WrongGraph, run
from recon.server.connection import connect
from recon.server.settings import Settings

Figures = dict[str, Any]
_WARM_UP_ROWS = 4
"""A run that is given this many queries a vertex has used most kinds of query."""


@dataclass(frozen=True)
class Setup:
    """All that the runs of one benchmark share."""

    jobs: dict[str, Options]
    """For each algorithm, what it is run with. Each run has its own seed."""
    seeds: int
    max_queries: int
    server: Settings | None = None
    """A database that may be overwritten, or None to run in memory."""
    engine: Engine = "auto"


def jobs_for(algorithms: Sequence[str], options: Options) -> dict[str, Options]:
    """Each algorithm's options, checked before anything runs. The constants go to the algorithms that are the paper's,
    and the user's own queries to the user's own learners."""
    any_takes_constants = any(map(takes_constants, algorithms))
    blank = GraphOracle(Graph([], Edges.none()))
    jobs = {}
    for name in algorithms:
        constants = None if any_takes_constants and not takes_constants(name) else options.constants
        queries = () if any(map(is_own, algorithms)) and not is_own(name) else options.queries
        jobs[name] = plan(blank, replace(options, algorithm=name, constants=constants, queries=queries)).options
        options = replace(options, without=jobs[name].without)  # One notice is enough.
    return jobs


def measure(graph: Graph, algorithm: str, seed: int, setup: Setup, *, is_first: bool) -> Figures:
    """The figures of the run, or the `error` that ended it."""
    graph = replace(graph, coordinates=None)  # All learners get the same, and the exact ones get none.
    options = replace(setup.jobs[algorithm], seed=seed, directed=graph.directed)
    if is_own(algorithm):  # Nothing foretells what it will ask.
        options = replace(options, budget=setup.max_queries)
    with ExitStack() as stack, redirect_stdout(sys.stderr):
        peak = stack.enter_context(peak_memory())
        database = setup.server and stack.enter_context(connect(setup.server))
        oracle = Neo4jOracle(database, engine=setup.engine) if database else GraphOracle(graph)
        try:
            if is_first:
                _warm_up(oracle, options)
            result, failure = _run(oracle, options)
        except DatabaseError:
            raise
        except (Exception, SystemExit) as error:
            return {"error": described(error)}
    figures = {
        "queries": result.by_kind(result.queries),
        "asked": result.by_kind(result.asked),
        "round_trips": result.round_trips,
        "seconds": result.seconds,
        "peak_bytes": peak[0],
        "given_bounds": takes_constants(algorithm) or result.bounds is not None,
    }
    return figures | _scores(graph, result) | ({"exact": False, "error": failure} if failure else {})


def _warm_up(oracle: Oracle, options: Options) -> None:
    """Imports, and a server's first plans, are no part of an algorithm's time. A user's learner is called only once
    for each seed, so the default stands in for it."""
    kernels.always_compile()
    stand_in = AUTO if is_own(options.algorithm) else options.algorithm
    with quiet():
        run(oracle, replace(options, algorithm=stand_in, queries=(), budget=_WARM_UP_ROWS * len(oracle.vertices)))


def _run(oracle: Oracle, options: Options) -> tuple[Result, str]:
    """The result, and what is wrong with it, if anything."""
    try:
        result = run(oracle, options)
    except WrongGraph as fault:
        return fault.result, str(fault)
    return result, "" if result.complete else "It was stopped at --max-queries."


def _scores(graph: Graph, result: Result) -> Figures:
    """A result's scores against the true graph.

    `found` is a share of the true edges, and `false` one of those returned.
    """
    recovered = result.recovered
    if result.allowed.kinds and not result.allowed.finds_pairs and not recovered.caveats.guarantee:
        recovered = recovered.through_distances(Guarantee("sampled"))
    true, false = tally(graph, recovered.among(graph.keys).listed.edges)
    return {
        "exact": compare(graph, recovered).verdict != "changes",
        "found": true / graph.edge_count if graph.edge_count else 1.0,
        "false": false / max(1, true + false),
    }


@contextmanager
def peak_memory() -> Iterator[list[int]]:
    """The most resident memory seen, sampled every 5 ms. The system's own peak would include the parent's."""
    process = psutil.Process()
    done = threading.Event()
    peak = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.005):
            peak[0] = max(peak[0], process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield peak
    finally:
        done.set()
