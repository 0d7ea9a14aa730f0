"""Every oracle gives the answers of the definitions."""

import itertools
import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from support import Directed, Navigator, Reference, contents, multigraph, random_graph, streets, weighted

import recon
from recon.files.formats import read_file, write_file
from recon.graph.networkx import as_graph
from recon.graph.read_options import ReadOptions
from recon.oracles.python import as_oracle
from recon.queries.protocol import (
    AnswerInterner,
    ConnectedQueries,
    CountQueries,
    DistanceQueries,
    LeavesSetQueries,
    PathQueries,
    WeightQueries,
)
from recon.store.load import load

GRAPH = weighted(
    [
        *[("a", "b", 0.02), ("b", "c", 1.0), ("a", "c", 7.0), ("c", "d", 2.0), ("d", "e", 2.0), ("e", "a", 0.5)],
        *[("x", "y", 1e24), ("y", "z", 1e-9)],
    ],
    ["alone"],
)
THRESHOLDS = [0.0, 0.02, math.nextafter(0.02, 1), 2.0, 7.0, 8.0, 1e25]


class Plain(Directed):
    def count(self, u, others):
        return sum(v in others for v in set(nx.all_neighbors(self.graph, u)))

    def path(self, u, v):
        lightest = nx.DiGraph() if self.graph.is_directed() else nx.Graph()
        lightest.add_nodes_from(self.graph)
        lightest.add_weighted_edges_from(sorted(self.graph.edges(data="weight"), key=lambda edge: -edge[2]))
        return Navigator(lightest).path(u, v)


class Batched(Plain):
    def path_batch(self, queries):
        return [self.path(*query) for query in queries]

    def relationships_batch(self, queries):
        return [self.relationships(*query) for query in queries]

    def distance_batch(self, queries):
        return [self.distance(*query) for query in queries]

    def connected_batch(self, queries):
        return [self.connected(*query) for query in queries]


@pytest.fixture(params=["memory", "file", "plain methods", "batch methods", "gds", "plain"])
def make(request, tmp_path):
    def oracle(graph):
        if request.param == "memory":
            return recon.GraphOracle(graph)
        if request.param == "file":
            write_file(as_graph(graph, directed=graph.is_directed()), tmp_path / "graph.json")
            return recon.GraphOracle(read_file(tmp_path / "graph.json", ReadOptions(directed=graph.is_directed())))
        if "methods" in request.param:
            return as_oracle((Batched if request.param == "batch methods" else Plain)(graph))
        database = request.getfixturevalue("hidden")
        load(database, as_graph(graph, directed=graph.is_directed()))
        return recon.Neo4jOracle(database.driver, engine=request.param)

    return oracle


def test_counts_give_the_answers_of_the_definition(make):
    graph = multigraph([(str(u), str(v), "T", 1.0 + u) for u in range(14) for v in range(14) if u * v % 5 < 2])
    oracle = make(graph).oriented(True)
    keys = list(oracle.vertices)
    ranges = [(u, start, start + 1) for u in range(14) for start in range(14)]  # Many disjoint ones for each vertex.
    ranges += [(u, start, stop) for u in range(14) for start, stop in [(0, 14), (2, 5), (5, 11), (3, 9)]]
    us, starts, stops = np.array(ranges).T
    for order in oracle.count_order(), np.random.default_rng(0).permutation(14):
        others = [{keys[v] for v in order[start:stop] if v != u} for u, start, stop in ranges]
        due = [len(some.intersection(nx.all_neighbors(graph, keys[u]))) for u, some in zip(us, others, strict=True)]
        assert oracle.ask(CountQueries(us, order, starts, stops)).tolist() == due


def test_batches_give_the_answers_of_the_definitions(make):
    oracle, truth = make(GRAPH), Reference(GRAPH)
    keys = list(oracle.vertices)
    assert sorted(keys) == sorted(GRAPH)
    us, vs = np.array(list(itertools.permutations(range(len(keys)), 2))).T
    pairs, everyone = [(keys[u], keys[v]) for u, v in zip(us, vs, strict=True)], np.arange(len(keys))
    with oracle.session():
        for t in THRESHOLDS:
            assert oracle.ask(DistanceQueries(us, vs, t)) == pytest.approx(
                [truth.distance(*p, t) for p in pairs], 1e-12, 0
            )
            assert oracle.ask(WeightQueries(us, vs, t)).tolist() == [truth.weight(*pair, t) for pair in pairs]
            earlier = oracle.ask(ConnectedQueries(everyone, everyone, everyone // 2, everyone, t))
            assert earlier.tolist() == [truth.connected(keys[u], keys[u // 2 : u], t) for u in everyone]
            alone = oracle.ask(LeavesSetQueries.alone(everyone, np.full(len(keys), t)))
            assert alone.tolist() == [truth.connected(u, set(keys) - {u}, t) for u in keys]
        couple = np.array([keys.index("a"), keys.index("c")])
        assert oracle.ask(
            LeavesSetQueries(couple[:1], couple, np.array([0]), np.array([2]), np.array([2.0]))
        ).tolist() == [1]
        assert oracle.ask(
            LeavesSetQueries(couple[:1], couple, np.array([0]), np.array([2]), np.array([2.5]))
        ).tolist() == [0]


def test_the_three_plain_methods(make):
    oracle = make(GRAPH)
    assert [oracle.distance("a", "c", t) for t in (0, 1, 8)] == [1.02, 7, math.inf]
    assert oracle.distance("alone", "alone", 3) == 0
    assert [oracle.weight("c", "a", t) for t in (7, 7.5)] == [7, 0]
    assert [oracle.connected("a", {"e", "x"}, t) for t in (2, 3)] == [True, False]


def test_the_sieve_asks_the_same_of_every_oracle(make):
    graph = nx.relabel_nodes(random_graph("sparse", "powers of two", 90, seed=2), lambda v: f"{v:02}")
    result, in_memory = recon.reconstruct(make(graph)), recon.reconstruct(recon.GraphOracle(graph))
    assert contents(result.graph) == contents(graph)
    assert result.layers == in_memory.layers


@pytest.mark.parametrize("algorithm", ["lbl-r", "lbl-r-lean", "nt-r", "exhaustive"])
def test_the_other_learners_are_exact_on_every_oracle(make, algorithm):
    graph = streets(36)
    result = recon.reconstruct(make(graph), algorithm, bounds=recon.GraphOracle(graph).bounds())
    assert contents(result.graph) == contents(graph)


def test_the_fourth_query_and_directed_distances(make):
    rows = [
        ("a", "b", "X", 3.0),
        ("a", "b", "X", 3.0),
        ("b", "a", None, 1.0),
        ("b", "b", "Y", 2.0),
        ("c", "b", "X", 1.0),
    ]
    oracle = make(graph := multigraph(rows)).oriented(True)
    for u, v in itertools.product("abc", repeat=2):
        assert Counter(oracle.relationships(u, v)) == Counter(row for row in rows if {*row[:2]} == {u, v})
    us, vs = np.array(list(itertools.permutations(range(3), 2))).T
    due = dict(nx.all_pairs_dijkstra_path_length(graph))
    for some in slice(None), vs == 0, us == 0:
        pairs = [(oracle.vertices[u], oracle.vertices[v]) for u, v in zip(us[some], vs[some], strict=True)]
        answers = oracle.ask(DistanceQueries(us[some], vs[some], 0.0, directed=True))
        assert answers.tolist() == [due[u].get(v, math.inf) for u, v in pairs]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", ["equal", "12 orders"])
def test_a_path_is_a_shortest_one_along_real_edges(make, weights, directed):
    graph = nx.relabel_nodes(random_graph("sparse", weights, 40, seed=1), str)
    if directed:
        graph = nx.DiGraph([*graph.edges(data=True), *[(v, u, data) for u, v, data in graph.edges(data=True)][::2]])
    oracle = make(graph).oriented(directed)
    due = dict(nx.all_pairs_dijkstra_path_length(graph))
    keys = oracle.vertices
    everyone = np.arange(len(keys))
    scattered = [(everyone, np.roll(everyone, shift)) for shift in (1, 7, 20)]
    with oracle.session():
        for us, vs in *scattered, (everyone[1:] * 0, everyone[1:]), (everyone[1:], everyone[1:] * 0):
            batch = PathQueries(us, vs, AnswerInterner(), directed)
            for u, v, path in zip(us, vs, batch.readable(oracle.ask(batch), keys), strict=True):
                assert (path is None) == (keys[v] not in due[keys[u]])
                if path:
                    assert [keys[u], *(b for _, b, _ in path)] == [*(a for a, _, _ in path), keys[v]]
                    assert all(graph[a][b]["weight"] == weight for a, b, weight in path)
                    assert sum(weight for *_, weight in path) == pytest.approx(due[keys[u]][keys[v]], rel=1e-12)


def test_the_learner_of_paths_finds_the_streets_on_every_oracle(make):
    graph = nx.relabel_nodes(streets(40), str)
    result = recon.reconstruct(make(graph), interface="paths")
    assert result.guarantee == "backbone"
    assert contents(result.graph) == contents(recon.reconstruct(recon.GraphOracle(graph), distances_only=True).graph)


def test_a_graph_without_edges(make):
    graph = weighted([], "abc")
    assert contents(recon.reconstruct(make(graph)).graph) == contents(graph)
