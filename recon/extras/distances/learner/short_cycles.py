"""The search for arcs that no row sees, in a directed graph where most pairs have no path.

An infinite entry places no vertex. But the known arcs still do: an arc that is missing mostly closes a short cycle with
them, once direction is ignored.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array

from recon.extras.distances.learner.known import Known
from recon.extras.distances.learner.neighbors import MISSED, SHORTEST_PASS
from recon.graph.numeric.arrays import Ints, among
from recon.graph.numeric.distance_row import NO_PATH
from recon.graph.numeric.edges import Edges
from recon.learners.core.embedding import Embedding

OFTEN = 0.2
"""The share of infinite entries in the rows from which there is taken to be no giant strong component."""
USUAL_LENGTH = 2
"""An arc of over this many times the median weight tells little of nearness. By distances it may yet prove a path."""
LONGEST_ARC = 2 * USUAL_LENGTH
"""Arcs of up to this many times the median weight are sought."""
HUB = 8
"""A walk passes no vertex with more neighbors, as those would all count as near one another."""


def rows_are_often_infinite(embedding: Embedding) -> bool:
    if not (embedding.directed and embedding.large_components().any()):
        return False
    members = embedding.members(embedding.large_components())
    return bool(np.mean([side[members] >= NO_PATH for row in embedding.rows for side in row]) > OFTEN)


def search_short_cycles(known: Known) -> None:
    """Ask the pairs that up to three known arcs join, in passes of a query for each vertex, while that finds arcs."""
    embedding = known.embedding
    while len(arcs := known.known_edges()):
        median = np.median(arcs.weights)
        us, vs = _within_three_hops(arcs[arcs.weights <= USUAL_LENGTH * median], embedding.size)
        limits = np.minimum(known.known_path(us, vs), LONGEST_ARC * median)
        is_open = (embedding.gaps(us, vs) + known.slack < limits) & ~among(embedding.keys(us, vs), known.asked_pairs())
        due = known.rng.permutation(np.flatnonzero(is_open))[: max(len(embedding.vertices), SHORTEST_PASS)]
        _, found = known.try_pairs(us[due], vs[due])
        if found <= MISSED * len(arcs):
            return


def _within_three_hops(arcs: Edges, size: int) -> tuple[Ints, Ints]:
    """Each pair that is at most three hops apart, both ways round."""
    one_way = csr_array((np.ones(len(arcs)), (arcs.us, arcs.vs)), shape=(size, size))
    one_hop = one_way + one_way.T
    onward = diags_array((np.diff(one_hop.indptr) <= HUB).astype(np.float64)) @ one_hop
    two_hops = one_hop @ onward
    us, vs = (one_hop + two_hops + two_hops @ onward).nonzero()
    return us[us != vs].astype(np.int64), vs[us != vs].astype(np.int64)
