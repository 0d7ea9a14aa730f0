"""Lean LBL-R beside all pairs, with seed 0: `python -m benchmarks.lean DATA`."""

import sys
from pathlib import Path
from statistics import geometric_mean

from benchmarks.graphs import real_graphs
from benchmarks.output import table
from recon.extras.bench.measure import Figures, Setup
from recon.extras.bench.subjects import fixed
from recon.extras.bench.table import bench
from recon.graph.graph import Graph
from recon.run.options import Options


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


def main(data: Path) -> None:
    graphs = real_graphs(data / "clean")
    rows = [measured(name, graph) for name, graph in graphs.items()]
    show(rows)
    roads = [row["queries"]["total"] / row["all_pairs"] for row in rows if row["graph"].startswith("road_")]
    print(f"The roads' geometric mean is {geometric_mean(roads):.4f} of all pairs.\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
