"""The sieve on small worlds, in memory and with seed 0: `python -m benchmarks.worlds DATA`."""

import logging
import sys
from pathlib import Path
from statistics import geometric_mean

import recon
from benchmarks.graphs import real_graphs
from benchmarks.output import Headlines, checked, table
from recon.graph.numeric import kernels


def main(data: Path) -> None:
    logging.disable()
    kernels.always_compile()
    rows, run_costs, verify_costs = [], [], []
    for name, graph in real_graphs(data / "worlds").items():
        oracle, edges = recon.GraphOracle(graph), graph.edge_count
        verify_costs.append(checked(recon.verify(oracle, graph), graph).queries.total / edges)
        # The quicker of two runs has no kernel to load.
        run = min((checked(recon.reconstruct(oracle), graph) for _ in range(2)), key=lambda run: run.seconds)
        run_costs.append(run.queries.total / edges)
        most = int(run.discoveries[edges * 9 // 10]) / edges
        rows.append([name, len(graph), edges, run_costs[-1], most, verify_costs[-1], run.seconds])
    table(["graph", "vertices", "edges", "run", "to 90%", "verify", "seconds"], rows)
    headlines = Headlines()
    headlines.note("run, geometric mean", geometric_mean(run_costs))
    headlines.note("verify, geometric mean", geometric_mean(verify_costs))
    headlines.show()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
