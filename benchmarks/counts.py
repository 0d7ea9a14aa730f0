"""Every learner's queries on the real graphs, to compare two versions: `python -m benchmarks.counts FOLDER`."""

import sys
from pathlib import Path

import recon
from benchmarks.output import table

MOST_EDGES = 3000
"""Larger graphs would take the paper's algorithms hours."""
MOST_EDGES_FOR_LBL_R = 700
RUNS = [
    ("sieve", "composite"),
    ("lbl-r-lean", "composite"),
    ("exhaustive", "composite"),
    ("lbl-r", "composite"),
    ("nt-r", "composite"),
    ("sieve", "distances"),
    ("sieve", "paths"),
    ("guess", "distances:cap=3,from=10"),
    ("guess", "mutual:from=10"),
]


def counts(file: Path) -> list[object] | None:
    """The queries of each run and of `verify`, or "refused". None for a large graph."""
    graph = recon.read_graph(file)
    if graph.number_of_edges() > MOST_EDGES:
        return None
    row: list[object] = [file.stem]
    for algorithm, interface in RUNS:
        is_too_slow = algorithm in ("lbl-r", "nt-r") and graph.number_of_edges() > MOST_EDGES_FOR_LBL_R
        try:
            result = (
                None if is_too_slow else recon.reconstruct(recon.GraphOracle(graph), algorithm, interface=interface)
            )
            row.append(result and result.queries.total)
        except recon.ReconError:
            row.append("refused")
    return [*row, recon.verify(recon.GraphOracle(graph), graph).queries.total]


def main(data: Path) -> None:
    files = [file for folder in ("clean", "worlds", "directed") for file in sorted((data / folder).glob("*.csv"))]
    header = ["graph", *(f"{algorithm}, {interface}" for algorithm, interface in RUNS), "verify"]
    table(header, filter(None, map(counts, files)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
