"""Each guarantee's sentence, read as a user would, against the true graph and its true distances."""

import itertools
import math
import random
import re
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SHAPES, Reference, Service, contents, examples, random_graph, seeds, shared_path, streets, weighted

import recon

SCALES = {"plain": [1.0], "huge": [1e288], "tiny": [1e-286], "both": [1e288, 1.0, 1e-286]}


def awkward(shape, weights, scale, size, seed):
    """A ring has long paths, and a last edge that saves only a little."""
    rng = random.Random(seed)
    graph = random_graph("cycle" if shape == "ring" else shape, weights, size, seed)
    if shape == "ring":
        *path, last = (graph[u][v] for u, v in nx.utils.pairwise(list(graph), cyclic=True))
        last["weight"] = 0.99 * sum(edge["weight"] for edge in path)
    for _, _, data in graph.edges(data=True):
        data["weight"] = min(1e290, max(1e-290, data["weight"] * rng.choice(SCALES[scale])))
    return graph


def number_after(words, sentence):
    return float(found[1]) if (found := re.search(words + r" (\d[\d.e+-]*\d|\d)", sentence)) else None


def savings(graph):
    """By how much each edge beats every other path, as a share of its weight."""
    exact, found = weighted([(u, v, Fraction(w)) for u, v, w in graph.edges(data="weight")]), {}
    for u, v, weight in list(exact.edges(data="weight")):
        exact.remove_edge(u, v)
        other = nx.single_source_dijkstra_path_length(exact, u, cutoff=2 * weight).get(v, 2 * weight)
        found[frozenset((u, v))] = other / weight - 1
        exact.add_edge(u, v, weight=weight)
    return found


@examples(200)
@given(
    st.builds(
        awkward,
        st.sampled_from([*SHAPES, "ring", "ring"]),
        st.sampled_from(["equal", "ties", "tenths", "uniform", "pareto", "a bit apart"]),
        st.sampled_from(["plain", "plain", "plain", *SCALES]),
        st.integers(0, 45),
        seeds,
    ),
    st.sampled_from([None, None, None, 0, 1, 2]),
    st.booleans(),
    st.sampled_from([0.05, 1e-4]),
)
def test_the_sentence_is_true(graph, digits, bounded, error):
    truth = contents(graph)[1]
    digits = digits if all(0.5 < weight < 1e6 for weight in truth.values()) else None
    options = {"max_weight": max(truth.values(), default=1) if bounded else None, "error": error}
    service, resolution = Service(graph, digits), digits and 10.0**-digits / 2
    try:
        result = recon.reconstruct(service, distances_only=True, resolution=resolution, **options)
    except recon.OracleError:
        assert max(truth.values()) > 1e15 * min(truth.values())
        return
    sentence = result.claim.sentence
    assert ("heavier than" in sentence) == ("max_weight" in result.assumes)
    assert "the same both ways" in sentence
    assert_true(sentence, result.graph, graph)
    assert ("edges may be false" in sentence) == bool(resolution and result.guarantee == "sampled")
    assert result.claim.tolerance <= 20 * (resolution or 0)


def assert_true(sentence, recovered, graph):
    """Nothing here looks at an answer."""
    truth, found = contents(graph)[1], contents(recovered)[1]
    distances = dict(nx.all_pairs_dijkstra_path_length(graph))
    if "edges may be false" in sentence:
        off = number_after("a weight may be off by", sentence)
        assert found == pytest.approx({frozenset((u, v)): distances[u][v] for u, v in found}, abs=1.001 * off)
    else:
        assert found == pytest.approx({pair: truth.get(pair, 0) for pair in found}, rel=1e-9, abs=0)
    if sentence.startswith("Every edge is found"):
        assert found == truth
    elif sentence.startswith("It is proved"):
        saved = savings(graph)
        assert {pair for pair in saved if saved[pair] > 1e-9} <= found.keys()
        assert found.keys() <= {pair for pair in saved if saved[pair] > 0}
    else:
        assert "Edges may be missing" in sentence
        margin = number_after("graph to within", sentence) or number_after("off by more than", sentence) or 0
        lengths = dict(nx.all_pairs_dijkstra_path_length(recovered))
        both = [
            (lengths[u].get(v, math.inf), distances[u].get(v, math.inf)) for u, v in itertools.combinations(graph, 2)
        ]
        wrong = sum(not math.isclose(*each, rel_tol=1e-9, abs_tol=1.001 * margin) for each in both)
        assert wrong <= (0 if "every pair" in sentence else number_after("fewer than", sentence) / 100 * len(both))


@pytest.mark.parametrize("shape", [nx.path_graph, lambda size: nx.random_labeled_tree(size, seed=0)])
@pytest.mark.parametrize("seed", range(5))
def test_the_tolerance_holds_against_the_true_distances_of_long_paths(shape, seed):
    rng = random.Random(seed)
    graph = weighted([(u, v, rng.uniform(1, 10)) for u, v in shape(70).edges])
    result = recon.reconstruct(Service(graph, digits=1), distances_only=True, resolution=0.05, seed=seed)
    assert_true(result.claim.sentence, result.graph, graph)


def test_the_allowance_for_rounding_does_not_grow_with_the_path():
    graph = weighted([*((v, v + 1, 10.0) for v in range(100)), (0, 100, 991.0)])
    result = recon.reconstruct(Service(graph), distances_only=True, resolution=0.1, error=0.0001)
    assert contents(result.graph) == contents(graph)
    result.graph.remove_edge(0, 100)
    assert recon.diff(graph, result.graph).missing == [(0, 100, 991)]


@pytest.mark.slow
def test_rounding_as_coarse_as_the_lightest_edges_costs_a_few_runs_and_not_all_pairs():
    graph = streets(700)
    result = recon.reconstruct(Service(graph, digits=0), distances_only=True, resolution=0.5, budget=120_000)
    assert result.complete


def test_an_edge_that_saves_next_to_nothing_is_not_blamed_on_the_maximum():
    graph = weighted([(0, 1, 1), (1, 2, 1), (0, 2, 2 - 1e-13)])
    assert contents(recon.reconstruct(Service(graph), distances_only=True, max_weight=2).graph) == contents(graph)


def test_a_proof_names_the_maximum_that_it_trusted():
    graph = random_graph("grid", "equal", 50, 0)
    graph.add_edge((0, 0), (1, 1), weight=5.0)
    result = recon.reconstruct(recon.GraphOracle(graph), distances_only=True, max_weight=1)
    assert result.claim.sentence.endswith(
        "provided that no edge is heavier than 1 and distances are the same both ways."
    )
    assert result.as_dict()["assumes"] == ["max_weight", "symmetric"]
    trusting = recon.reconstruct(Reference(graph), "lbl-r", bounds=recon.Bounds(1, 1, 5))
    assert trusting.assumes == ["max_weight", "min_weight"]
    assert recon.reconstruct(recon.GraphOracle(graph)).as_dict()["assumes"] == []


@pytest.mark.parametrize("most", [1, None])
@pytest.mark.parametrize("seed", range(5))
def test_a_few_one_way_streets_are_refused_by_name(seed, most):
    grid = random_graph("grid", "equal", 100, 0)
    graph = grid.to_directed()
    graph.remove_edges_from(random.Random(seed).sample(list(grid.edges), 9))
    with pytest.raises(recon.OracleError, match="--directed"):
        recon.reconstruct(Service(graph), distances_only=True, max_weight=most, seed=seed)


@pytest.mark.parametrize("seed", range(4))
def test_verify_keeps_every_edge_that_a_run_on_the_same_rounded_source_found(seed):
    service, options = Service(streets(90, seed), digits=0), {"distances_only": True, "resolution": 0.5}
    found = recon.reconstruct(service, **options).graph
    assert contents(found)[1].keys() <= contents(recon.verify(service, found, seed=seed + 1, **options).graph)[1].keys()


@pytest.mark.slow
def test_a_budget_leaves_every_edge_that_the_answers_prove():
    graph = recon.read_graph(shared_path("worlds/db_northwind.csv"))
    service, ones = Service(graph), set()
    distance = service.distance
    service.distance = lambda u, v, t: (distance(u, v, t) == 1 and ones.add(frozenset((u, v)))) or distance(u, v, t)
    found = contents(recon.reconstruct(service, distances_only=True, max_weight=1, budget=30_000).graph)[1]
    assert found.keys() <= ones
    assert len(found) >= 0.99 * len(ones) > 1500


def test_a_weight_that_no_edge_has_is_refused_and_diff_and_verify_take_one():
    before, after = (nx.Graph([("a", "b", {"km": km})]) for km in (1, 2))
    with pytest.raises(recon.InputError, match=r"'typo'.*'km'"):
        recon.GraphOracle(before, weight="typo")
    assert recon.diff(before, after, weight="km").changed == [("a", "b", 1, 2)]
    result = recon.verify(recon.GraphOracle(after, weight="km"), before, weight="km")
    assert result.diff.changed == recon.diff(before, result.graph, weight="km").changed == [("a", "b", 1, 2)]


def test_a_verdict_names_what_it_did_not_compare():
    found = recon.diff(nx.DiGraph([(0, 1)]), nx.DiGraph([(1, 0)]), directed=False)
    assert (found.identical, found.as_dict()["ignored"], found.scope()) == (
        True,
        ["direction"],
        ["Not compared: direction."],
    )
    assert recon.diff(nx.path_graph(3), nx.path_graph(3)).scope() == []


def test_a_short_distance_that_is_rounded_to_nothing_is_an_edge_only_given_a_resolution():
    oracle = Reference(weighted([(0, 1, 0.2), (1, 2, 5), (2, 3, 7)]))
    exact = oracle.distance
    oracle.distance = lambda *query: round(exact(*query))
    assert recon.reconstruct(oracle, distances_only=True, resolution=0.5).graph.has_edge(0, 1)
    with pytest.raises(recon.OracleError, match="A distance is positive"):
        recon.reconstruct(oracle, distances_only=True)


@pytest.mark.parametrize("budget", [None, 600])
def test_wherever_answers_are_blurred_it_says_that_edges_may_be_false(budget):
    oracle = recon.GraphOracle(random_graph("grid", "ties", 60, seed=0))
    promise = recon.reconstruct(oracle, interface="distances:round=2", budget=budget).promise
    assert ("edges may be false, and a weight may be off by 1" in promise, "is real" in promise) == (True, False)
