import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Reference, contents, examples, graphs, seeds, streets, weighted

import recon
from recon.learners.paper.estimated_centers import CellSample, crowded_by_every_draw, estimated_centers
from recon.learners.paper.needed_draws import crowded_by_needed_draws
from recon.queries.wrappers.counter import Counter

NO_RESTART = 1e9


def queries_of(algorithm, graph, seed, s):
    oracle = Reference(graph)
    bounds, constants = recon.GraphOracle(graph).bounds(), recon.Constants(s=s, q=NO_RESTART)
    recon.reconstruct(oracle, algorithm, seed=seed, bounds=bounds, constants=constants)
    return {call for call in oracle.calls if call[0] != "component"}


@examples(60)
@given(graphs(60), seeds, st.sampled_from([1.5, 6, 12]))
def test_with_the_same_centers_each_query_is_one_that_lbl_r_asks(graph, seed, s):
    assert queries_of("lbl-r-lean", graph, seed, s) <= queries_of("lbl-r", graph, seed, s)


def test_crowded_cells_get_the_same_further_centers_for_far_fewer_queries():
    size, centers, spent = 400, [], []
    oracle = recon.GraphOracle(nx.path_graph(size))
    for test in crowded_by_every_draw, crowded_by_needed_draws:
        counter, cell_sample = Counter(oracle), CellSample(size, 30, 1.0, np.random.default_rng(10))
        centers.append(estimated_centers(counter, np.arange(size), 1.0, cell_sample, test).vertices.tolist())
        spent.append(counter.counts().total)
    first_round = np.flatnonzero(np.random.default_rng(10).random(size) * size < 30).tolist()
    assert first_round < centers[0] == centers[1]
    assert spent[1] < spent[0] / 3


@pytest.mark.parametrize("seed", range(3))
def test_streets_take_at_most_a_fifth_of_all_pairs(seed):
    result = recon.reconstruct(recon.GraphOracle(graph := streets(300, seed)), "lbl-r-lean", seed=seed)
    assert contents(result.graph) == contents(graph)
    assert result.queries.total <= 0.2 * math.comb(300, 2)


def test_with_equal_weights_no_pair_two_apart_on_a_path_is_asked_its_weight():
    oracle = Reference(weighted((v, v + 1, 1.0) for v in range(99)))
    recon.reconstruct(oracle, "lbl-r-lean", bounds=recon.Bounds(1, 1, 2), constants=recon.Constants(s=10))
    assert {pair for kind, pair, _ in oracle.calls if kind == "weight"} == set(contents(oracle.graph)[1])


def test_the_estimate_holds_its_cost_on_streets():
    from recon.run.estimate import estimate

    oracle = recon.GraphOracle(streets(800))
    likely = estimate(oracle).algorithms["lbl-r-lean"].queries
    assert likely.low <= recon.reconstruct(oracle, "lbl-r-lean").queries.total <= likely.high
