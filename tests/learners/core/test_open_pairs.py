import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import dijkstra

from recon.graph.numeric.distance_row import NO_PATH, DistanceRow
from recon.graph.numeric.edges import Edges
from recon.learners.core import open_pairs
from recon.learners.core.brute_force import pairs_alike
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.search import both_ways, new_search, spread_all
from recon.learners.sieve.prober import LayerProber
from tests.support import examples, seeds


@examples(40)
@given(st.integers(1, 70), st.integers(0, 5), st.booleans(), seeds)
def test_the_listing_holds_each_open_pair_once_and_no_other(size, rows, directed, seed):
    rng = np.random.default_rng(seed)
    known = Knowledge(LayerProber(None, size, rng, directed))
    embedding = known.embedding
    embedding.component[:] = rng.integers(2, size=size)
    sides = rng.choice([1, 2, 3, 4, 5, 6, NO_PATH], (rows, 2, size))
    embedding.rows = [DistanceRow(out, back if directed else out) for out, back in sides]
    limit = rng.choice([1.5, 2.5, 4.5], size)

    def is_open(u, v):
        gaps = [gap for out, back in embedding.rows for gap in (out[v] - out[u], back[u] - back[v])]
        return embedding.component[u] == embedding.component[v] and max(gaps, default=0) < min(limit[u], limit[v])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(open_pairs, "MOST_AT_ONCE", 100)
        pieces = list(open_pairs.list_open_pairs(known, limit))
    listed = [
        pair if directed else tuple(sorted(pair)) for each in pieces for pair in zip(each.us, each.vs, strict=True)
    ]
    every = (itertools.permutations if directed else itertools.combinations)(range(size), 2)
    assert sorted(listed) == [pair for pair in every if is_open(*pair)]
    assert all(len(piece) <= 100 + size for piece in pieces)


@given(st.lists(st.integers(0, 3), max_size=20))
def test_pairs_alike_are_those_that_share_a_label(labels):
    pieces = pairs_alike(np.arange(len(labels)), np.array(labels, np.int64))
    found = sorted(pair for us, vs in pieces for pair in zip(us, vs, strict=True))
    assert found == [(u, v) for u, v in itertools.combinations(range(len(labels)), 2) if labels[u] == labels[v]]


@given(st.booleans(), st.sampled_from([[1.0], [1.0, 1.0, 2.0, 7.0], [0.3, 0.4, 0.9]]), seeds)
def test_a_search_from_several_roots_agrees_with_scipy(directed, weights, seed):
    rng = np.random.default_rng(seed)
    edges = Edges(*rng.integers(25, size=(2, 40)), rng.choice(weights, 40), directed).simple()
    roots, keys = rng.permutation(25)[:3], rng.choice([0.0, 1.0, 2.5], 3)
    for paths, matrix in zip(both_ways(edges, 25), (edges.matrix(25), edges.matrix(25).T), strict=True):
        due = (dijkstra(matrix, directed, roots) + keys[:, None]).min(axis=0)
        assert spread_all(paths, roots, keys, np.inf, new_search(25)) == pytest.approx(due)
