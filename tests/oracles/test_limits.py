"""Each limit answers as the manual defines it."""

import itertools
import math

import networkx as nx
import pytest
from support import Service, streets, weighted

import recon

GRAPH = weighted([("a", "b", 1), ("b", "c", 2), ("c", "d", 2.4)], ["alone"])
PAIRS = [("a", "b"), ("a", "c"), ("a", "d"), ("a", "alone")]


def answers(oracle, limits, pairs=PAIRS, **options):
    got = []

    def learn(oracle, seed):
        got.extend(oracle.distance_batch(pairs))
        return nx.Graph()

    recon.reconstruct(oracle, learn, interface=f"distances:{limits}", **options)
    return got


def test_a_half_is_rounded_to_the_even_multiple_and_a_cap_hides_no_path_too():
    oracle = recon.GraphOracle(GRAPH)
    assert answers(oracle, "round=2") == [0.5, 4, 6, math.inf]  # Nothing comes as a quarter of the step.
    assert answers(oracle, "cap=3") == [1, 3, 3, 3]
    assert answers(oracle, "cap=5,round=2") == [0.5, 4, 5, 5]


def test_noise_is_fixed_by_the_pair_and_the_seed_and_fills_its_range():
    graph = nx.complete_graph(40)
    pairs = list(itertools.combinations(graph, 2))
    first = answers(recon.GraphOracle(graph), "noise=0.1", pairs)
    assert first == answers(recon.GraphOracle(graph), "noise=0.1", [(v, u) for u, v in pairs[::-1]])[::-1]
    assert first != answers(recon.GraphOracle(graph), "noise=0.1", pairs, seed=1)
    assert 0.9 <= min(first) < 0.905 and 1.095 < max(first) <= 1.1
    assert sum(first) / len(first) == pytest.approx(1, abs=0.01)


def test_on_a_service_only_from_is_applied():
    assert answers(Service(GRAPH), "noise=0.5") == [1, 3, 5.4, math.inf]
    with pytest.raises(recon.InputError, match="must start at one of the oracle's `origins`"):
        answers(Service(GRAPH), "from=1", list(itertools.permutations("abc", 2)))


@pytest.mark.parametrize("spec", ["paths:from=3", "distances:from=3"])
def test_under_from_each_query_starts_at_an_origin(spec):
    graph, starts = streets(50), set()

    class LoggedRunner:
        vertices = list(graph)  # noqa: RUF012

        def distance(self, u, v, threshold):
            starts.add(u)
            return recon.GraphOracle(graph).distance(u, v)

        def path(self, u, v):
            starts.add(u)
            return recon.GraphOracle(graph).path(u, v)

    result = recon.reconstruct(LoggedRunner(), "guess" if "distances" in spec else "sieve", interface=spec)
    assert len(starts) == 3
    if "paths" in spec:
        trees = {
            frozenset(edge) for u in starts for v in graph for edge in itertools.pairwise(nx.dijkstra_path(graph, u, v))
        }
        assert (result.guarantee, set(map(frozenset, result.graph.edges))) == ("seen", trees)


@pytest.mark.parametrize("limits", ["noise=0.01", "cap=3", "from=2", "round=1,cap=9"])
def test_an_exact_learner_names_the_guess_where_its_guarantee_would_not_hold(limits):
    with pytest.raises(recon.InputError, match="--algorithm guess"):
        recon.reconstruct(recon.GraphOracle(GRAPH), interface=f"distances:{limits}")


@pytest.mark.parametrize(
    "spec",
    ["distances:", "distances:round", "distances:round=1,round=2", "distances:blur=1", "distances:noise=1",
     "distances:cap=inf", "distances:from=1.5", "distances:from=0", "paths:round=1", "composite:from=2", "Distances"],
)  # fmt: skip
def test_a_spec_that_cannot_be_meant_gets_an_example(spec):
    with pytest.raises(recon.InputError, match="as in distances:"):
        recon.reconstruct(recon.GraphOracle(GRAPH), "guess", interface=spec)


def test_a_journal_keeps_to_its_blur(tmp_path):
    oracle, options = recon.GraphOracle(streets(30)), {"journal": tmp_path / "j", "budget": 50}
    recon.reconstruct(oracle, "guess", interface="distances:noise=0.1", **options)
    assert recon.reconstruct(oracle, "guess", interface="distances:noise=0.1", **options).answers == 100
    for other in {"interface": "distances"}, {"interface": "distances:noise=0.1", "seed": 1}:
        with pytest.raises(recon.InputError, match=r"blurred by noise=0\.1,seed=0"):
            recon.reconstruct(oracle, "guess", **options, **other)


@pytest.mark.parametrize("limits", ["", "round=3,", "noise=0.3,", "round=2,noise=0.1,"])
def test_a_search_that_ends_at_the_cap_changes_no_answer(limits):
    oracle = recon.GraphOracle(graph := streets(60))
    pairs = list(itertools.combinations(graph, 2))[::3]
    whole = answers(oracle, f"{limits}cap=1e9", pairs)
    assert answers(oracle, f"{limits}cap=7", pairs) == [min(each, 7) for each in whole]
