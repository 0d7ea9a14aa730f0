"""Seeded graphs with the paper's weights: Pareto, with minimum 1."""

import math
from collections.abc import Callable

import numpy as np

from recon.base.errors import InputError
from recon.model.arcs import Arcs
from recon.model.graph import HEAVIEST, MAX_VERTICES, Graph
from recon.numeric.arrays import Ints
from recon.numeric.edges import Edges

Shape = Callable[[int, int, np.random.Generator], tuple[Ints, Ints]]


def generate(family: str, size: int, *, seed: int = 0, alpha: float = 2.0, degree: int = 4) -> Graph:
    """A graph of `size` vertices with P(weight ≥ w) = w^-alpha. Only the regular family uses `degree`."""
    if family not in FAMILIES:
        raise InputError(f"There is no family {family!r}. Choose one of: {', '.join(FAMILIES)}.")
    if not 0 <= size <= MAX_VERTICES or not alpha > 0:
        raise InputError(f"A generated graph needs 0 to {MAX_VERTICES:,} vertices and a positive alpha.")
    rng = np.random.default_rng(seed)
    us, vs = FAMILIES[family](size, degree, rng)
    weights = np.exp(np.minimum(rng.exponential(1 / alpha, len(us)), math.log(HEAVIEST) - 1))
    return Graph([str(vertex) for vertex in range(size)], Edges(us, vs, weights).simple())


def with_one_way_streets(graph: Graph, seed: int = 0) -> Graph:
    """A third of the edges become an arc of type ONE_WAY, in either direction, and the others a STREET each way."""
    lots, edges = np.random.default_rng(seed).integers(6, size=len(graph.edges)), graph.edges
    both = edges.arcs()
    types = np.tile(np.where(lots < 2, "ONE_WAY", "STREET"), 2).astype(object)
    return graph.with_arcs(Arcs(both, types)[np.r_[lots != 0, lots != 1]])


def _grid(size: int, degree: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """As square as the size allows; the last row may be short."""
    width = max(1, math.isqrt(size))
    vertices = np.arange(size)
    across, down = vertices[(vertices % width < width - 1) & (vertices + 1 < size)], vertices[vertices + width < size]
    return np.r_[across, down], np.r_[across + 1, down + width]


def _streets(size: int, degree: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """A connected part of a grid: a random spanning tree, and two in five of the other streets."""
    from scipy.sparse.csgraph import minimum_spanning_tree

    us, vs = _grid(size, degree, rng)
    ranks = 1 + rng.random(len(us))
    spanning = minimum_spanning_tree(Edges(us, vs, ranks).matrix(size)).data if len(us) else ranks
    kept = np.isin(ranks, spanning) | (rng.random(len(us)) < 0.4)
    return us[kept], vs[kept]


def _regular(size: int, degree: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    import networkx as nx

    if not 0 <= degree < size or size * degree % 2:
        raise InputError(f"No graph of {size} vertices is {degree}-regular: the degree must be less, and one be even.")
    ends = np.array(nx.random_regular_graph(degree, size, seed=int(rng.integers(1 << 32))).edges, np.int64)
    return ends.reshape(-1, 2)[:, 0], ends.reshape(-1, 2)[:, 1]


def _tree(size: int, degree: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """Uniform over the labelled trees."""
    import networkx as nx

    tree = nx.random_labeled_tree(max(1, size), seed=int(rng.integers(1 << 32)))
    ends = np.array(tree.edges, np.int64).reshape(-1, 2)
    return ends[:, 0], ends[:, 1]


FAMILIES: dict[str, Shape] = {"streets": _streets, "grid": _grid, "regular": _regular, "tree": _tree}
