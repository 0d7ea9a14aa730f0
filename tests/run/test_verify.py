import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import WEIGHTS, contents, graphs, random_graph, seeds, streets, weighted

import recon


def edited(graph, count, seed):
    graph, rng = graph.copy(), random.Random(seed)
    for step in range(count):
        edges, vertices, weight = list(graph.edges), list(graph), rng.choice(list(WEIGHTS.values()))(rng)
        edit = rng.choice(["remove", "reweigh", "add", "add", "remove vertex", "add vertex"])
        if edit == "remove" and edges:
            graph.remove_edge(*rng.choice(edges))
        elif edit == "reweigh" and edges:
            graph.add_edge(*rng.choice(edges), weight=weight)
        elif edit == "add" and len(vertices) > 1:
            graph.add_edge(*rng.sample(vertices, 2), weight=weight)
        elif edit == "remove vertex" and vertices:
            graph.remove_node(rng.choice(vertices))
        else:
            graph.add_weighted_edges_from((f"new {step}", v, weight) for v in vertices[:1])
    return graph


@given(graphs(150), st.integers(0, 12), seeds)
def test_verify_lists_just_the_random_edits(expected, edits, seed):
    hidden = edited(expected, edits, seed)
    result = recon.verify(recon.GraphOracle(hidden), expected, seed=seed)
    assert contents(result.graph) == contents(hidden)
    (old_vertices, old), (new_vertices, new), found = contents(expected), contents(hidden), result.diff
    assert {frozenset(edge[:2]): edge.weight for edge in found.missing} == {e: old[e] for e in old.keys() - new}
    assert {frozenset(edge[:2]): edge.weight for edge in found.extra} == {e: new[e] for e in new.keys() - old}
    changed = {pair: (old[pair], new[pair]) for pair in old.keys() & new if old[pair] != new[pair]}
    assert {frozenset(change[:2]): change[2:] for change in found.changed} == changed
    assert {*found.missing_vertices} == old_vertices - new_vertices
    assert {*found.extra_vertices} == new_vertices - old_vertices


@given(graphs(60), graphs(60))
def test_a_wholly_wrong_expectation_still_gives_the_hidden_graph(hidden, expected):
    assert contents(recon.verify(recon.GraphOracle(hidden), expected).graph) == contents(hidden)


@pytest.mark.parametrize("weight", [1e-9, 0.5, 1e9])
@pytest.mark.parametrize("weights", ["equal", "pareto", "absorbed"])
def test_one_added_edge_is_found_whether_or_not_a_shortest_path_uses_it(weights, weight):
    expected = random_graph("grid", weights, 400, seed=0)
    hidden = expected.copy()
    hidden.add_edge((40, 1), (41, 2), weight=weight)
    assert recon.verify(recon.GraphOracle(hidden), expected).diff.extra == [((40, 1), (41, 2), weight)]


def test_an_unchanged_graph_is_much_cheaper_to_verify_than_to_recover():
    oracle = recon.GraphOracle(graph := streets(2000))
    assert recon.verify(oracle, graph).queries.total < 0.65 * recon.reconstruct(oracle).queries.total


def test_a_budget_leaves_no_diff_that_could_pass_for_a_verdict():
    result = recon.verify(recon.GraphOracle(streets()), streets(), budget=50)
    assert (result.complete, result.diff, result.queries.total) == (False, None, 50)


def test_diff_names_each_kind_of_difference():
    before = weighted([("a", "b", 1), ("b", "c", 0.1 + 0.2), ("c", "d", 3)])
    after = weighted([("b", "a", 1.0), ("b", "c", 0.3), ("a", "c", 5)], ["e"])
    found = recon.diff(before, after)
    assert (found.missing, found.extra) == ([("c", "d", 3)], [("a", "c", 5)])
    assert found.changed == [("b", "c", 0.1 + 0.2, 0.3)]
    assert (found.missing_vertices, found.extra_vertices, found.identical) == (["d"], ["e"], False)
    assert recon.diff(before, before).identical
