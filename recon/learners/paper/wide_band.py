"""How lean LBL-R covers a band of weights with cells, and how wide it makes the band."""

import math

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints, among, groups, pair_keys, spans
from recon.graph.numeric.edges import Edges
from recon.learners.core.brute_force import BATCH, ask_edges
from recon.learners.paper.centers import Centers
from recon.queries.protocol import TOLERANCE, BatchOracle, WeightQueries


def search_band(oracle: BatchOracle, centers: Centers, heaviest: float) -> tuple[Edges, float]:
    """Edges of the component, and the top of the band: no lighter edge is missing.

    The top starts at the paper's 2t. It doubles while all the pairs that this adds are no more than the entries of the
    centers' rows, which the next layer would pay for again. It stays once the band holds an edge for each vertex, as
    the next layer has then mostly fallen apart, and costs little.
    """

    def ask(pairs: Ints) -> Edges:
        us, vs = centers.component[pairs]
        return ask_edges(oracle, WeightQueries(us, vs, centers.threshold))

    size = len(centers.component)
    above_all = math.nextafter(heaviest, math.inf)
    top = min(2 * centers.threshold, above_all)
    pairs = _candidate_edges(centers, top, math.inf)
    edges = ask(pairs)
    most = pairs.shape[1] + len(centers.rows) * size
    while top < above_all and np.count_nonzero(edges.weights < top) < size:
        higher = min(2 * top, above_all)
        wider = _candidate_edges(centers, higher, most)
        if wider.shape[1] > most:
            break
        is_added = ~among(pair_keys(wider[0], wider[1]), np.sort(pair_keys(pairs[0], pairs[1])))
        edges = Edges.join([edges, ask(wider[:, is_added])])
        top, pairs = higher, wider
    return edges, top


def lean_cell(centers: Centers, row: Floats, top: float) -> Ints:
    """The positions in the cell of the center a that has this row.

    Let uv be an edge lighter than `top`, u its end that is nearer to the centers, and a the center nearest to u. Then
    d(a, v) ≤ d(A, u) + w(uv), which is below d(A, v) + top. So the cell need hold no other v.
    """
    return np.flatnonzero(row < _rounded_up(centers.distance + top))


def _candidate_edges(centers: Centers, top: float, most: float) -> Ints:
    """The pairs that could be an edge below `top`, as two rows of positions. It breaks off beyond the `most`."""
    found = [np.zeros((2, 0), np.int64)]
    count = 0
    for center, row in enumerate(centers.rows):
        own = np.flatnonzero(centers.nearest == center)
        cell = lean_cell(centers, row, top)
        cell = cell[np.argsort(row[cell])]
        # The other end is no nearer to this center, and less than `top` farther.
        starts = np.searchsorted(row[cell], row[own])
        stops = np.searchsorted(row[cell], _rounded_up(row[own] + top), "right")
        for some in groups(np.cumsum(stops - starts) // BATCH):
            which, places = spans(starts[some], stops[some])
            us, vs = own[some][which], cell[places]
            farther = centers.distance[vs] - centers.distance[us]
            pairs = np.array([us, vs])[:, (farther > 0) | (farther == 0) & (vs > us)]
            found.append(pairs[:, centers.may_be_closer(pairs[0], pairs[1], np.full(pairs.shape[1], top))])
            count += found[-1].shape[1]
            if count > most:
                return np.hstack(found)
    return np.hstack(found)


def _rounded_up(lengths: Floats) -> Floats:
    """The lengths, raised by a margin.

    Rounding must never rule a pair out, and each of two entries may be off by a tolerance.
    """
    return lengths * (1 + 2 * TOLERANCE)
