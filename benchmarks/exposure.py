"""What the outsiders hold, and how long an audit takes: `python -m benchmarks.exposure DATA [PART]...`."""

import json
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import networkx as nx

import recon
from benchmarks.graphs import real_graphs
from benchmarks.output import require, table
from recon.extras.exposure.findings import Exposure
from recon.extras.exposure.playing import Audit
from recon.extras.exposure.recall_curve import recall_curve
from recon.extras.tally import tally
from recon.files.formats import read_file
from recon.files.points import read_points
from recon.graph.generate import generate
from recon.graph.graph import Graph
from recon.graph.networkx import as_graph
from recon.graph.numeric import kernels
from recon.graph.read_options import ReadOptions
from recon.run.options import Options
from recon.run.planning import plan

QUERIES_A_VERTEX = 8.95, 14.3, 29
"""On a map, the guess is tried with these budgets."""
WORLD_BUDGET = 220
SCALE_BUDGET = 20
"""Queries a vertex."""
ALL = None


def guess(graph: Graph, spec: str, budget: int | None, outsider: str = "guess") -> recon.Result:
    oracle = recon.GraphOracle(graph)
    return recon.reconstruct(oracle, outsider, interface=spec, budget=budget, directed=graph.directed)


def held_and_false(graph: Graph, result: recon.Result) -> str:
    true, false = tally(graph, result.recovered.listed.edges)
    return f"{result.queries.total:,}: {100 * true // graph.edge_count}%, {false:,}"


def half_and_most(graph: Graph, spec: str, outsider: str, budget: int) -> str:
    """The queries until 50% and 90%, or else the share in the end."""
    wanted = [Exposure(graph, []).edges_for(percent) for percent in (50, 90)]
    found = recall_curve(plan(recon.GraphOracle(graph), Options(outsider, spec, budget=budget)), graph, wanted)
    true, false = tally(graph, found.best)
    require(not false or outsider == "guess-balls", f"{graph.provenance.name} got a false edge on {spec}.")
    first = [min((queries for queries, edges in found.held.items() if edges >= each), default=0) for each in wanted]
    return "; ".join(f"{each:,}" if each else f"ends at {100 * true // graph.edge_count}%" for each in first)


def without_coordinates(graph: Graph) -> Graph:
    return replace(graph, coordinates=None)


def monaco(data: Path, *, streets: bool = False) -> Graph:
    folder, name = ("monaco_streets", "arcs.csv") if streets else ("monaco", "edges.csv")
    graph = read_file(data / folder / name, ReadOptions.of(weight="weight", directed=streets))
    return graph.placed(dict(zip(*read_points(data / folder / "junctions.csv"), strict=True)))


def social(data: Path, name: str) -> Graph:
    folder = "clean" if name == "social_got_s1" else "worlds"
    return read_file(data / folder / f"{name}.csv", ReadOptions.of(unweighted=True))


def outsiders(data: Path) -> None:
    town, footways = generate("streets", 300), monaco(data)
    anaheim = read_file(data / "directed" / "road_anaheim.csv", ReadOptions.of(directed=True))
    trials = [
        ("streets, 300", town, "gabriel", "no query", ALL),
        ("streets, 300", town, "near", "distances:cap=3", 565),
        ("Monaco's footways", footways, "gabriel", "no query", ALL),
        ("Monaco's footways", footways, "near", "distances:round=500", 4061),
        ("Monaco's footways", footways, "near", "distances:cap=100", 6765),
        ("Monaco's footways", footways, "near", "distances:noise=0.2", 6765),
        ("Monaco's footways", footways, "trees", "distances:from=20", ALL),
        ("Monaco's footways", footways, "trees", "distances:round=100,from=20", ALL),
        ("road_anaheim, directed", anaheim, "trees", "distances:from=20", ALL),
        ("Monaco's streets, directed", monaco(data, streets=True), "trees", "distances:from=20", ALL),
        ("streets, 300", town, "balls", "distances:cap=3", 11_353),
        ("Monaco's footways", footways, "balls", "distances:cap=100", 98_223),
    ]
    for name, origins in ("social_got_s1", 20), ("neurons_celegans", 30), ("web_eurosis", 100), ("messages_uci", 100):
        trials.append((name, social(data, name), "hops", f"distances:cap=3,from={origins}", ALL))
    rows = [
        [name, spec, f"guess-{outsider}", held_and_false(graph, guess(graph, spec, budget, f"guess-{outsider}"))]
        for name, graph, outsider, spec, budget in trials
    ]
    table(["graph", "interface", "outsider", "queries: held, false"], rows)


def mutual(data: Path) -> None:
    rows = []
    for name, origins in ("neurons_celegans", 30), ("web_eurosis", 100), ("messages_uci", 20):
        graph = social(data, name)
        free = half_and_most(graph, "mutual", "guess", SCALE_BUDGET * len(graph))
        rows.append(
            [name, free, origins, half_and_most(graph, f"mutual:from={origins}", "guess", origins * len(graph))]
        )
    table(["queries until 50%; 90%", "mutual", "N", "mutual:from=N"], rows)


def worlds(data: Path) -> None:
    """By the exact learner on plain distances, and under a limit by the guess."""
    rows = []
    for name, graph in real_graphs(data / "worlds").items():
        if (graph.edges.weights == 1).all():
            specs = ["distances", "distances:round=1"]
            if name in ("db_movies", "neurons_celegans", "web_eurosis"):
                specs += ["distances:round=2", "distances:cap=3"]
            budget = WORLD_BUDGET * len(graph)
            cells = [half_and_most(graph, spec, "guess" if ":" in spec else "sieve", budget) for spec in specs]
            rows.append([name, *cells, *[""] * (4 - len(cells))])
    table(["queries until 50%; 90%", "plain", "round=1", "round=2", "cap=3"], rows)


def maps(data: Path) -> None:
    town = without_coordinates(generate("streets", 300))
    tube, chicago = (read_file(data / "clean" / f"{name}.csv") for name in ("rail_london_tube", "road_chicago_sketch"))
    rows = []
    for name, graph, limits in (
        ("streets, 300", town, "round=2"),
        ("streets, 300", town, "noise=0.05"),
        ("rail_london_tube", tube, "round=5"),
        ("rail_london_tube", tube, "noise=0.05"),
        ("road_chicago_sketch", chicago, "noise=0.05"),
    ):
        results = (guess(graph, f"distances:{limits}", int(each * len(graph))) for each in QUERIES_A_VERTEX)
        rows.append([name, limits, *(held_and_false(graph, result) for result in results)])
    table(["queries: held, false", "limit", *(f"{each:.0f} a vertex" for each in QUERIES_A_VERTEX)], rows)


def times(data: Path) -> None:
    relationships = json.loads((data / "databases" / "northwind.json").read_text())["relationships"]
    northwind: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    northwind.add_edges_from((each["start"], each["end"], {"type": each["type"]}) for each in relationships)
    rows = []
    for name, graph, step, cap in (
        ("road_oldenburg", read_file(data / "clean" / "road_oldenburg.csv"), 50, 1000),
        ("Northwind, directed", as_graph(northwind, directed=True), 2, 3),
    ):
        limits = f"round={step}", "noise=0.05", f"cap={cap}", "from=20"
        specs = [*(f"distances:{each}" for each in limits), "mutual:from=20"]
        audit = Audit(Exposure(graph, specs), (), (), seeds=1, budget=None)
        rows.append([name, *(_seconds(audit.play, interface) for interface in audit.interfaces)])
    table(["seconds, one seed", "paths", "distances", "composite", "round", "noise", "cap", "from", "mutual"], rows)


def _seconds(work: Callable[..., object], *arguments: object) -> float:
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def growth(data: Path) -> None:
    rows = []
    for outsider, family, spec in (
        ("likeness", "streets", "distances:round=2"),
        ("near", "streets", "distances:round=2"),
        ("balls", "streets", "distances:cap=10"),
        ("trees", "streets", "distances:from=20"),
        ("hops", "preferential", "distances:cap=3,from=20"),
        ("mutual", "preferential", "mutual:from=20"),
    ):
        costs = []
        for size in 300, 2_000, 20_000:  # The first run only loads the code.
            graph = generate(family, size)
            graph = graph.unweighted() if family == "preferential" else graph
            seconds = guess(graph, spec, SCALE_BUDGET * size, f"guess-{outsider}").seconds
            tracemalloc.start()
            queries = guess(graph, spec, SCALE_BUDGET * size, f"guess-{outsider}").queries.total
            costs.append((1e6 * seconds / queries, tracemalloc.get_traced_memory()[1] / queries))
            tracemalloc.stop()
        _, (micros, memory), (more_micros, more_memory) = costs
        rows.append([f"guess-{outsider}", micros, more_micros / micros, round(memory), more_memory / memory])
    table(["on 2,000 vertices", "µs a query", "on 20,000, times", "bytes a query", "on 20,000, times"], rows)


PARTS = {part.__name__: part for part in (outsiders, mutual, worlds, maps, times, growth)}

if __name__ == "__main__":
    kernels.always_compile()
    for name in sys.argv[2:] or PARTS:
        PARTS[name](Path(sys.argv[1]))
