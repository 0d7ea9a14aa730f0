"""Seeded graphs with the paper's weights: Pareto, with minimum 1."""

import math
from collections.abc import Callable
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from recon.base.errors import InputError
from recon.graph.arcs import Arcs
from recon.graph.graph import MAX_VERTICES, Graph
from recon.graph.networkx_export import to_networkx
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.graph.weights import HEAVIEST

if TYPE_CHECKING:
    import networkx as nx

DEGREE = 4
ALPHA = 2.0
BLOCKS_PER_DEGREE = 1000
WITH_DEGREE = "regular", "gnp", "preferential"
EdgeGenerator = Callable[[int, int, np.random.Generator], tuple[Ints, Ints]]


def generate(family: str, size: int, *, seed: int = 0, alpha: float = ALPHA, degree: int = DEGREE) -> Graph:
    """A graph of `size` vertices with P(weight ≥ w) = w^-alpha. Only the families `WITH_DEGREE` use `degree`."""
    check_family(family, size, degree, alpha)
    rng = np.random.default_rng(seed)
    us, vs = FAMILIES[family](size, degree, rng)
    weights = np.exp(np.minimum(rng.exponential(1 / alpha, len(us)), math.log(HEAVIEST) - 1))
    coordinates = _on_a_grid(size) if family in ("streets", "grid") else None
    return Graph([str(vertex) for vertex in range(size)], Edges(us, vs, weights).simple(), coordinates=coordinates)


def generate_networkx(
    family: str, n: int, seed: int = 0, *, degree: int = DEGREE, alpha: float = ALPHA
) -> "nx.Graph[Any]":
    """The graph that `recon generate` writes, and that `recon bench --family` draws for that seed.

    Args:
        family: "streets", "grid", "regular", "tree", "gnp" or "preferential".
        n: The number of vertices. They are named "0", "1" and so on.
        seed: The same seed gives the same graph.
        degree: Of "regular", and the mean one of "gnp" and "preferential".
        alpha: A share w^-alpha of the edges weigh w or more.

    >>> import recon
    >>> recon.generate("regular", 100, seed=1).number_of_edges()
    200
    """
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"The seed is {seed!r}. It must be a whole number, 0 or more.")
    return to_networkx(generate(family, n, seed=seed, alpha=alpha, degree=degree))


def check_family(family: str, size: int, degree: int = DEGREE, alpha: float = ALPHA) -> None:
    """Raise unless the family has a graph of that size."""
    if family not in FAMILIES:
        raise InputError(f"There is no family {family!r}. Choose one of: {', '.join(FAMILIES)}.")
    if not isinstance(size, Integral) or not 0 <= size <= MAX_VERTICES:
        raise InputError(f"Cannot generate {size!r} vertices. Choose a whole number from 0 to {MAX_VERTICES:,}.")
    if not 0 < alpha < math.inf:
        raise InputError(f"--alpha is {alpha!r}. It must be above 0.")
    if not isinstance(degree, Integral):
        raise InputError(f"The degree is {degree!r}. It must be a whole number.")
    if family == "regular" and (not 0 <= degree < size or size * degree % 2):
        raise InputError(f"No graph of {size} vertices is {degree}-regular: the degree must be less, and one be even.")
    if family in WITH_DEGREE and not 0 <= degree < size:
        raise InputError(f"No graph of {size} vertices has a mean degree of {degree}. Choose more vertices than that.")
    if family == "preferential" and (degree % 2 or not degree):
        raise InputError(f"--degree is {degree}. Each new vertex brings half as many edges, so choose 2, 4, 6 or more.")


def with_one_way_streets(graph: Graph, seed: int = 0) -> Graph:
    """A third of the edges become an arc of type ONE_WAY, in either direction, and the others a STREET each way."""
    lots = np.random.default_rng(seed).integers(6, size=len(graph.edges))
    edges = graph.edges
    both = edges.arcs()
    types = np.tile(np.where(lots < 2, "ONE_WAY", "STREET"), 2).astype(object)
    return graph.with_arcs(Arcs(both, types)[np.r_[lots != 0, lots != 1]])


def _grid(size: int, degree: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """The edges of a grid that is as square as the size allows. The last row may be short."""
    width = max(1, math.isqrt(size))
    vertices = np.arange(size)
    across = vertices[(vertices % width < width - 1) & (vertices + 1 < size)]
    down = vertices[vertices + width < size]
    return np.r_[across, down], np.r_[across + 1, down + width]


def _on_a_grid(size: int) -> Floats:
    """The longitude and latitude of each corner. They lie on the equator, and say nothing of the weights."""
    rows, columns = np.divmod(np.arange(size), max(1, math.isqrt(size)))
    return np.asarray(np.column_stack([columns, rows]) / BLOCKS_PER_DEGREE)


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

    return _ends(nx.random_regular_graph(degree, size, seed=_seed(rng)))


def _tree(size: int, degree: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """A tree, drawn uniformly from the labelled trees."""
    import networkx as nx

    return _ends(nx.random_labeled_tree(max(1, size), seed=_seed(rng)))


def _gnp(size: int, degree: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """G(n, p), with the p that gives that mean degree. It is seldom connected."""
    import networkx as nx

    return _ends(nx.fast_gnp_random_graph(size, degree / max(1, size - 1), seed=_seed(rng)))


def _preferential(size: int, degree: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """Barabási and Albert's preferential attachment: each new vertex joins older ones in proportion to their degree."""
    import networkx as nx

    return _ends(nx.barabasi_albert_graph(size, degree // 2, seed=_seed(rng)))


def _seed(rng: np.random.Generator) -> int:
    return int(rng.integers(1 << 32))


def _ends(graph: "nx.Graph[int]") -> tuple[Ints, Ints]:
    ends = np.array(graph.edges, np.int64).reshape(-1, 2)
    return ends[:, 0], ends[:, 1]


FAMILIES: dict[str, EdgeGenerator] = {
    "streets": _streets,
    "grid": _grid,
    "regular": _regular,
    "tree": _tree,
    "gnp": _gnp,
    "preferential": _preferential,
}
