"""A query that the user defines is counted, cached and budgeted, and a learner may yield."""

import csv
import itertools
import json
import re
import shutil

import networkx as nx
import pytest
from support import ROOT, contents, recon_command, streets

import recon
from recon.graph.networkx import as_graph
from recon.store.load import load

HOPS = re.search(r"```python\n(# hops.py\n.*?)```", (ROOT / "docs" / "learners.md").read_text(), re.DOTALL)[1]
GRAPH = streets(30)


def around(graph, u):
    return {v: data["weight"] for v, data in graph[u].items()}


def crawl(oracle, seed):
    graph = nx.empty_graph(oracle.vertices)
    for u in oracle.vertices:
        oracle.around(u).clear()
        graph.add_weighted_edges_from((u, v, weight) for v, weight in oracle.around(u).items())
        yield graph


def run(learner, queries=(around,), oracle=None, **options):
    return recon.reconstruct(oracle or recon.GraphOracle(GRAPH), learner, queries=queries, **options)


def test_each_distinct_call_is_one_query_under_its_name():
    result = run(crawl)
    assert contents(result.graph) == contents(GRAPH)
    assert (result.queries.around, result.queries.total, result.asked.around) == (30, 30, 60)
    assert result.as_dict()["queries"] == {"distance": 0, "weight": 0, "component": 0, "around": 30, "total": 30}
    assert (result.guarantee, result.as_dict()["interface"]) == (None, "own")
    assert "not checked" in result.promise
    assert eval(result.call, globals() | {"oracle": recon.GraphOracle(GRAPH)}).queries == result.queries


def test_under_a_budget_the_result_is_the_graph_as_it_was_last_yielded():
    def hasty(oracle, seed):
        for graph in crawl(oracle, seed):
            yield graph
            graph.add_edge("0", "29")
            oracle.around("29")
            graph.remove_edge("0", "29")

    result = run(hasty, budget=5)
    assert (result.complete, result.queries.total) == (False, 5)
    assert set(contents(result.graph)[1]) == set(map(frozenset, GRAPH.edges(list(GRAPH)[:4])))
    assert "edges may be false" in result.promise


def test_a_learner_that_catches_the_end_of_the_budget_gains_nothing():
    def greedy(oracle, seed):
        for u in oracle.vertices:
            try:
                oracle.around(u)
            except Exception:
                continue
        return GRAPH

    result = run(greedy, budget=3)
    assert (result.complete, result.queries.total, result.graph.number_of_edges()) == (False, 3, 0)


def test_other_queries_need_an_interface_and_share_the_budget():
    def both(oracle, seed):
        oracle.distance("0", "1")
        yield from crawl(oracle, seed)

    with pytest.raises(recon.InputError, match=r"only your own queries\. Add --interface"):
        run(both)
    spent = run(both, interface="composite", budget=10).queries
    assert (spent.distance, spent.around) == (1, 9)


def test_a_directed_graph_is_asked_as_it_is():
    def successors(graph, u):
        return graph.successors(u)

    def learn(oracle, seed):
        return nx.DiGraph({u: oracle.successors(u) for u in oracle.vertices})

    hidden = nx.gnm_random_graph(20, 40, 0, directed=True)
    assert set(run(learn, [successors], recon.GraphOracle(hidden)).graph.edges()) == set(hidden.edges)


def test_for_a_users_oracle_a_query_names_a_method():
    class Service:
        vertices = tuple(GRAPH)

        def around(self, u):
            return around(GRAPH, u)

    assert contents(run(crawl, ["around"], Service()).graph) == contents(GRAPH)
    with pytest.raises(recon.InputError, match="no method `hop`"):
        run(crawl, ["hop"], Service())


def weight(graph, u): ...


def cut(graph, u):
    graph.remove_node(u)


@pytest.mark.parametrize(
    ("learner", "options", "message"),
    [
        (lambda oracle, seed: oracle.around("nobody"), {}, r"query around\('nobody'\) raised KeyError"),
        (lambda oracle, seed: oracle.around(["0"]), {}, "cannot be cached.*tuple in place of a list"),
        (lambda oracle, seed: oracle.cut("0"), {"queries": [cut]}, "raised.*Frozen"),
        (crawl, {"queries": [weight]}, "name weight is taken"),
        (crawl, {"queries": [around, around]}, "name around is taken"),
        (crawl, {"queries": [lambda graph: 1]}, "has no name"),
        (crawl, {"queries": ["around"]}, "must be module:name"),
        (crawl, {"journal": "answers"}, "Leave --journal out"),
        ("sieve", {}, "Pass your own learner"),
        (lambda oracle, seed: (graph for graph in ()), {}, "must return a networkx graph"),
    ],
)
def test_a_mistake_gets_a_clear_error(learner, options, message):
    with pytest.raises(recon.ReconError, match=message):
        run(learner, **options)


@pytest.mark.slow
def test_bench_sets_the_manuals_query_beside_the_sieve(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hops.py").write_text(HOPS)
    algorithms = itertools.chain(*(["--algorithm", name] for name in ("sieve", "hops:learn")))
    command = "bench", "--family", "gnp", "--sizes", 60, "--seeds", 1, "--query", "hops:hop", "--csv", "runs.csv"
    header, *rows = map(str.split, recon_command(*command, *algorithms).stdout.splitlines())
    sieve, hops = csv.DictReader((tmp_path / "runs.csv").read_text().splitlines())
    assert (sieve["exact"], hops["exact"], sieve["hop_queries"]) == ("True", "True", "")
    assert 0 < int(hops["hop_queries"]) == int(hops["queries"]) < 60 * 59 / 2
    assert [row[header.index("hop")].replace(",", "") for row in rows] == ["0", hops["queries"]]


def test_a_statement_answers_through_neo4j(hidden, env, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    load(hidden, as_graph(GRAPH))
    (tmp_path / "hops.py").write_text(HOPS)
    for name in "vertices", "hop":
        shutil.copy(ROOT / "cypher" / "examples" / f"{name}.cypher", tmp_path)
    command = "run", "--statements", ".", "--algorithm", "hops:learn", "--query"
    found = json.loads(recon_command(*command, "hop", "--json", env=env).stdout)
    assert found["queries"]["hop"] == found["queries"]["total"] == found["round_trips"] > 0
    assert "identical" in recon_command("diff", env=env).stdout
    assert "skip.cypher" in recon_command(*command, "skip", env=env, status=2).stderr
    assert "--statements" in recon_command("run", *command[3:], "hops:hop", env=env, status=2).stderr
