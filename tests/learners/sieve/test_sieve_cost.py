"""Counts of queries are exact and seeded, so unlike times they can be tested."""

from statistics import geometric_mean

import pytest
from hypothesis import given
from support import contents, examples, graphs, random_graph, seeds, shared_graph, shared_path

import recon
from benchmarks.graphs import small_world
from recon.files.formats import read_file
from recon.graph.generate import generate
from recon.run.estimate import estimate

CEILINGS = {
    "road_chicago_sketch": 6.6,
    "road_california": 8.2,
    "road_oldenburg": 9.5,
    "road_minnesota": 10.3,
    "road_bremen": 12.3,
    "rail_london_tube": 8.0,
    "air_usair97": 8.0,
    "coauth_netscience": 8.6,
    "isp_rocketfuel_1239": 9.6,
    "social_got_s1": 15.8,
    "grid_rte2868": 26.4,
}


def cost(graph, **options):
    result = recon.reconstruct(recon.GraphOracle(graph), **options)
    assert contents(result.graph) == contents(graph)
    return result.queries.total


@pytest.mark.slow
def test_real_graphs_take_few_queries_an_edge_as_the_estimate_foresees():
    costs, foreseen = [], 0
    for name, ceiling in CEILINGS.items():
        graph = shared_graph(name)
        total = cost(graph)
        costs.append(total / len(graph.edges))
        assert costs[-1] <= ceiling, name
        guess = estimate(recon.GraphOracle(graph))
        assert guess.cost.queries["total"] <= total / 4
        low, high = guess.algorithms["sieve"].queries.as_dict().values()
        foreseen += low <= total <= high <= 5 * low
    assert geometric_mean(costs) <= 6.5
    assert foreseen >= 9


@pytest.mark.parametrize("weights", ["equal", "ties", "pareto", "huge range"])
@pytest.mark.parametrize(("shape", "size"), [("star", 99), ("clique", 300), ("dense", 100)])
def test_stars_and_dense_graphs_take_little_more_than_all_pairs(shape, size, weights):
    graph = random_graph(shape, weights, size, seed=0)
    assert max(cost(graph, seed=seed) for seed in range(3)) <= 1.1 * 4950


@examples(70)
@given(graphs(90), graphs(90), seeds)
def test_no_run_exceeds_all_pairs_by_more_than_a_tenth(graph, expected, seed):
    most = 1.1 * len(graph) * (len(graph) - 1) / 2
    assert cost(graph, seed=seed) <= most
    assert recon.verify(recon.GraphOracle(graph), expected, seed=seed).queries.total <= most


@pytest.mark.slow
@pytest.mark.parametrize(("name", "run", "verify"), [("neurons_celegans", 8.5, 4), ("code_codeminer", 14, 9)])
def test_real_small_worlds_are_cheap_to_recover_and_cheaper_to_verify(name, run, verify):
    graph = read_file(shared_path(f"worlds/{name}.csv"))
    assert cost(graph) <= run * len(graph.edges)
    assert recon.verify(recon.GraphOracle(graph), graph).queries.total <= verify * len(graph.edges)


def test_small_components_give_up_their_edges_before_the_large_ones_are_sieved():
    graph = shared_graph("coauth_netscience")
    result = recon.reconstruct(recon.GraphOracle(graph))
    assert result.discoveries[len(graph.edges) // 2] <= 0.62 * result.queries.total


def test_a_quarter_of_the_cost_finds_some_edges():
    graph = shared_graph("road_oldenburg")
    partial = recon.reconstruct(recon.GraphOracle(graph), budget=cost(graph) // 4)
    assert len(partial.recovered.edges) > 300
    assert contents(partial.graph)[1].items() <= contents(graph)[1].items()


@pytest.mark.parametrize(
    "options", [{}, {"distances_only": True}, {"distances_only": True, "directed": True}], ids=["all", "plain", "arcs"]
)
def test_a_budget_is_called_too_small_only_where_it_finds_hardly_any_edge(caplog, options):
    graph, warned = generate("streets", 400), []
    for budget in range(399, 3000, 400):
        caplog.clear()
        found = recon.reconstruct(recon.GraphOracle(graph), budget=budget, **options).recovered.edges
        warned.append("hardly any edge" in caplog.text)
        assert not warned[-1] or len(found) < len(graph.edges) / 100
    assert warned[0] and not warned[-1]


@pytest.mark.slow
def test_a_hub_that_forces_millions_of_pairs_is_announced_before_they_are_asked(caplog):
    recon.reconstruct(recon.GraphOracle(random_graph("star", "equal", 3000, 0)), budget=60_000)
    assert "about 4,500,000 pairs" in caplog.text


@pytest.mark.slow
@pytest.mark.parametrize("weights", ["uniform", "ties", "pareto", "12 orders"])
def test_a_small_world_is_sieved_in_bands_narrow_enough_for_rows_to_help(weights):
    graph = random_graph("small world", weights, 1000, seed=0)
    assert cost(graph) <= (35 if weights == "12 orders" else 16) * graph.number_of_edges()  # All pairs are 100 an edge.


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["random", "scale-free"])
def test_rows_go_on_while_they_help_only_the_narrowest_band(shape):
    graph = small_world(shape, "Pareto")
    assert cost(graph) <= 20 * len(graph.edges)


def test_the_cost_for_each_edge_does_not_grow_with_a_grid():
    small, large = (generate("grid", size) for size in (2500, 25_000))
    assert cost(large) / len(large.edges) <= 1.2 * cost(small) / len(small.edges)


@pytest.mark.parametrize("name", ["road_chicago_sketch", "road_minnesota"])
def test_doing_without_weight_queries_costs_little_on_roads(name):
    graph = shared_graph(name)
    assert cost(graph, without={"weight"}) <= 1.6 * cost(graph)
