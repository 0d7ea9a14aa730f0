"""Runs by paths, beside paths between random pairs: `python -m benchmarks.paths DATA [PART]...`."""

import csv
import math
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

import numpy as np

import recon
from benchmarks.distances import backbone_of
from benchmarks.graphs import real_graphs
from benchmarks.osrm_server import serving
from benchmarks.output import Headlines, checked, require, table
from benchmarks.through_neo4j import command
from recon.extras.bench.measure import Setup
from recon.extras.bench.subjects import fixed
from recon.extras.bench.table import bench
from recon.files.formats import read_file
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints
from recon.graph.read_options import ReadOptions
from recon.queries.protocol import AnswerInterner, PathQueries
from recon.run.options import Options
from recon.server.local.pair import throw_away_pair

ROADS = "road_chicago_sketch", "road_minnesota", "road_oldenburg", "road_california"
ONE_WAY = "road_anaheim", "road_berlin_mitte", "road_berlin_center"


def by_paths(graph: Graph, max_weight: float | None = None) -> recon.Result:
    oracle = recon.GraphOracle(graph)
    result = recon.reconstruct(oracle, interface="paths", directed=graph.directed, max_weight=max_weight)
    truth, found = (each.edges_among(graph.keys, graph.directed) for each in (graph, result.recovered))
    require(np.isin(found.pairs, truth.pairs).all(), f"{graph.provenance.name} got a false edge.")
    return result


def by_random_pairs(graph: Graph, count: int) -> Ints:
    """The queries after which each edge in turn was seen."""
    rng = np.random.default_rng(0)
    us = rng.integers(len(graph), size=count)
    vs = (us + rng.integers(1, len(graph), size=count)) % len(graph)
    batch = PathQueries(us, vs, AnswerInterner(), graph.directed)
    edges, positions = batch.revealed(recon.GraphOracle(graph).oriented(graph.directed).ask(batch))
    return np.sort(positions[np.unique(edges.pairs, return_index=True)[1]]) + 1


def cost_until(share: float, discoveries: Ints, edges: int) -> float:
    wanted = math.ceil(share * edges)
    return float(discoveries[wanted - 1] / edges) if wanted <= len(discoveries) else math.inf


def roads(data: Path) -> None:
    graphs = {name: read_file(data / "clean" / f"{name}.csv") for name in ROADS}
    graphs |= {name: read_file(data / "directed" / f"{name}.csv", ReadOptions(directed=True)) for name in ONE_WAY}
    costs = {}
    rows = []
    for name, graph in graphs.items():
        backbone = backbone_of(graph.edges_among(graph.keys, graph.directed), len(graph))
        edges = len(backbone)
        result = by_paths(graph)
        held = np.isin(backbone, result.recovered.edges_among(graph.keys, graph.directed).pairs).mean()
        costs[name] = [cost_until(share, result.discoveries, edges) for share in (0.5, 0.9, 0.999)]
        costs[name].append(result.queries.total / edges)
        at_random = by_random_pairs(graph, edges)
        baseline = [cost_until(share, at_random, edges) for share in (0.5, 0.9)]
        rows.append([name, *(f"{cost:.3f}" for cost in [*costs[name], *baseline]), 100 * float(held)])
    means = [geometric_mean(costs[name][column] for name in ROADS) for column in range(4)]
    rows.append(["the first four, geometric mean", *(f"{mean:.3f}" for mean in means), "", "", ""])
    table(["graph", "50%", "90%", "99.9%", "the end", "random: 50%", "random: 90%", "% held"], rows)


def worlds(data: Path) -> None:
    rows = []
    for name, graph in real_graphs(data / "worlds").items():
        is_unweighted = bool((graph.edges.weights == 1).all())
        result = checked(by_paths(graph, 1), graph) if is_unweighted else by_paths(graph)
        edges = graph.edge_count if is_unweighted else len(backbone_of(graph.edges, len(graph)))
        require(result.guarantee == "exact" or not is_unweighted, f"{name} was not exact.")
        halves = (cost_until(0.5, each, edges) for each in (result.discoveries, by_random_pairs(graph, 8 * edges)))
        rows.append([name, *halves, result.queries.total / edges, result.guarantee])
    table(["graph", "50%", "random: 50%", "the end", "guarantee"], rows)


def bremen(data: Path) -> None:
    jobs = {name: Options(interface=name) for name in ("paths", "distances")}
    subject = fixed("road_bremen", read_file(data / "clean" / "road_bremen.csv"))
    paths, distances = bench([subject], Setup(jobs, seeds=1, max_queries=sys.maxsize))
    require(not paths["false"], "road_bremen got a false edge.")
    headlines = Headlines()
    for name in "queries_an_edge", "seconds", "peak_bytes", "found":
        headlines.note(f"road_bremen, paths ÷ distances: {name.replace('_', ' ')}", paths[name] / distances[name])
    headlines.show()


def monaco(data: Path) -> None:
    folder = data / "monaco_streets"
    with (folder / "arcs.csv").open() as file:
        truth = {(row["source"], row["target"]): row["visible"] for row in csv.DictReader(file)}
    visible = {pair for pair, seen in truth.items() if seen == "yes"}
    rows = []
    for profile in "car", "oneway":
        with serving(folder / "streets.osm.pbf", profile, islands=False) as place:
            oracle = recon.OsrmOracle(place, folder / "junctions.csv")
            result = recon.reconstruct(oracle, interface="paths", directed=True)
        found = set(result.graph.edges)
        require(found <= truth.keys(), "Monaco got a false arc.")
        costs = cost_until(0.9, result.discoveries, len(visible)), result.queries.total / len(visible)
        rows.append([profile, *costs, 100 * len(found & visible) / len(visible), result.guarantee])
    table(["profile", "90%", "the end", "% held", "guarantee"], rows)


def neo4j(data: Path) -> None:
    """The quicker of two whole commands each way, taken in turns."""
    rows = []
    with throw_away_pair() as pair:
        pair.start()
        for file in data / "worlds" / "db_northwind.csv", data / "clean" / "road_oldenburg.csv":
            command(pair.home, "load", file, "--replace")
            ratios = []
            for engine in "gds", "plain":
                turns = ["composite", "paths"] * 2
                times = [command(pair.home, "run", "--engine", engine, "--interface", each)["whole"] for each in turns]
                ratios.append(min(times[1::2]) / min(times[::2]))
            rows.append([file.stem, *ratios])
    table(["time by paths ÷ the sieve's", "gds", "plain"], rows)


PARTS: dict[str, Callable[[Path], None]] = {part.__name__: part for part in (roads, worlds, bremen, monaco, neo4j)}

if __name__ == "__main__":
    for name in sys.argv[2:] or PARTS:
        PARTS[name](Path(sys.argv[1]))
