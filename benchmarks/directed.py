"""Directed runs: `python -m benchmarks.directed DATA`."""

import csv
import json
import sys
from pathlib import Path
from statistics import geometric_mean

import numpy as np

import recon
from benchmarks.databases import created
from benchmarks.distances import backbone_of
from benchmarks.goals import Goals, checked, table
from benchmarks.osrm_server import serving
from benchmarks.through_neo4j import command
from recon.database.connection import connect
from recon.database.local.pair import throw_away_pair
from recon.files.formats import read_file
from recon.files.options import ReadOptions
from recon.model.graph import Graph

ROADS = "road_anaheim", "road_berlin_mitte", "road_berlin_center"


def by_distances(goals: Goals, graphs: dict[str, Graph]) -> None:
    rows, results = [], {}
    for name, graph in graphs.items():
        results[name] = result = recon.reconstruct(recon.GraphOracle(graph), distances_only=True, directed=True)
        truth, found = (each.edges_among(graph.keys, directed=True) for each in (graph, result.recovered))
        share = 100 * float(np.isin(backbone_of(truth, len(graph)), found.pairs).mean())
        false = int((~np.isin(found.pairs, truth.pairs)).sum())
        rows.append([name, len(graph), len(truth), share, false, result.queries.total / len(truth), result.seconds])
        goals.at_most(f"{name}: false arcs", false, 0)
        if name.startswith("road_"):
            goals.at_least(f"{name}: % of the backbone", share, 99.9 if name in ROADS else 99.5)
    table(["graph", "vertices", "arcs", "% of the backbone", "false arcs", "queries an arc", "seconds"], rows)
    costs = (results[name].queries.total / graphs[name].edge_count for name in ROADS)
    goals.at_most("three roads, queries an arc", geometric_mean(costs), 10)
    undirected = recon.reconstruct(recon.GraphOracle(graphs[ROADS[-1]]), distances_only=True)
    goals.at_most(f"{ROADS[-1]}: time ÷ undirected", results[ROADS[-1]].seconds / undirected.seconds, 3)


def with_weights_of_1(goals: Goals, graphs: dict[str, Graph]) -> None:
    rows = []
    for name in ROADS:
        graph = graphs[name].unweighted()
        result = recon.reconstruct(recon.GraphOracle(graph), distances_only=True, directed=True, max_weight=1)
        rows.append([name, checked(result, graph).guarantee, result.queries.total / graph.edge_count])
    table(["graph", "guarantee", "queries an arc"], rows)
    goals.at_most("not exact", sum(row[1] != "exact" for row in rows), 0)


def monaco(goals: Goals, folder: Path) -> None:
    with (folder / "arcs.csv").open() as file:
        truth = {(row["source"], row["target"]): row["visible"] for row in csv.DictReader(file)}
    visible = {pair for pair, seen in truth.items() if seen == "yes"}
    with serving(folder / "streets.osm.pbf", "oneway") as place:
        result = recon.reconstruct(recon.OsrmOracle(place, folder / "junctions.csv"), directed=True)
    found, cells = set(result.graph.edges), result.queries.total
    print(f"Monaco: {cells:,} cells in {result.round_trips:,} requests and {result.seconds:.0f} s\n")
    goals.at_least("Monaco: % of the visible arcs", 100 * len(found & visible) / len(visible), 99.5)
    goals.at_most("Monaco: false arcs", len(found - truth.keys()), 0)
    goals.at_most("Monaco: cells an arc", cells / len(visible), 13)


def northwind(goals: Goals, file: Path) -> None:
    """The quicker of two runs each way, taken in turns."""
    with (
        throw_away_pair() as pair,
        connect(pair.start()[0]) as database,
        created(database, json.loads(file.read_text())),
    ):
        runs = [command(pair.home, "run", "--all", "--unweighted", *flag) for flag in [[], ["--directed"]] * 2]
        command(pair.home, "diff")
    plain, directed = (min(runs[start::2], key=lambda run: run["whole"]) for start in (0, 1))
    added = directed["queries"]["total"] - plain["queries"]["total"]
    print(
        f"Northwind: {plain['whole']:.1f} s, and with --directed {directed['whole']:.1f} s and {added:,} more queries\n"
    )
    goals.at_most("Northwind: added queries ÷ vertices and edges", added / (plain["vertices"] + plain["edges"]), 1)
    goals.at_most("Northwind: time ÷ undirected", directed["whole"] / plain["whole"], 1.2)


def main(data: Path) -> None:
    goals = Goals()
    graphs = {path.stem: read_file(path, ReadOptions(directed=True)) for path in sorted(data.glob("directed/*.csv"))}
    with_weights_of_1(goals, graphs)
    by_distances(goals, graphs)
    monaco(goals, data / "monaco_streets")
    northwind(goals, data / "databases" / "northwind.json")
    goals.finish()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
