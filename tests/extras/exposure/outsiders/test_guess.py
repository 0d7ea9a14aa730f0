"""The outsider who guesses."""

import json
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Service, examples, graphs, random_graph, recon_command, seeds, streets

import recon
from recon.files.formats import write_file
from recon.graph.networkx import as_graph

LIMITS = [
    "round=1",
    "round=0.3,noise=0.1",
    "noise=0.4",
    "cap=2.5",
    "cap=1e-3",
    "round=1e30",
    "from=1",
    "from=2,round=2",
]


def guess(graph, limits, **options):
    return recon.reconstruct(recon.GraphOracle(graph), "guess", interface=f"distances:{limits}", **options)


def held_and_false(graph, result):
    true = sum(graph.has_edge(u, v) for u, v in result.graph.edges)
    return true / graph.number_of_edges(), result.graph.number_of_edges() - true


@examples(50)
@given(graphs(30), st.sampled_from(LIMITS), seeds, st.booleans(), st.none() | st.integers(0, 200))
def test_it_ends_on_any_graph_within_all_pairs_and_claims_nothing(graph, limits, seed, directed, budget):
    if len(graph) < 2 and "from=2" in limits:
        return
    graph = nx.DiGraph(graph.edges(data=True)) if directed and graph.edges else graph
    result = guess(graph, limits, seed=seed, budget=budget, directed=graph.is_directed())
    assert result.queries.total <= len(graph) * (len(graph) - 1) / (2 - graph.is_directed())
    assert (result.guarantee, set(result.graph)) == (None, set(graph))
    assert all(weight > 0 for *_, weight in result.graph.edges(data="weight"))
    assert "may be false" in result.promise


@pytest.mark.parametrize("limits", ["round=2", "round=3", "cap=3", "cap=2", "noise=0.2"])
def test_where_the_least_answer_tells_an_edge_it_finds_them_all_and_no_false_one(limits):
    graph = random_graph("small world", "equal", 70, seed=1)
    held, false = held_and_false(graph, guess(graph, limits))
    assert (held > 0.98, false) == (True, 0)


@pytest.mark.parametrize("limits", ["round=1", "round=0.3", "noise=0.05"])
def test_where_the_answers_still_fix_the_distances_it_loses_next_to_nothing(limits):
    graph = random_graph("small world", "equal", 150, seed=1)
    result = guess(graph, limits)
    assert held_and_false(graph, result) == (1, 0)
    assert result.queries.total < 1.25 * recon.reconstruct(recon.GraphOracle(graph), distances_only=True).queries.total


@pytest.mark.parametrize(("limits", "least", "most_false"), [("noise=0.05", 0.85, 10), ("round=2", 0.65, 60)])
def test_on_a_map_it_holds_most_streets_after_a_few_queries_a_vertex(limits, least, most_false):
    graph = streets(150)
    held, false = held_and_false(graph, guess(graph, limits, budget=15 * 150))
    assert held > least
    assert false < most_false


def test_on_a_large_map_the_far_entries_of_the_first_rows_are_not_taken_for_edges():
    graph = streets(3000)
    assert held_and_false(graph, guess(graph, "round=2", budget=3 * 3000))[1] < 30


def test_it_needs_no_word_on_what_a_service_does():
    graph, rng = streets(80), random.Random(0)
    service = Service(graph)
    for u, row in service.table.items():
        for v in row:
            service.table[u][v] = service.table[v][u] = row[v] * (rng.uniform(0.97, 1.03) if u < v else 1)
    held, false = held_and_false(graph, recon.reconstruct(service, "guess", distances_only=True))
    assert (held > 0.85, false < 5) == (True, True)
    tenths = nx.Graph((u, v, {"weight": 0.4}) for u, v in graph.edges)
    assert held_and_false(graph, recon.reconstruct(Service(tenths, digits=0), "guess", distances_only=True))[1] == 0


def test_the_commands_take_it_and_say_that_edges_may_be_false(tmp_path):
    write_file(as_graph(streets(40)), town := tmp_path / "town.csv")
    noisy = "--interface", "distances:noise=0.1"
    printed = recon_command("run", town, *noisy, "--algorithm", "guess", "--to", tmp_path / "found.csv").stdout
    assert "Some may be false" in printed
    (row,) = json.loads(recon_command("bench", town, *noisy, "--seeds", 1, "--json").stdout)["results"]
    assert (row["algorithm"], row["found"] > 0.7) == ("guess", True)
    prices = json.loads(recon_command("estimate", town, *noisy, "--json").stdout)["algorithms"]
    assert [name for name, each in prices.items() if each["queries"]] == ["guess"]


@pytest.mark.parametrize("seed", range(4))
def test_where_every_distance_is_one_edge_or_none_that_edge_is_not_taken_for_a_cap(seed):
    rng = random.Random(0)
    graph = nx.DiGraph((buyer, f"item {rng.randrange(8)}") for buyer in range(100) for _ in range(2))
    oracle = recon.GraphOracle(graph)
    result = recon.reconstruct(oracle, "guess", interface="distances", directed=True, budget=5000, seed=seed)
    assert set(result.graph.edges) <= set(graph.edges)
    assert result.graph.number_of_edges() >= 0.9 * graph.number_of_edges()
