import numpy as np

import recon
from benchmarks.growth import stars_of_stars
from recon.learners.core.knowledge import Knowledge
from recon.learners.sieve.ceilings import find_ceilings
from recon.learners.sieve.prober import LayerProber


def test_a_few_heavy_edges_found_first_do_not_leave_the_ceilings_high():
    graph = stars_of_stars(1000)
    known = Knowledge(LayerProber(recon.GraphOracle(graph), len(graph), np.random.default_rng(0)))
    heavy = graph.edges[np.argsort(graph.edges.weights)[-6:]]
    known.settle(heavy.us, heavy.vs, np.zeros(len(heavy)))
    find_ceilings(known, np.ones(len(graph), np.bool_))

    unknown, heaviest = graph.edges[graph.edges.weights < heavy.weights.min()].arcs(), np.zeros(len(graph))
    np.maximum.at(heaviest, unknown.us, unknown.weights)
    assert (known.ceiling > heaviest).all()
    assert np.median(known.ceiling) < 2 * np.median(heaviest) < heavy.weights.min()
