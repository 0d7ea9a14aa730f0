"""Runs with distances only, in memory and through a real OSRM server: `python -m benchmarks.distances DATA`."""

import csv
import sys
import time
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy.sparse.csgraph import dijkstra

import recon
from benchmarks.graphs import real_graphs
from benchmarks.osrm_server import serving
from benchmarks.output import Headlines, checked, require, table
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.queries.protocol import DistanceQueries

Pairs = set[frozenset[object]]


def pairs_of(graph: Graph) -> Pairs:
    return {frozenset((u, v)) for u, v, _ in graph.triples()}


def backbone_of(edges: Edges, size: int) -> Ints:
    """The pairs of the edges that every other path exceeds, by scipy's searches and not by recon's."""
    leaving, entering, kept = edges.arcs().matrix(size), edges.turned().arcs().matrix(size), []
    for u, v, weight in zip(edges.us, edges.vs, edges.weights, strict=True):
        near, span = dijkstra(leaving, indices=u, limit=weight), slice(*entering.indptr[v : v + 2])
        others = entering.indices[span] != u
        kept.append(not (near[entering.indices[span]] + entering.data[span] <= weight * (1 + 1e-9))[others].any())
    return edges.pairs[kept]


def weighted(headlines: Headlines, graphs: dict[str, Graph]) -> None:
    rows, costs = [], {}
    for name, graph in graphs.items():
        result, backbone = (
            recon.reconstruct(recon.GraphOracle(graph), distances_only=True),
            backbone_of(graph.edges, len(graph)),
        )
        found, costs[name] = result.recovered.edges.pairs, result.queries.total / len(graph.edges)
        share, false = 100 * float(np.isin(backbone, found).mean()), int((~np.isin(found, graph.edges.pairs)).sum())
        rows.append([name, share, false, costs[name], result.seconds])
        headlines.note(f"{name}: % of the backbone", share)
        require(not false, f"{name} got a false edge.")
    table(["graph", "% of the backbone", "false edges", "queries an edge", "seconds"], rows)
    headlines.note("roads, queries an edge", geometric_mean(costs[name] for name in costs if "road_" in name))


def unweighted(graphs: dict[str, Graph]) -> None:
    results = {
        name: checked(recon.reconstruct(recon.GraphOracle(graph), distances_only=True, max_weight=1), graph)
        for name, graph in graphs.items()
    }
    costs = {name: result.queries.total / len(result.recovered.edges) for name, result in results.items()}
    table(["graph", "guarantee", "queries an edge"], ([name, results[name].guarantee, costs[name]] for name in costs))
    require(all(result.guarantee == "exact" for result in results.values()), "A run with weights of 1 was not exact.")


def whole_table(oracle: recon.OsrmOracle, margin: float) -> Graph:
    """What people do without recon: buy every pair, and drop those that a third point explains."""
    size = len(oracle.vertices)
    us, vs = np.triu_indices(size, 1)
    lengths = np.full((size, size), np.inf)
    with oracle.session():
        for u in range(size - 1):
            lengths[u, u + 1 :] = lengths[u + 1 :, u] = oracle.ask(DistanceQueries(us[us == u], vs[us == u], 0.0))
    detours = np.array([(row[:, None] + lengths).min(axis=0) for row in lengths])
    return Graph(oracle.vertices, Edges(us, vs, lengths[us, vs])[(detours > lengths + margin)[us, vs]])


def monaco(headlines: Headlines, folder: Path) -> None:
    with (folder / "edges.csv").open() as file:
        truth = {frozenset[object]((row["source"], row["target"])): row["visible"] for row in csv.DictReader(file)}
    visible, rows = {pair for pair, seen in truth.items() if seen == "yes"}, []

    def score(name: str, graph: Graph, cells: int, seconds: float) -> tuple[float, int, float]:
        found = pairs_of(graph)
        figures = 100 * len(found & visible) / len(visible), len(found - truth.keys()), cells / len(visible)
        rows.append([name, *figures, cells, seconds])
        return figures

    for profile in "plain", "foot":
        with serving(folder / "footways.osm.pbf", profile) as place:
            result = recon.reconstruct(oracle := recon.OsrmOracle(place, folder / "junctions.csv"))
            share, false, cost = score(f"recon, {profile}", result.recovered, result.queries.total, result.seconds)
            assert result.claim is not None
            started, graph = time.perf_counter(), whole_table(oracle, 3 * result.claim.resolution)
            score(f"whole table, {profile}", graph, graph.all_pairs, time.perf_counter() - started)
        if profile == "plain":
            headlines.note("Monaco: % of the visible edges", share)
            require(not false, "Monaco got a false edge.")
            headlines.note("Monaco: cells an edge", cost)
    table(["Monaco", "% of the visible edges", "false edges", "cells an edge", "cells", "seconds"], rows)


def main(data: Path) -> None:
    headlines, clean, worlds = Headlines(), real_graphs(data / "clean"), real_graphs(data / "worlds")
    monaco(headlines, data / "monaco")
    weighted(headlines, {name: graph for name, graph in clean.items() if name.startswith(("road_", "isp_"))})
    roads = {name: graph.unweighted() for name, graph in clean.items() if name.startswith(("road_", "rail_"))}
    unweighted(roads | {name: graph for name, graph in worlds.items() if (graph.edges.weights == 1).all()})
    headlines.show()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
