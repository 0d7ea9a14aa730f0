"""What each move by plain distances earns, on the graphs where it matters: `python -m benchmarks.rough_moves DATA`."""

import logging
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any, NamedTuple
from unittest.mock import patch

import networkx as nx
import numpy as np

import recon
from benchmarks.directed import one_way_grid
from benchmarks.output import table
from recon.files.formats import read_file
from recon.graph.graph import Graph
from recon.graph.networkx import as_graph
from recon.graph.numeric.arrays import among
from recon.graph.numeric.edges import Edges
from recon.graph.read_options import ReadOptions


def _nothing(*_: Any) -> None:
    pass


def _never(*_: Any) -> bool:
    return False


def _zero(*_: Any) -> float:
    return 0.0


def _nobody(embedding: Any, orphans: Any, backward: bool) -> Any:
    return orphans[:, None]


def _in_given_order(*given: Any) -> Any:
    return given[2:4]


def _as_answered(pairs: Edges, answers: Any, likeness: Any) -> Any:
    return pairs.weights, likeness.blur.deviation(pairs.weights)


class Move(NamedTuple):
    name: str
    matters_on: str
    patched: str
    stand_in: Any


EXACT = (
    Move("growing strict", "undirected graphs", "discovery.STRICT_AFTER", 1e9),
    Move("the shortest shortcuts first", "directed roads", "explaining.SHORTEST_FIRST", 1e30),
    Move("aligned parents", "directed roads", "discovery._aligned", _nobody),
    Move("the best agreed first", "directed roads", "discovery._best_agreed_first", _in_given_order),
    Move("ways back", "directed roads", "discovery.ask_ways_back", _nothing),
    Move("larger scales", "directed roads", "neighbors.SCALE_STEP", 1 << 30),
    Move("longer ways back", "messages_uci", "ask_ways_back", _nothing),
    Move("short cycles", "one-way grids", "search_short_cycles", _nothing),
    Move("joining after the first askers", "one-way grids", "components.FIRST_ASKERS", 1 << 30),
    Move("idle rows", "hierarchies", "discovery.IDLE_ROWS", 1),
)
GUESS = (
    Move("lengths refined by gaps", "rounded maps", "witnesses._refined", _as_answered),
    Move("the most alike in turn", "capped maps", "candidates.IN_TURN", 0),
    Move("small worlds apart", "capped maps", "guessing.Guessing._is_small_world", _never),
    Move("weighing anew", "very noisy worlds", "guessing.Guessing._is_outdated", _never),
    Move("sharpening", "noisy worlds", "sharpening.Sharpener._common_weight", _zero),
    Move("a first table of triangles", "rounded worlds", "sharpening.Sharpener._require_triangles_among", _nothing),
)
ROADS = "clean/rail_london_tube", "clean/road_chicago_sketch", "clean/road_minnesota"
WEIGHTED = "clean/air_usair97", "clean/isp_rocketfuel_1239", "clean/social_got_s1", "clean/grid_rte2868"
DIRECTED = "directed/road_anaheim", "directed/road_berlin_mitte", "directed/road_hessen"
MAPS = "clean/rail_london_tube", "clean/road_chicago_sketch", "directed/road_anaheim"
WORLDS = "worlds/db_movies", "worlds/code_codeminer", "worlds/neurons_celegans"


class Outcome(NamedTuple):
    queries: int
    recall: float
    precision: float


Trial = Callable[[], Outcome]


def trial(graph: Graph, algorithm: str = "sieve", limit: str = "") -> Trial:
    """The limit may name the `{double}` or the `{triple}` of the graph's median weight."""
    median = np.median(graph.edges.weights)
    interface = "distances" + limit.format(double=2 * median, triple=3 * median)
    true = np.unique(graph.listed.edges.pairs)

    def run() -> Outcome:
        result = recon.reconstruct(recon.GraphOracle(graph), algorithm, interface=interface, directed=graph.directed)
        is_true = among(result.recovered.listed.edges.pairs, true)
        return Outcome(result.queries.total, is_true.sum() / len(true), is_true.mean() if len(is_true) else 0)

    return run


def hierarchy(size: int, seed: int) -> Graph:
    """Each vertex leads to two earlier ones, and prefers the busy."""
    rng = np.random.default_rng(seed)
    edges = nx.barabasi_albert_graph(size, 2, seed).edges
    return as_graph(nx.DiGraph((max(ends), min(ends), {"weight": rng.uniform(1, 2)}) for ends in edges))


def trials_by_name(data: Path) -> dict[str, list[Trial]]:
    def on(names: Iterable[str], algorithm: str = "sieve", limit: str = "") -> list[Trial]:
        graphs = (read_file(data / f"{name}.csv", ReadOptions(directed=name.startswith("directed/"))) for name in names)
        return [trial(graph, algorithm, limit) for graph in graphs]

    return {
        "undirected graphs": on(ROADS + WEIGHTED),
        "directed roads": on(DIRECTED),
        "messages_uci": on(["directed/messages_uci"]),
        "one-way grids": [trial(as_graph(one_way_grid(20, seed))) for seed in range(3)],
        "hierarchies": [trial(hierarchy(500, seed)) for seed in range(3)],
        "rounded maps": on(MAPS, "guess", ":round={double}"),
        "capped maps": on(MAPS, "guess", ":cap={triple}"),
        "rounded worlds": on(WORLDS, "guess", ":round={double}"),
        "noisy worlds": on(WORLDS, "guess", ":noise=0.02"),
        "very noisy worlds": on(WORLDS, "guess", ":noise=0.2"),
    }


def mean(trials: Iterable[Trial]) -> Outcome:
    queries, recalls, precisions = zip(*(run() for run in trials), strict=True)
    return Outcome(round(geometric_mean(queries)), fmean(recalls), fmean(precisions))


def change(less: Outcome, full: Outcome) -> list[str]:
    return [
        f"{less.queries / full.queries - 1:+.0%}",
        f"{less.recall - full.recall:+.1%}",
        f"{less.precision - full.precision:+.1%}",
    ]


def main(data: Path) -> None:
    logging.disable()
    trials = trials_by_name(data)
    whole = {name: mean(each) for name, each in trials.items()}
    for package, moves in ("backbone", EXACT), ("outsiders.likeness", GUESS):
        rows = []
        for move in moves:
            with patch(f"recon.learners.{package}.{move.patched}", move.stand_in):
                without = mean(trials[move.matters_on])
            rows.append([move.name, move.matters_on, *change(without, whole[move.matters_on])])
        table(["without", "on", "queries", "edges found", "claims that are true"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
