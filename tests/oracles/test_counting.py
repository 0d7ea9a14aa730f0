import inspect
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Reference, contents, examples, streets, weighted

import recon

GRAPH = streets(60)
BOUNDS = recon.GraphOracle(GRAPH).bounds()
ALGORITHMS = ["sieve", "lbl-r", "lbl-r-lean", "nt-r", "exhaustive"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_counts_are_the_calls_that_the_oracle_saw_and_none_came_twice(algorithm):
    oracle = Reference(GRAPH)
    result = recon.reconstruct(oracle, algorithm, bounds=BOUNDS)
    assert Counter(kind for kind, _, _ in oracle.calls) == +Counter(result.queries.as_dict() | {"total": 0})
    assert len(set(oracle.calls)) == len(oracle.calls) == result.round_trips
    assert sum(layer.queries.total for layer in result.layers) == result.queries.total
    assert sum(layer.asked.total for layer in result.layers) == result.asked.total >= result.queries.total


@pytest.mark.parametrize("algorithm", ["sieve", "lbl-r"])
def test_the_same_seed_asks_the_same_queries_and_another_does_not(algorithm):
    oracles = [Reference(GRAPH) for _ in range(3)]
    for oracle, seed in zip(oracles, (5, 5, 6), strict=True):
        recon.reconstruct(oracle, algorithm, seed=seed, bounds=BOUNDS)
    assert oracles[0].calls == oracles[1].calls != oracles[2].calls


@examples(40)
@given(st.sampled_from(ALGORITHMS), st.integers(0, 330), st.sampled_from([(), ("weight",)]))
def test_a_budget_is_never_exceeded_and_what_was_found_is_true(algorithm, budget, without):
    oracle = Reference(GRAPH)
    result = recon.reconstruct(oracle, algorithm, bounds=BOUNDS, budget=budget, without=without)
    assert len(oracle.calls) == result.queries.total == budget
    assert not result.complete
    assert contents(result.graph)[1].items() <= contents(GRAPH)[1].items()


def test_a_budget_of_just_the_cost_is_enough_and_one_less_keeps_nearly_all():
    oracle = recon.GraphOracle(GRAPH)
    cost = recon.reconstruct(oracle).queries.total
    assert recon.reconstruct(oracle, budget=cost).complete
    short = recon.reconstruct(oracle, budget=cost - 1)
    assert not short.complete
    assert short.graph.number_of_edges() >= GRAPH.number_of_edges() - 1


def test_an_oracle_needs_no_weight_method_to_do_without_it():
    oracle = Reference(GRAPH)
    oracle.weight = None
    assert contents(recon.reconstruct(oracle, without={"weight"}).graph) == contents(GRAPH)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "lbl-r"}, "min_weight=.*max_weight=.*max_degree="),
        ({"algorithm": "magic"}, "sieve, lbl-r"),
        ({"budget": -1}, "budget"),
        ({"seed": 0.5}, "seed"),
        ({"without": {"distance"}}, "Only weight"),
        ({"constants": recon.Constants(s=3)}, "lbl-r or nt-r"),
    ],
)
def test_a_bad_option_is_named_before_any_query(options, message):
    oracle = Reference(GRAPH)
    with pytest.raises(recon.InputError, match=message):
        recon.reconstruct(oracle, **options)
    assert not oracle.calls


def test_a_run_of_hours_is_announced_with_the_cheaper_choice(caplog):
    class Stop(Exception):
        pass

    class Large:
        vertices = range(200_000)

        def weight(self, u, v, threshold):
            raise Stop

    with pytest.raises(Stop):
        recon.reconstruct(Large(), "exhaustive")
    assert "hours" in caplog.text
    assert "--algorithm sieve" in caplog.text


@pytest.mark.parametrize("weight", [0, -1, float("nan"), float("inf"), "3", None])
def test_a_networkx_graph_with_a_bad_weight_is_refused(weight):
    with pytest.raises(recon.InputError, match="'b'–'c'"):
        recon.GraphOracle(weighted([("a", "b", 1), ("b", "c", weight)]))


def test_the_public_names():
    assert recon.__all__ == [
        *["Bounds", "Constants", "DatabaseError", "Diff", "Exposure", "GraphOracle", "InputError", "Neo4jOracle"],
        *["OracleError", "OsrmOracle", "ReconError", "Result", "diff", "exposure", "generate", "read_graph"],
        *["reconstruct", "store_run", "verify", "write_report"],
    ]
    assert all(callable(getattr(recon, name)) for name in recon.__all__)
    assert {"key", "engine", "statements"} <= inspect.signature(recon.Neo4jOracle).parameters.keys()
