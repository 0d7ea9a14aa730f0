"""What each move by plain distances earns: `python -m benchmarks.rough_moves DATA backbone`, or `guess`."""

import logging
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any, NamedTuple
from unittest.mock import patch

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


def _as_answered(pairs: Edges, answers: Any, likeness: Any) -> Any:
    return pairs.weights, likeness.blur.deviation(pairs.weights)


BACKBONE: dict[str, tuple[str, Any]] = {
    "aligned parents": ("backbone.discovery._aligned", lambda embedding, orphans, backward: orphans[:, None]),
    "the best agreed first": ("backbone.discovery._best_agreed_first", lambda *given: given[2:4]),
    "ways back": ("backbone.discovery._ask_ways_back", _nothing),
    "larger scales": ("backbone.neighbors.SCALE_STEP", 1 << 30),
    "short cycles": ("backbone.search_short_cycles", _nothing),
}
GUESS: dict[str, tuple[str, Any]] = {
    "lengths refined by gaps": ("outsiders.likeness.witnesses._refined", _as_answered),
    "the most alike in turn": ("outsiders.likeness.candidates.IN_TURN", 0),
    "small worlds apart": ("outsiders.likeness.guessing.Guessing._is_small_world", _never),
    "weighing anew": ("outsiders.likeness.guessing.Guessing._is_outdated", _never),
    "sharpening": ("outsiders.likeness.sharpening.Sharpener._common_weight", lambda *_: 0.0),
    "a first table of triangles": ("outsiders.likeness.sharpening.Sharpener._require_triangles_among", _nothing),
}
MAPS = "clean/rail_london_tube", "clean/road_chicago_sketch", "clean/road_minnesota"
WEIGHTED = "clean/air_usair97", "clean/isp_rocketfuel_1239", "clean/social_got_s1", "clean/grid_rte2868"
EQUAL = "worlds/db_movies", "worlds/code_codeminer", "worlds/neurons_celegans"
DIRECTED = "directed/road_anaheim", "directed/road_berlin_mitte", "directed/road_hessen"


class Outcome(NamedTuple):
    queries: int
    recall: float
    precision: float


Trial = Callable[[], Outcome]


def trial(graph: Graph, algorithm: str, limit: str = "") -> Trial:
    """The limit may name a `{tenth}`, the `{double}` or the `{triple}` of the graph's median weight."""
    median = np.median(graph.edges.weights)
    interface = "distances" + limit.format(tenth=median / 10, double=2 * median, triple=3 * median)
    true = np.unique(graph.edges.pairs)

    def run() -> Outcome:
        result = recon.reconstruct(recon.GraphOracle(graph), algorithm, interface=interface, directed=graph.directed)
        is_true = among(result.recovered.edges.pairs, true)
        return Outcome(result.queries.total, is_true.sum() / len(true), is_true.mean() if len(is_true) else 0)

    return run


def mean(trials: Iterable[Trial]) -> Outcome:
    queries, recalls, precisions = zip(*(run() for run in trials), strict=True)
    return Outcome(round(geometric_mean(queries)), fmean(recalls), fmean(precisions))


def change(less: Outcome, full: Outcome) -> str:
    shares = less.queries / full.queries - 1, less.recall - full.recall, less.precision - full.precision
    return "{:+.0%}, {:+.1%}, {:+.1%}".format(*shares)


def main(data: Path, learner: str) -> None:
    def read(name: str) -> Graph:
        return read_file(data / f"{name}.csv", ReadOptions(directed=name.startswith("directed/")))

    logging.disable()
    if learner == "backbone":
        moves = BACKBONE
        sets = {
            "undirected": [trial(read(name), "sieve") for name in MAPS + WEIGHTED],
            "directed roads": [trial(read(name), "sieve") for name in DIRECTED],
            "messages_uci": [trial(read("directed/messages_uci"), "sieve")],
            "one-way grid": [trial(as_graph(one_way_grid(20, seed=0)), "sieve")],
            "rounded": [trial(read(name), "sieve", ":round={tenth}") for name in MAPS[1:]],
        }
    else:
        moves = GUESS
        sets = {
            f"{kind}{limit}": [trial(read(name), "guess", limit) for name in names]
            for kind, names in {"maps": (*MAPS[:2], DIRECTED[0]), "small worlds": EQUAL}.items()
            for limit in (":round={double}", ":noise=0.02", ":noise=0.2", ":cap={triple}")
        }
    whole = [mean(trials) for trials in sets.values()]
    rows = []
    for move, (name, stand_in) in moves.items():
        with patch(f"recon.learners.{name}", stand_in):
            rows.append([move, *(change(mean(each), full) for each, full in zip(sets.values(), whole, strict=True))])
        print(rows[-1], file=sys.stderr, flush=True)
    table(["without: queries, recall, precision", *sets], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
