"""Bisect recovers any graph by counts, within its bound, from any oracle."""

import json
import math

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Directed, Reference, arcs, contents, graphs, random_multigraph, recon_command, seeds, streets

import recon
from recon.learners import sieve


class Counting:
    """A user's oracle that has only counts and weights."""

    def __init__(self, graph):
        self.graph, self.vertices = graph, list(graph)
        self.weight = Reference(graph).weight

    def count(self, u, others):
        assert u not in others and len(others) == len(list(others))
        return sum(v in others for v in set(nx.all_neighbors(self.graph, u)))


def hubs(size=200):
    graph = nx.barabasi_albert_graph(size, 2, seed=0)
    nx.set_edge_attributes(graph, {edge: 1.0 + sum(edge) % 7 for edge in graph.edges}, "weight")
    return graph


@given(graphs(40))
def test_any_graph_is_recovered_within_the_bound(graph):
    result = recon.reconstruct(recon.GraphOracle(graph), "bisect")
    edges = graph.number_of_edges()
    assert (contents(result.graph), result.guarantee) == (contents(graph), "exact")
    assert result.queries.count <= 2 * len(graph) + edges * (2 + math.log2(max(1, edges)))
    assert result.queries.total == result.queries.count + edges == result.asked.total


@given(st.integers(1, 25), seeds)
def test_a_directed_run_asks_each_pair_for_its_relationships_and_for_no_weight(size, seed):
    graph = random_multigraph(size, seed)
    result = recon.reconstruct(recon.GraphOracle(graph), interface="counts")
    pairs = {frozenset(edge) for edge in graph.edges() if edge[0] != edge[1]}
    assert (result.algorithm, arcs(result.graph)) == ("bisect", arcs(graph))
    assert (result.queries.weight, result.queries.relationship) == (0, len(pairs) + len(graph))


@given(graphs(30), seeds)
def test_verify_finds_any_graph_whatever_it_expects(graph, seed):
    expected = nx.relabel_nodes(nx.gnp_random_graph(len(graph), 0.15, seed=seed), dict(enumerate(graph)))
    assert contents(recon.verify(recon.GraphOracle(graph), expected, interface="counts").graph) == contents(graph)


def test_verify_of_an_unchanged_graph_asks_each_edge_and_each_degree():
    result = recon.verify(recon.GraphOracle(hubs()), hubs(), interface="counts")
    assert (result.diff.verdict, result.queries.weight, result.queries.count) == ("identical", 396, 200)


def test_the_leaves_of_a_hub_ask_nothing_but_their_degree():
    assert recon.reconstruct(recon.GraphOracle(nx.star_graph(5000)), "bisect").queries.count == 5002


def test_an_oracle_that_only_counts_is_asked_so_by_default():
    assert contents(recon.reconstruct(Counting(hubs())).graph) == contents(hubs())
    graph = random_multigraph(20, 0)
    directed = Counting(graph)
    directed.weight, directed.relationships = None, Directed(graph).relationships
    assert arcs(recon.reconstruct(directed).graph) == arcs(graph)


@pytest.mark.parametrize(
    ("distort", "words"),
    [
        (lambda count: count + 0.5, "A count is a whole number"),
        (lambda count: -count, "A count is a whole number"),
        (lambda count: min(count, 3), "No graph has the counts"),
        (lambda count: count // 2, "No graph has the counts|but the edges recovered"),
        (lambda count: 0, "counts no neighbor"),
    ],
)
def test_counts_that_no_graph_has_are_an_error(distort, words):
    oracle = Counting(nx.Graph((u, v, {"weight": 1.0}) for u, v in nx.gnp_random_graph(30, 0.9, seed=0).edges))
    honest = oracle.count
    oracle.count = lambda u, others: distort(honest(u, others))
    with pytest.raises(recon.OracleError, match=words):
        recon.reconstruct(oracle)


@pytest.mark.parametrize("graph", [hubs(), random_multigraph(60, 0)], ids=["undirected", "directed"])
def test_a_budget_gives_real_edges_and_a_journal_goes_on_with_the_same_learner(graph, tmp_path):
    oracle, journal = recon.GraphOracle(graph), tmp_path / "journal"
    total = recon.reconstruct(oracle, "bisect").queries.total
    part = recon.reconstruct(oracle, "bisect", budget=total * 3 // 4, journal=journal)
    assert (part.complete, part.queries.total) == (False, total * 3 // 4)
    assert part.graph.number_of_edges() and all(graph.has_edge(*edge) for edge in part.graph.edges())
    rest = recon.reconstruct(oracle, journal=journal)
    assert (rest.algorithm, rest.queries.total) == ("bisect", total - part.queries.total)
    assert recon.diff(graph, rest.graph).identical
    with pytest.raises(recon.InputError, match="--interface counts"):
        recon.reconstruct(oracle, "sieve", journal=journal)


def test_ones_own_learner_may_count():
    def learn(oracle, seed):
        assert oracle.count(0, oracle.vertices) == hubs(30).degree[0]
        pairs = [(u, v) for u in oracle.vertices for v in oracle.vertices if u < v and oracle.count(u, [v])]
        return nx.Graph((u, v, {"weight": oracle.weight(u, v)}) for u, v in pairs)

    result = recon.reconstruct(recon.GraphOracle(hubs(30)), learn, interface="counts")
    assert (contents(result.graph), result.queries.count) == (contents(hubs(30)), 1 + 30 * 29 // 2)


def test_bisect_and_counts_go_only_with_each_other():
    with pytest.raises(recon.InputError, match="needs --interface counts"):
        recon.reconstruct(recon.GraphOracle(streets(9)), "bisect", interface="distances")
    with pytest.raises(recon.InputError, match="sieve needs more than counts"):
        recon.reconstruct(recon.GraphOracle(streets(9)), "sieve", interface="counts")


def test_the_sieve_stops_before_a_hub_that_it_cannot_afford_unless_it_has_a_budget(monkeypatch):
    monkeypatch.setattr(sieve, "MOST_QUERIES", 10_000)
    oracle = recon.GraphOracle(nx.star_graph(400))
    with pytest.raises(recon.InputError, match="--interface counts"):
        recon.reconstruct(oracle, "sieve")
    assert recon.reconstruct(oracle, "sieve", budget=100_000).complete


def test_the_commands_work_by_counts(tmp_path):
    file = tmp_path / "hubs.csv"
    file.write_text("".join(f"{u},{v},{weight}\n" for u, v, weight in hubs().edges(data="weight")))
    run = json.loads(
        recon_command("run", file, "--algorithm", "bisect", "--json", "--report", tmp_path / "r.html").stdout
    )
    assert (run["interface"], run["edges"], run["queries"]["weight"]) == ("counts", 396, 396)
    estimate = json.loads(recon_command("estimate", file, "--interface", "counts", "--json").stdout)
    likely = estimate["algorithms"]["bisect"]["queries"]
    assert likely["low"] <= run["queries"]["total"] <= likely["high"]
    recon_command("bench", file, "--interface", "counts", "--seeds", 1, "--csv", tmp_path / "runs.csv")
    assert f",{run['queries']['count']}\n" in (tmp_path / "runs.csv").read_text()
