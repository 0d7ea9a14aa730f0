import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Reference, contents, examples, graphs, seeds, streets, weighted

import recon
from recon.learners.paper.estimated_centers import CellSample, crowded_by_every_draw, estimated_centers
from recon.learners.paper.lbl_r import lbl_r
from recon.learners.paper.lbl_r_lean import lbl_r_lean
from recon.learners.paper.needed_draws import crowded_by_needed_draws
from recon.queries.wrappers.counter import Counter

NO_RESTART = 1e9


class Listener:
    """Notes each query as the learner asks it, before any cache."""

    def __init__(self, graph):
        self.oracle, self.queries = recon.GraphOracle(graph), set()

    def ask(self, batch):
        if batch.kind == "component":
            seconds = [tuple(batch.order[start:stop]) for start, stop in zip(batch.starts, batch.stops, strict=True)]
            ends = zip(batch.us.tolist(), seconds, strict=True)
        else:
            ends = map(frozenset, zip(batch.us.tolist(), batch.vs.tolist(), strict=True))
        self.queries |= set(zip(itertools.repeat(batch.kind), ends, batch.thresholds.tolist()))
        return self.oracle.ask(batch)


def queries_of(learner, graph, seed, s):
    listener, constants = Listener(graph), recon.Constants(s=s, q=NO_RESTART)
    learner(listener, len(graph), np.random.default_rng(seed), listener.oracle.bounds(), constants)
    return listener.queries


@examples(60)
@given(graphs(60), seeds, st.sampled_from([1.5, 6, 12]))
def test_with_the_same_centers_each_query_is_one_that_lbl_r_asks(graph, seed, s):
    assert queries_of(lbl_r_lean, graph, seed, s) <= queries_of(lbl_r, graph, seed, s)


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
    (forecast,) = (each for each in estimate(oracle).forecasts if each.algorithm == "lbl-r-lean")
    assert forecast.queries[0] <= recon.reconstruct(oracle, "lbl-r-lean").queries.total <= forecast.queries[1]
