import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Reference, contents, examples, graphs, seeds, streets, weighted

import recon
from recon.learners.paper.estimated_centers import CellSample, crowded_by_every_draw, estimated_centers
from recon.learners.paper.find_connected_components import find_connected_components
from recon.learners.paper.needed_draws import crowded_by_needed_draws
from recon.learners.paper.wide_band import search_band
from recon.queries.wrappers.counter import Counter


def test_light_edges_far_below_the_usual_weight_add_no_layers_to_pay_for():
    graph = streets(400)
    nx.add_path(graph, ["0", "spur", "end"], weight=2.0**-20)
    result = recon.reconstruct(recon.GraphOracle(graph), "lbl-r-lean")
    assert contents(result.graph) == contents(graph)
    assert result.trace[1].threshold >= 1


@examples(40)
@given(graphs(60), seeds, st.sampled_from([1.5, 6, 12]))
def test_a_wide_band_adds_no_more_pairs_than_its_rows_have_entries(graph, seed, s):
    oracle = recon.GraphOracle(graph)
    bounds, rng = oracle.bounds(), np.random.default_rng(seed)
    for component in find_connected_components(oracle, np.arange(len(graph)), 0.0) if len(graph) else ():
        sampling = CellSample(len(component), s, 1.0, rng)
        centers = estimated_centers(oracle, component, bounds.min_weight, sampling, crowded_by_needed_draws)
        narrow, wide = Counter(oracle), Counter(oracle)
        search_band(narrow, centers, 2 * bounds.min_weight * (1 - 1e-15))
        search_band(wide, centers, bounds.max_weight)
        assert wide.counts().total <= narrow.counts().total + len(centers.rows) * len(component)


def test_a_band_that_holds_an_edge_for_each_vertex_is_not_widened():
    oracle = recon.GraphOracle(recon.generate("regular", 300))
    first, second, *_ = recon.reconstruct(oracle, "lbl-r-lean", constants=recon.Constants(s="paper")).trace
    assert second.threshold == 2 * first.threshold


@pytest.mark.parametrize("s", ["paper", "0.125sqrt", "sqrt"])
def test_s_may_be_a_formula(s):
    graph = recon.generate("regular", 256)
    number = {"paper": 64, "0.125sqrt": 2, "sqrt": 16}[s]
    runs = [
        recon.reconstruct(recon.GraphOracle(graph), "lbl-r-lean", constants=recon.Constants(each))
        for each in (s, number)
    ]
    assert runs[0].trace[0].cells == runs[1].trace[0].cells


@pytest.mark.parametrize("s", ["papers", "-1sqrt", "xsqrt", "nansqrt", "", 0])
def test_any_other_s_is_refused_with_the_forms_that_it_may_take(s):
    with pytest.raises(recon.InputError, match=r"paper, or a factor of √n such as 0\.125sqrt"):
        recon.Constants(s=s)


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
