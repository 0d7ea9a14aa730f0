"""Lean LBL-R beside all pairs, with seed 0: `python -m benchmarks.lean DATA`."""

import sys
from pathlib import Path

from benchmarks.graphs import real_graphs
from benchmarks.output import table
from recon.bench.measure import Row, Setup
from recon.bench.subjects import fixed
from recon.bench.table import bench
from recon.graph.graph import Graph
from recon.run.options import Options


def measured(name: str, graph: Graph) -> Row:
    setup = Setup({"lbl-r-lean": Options("lbl-r-lean")}, seeds=1, max_queries=10**10)
    (row,) = bench([fixed(name, graph)], setup)
    if not row["exact"]:
        sys.exit(f"Lean LBL-R did not recover {name}. {row.get('error', '')}")
    return row


def show(rows: list[Row]) -> None:
    def cells(row: Row) -> list[object]:
        queries = round(row["queries"]["total"])
        share = f"{queries / row['all_pairs']:.3f}"
        return [row["graph"], row["vertices"], queries, share, row["seconds"], row["peak_bytes"] // 10**6]

    table(["graph", "vertices", "queries", "÷ all pairs", "seconds", "peak MB"], map(cells, rows))


def main(data: Path) -> None:
    show([measured(name, graph) for name, graph in real_graphs(data / "clean").items()])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
