"""The graphs that several benchmarks use."""

from pathlib import Path

import networkx as nx
import numpy as np

from recon.files.formats import read_file
from recon.graph.graph import Graph
from recon.graph.numeric.edges import Edges


def real_graphs(folder: Path) -> dict[str, Graph]:
    return {path.stem: read_file(path) for path in sorted(folder.glob("*.csv"))}


def small_world(shape: str, weights: str) -> Graph:
    """1,000 vertices and about 5,000 edges. Wide weights spread over 12 orders of magnitude."""
    graph = nx.gnm_random_graph(1000, 5000, 0) if shape == "random" else nx.barabasi_albert_graph(1000, 5, 0)
    us, vs = np.array(graph.edges).T
    even = 1 - np.random.default_rng(0).random(len(us))
    kinds = {"equal": even**0, "Pareto": even**-0.5, "uniform": even, "wide": 1e12**even}
    return Graph(range(1000), Edges(us, vs, kinds[weights]))
