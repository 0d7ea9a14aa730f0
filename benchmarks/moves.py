"""What each of the sieve's moves earns, by doing without it: `python -m benchmarks.moves DATA`."""

import logging
import sys
from contextlib import ExitStack
from pathlib import Path
from statistics import geometric_mean
from typing import Any
from unittest.mock import patch

import recon
from benchmarks.graphs import real_graphs, small_world
from benchmarks.output import checked, table
from recon.graph.graph import Graph


def _nothing(*_: Any) -> None:
    pass


def _give_up(move: Any) -> None:
    move.rate = 0.0


WITHOUT: dict[str, tuple[str, Any]] = {
    "the giant's row in the split": ("sieve.split._vertex_of_a_giant", _nothing),
    "a first landmark at the rim": ("sieve.split.outlying", lambda known, start: start),
    "the head start": ("sieve.head_start", _nothing),
    "tries for parents": ("core.parents.go_on_while_hitting", _nothing),
    "inferred rows": ("sieve.prober.LayerProber.infers_rows", False),
    "ceilings for two vertices at once": ("sieve.ceilings._cap_couples", _nothing),
    "more rows while they pay": ("core.band.ROW_GAIN core.band.ROW_GAIN_BESIDE_PLANS", 1e9),
    "layers": ("sieve.prober.LayerProber.has_layers", False),
    "suspects": ("core.closing.Suspects.ask", _nothing),
    "local rows": ("core.closing.LocalRows.ask", _give_up),
    "plans": ("core.closing.Planner.ask", _give_up),
    "reviews": ("core.closing.REVIEW_GROWTH", 1e9),
}


def cost(graph: Graph, verify: bool) -> int:
    oracle = recon.GraphOracle(graph)
    return checked(recon.verify(oracle, graph) if verify else recon.reconstruct(oracle), graph).queries.total


def main(data: Path) -> None:
    logging.disable()
    clean = real_graphs(data / "clean")
    weighted = [small_world(shape, weights) for shape in ("random", "scale-free") for weights in ("Pareto", "wide")]
    sets = {
        "worlds": (list(real_graphs(data / "worlds").values()), False),
        "clean": (list(clean.values()), False),
        "generated": (weighted, False),
        "verify on clean": (list(clean.values()), True),
    }

    def means() -> list[float]:
        return [geometric_mean(cost(graph, verify) for graph in graphs) for graphs, verify in sets.values()]

    whole, rows = means(), []
    for move, (names, stand_in) in WITHOUT.items():
        with ExitStack() as patches:
            for name in names.split():
                patches.enter_context(patch(f"recon.learners.{name}", stand_in))
            rows.append([move, *(f"{less / full - 1:+.0%}" for less, full in zip(means(), whole, strict=True))])
    table(["without", *sets], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
