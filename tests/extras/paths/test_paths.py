"""The learner of paths: no edge is false, and no guarantee too strong."""

import math
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SHAPES, Navigator, contents, examples, graphs, random_graph, seeds, shared_graph, streets

import recon
from recon.graph.networkx_export import to_networkx


def by_paths(graph, **options):
    return recon.reconstruct(recon.GraphOracle(graph), interface="paths", directed=graph.is_directed(), **options)


def one_way(graph, seed):
    """A third of the edges stay open both ways."""
    rng, directed = random.Random(seed), nx.DiGraph()
    directed.add_nodes_from(graph)
    for u, v, weight in graph.edges(data="weight"):
        directed.add_weighted_edges_from(
            rng.choice([[(u, v, weight)], [(v, u, weight)], [(u, v, weight), (v, u, weight)]])
        )
    return directed


def backbone(graph):
    """The edges that every other path exceeds clearly."""
    for u, v, weight in graph.edges(data="weight"):
        others = nx.single_source_dijkstra_path_length(nx.restricted_view(graph, [], [(u, v)]), u)
        if others.get(v, math.inf) > weight * (1 + 1e-6):
            yield u, v


def require_real(result, graph):
    assert set(result.graph) == set(graph)
    assert all(graph[u][v]["weight"] == weight for u, v, weight in result.graph.edges(data="weight"))


@examples(100)
@given(graphs(45), seeds, st.booleans(), st.booleans(), st.none() | st.integers(0, 80))
def test_on_awkward_graphs_no_edge_is_false_and_a_proof_misses_none(graph, seed, directed, bounded, budget):
    graph = one_way(graph, seed) if directed else graph
    heaviest = max((weight for *_, weight in graph.edges(data="weight")), default=1.0)
    result = by_paths(graph, seed=seed, budget=budget, max_weight=heaviest if bounded else None)
    require_real(result, graph)
    assert result.guarantee != "seen"
    assert result.queries.total == result.queries.path <= len(graph) * (len(graph) - 1) / (2 - directed)
    if result.guarantee in ("backbone", "exact"):
        due = graph.edges if result.guarantee == "exact" else backbone(graph)
        assert all(result.graph.has_edge(*edge) for edge in due)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_equal_weights_come_back_exact(shape, directed):
    graph = random_graph(shape, "equal", 90, seed=4)
    graph = one_way(graph, 0) if directed else graph
    result = by_paths(graph, max_weight=1)
    assert result.guarantee == "exact"
    assert recon.diff(graph, result.graph, directed=directed).identical


def test_a_maximum_weight_that_a_path_exceeds_is_refused():
    with pytest.raises(recon.InputError, match="heavier than 1"):
        by_paths(streets(30), max_weight=1)


@pytest.mark.slow
def test_a_road_map_gives_most_edges_first():
    graph = to_networkx(shared_graph("road_minnesota"))
    result = by_paths(graph)
    edges = graph.number_of_edges()
    assert result.discoveries[edges // 2] < 0.05 * edges
    assert result.discoveries[9 * edges // 10] < 0.25 * edges
    assert result.queries.total < 3 * edges
    assert result.graph.number_of_edges() > 0.995 * edges


def test_an_oracle_with_nothing_but_paths_needs_no_option():
    oracle = Navigator(graph := streets(60))
    result = recon.reconstruct(oracle)
    require_real(result, graph)
    assert result.as_dict()["queries"]["path"] == len(oracle.calls) == len(set(map(frozenset, oracle.calls)))
    assert "each path is a shortest one" in result.promise
    assert "path" not in recon.reconstruct(recon.GraphOracle(graph)).as_dict()["queries"]


@pytest.fixture
def fastest():
    graph, rng = streets(120), random.Random(0)
    for *_, data in graph.edges(data=True):
        data["time"] = data["weight"] * rng.choice([1, 1, 5])
    return graph


def test_paths_that_are_not_the_shortest_end_with_seen(fastest):
    result = recon.reconstruct(Navigator(fastest, "time"))
    require_real(result, fastest)
    assert (result.complete, result.guarantee) == (True, "seen")
    assert result.graph.number_of_edges() > 0.8 * fastest.number_of_edges()


def test_verify_then_lists_what_it_did_not_see_and_says_how_little_that_proves(fastest):
    expected = fastest.copy()
    expected.add_edge(*(ends := next(nx.non_edges(expected))), weight=0.5)
    found = recon.verify(Navigator(fastest, "time"), expected).diff
    assert found.undecided
    assert set(ends) in [{edge.source, edge.target} for edge in found.unseen]
    assert "may only be avoided" in " ".join(found.scope())


def test_verify_finds_an_edge_that_is_gone_and_one_that_is_new():
    hidden = random_graph("grid", "equal", 100, seed=0)
    expected = hidden.copy()
    hidden.remove_edge((3, 3), (3, 4))
    hidden.add_edge((0, 0), (9, 2), weight=1.0)
    found = recon.verify(recon.GraphOracle(hidden), expected, interface="paths", max_weight=1).diff
    assert [{edge.source, edge.target} for edge in found.missing] == [{(3, 3), (3, 4)}]
    assert [{edge.source, edge.target} for edge in found.extra] == [{(0, 0), (9, 2)}]


def test_your_own_learner_may_ask_paths_and_is_held_to_them():
    def from_one_vertex(oracle, seed):
        paths = oracle.path_batch([(oracle.vertices[0], v) for v in oracle.vertices[1:]])
        return nx.Graph((u, v, {"weight": weight}) for path in paths for u, v, weight in path)

    def forgetful(oracle, seed):
        return nx.Graph(list(from_one_vertex(oracle, seed).edges(data=True))[1:])

    tree = random_graph("tree", "uniform", 20, seed=0)
    result = by_paths(tree, algorithm=from_one_vertex)
    assert (contents(result.graph), result.queries.path) == (contents(tree), 20)
    with pytest.raises(recon.OracleError, match="its graph lacks it"):
        by_paths(tree, algorithm=forgetful)


def test_where_hardly_any_pair_has_a_path_half_of_the_arcs_come_long_before_half_of_the_pairs():
    rng = random.Random(0)
    graph = nx.DiGraph((buyer, f"item {rng.randrange(15)}") for buyer in range(300) for _ in range(3))
    result = recon.reconstruct(recon.GraphOracle(graph), interface="paths", directed=True, budget=len(graph) ** 2 // 10)
    assert set(result.graph.edges) <= set(graph.edges)
    assert result.graph.number_of_edges() >= graph.number_of_edges() / 2
