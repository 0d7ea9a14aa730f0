import numpy as np

from recon.graph.numeric.edges import Edges
from recon.learners.core.closing import greedy
from recon.learners.core.rule import PairIndex
from recon.learners.core.search import both_ways, by_vertex, new_search


def test_one_far_seed_does_not_use_up_a_round_of_plans():
    """On a path, each vertex has open pairs with those three, four and five on. One has one with the far end too."""
    size, near = 1500, np.arange(0, 1400, 100)
    path = Edges(np.arange(size - 1), np.arange(1, size), np.ones(size - 1))
    us = np.r_[0, np.repeat(np.arange(size - 5), 3)]
    vs = np.r_[size - 1, us[1:] + np.tile([3, 4, 5], size - 5)]
    table = PairIndex(*by_vertex(us, vs, size, 0), 0, np.zeros(len(us)), np.full(len(us), 1.5), 1.5, 1e-15)
    sources, targets, _ = greedy.choose(
        both_ways(path, size),
        both_ways(Edges.none(), size)[0],
        table,
        np.array([[0, size - 1], *zip(near + 50, near + 53, strict=True)]),
        greedy.Goal(least_gain=2, most_steps=150_000.0),
        greedy.StartHistory(np.full(size, np.inf), np.zeros(size)),
        (new_search(size), new_search(size)),
    )
    assert set(sources) == set(near + 50)
    assert abs(sources - targets).max() < 100
