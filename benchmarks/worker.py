"""Prints the figures of each job that it reads. It uses public names only, so that any release can run it."""

import json
import logging
import sys
import tracemalloc
from typing import Any

import recon


def figures(path: str, verify: bool = False, traced: bool = False, **options: Any) -> dict[str, Any]:
    graph = recon.read_graph(path)
    oracle = recon.GraphOracle(graph)
    if traced:
        tracemalloc.start()
    result = recon.verify(oracle, graph, **options) if verify else recon.reconstruct(oracle, **options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    edges, total = graph.number_of_edges(), result.queries.total
    assert recon.diff(graph, result.graph).identical, path
    return {
        "vertices": len(graph),
        "edges": edges,
        "queries": total,
        "cost": total / edges,
        "seconds": result.seconds,
        "bytes": peak,
        "half": int(result.discoveries[edges // 2]) / total,
        "most": int(result.discoveries[edges * 9 // 10]) / edges,
    }


if __name__ == "__main__":
    logging.disable()
    for line in sys.stdin:
        print(json.dumps(figures(**json.loads(line))), flush=True)
