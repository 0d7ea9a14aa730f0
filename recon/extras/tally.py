"""How much of a graph another one holds. Weights do not count, and an edge is true if its ends are joined."""

from typing import NamedTuple

import numpy as np

from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Bools, Ints
from recon.graph.numeric.edges import Edges


class Tally(NamedTuple):
    """The numbers of true and false edges among those that were found."""

    true: int
    false: int


def tally(truth: Graph, found: Edges) -> Tally:
    """The true and false edges among those `found`, which are numbered as in `truth`."""
    is_false = ~np.isin(found.pairs, _true_pairs(truth, found))
    return Tally(int(is_held(truth, found).sum()), int(is_false.sum()))


def is_held(truth: Graph, found: Edges) -> Bools:
    """Whether each true edge was found. Whoever has a pair has all of its parallel arcs."""
    return np.isin(_true_pairs(truth, found), found.pairs)


def _true_pairs(truth: Graph, found: Edges) -> Ints:
    true = truth.listed.edges
    return (true if found.directed else true.undirected()).pairs
