"""What an outsider who guesses holds, and how long an audit takes: `python -m benchmarks.exposure DATA [PART]...`."""

import itertools
import json
import sys
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import networkx as nx

import recon
from benchmarks.graphs import real_graphs
from benchmarks.output import require, table
from recon.audit import chosen_interfaces, measure_rows
from recon.audit.holdings import holdings
from recon.audit.outsiders import edges_for
from recon.bench.generate import generate
from recon.files.formats import read_file
from recon.graph.graph import Graph
from recon.graph.tally import edges_of, tally
from recon.run.options import Options
from recon.run.planning import plan

QUERIES_A_VERTEX = 8.95, 14.3, 29
"""On a map, the guess is tried with these budgets."""
WORLD_BUDGET = 220
SCALE_BUDGET = 20
"""Queries a vertex."""


def guess(graph: Graph, limits: str, budget: int) -> recon.Result:
    return recon.reconstruct(recon.GraphOracle(graph), "guess", interface=f"distances:{limits}", budget=budget)


def half_and_most(graph: Graph, spec: str) -> list[int]:
    """The queries until 50% and 90%: by the exact learner on plain distances, and under a limit by the guess."""
    options = Options("guess" if ":" in spec else "sieve", spec, budget=WORLD_BUDGET * len(graph))
    wanted = [edges_for(percent, graph) for percent in (50, 90)]
    held, found, _ = holdings(plan(recon.GraphOracle(graph), options), graph, wanted)
    require(not tally(graph, found).false, f"{graph.origin} got a false edge on {spec}.")
    return [min(queries for queries, edges in held.items() if edges >= each) for each in wanted]


def worlds(data: Path) -> None:
    rows = []
    for name, graph in real_graphs(data / "worlds").items():
        if (graph.edges.weights == 1).all():
            specs = ["distances", "distances:round=1"]
            if name in ("db_movies", "neurons_celegans", "web_eurosis"):
                specs += ["distances:round=2", "distances:cap=3"]
            cells = ["{:,}; {:,}".format(*half_and_most(graph, spec)) for spec in specs]
            rows.append([name, *cells, *[""] * (4 - len(cells))])
    table(["queries until 50%; 90%", "plain", "round=1", "round=2", "cap=3"], rows)


def maps(data: Path) -> None:
    town = generate("streets", 300)
    tube, chicago = (read_file(data / "clean" / f"{name}.csv") for name in ("rail_london_tube", "road_chicago_sketch"))
    rows = []
    for name, graph, limits in (
        ("streets, 300", town, "round=2"),
        ("streets, 300", town, "noise=0.05"),
        ("rail_london_tube", tube, "round=5"),
        ("rail_london_tube", tube, "noise=0.05"),
        ("road_chicago_sketch", chicago, "noise=0.05"),
    ):
        cells = []
        for budget in (int(each * len(graph)) for each in QUERIES_A_VERTEX):
            true, false = tally(graph, edges_of(guess(graph, limits, budget).recovered))
            cells.append(f"{budget:,}: {100 * true // graph.edge_count}%, {false}")
        rows.append([name, limits, *cells])
    table(["queries: held, false", "limit", *(f"{each:.0f} a vertex" for each in QUERIES_A_VERTEX)], rows)


def times(data: Path) -> None:
    relationships = json.loads((data / "databases" / "northwind.json").read_text())["relationships"]
    northwind: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    northwind.add_edges_from((each["start"], each["end"], {"type": each["type"]}) for each in relationships)
    rows = []
    for name, graph, step, cap in (
        ("road_oldenburg", read_file(data / "clean" / "road_oldenburg.csv"), 50, 1000),
        ("Northwind, directed", Graph.of(northwind, directed=True), 2, 3),
    ):
        limits = f"round={step}", "noise=0.05", f"cap={cap}", "from=20"
        clock = [time.perf_counter()]
        for _ in measure_rows(graph, chosen_interfaces(f"distances:{each}" for each in limits), seeds=1, budget=None):
            clock.append(time.perf_counter())
        further = (later - earlier for earlier, later in itertools.pairwise(clock[3:]))
        rows.append([name, clock[3] - clock[0], *further])
    table(["seconds, one seed", "the default rows", "round", "noise", "cap", "from"], rows)


def growth(data: Path) -> None:
    rows = []
    guess(generate("streets", 3000), "noise=0.01", 20_000)  # This loads the compiled code.
    for size in 2_000, 20_000:
        graph = generate("streets", size)
        seconds = guess(graph, "round=2", SCALE_BUDGET * size).seconds
        tracemalloc.start()
        queries = guess(graph, "round=2", SCALE_BUDGET * size).queries.total
        rows.append([size, 1e6 * seconds / queries, tracemalloc.get_traced_memory()[1] / queries])
        tracemalloc.stop()
    table(["streets, round=2", "µs a query", "bytes a query"], rows)


PARTS: dict[str, Callable[[Path], None]] = {part.__name__: part for part in (worlds, maps, times, growth)}

if __name__ == "__main__":
    for name in sys.argv[2:] or PARTS:
        PARTS[name](Path(sys.argv[1]))
