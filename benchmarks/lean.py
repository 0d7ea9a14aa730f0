"""Lean LBL-R beside all pairs, and through Neo4j beside the sieve, with seed 0: `python -m benchmarks.lean DATA`."""

import sys
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import geometric_mean

import recon
from benchmarks.graphs import real_graphs
from benchmarks.output import require, table
from recon.extras.bench.measure import Figures, Setup
from recon.extras.bench.subjects import fixed
from recon.extras.bench.table import bench
from recon.graph.graph import Graph
from recon.run.options import Options
from recon.server.connection import connect
from recon.server.local.pair import throw_away_pair
from recon.store.load import load
from recon.store.runs import read_run, store_run


def measured(name: str, graph: Graph) -> Figures:
    setup = Setup({"lbl-r-lean": Options("lbl-r-lean")}, seeds=1, max_queries=10**10)
    (row,) = bench([fixed(name, graph)], setup)
    if not row["exact"]:
        sys.exit(f"Lean LBL-R did not recover {name}. {row.get('error', '')}")
    return row


def show(rows: list[Figures]) -> None:
    def cells(row: Figures) -> list[object]:
        queries = round(row["queries"]["total"])
        share = f"{queries / row['all_pairs']:.4f}"
        return [row["graph"], row["vertices"], queries, share, row["seconds"], row["peak_bytes"] // 10**6]

    table(["graph", "vertices", "queries", "÷ all pairs", "seconds", "peak MB"], map(cells, rows))


def through_neo4j(graph: Graph) -> None:
    """From the first query until the result is stored. A run that is not timed warms each engine."""
    rows = []
    with throw_away_pair() as pair, ExitStack() as stack:
        hidden, target = (stack.enter_context(connect(settings)) for settings in pair.start())
        load(hidden, graph)
        for engine in "gds", "plain":
            oracle = recon.Neo4jOracle(hidden, engine=engine)
            recon.reconstruct(oracle)
            for algorithm in "lbl-r-lean", "sieve":
                started = time.perf_counter()
                result = recon.reconstruct(oracle, algorithm)
                stored = store_run(target, result)
                seconds = time.perf_counter() - started
                require(recon.diff(graph, read_run(target, stored)).identical, f"{algorithm} stored a wrong graph.")
                rows.append([algorithm, engine, result.queries.total, result.round_trips, seconds])
    table(["road_oldenburg", "engine", "queries", "round trips", "seconds"], rows)


def main(data: Path) -> None:
    graphs = real_graphs(data / "clean")
    rows = [measured(name, graph) for name, graph in graphs.items()]
    show(rows)
    roads = [row["queries"]["total"] / row["all_pairs"] for row in rows if row["graph"].startswith("road_")]
    print(f"The roads' geometric mean is {geometric_mean(roads):.4f} of all pairs.\n")
    through_neo4j(graphs["road_oldenburg"])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
