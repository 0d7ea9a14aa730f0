import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Reference, contents, examples, streets

import recon

GRAPH = streets(60)
BOUNDS = recon.GraphOracle(GRAPH).bounds()


@pytest.mark.parametrize("algorithm", ["sieve", "lbl-r"])
@pytest.mark.parametrize("method", ["distance", "weight", "connected"])
@pytest.mark.parametrize("answer", [math.nan, -1.0, None, "far"])
def test_an_impossible_answer_is_an_error_that_names_the_call(algorithm, method, answer):
    oracle = Reference(GRAPH)
    setattr(oracle, method, lambda *query: answer)
    with pytest.raises(recon.OracleError, match=rf"{method}\("):
        recon.reconstruct(oracle, algorithm, bounds=BOUNDS)


@pytest.mark.parametrize("algorithm", ["sieve", "lbl-r"])
@pytest.mark.parametrize(
    ("method", "lie"),
    [
        ("distance", lambda answer: answer * 1.01),
        ("distance", lambda answer: math.inf),
        ("weight", lambda answer: answer * 1.01),
        ("weight", lambda answer: 0.0),
        ("connected", lambda answer: True),
    ],
)
def test_answers_that_contradict_each_other_are_an_error(algorithm, method, lie):
    oracle = Reference(GRAPH)
    honest = getattr(oracle, method)
    setattr(oracle, method, lambda *query: lie(honest(*query)))
    with pytest.raises(recon.OracleError):
        recon.reconstruct(oracle, algorithm, bounds=BOUNDS)


@examples(30)
@given(st.integers(20, 250))
def test_a_graph_that_changes_mid_run_is_an_error(query_index):
    class Changing(Reference):
        def _lengths(self, u, threshold):
            if len(self.calls) >= query_index:
                self.graph = streets(60, seed=1)
            return super()._lengths(u, threshold)

    with pytest.raises(recon.OracleError):
        recon.reconstruct(Changing(GRAPH))


def test_bounds_that_miss_the_lightest_edges_are_an_error_and_not_a_smaller_graph():
    with pytest.raises(recon.ReconError, match="Widen the bounds"):
        recon.reconstruct(recon.GraphOracle(GRAPH), "lbl-r", bounds=recon.Bounds(1.5, 100, 4))


def test_distances_that_err_in_their_last_digits_do_no_harm():
    oracle = Reference(GRAPH)
    honest = oracle.distance
    oracle.distance = lambda u, v, t: honest(u, v, t) * (1 + 2e-8 * (len(oracle.calls) % 3))
    assert contents(recon.reconstruct(oracle).graph) == contents(GRAPH)


def test_an_oracle_that_lists_a_vertex_twice_is_refused():
    oracle = Reference(GRAPH)
    oracle.vertices.append("7")
    with pytest.raises(recon.InputError, match="'7' more than once"):
        recon.reconstruct(oracle)
