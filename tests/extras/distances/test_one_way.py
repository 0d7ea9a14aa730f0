"""Directed distances. The right answers come from networkx, in exact fractions."""

import random
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SHAPES, WEIGHTS, Service, examples, seeds, shared_path

import recon
from benchmarks.directed import one_way_grid
from recon.extras.distances.learner import components

CLEAR_WEIGHTS = ["equal", "ties", "uniform", "pareto", "heavy behind light"]


def one_way(shape, weights, size, seed, two_way):
    """Each edge points one way or the other, or is two arcs, of which half weigh the same."""
    rng, plain = random.Random(seed), SHAPES[shape](size, seed)
    graph = nx.create_empty_copy(plain).to_directed()
    for edge in plain.edges:
        u, v = rng.sample(edge, 2)
        graph.add_edge(u, v, weight=(weight := WEIGHTS[weights](rng)))
        if rng.random() < two_way:
            graph.add_edge(v, u, weight=rng.choice([weight, WEIGHTS[weights](rng)]))
    return graph


graphs = st.builds(
    one_way,
    *map(st.sampled_from, (list(SHAPES), CLEAR_WEIGHTS)),
    st.integers(0, 50),
    seeds,
    st.sampled_from([0, 0.4, 0.9]),
)


def weights_of(graph):
    return {(u, v): weight for u, v, weight in graph.edges(data="weight")}


def backbone(graph):
    exact, kept = nx.DiGraph((u, v, {"weight": Fraction(w)}) for (u, v), w in weights_of(graph).items()), {}
    for (u, v), weight in weights_of(exact).items():
        exact.remove_edge(u, v)
        if v not in nx.single_source_dijkstra_path_length(exact, u, cutoff=weight):
            kept[u, v] = float(weight)
        exact.add_edge(u, v, weight=weight)
    return kept


def run(oracle, **options):
    return recon.reconstruct(oracle, distances_only=True, directed=True, **options)


@examples(50)
@given(graphs, seeds)
def test_a_maximum_weight_proves_the_backbone(graph, seed):
    result = run(Service(graph), max_weight=max(weights_of(graph).values(), default=1), seed=seed)
    assert (type(result.graph), weights_of(result.graph)) == (nx.DiGraph, backbone(graph))
    assert result.guarantee == "backbone" or (result.guarantee, backbone(graph)) == ("exact", weights_of(graph))


@examples(50)
@given(graphs, seeds)
def test_without_one_no_arc_is_false_and_no_ordered_pair_is_paid_for_twice(graph, seed):
    result = run(service := Service(graph), seed=seed, error=0.1)
    assert weights_of(result.graph).items() <= backbone(graph).items()
    assert result.guarantee == "sampled" or weights_of(result.graph) == backbone(graph)
    assert result.queries.total == service.calls <= len(graph) * (len(graph) - 1) == result.as_dict()["all_pairs"]


@pytest.mark.slow
@pytest.mark.parametrize("weights", ["equal", "pareto"])
@pytest.mark.parametrize(("shape", "two_way"), [("sparse", 0.3), ("hubs", 0), ("grid", 0.3), ("small world", 0.1)])
def test_the_proof_holds_at_a_size_where_the_rule_closes_most_pairs(shape, two_way, weights):
    graph = one_way(shape, weights, 300, 2, two_way)
    result = run(recon.GraphOracle(graph), max_weight=max(weights_of(graph).values()))
    assert (result.guarantee, weights_of(result.graph)) == (
        "exact" if weights == "equal" else "backbone",
        backbone(graph),
    )


def test_an_arc_that_only_its_own_pair_shows_joins_two_parts():
    graph = nx.disjoint_union(nx.cycle_graph(30, nx.DiGraph), nx.cycle_graph(30, nx.DiGraph))
    graph.add_edges_from([("source", 0), (30, "sink"), ("source", "sink")])
    nx.set_edge_attributes(graph, 1.0, "weight")
    assert all(weights_of(run(Service(graph), max_weight=1, seed=seed).graph) == weights_of(graph) for seed in range(8))


def test_a_budget_leaves_only_true_arcs_and_the_journal_keeps_the_two_ways_apart(tmp_path):
    oracle = recon.GraphOracle(graph := one_way("grid", "pareto", 150, 0, 0.6))
    whole = run(oracle)
    part = run(oracle, budget=int(0.7 * whole.queries.total), journal=tmp_path / "j")
    assert part.graph.number_of_edges() > 0 and weights_of(part.graph).items() <= weights_of(graph).items()
    rest = run(oracle, journal=tmp_path / "j")
    assert (part.queries.total + rest.queries.total, weights_of(rest.graph)) == (
        whole.queries.total,
        weights_of(whole.graph),
    )


def test_verify_names_a_street_that_was_turned_round():
    expected = one_way("grid", "pareto", 150, 0, 0.6)
    assert recon.verify(Service(expected), expected, distances_only=True, directed=True).diff.undecided
    (u, v), weight = min(
        (each for each in backbone(expected).items() if each[0][::-1] not in expected.edges), key=lambda each: each[1]
    )
    hidden = expected.copy()
    hidden.remove_edge(u, v)
    hidden.add_edge(v, u, weight=weight)
    found = recon.verify(Service(hidden), expected, distances_only=True, directed=True).diff
    assert (found.missing, found.extra) == ([(u, v, None, weight)], [(v, u, None, weight)])
    assert [each.kind for each in found.changes] == ["reversed"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["road_anaheim", "road_berlin_mitte"])
def test_real_streets(name):
    graph = nx.DiGraph(recon.read_graph(shared_path(f"directed/{name}.csv"), directed=True))
    result, due = run(recon.GraphOracle(graph)), backbone(graph)
    assert weights_of(result.graph).items() <= due.items()
    assert result.graph.number_of_edges() >= 0.998 * len(due)
    assert result.queries.total <= 12 * len(due)


@examples(20)
@given(graphs, seeds)
def test_vertices_that_only_join_a_group_leave_the_proof_whole(graph, seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(components, "FIRST_ASKERS", 1)
        result = run(Service(graph), max_weight=max(weights_of(graph).values(), default=1), seed=seed)
    assert weights_of(result.graph) == backbone(graph)


@pytest.mark.slow
def test_a_grid_of_random_one_way_streets_comes_back_although_most_pairs_have_no_path():
    graph = one_way_grid(25, seed=0)
    result = run(Service(graph))
    found, visible = weights_of(result.graph), backbone(graph)
    assert found.items() <= visible.items()
    assert len(found) >= 0.995 * len(visible)
    assert result.queries.total < 30 * graph.number_of_edges()
