"""Directed runs: `python -m benchmarks.directed DATA`."""

import csv
import json
import random
import sys
from pathlib import Path
from statistics import geometric_mean

import networkx as nx
import numpy as np

import recon
from benchmarks.databases import created
from benchmarks.distances import backbone_of
from benchmarks.osrm_server import serving
from benchmarks.output import Headlines, checked, require, table
from benchmarks.through_neo4j import command
from recon.files.formats import read_file
from recon.graph.graph import Graph
from recon.graph.networkx import as_graph
from recon.graph.read_options import ReadOptions
from recon.server.connection import connect
from recon.server.local.pair import throw_away_pair

ROADS = "road_anaheim", "road_berlin_mitte", "road_berlin_center"


def by_distances(headlines: Headlines, graphs: dict[str, Graph]) -> None:
    rows, results = [], {}
    for name, graph in graphs.items():
        results[name] = result = recon.reconstruct(recon.GraphOracle(graph), distances_only=True, directed=True)
        truth, found = (each.edges_among(graph.keys, directed=True) for each in (graph, result.recovered))
        share = 100 * float(np.isin(backbone_of(truth, len(graph)), found.pairs).mean())
        false = int((~np.isin(found.pairs, truth.pairs)).sum())
        rows.append([name, len(graph), len(truth), share, false, result.queries.total / len(truth), result.seconds])
        require(not false, f"{name} got a false arc.")
        if name.startswith("road_"):
            headlines.note(f"{name}: % of the backbone", share)
    table(["graph", "vertices", "arcs", "% of the backbone", "false arcs", "queries an arc", "seconds"], rows)
    costs = (results[name].queries.total / graphs[name].edge_count for name in ROADS)
    headlines.note("three roads, queries an arc", geometric_mean(costs))
    undirected = recon.reconstruct(recon.GraphOracle(graphs[ROADS[-1]]), distances_only=True)
    headlines.note(f"{ROADS[-1]}: time ÷ undirected", results[ROADS[-1]].seconds / undirected.seconds)


def with_weights_of_1(graphs: dict[str, Graph]) -> None:
    rows = []
    for name in ROADS:
        graph = graphs[name].unweighted()
        result = recon.reconstruct(recon.GraphOracle(graph), distances_only=True, directed=True, max_weight=1)
        rows.append([name, checked(result, graph).guarantee, result.queries.total / graph.edge_count])
    table(["graph", "guarantee", "queries an arc"], rows)
    require(all(row[1] == "exact" for row in rows), "A run with weights of 1 was not exact.")


def one_way_grid(side: int, seed: int) -> "nx.DiGraph[int]":
    """Each street points one way, by the toss of a coin."""
    rng = random.Random(seed)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(grid)
    for u, v in grid.edges:
        source, target = (v, u) if rng.random() < 0.5 else (u, v)
        graph.add_edge(source, target, weight=rng.uniform(1, 10))
    return graph


def queries_to_be_sure(graph: "nx.DiGraph[int]") -> int:
    """One for each pair of strong components without a path, of which nothing enters the first or leaves the second."""
    parts = nx.condensation(graph)
    sinks = {part for part in parts if not parts.out_degree(part)}
    sources = [part for part in parts if not parts.in_degree(part)]
    return sum(len(sinks - nx.descendants(parts, source) - {source}) for source in sources)


def one_way_grids() -> None:
    rows = []
    for side in 14, 44:
        figures = []
        for seed in range(3):
            grid = one_way_grid(side, seed)
            graph = as_graph(grid, directed=True)
            result = recon.reconstruct(recon.GraphOracle(graph), distances_only=True, directed=True, seed=seed)
            truth, found = (each.edges_among(graph.keys, directed=True) for each in (graph, result.recovered))
            require(bool(np.isin(found.pairs, truth.pairs).all()), "A grid got a false arc.")
            share = 100 * np.isin(backbone_of(truth, len(graph)), found.pairs).mean()
            figures.append([share, result.queries.total / len(truth), queries_to_be_sure(grid) / len(truth)])
        rows.append([side * side, *np.mean(figures, axis=0).tolist()])
    table(["vertices", "% of the backbone", "queries an arc", "the least to be sure"], rows)


def monaco(headlines: Headlines, folder: Path) -> None:
    with (folder / "arcs.csv").open() as file:
        truth = {(row["source"], row["target"]): row["visible"] for row in csv.DictReader(file)}
    visible = {pair for pair, seen in truth.items() if seen == "yes"}
    with serving(folder / "streets.osm.pbf", "oneway") as place:
        result = recon.reconstruct(recon.OsrmOracle(place, folder / "junctions.csv"), directed=True)
    found, cells = set(result.graph.edges), result.queries.total
    print(f"Monaco: {cells:,} cells in {result.round_trips:,} requests and {result.seconds:.0f} s\n")
    headlines.note("Monaco: % of the visible arcs", 100 * len(found & visible) / len(visible))
    require(found <= truth.keys(), "Monaco got a false arc.")
    headlines.note("Monaco: cells an arc", cells / len(visible))


def northwind(headlines: Headlines, file: Path) -> None:
    """The quicker of two runs each way, taken in turns."""
    with (
        throw_away_pair() as pair,
        connect(pair.start()[0]) as database,
        created(database, json.loads(file.read_text())),
    ):
        runs = [command(pair.home, "run", "--unweighted", *flag) for flag in [["--undirected"], []] * 2]
        command(pair.home, "diff")
    plain, directed = (min(runs[start::2], key=lambda run: run["whole"]) for start in (0, 1))
    added = directed["queries"]["total"] - plain["queries"]["total"]
    print(
        f"Northwind: {plain['whole']:.1f} s undirected; whole, {directed['whole']:.1f} s and {added:,} more queries\n"
    )
    headlines.note("Northwind: added queries ÷ vertices and edges", added / (plain["vertices"] + plain["edges"]))
    headlines.note("Northwind: time ÷ undirected", directed["whole"] / plain["whole"])


def main(data: Path) -> None:
    headlines = Headlines()
    graphs = {path.stem: read_file(path, ReadOptions(directed=True)) for path in sorted(data.glob("directed/*.csv"))}
    with_weights_of_1(graphs)
    by_distances(headlines, graphs)
    one_way_grids()
    monaco(headlines, data / "monaco_streets")
    northwind(headlines, data / "databases" / "northwind.json")
    headlines.show()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
