import traceback
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from support import SHAPES, WEIGHTS, contents, examples, graphs, random_graph, seeds, weighted

import recon
from recon.graph.numeric import kernels
from recon.learners.core.allowance import Allowance

ALGORITHMS = ["sieve", "lbl-r", "lbl-r-lean", "nt-r", "exhaustive"]
CASES = {
    "no vertex": weighted([]),
    "one vertex": weighted([], "a"),
    "two apart": weighted([], "ab"),
    "two joined": weighted([("a", "b", 0.02)]),
    "heavy edge behind a lighter path": weighted([("a", "b", 1), ("b", "c", 1), ("a", "c", 1e6)]),
    "isolated vertices beside an edge": weighted([(0, 1, 4.0)], range(30)),
}


def check(graph, algorithm, **options):
    if algorithm == "nt-r" and len(graph):
        graph = graph.subgraph(max(nx.connected_components(graph), key=len))
    result = recon.reconstruct(recon.GraphOracle(graph), algorithm, **options)
    assert result.complete
    assert contents(result.graph) == contents(graph)
    return result


@pytest.mark.parametrize("without", [(), {"weight"}])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("case", CASES)
def test_corner_cases(case, algorithm, without):
    check(CASES[case], algorithm, without=without)


@pytest.mark.parametrize("without", [(), {"weight"}])
def test_sieve_at_both_ends_of_the_range_of_weights(without):
    check(weighted([(v, (v + 1) % 40, [1e-290, 1e290, 1.0][v % 3]) for v in range(40)]), "sieve", without=without)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@examples(60)
@given(graphs(40), seeds)
def test_any_small_graph(algorithm, graph, seed):
    check(graph, algorithm, seed=seed)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@examples(25)
@given(graphs(30), seeds)
def test_any_small_graph_without_weight_queries(algorithm, graph, seed):
    assert check(graph, algorithm, seed=seed, without={"weight"}).queries.weight == 0


@pytest.mark.parametrize("algorithm", ["lbl-r", "lbl-r-lean", "nt-r"])
@examples(40)
@given(graphs(70), seeds)
def test_few_centers_and_a_tight_limit(algorithm, graph, seed):
    check(graph, algorithm, seed=seed, constants=recon.Constants(s=6, q=1e-4))


@pytest.mark.slow
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("shape", SHAPES)
def test_sieve_on_a_large_graph_of_each_shape_and_kind_of_weight(shape, weights):
    check(random_graph(shape, weights, 120 if shape in ("dense", "clique", "star") else 350, seed=1), "sieve")


@pytest.mark.slow
@pytest.mark.parametrize("weights", WEIGHTS)
def test_lean_lbl_r_on_each_shape_with_each_kind_of_weight(weights):
    for shape in SHAPES:
        check(random_graph(shape, weights, 60, seed=1), "lbl-r-lean", constants=recon.Constants(s=7))


@pytest.mark.slow
def test_each_move_of_the_sieve_asks_queries_in_the_exact_runs_of_two_graphs(monkeypatch):
    ask, askers = Allowance.ask, set()

    def noting(self, batch):
        askers.update(Path(frame.filename).stem for frame in traceback.extract_stack() if len(batch.us))
        return ask(self, batch)

    monkeypatch.setattr(Allowance, "ask", noting)
    check(random_graph("small world", "equal", 500, seed=1), "sieve")
    layered = check(random_graph("small world", "12 orders", 500, seed=1), "sieve")
    assert askers >= {"split", "opening", "parents", "ceilings", "band", "suspects", "local_rows", "planner"}
    assert sum(layer.queries.distance > 0 for layer in layered.layers) > 2


@pytest.mark.slow
@examples(60)
@given(graphs(260), seeds)
def test_any_graph_large_enough_for_the_rule_to_close_pairs(graph, seed):
    check(graph, "sieve", seed=seed)


def test_the_same_seed_gives_the_same_run_whether_the_kernels_are_compiled_or_not(monkeypatch):
    def run(compiled):
        monkeypatch.setattr(kernels._KernelUsage, "exceeds", lambda self, length, seconds: compiled)
        result = check(random_graph("hubs", "ties", 130, seed=1), "sieve", seed=3)
        return result.queries, result.discoveries.tolist()

    assert run(compiled=False) == run(compiled=True)
