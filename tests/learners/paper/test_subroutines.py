import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from support import Reference, contents, graphs, streets, weighted

import recon
from recon.learners.paper.estimated_centers import CellSample, crowded_by_every_draw, estimated_centers
from recon.learners.paper.exhaustive_query import exhaustive_query, exhaustive_query_overlapping
from recon.learners.paper.find_connected_components import find_connected_components
from recon.learners.paper.find_neighbors import find_neighbors
from recon.learners.paper.reconstruct import reconstruct
from recon.learners.paper.reconstruct_sub import extended_cells, reconstruct_sub
from recon.learners.paper.sample import sample
from recon.queries.wrappers.counter import Counter

SIZE, S = 600, 25
GRAPH = nx.convert_node_labels_to_integers(streets(SIZE))
ORACLE, VERTICES = recon.GraphOracle(GRAPH), np.arange(SIZE)


def cell_sample(seed):
    return CellSample(SIZE, S, 1.0, np.random.default_rng(seed))


@given(graphs(60))
def test_components_are_those_of_the_layer_for_n_log_k_queries(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    layer = weighted([edge for edge in graph.edges(data="weight") if edge[2] >= 2], graph)
    counter = Counter(recon.GraphOracle(graph))
    found = find_connected_components(counter, np.arange(len(graph)), 2.0)
    assert {frozenset(part.tolist()) for part in found} == set(map(frozenset, nx.connected_components(layer)))
    assert counter.counts().total <= len(graph) * (1 + math.ceil(math.log2(max(1, len(found)))))


def test_sample_takes_s_on_average_and_all_of_a_small_set():
    rng = np.random.default_rng(0)
    assert np.mean([len(sample(VERTICES, S, rng)) for _ in range(400)]) == pytest.approx(S, rel=0.05)
    assert sample(VERTICES[:S], S, rng).tolist() == list(range(S))


def test_neighbors_are_those_within_two_hops():
    found = find_neighbors(ORACLE, VERTICES, np.array([3, 77]), 1.0)
    assert [set(each.tolist()) for each in found] == [set(nx.ego_graph(GRAPH, a, 2)) for a in (3, 77)]


@pytest.mark.parametrize("seed", range(3))
def test_centers_are_few_and_leave_every_cell_small(seed):
    found = estimated_centers(ORACLE, VERTICES, 1.0, cell_sample(seed), crowded_by_every_draw)
    centers, to_centers = found.vertices, found.distance
    distances = nx.floyd_warshall_numpy(GRAPH)
    assert 0 < len(centers) < SIZE / 4
    assert to_centers == pytest.approx(distances[centers].min(axis=0))
    assert (distances < to_centers - 1e-9).sum(axis=1).max() <= 6 * SIZE / S


@pytest.mark.parametrize("seed", range(3))
def test_extended_cells_are_small_and_cover_every_edge_below_twice_the_threshold(seed):
    centers = estimated_centers(ORACLE, VERTICES, 1.0, cell_sample(seed), crowded_by_every_draw)
    cells = extended_cells(ORACLE, centers, find_neighbors)
    cells = [set(cell.tolist()) for cell in cells]
    assert max(map(len, cells)) < SIZE / 2
    assert all(any({u, v} <= cell for cell in cells) for u, v, weight in GRAPH.edges(data="weight") if weight < 2)


def test_overlapping_cells_count_as_if_each_were_searched_alone():
    cells = [np.arange(0, 40), np.arange(20, 70), np.arange(20, 70), np.array([5, 300])]
    alone, together = Counter(ORACLE), Counter(ORACLE)
    expected = exhaustive_query(alone, cells, 1.0)
    assert exhaustive_query_overlapping(together, cells, 1.0).pairs.tolist() == expected.pairs.tolist()
    assert together.counts().total == alone.counts().total == 780 + 2 * 1225 + 1


def test_an_attempt_over_its_limit_is_stopped_and_restarted():
    counter, starts, sampling = Counter(ORACLE), [], cell_sample(0)

    def attempt(*arguments):
        starts.append(counter.counts().total)
        return reconstruct_sub(*arguments, sampling, find_neighbors)

    edges = reconstruct(counter, VERTICES, 1.0, attempt, 50_000)
    spent = [b - a for a, b in itertools.pairwise(starts)]
    assert spent
    assert all(0 < queries <= 50_000 * 2**tries for tries, queries in enumerate(spent))
    assert len(edges[edges.weights < 2]) == sum(weight < 2 for _, _, weight in GRAPH.edges(data="weight"))


def test_lbl_r_breaks_once_all_components_are_small():
    graph = weighted([(v, v + 1, 2.0**30 if v == 50 else 1.0) for v in range(100)])
    result = recon.reconstruct(recon.GraphOracle(graph), "lbl-r")
    assert [layer.threshold for layer in result.layers] == [1, 2]
    assert contents(result.graph) == contents(graph)


def test_nt_r_never_raises_the_threshold_or_asks_for_components():
    oracle = Reference(streets(30))
    recon.reconstruct(oracle, "nt-r", bounds=recon.GraphOracle(oracle.graph).bounds())
    assert {(kind, threshold) for kind, _, threshold in oracle.calls} == {("distance", 0), ("weight", 0)}


def test_nt_r_refuses_a_disconnected_graph():
    with pytest.raises(recon.InputError, match="disconnected"):
        recon.reconstruct(recon.GraphOracle(weighted([(0, 1, 1)], [2])), "nt-r")
