"""The short outsiders: by coordinates, from origins, by balls and by mutual neighbors."""

import itertools
import math
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import examples, graphs, random_graph, seeds, shared_path, streets

import recon

SETTINGS = {
    "guess-near": ["distances:round=2", "distances:cap=2.5", "distances:noise=0.4", "distances:from=1,round=1"],
    "guess-near-cautious": ["distances", "distances:from=1"],
    "guess-hops": ["distances:from=2,cap=3", "distances:busiest=2,noise=0.2"],
    "guess-trees": ["distances:from=2", "distances:from=2,round=2", "distances:from=1,cap=1e-3"],
    "guess-balls": ["distances:cap=2.5", "distances:cap=3,round=2,noise=0.1"],
    "guess-gabriel": ["no query", "composite"],
    "guess-neighborhood": ["paths"],
    "guess-mutual": ["mutual", "mutual:from=2"],
}


def play(graph, outsider, interface, **options):
    return recon.reconstruct(recon.GraphOracle(graph), outsider, interface=interface, **options)


def held_and_false(graph, result):
    true = sum(graph.has_edge(u, v) for u, v in result.graph.edges)
    return true / graph.number_of_edges(), result.graph.number_of_edges() - true


@examples(100)
@given(
    graphs(25),
    st.sampled_from([(name, spec) for name, specs in SETTINGS.items() for spec in specs]),
    seeds,
    st.booleans(),
    st.none() | st.integers(0, 100),
)
def test_each_ends_on_any_graph_and_any_map_within_all_pairs(graph, setting, seed, directed, budget):
    if len(graph) == 1 and "=2" in setting[1]:
        return
    rng = random.Random(seed)
    positions = {vertex: (rng.randrange(4) / 100, rng.randrange(4) / 100) for vertex in graph}
    result = play(graph, *setting, seed=seed, budget=budget, directed=directed, positions=positions)
    assert result.queries.total <= len(graph) * (len(graph) - 1)
    assert (result.guarantee, set(result.graph), result.graph.graph["guess"]) == (None, set(graph), True)
    assert all(0 < weight < math.inf for *_, weight in result.graph.edges(data="weight"))


@pytest.mark.parametrize(
    ("outsider", "is_between"),
    [
        ("guess-gabriel", lambda a, b, whole: a**2 + b**2 <= 1.02 * whole**2),
        ("guess-neighborhood", lambda a, b, whole: max(a, b) <= 0.98 * whole),
    ],
)
def test_with_no_query_the_claims_are_the_proximity_graph(outsider, is_between):
    rng = random.Random(0)
    points = {vertex: (rng.random() / 100, rng.random() / 100) for vertex in range(13)}

    def apart(u, v):
        return math.dist(points[u], points[v])

    due = {
        (u, v)
        for u, v in itertools.combinations(points, 2)
        if not any(is_between(apart(u, w), apart(w, v), apart(u, v)) for w in points.keys() - {u, v})
    }
    result = play(nx.path_graph(13), outsider, "no query", positions=points)
    assert (set(result.graph.edges), result.queries.total) == (due, 0)


def test_under_a_cap_the_map_leads_straight_to_every_street_below_it():
    town = recon.generate("streets", 100)
    found = play(town, "guess", "distances:cap=3", budget=180).graph
    assert set(map(frozenset, found.edges)) == {
        frozenset(edge[:2]) for edge in town.edges(data="weight") if edge[2] < 3
    }


def test_rounding_keeps_little_of_monaco_from_one_who_knows_the_junctions():
    graph = recon.read_graph(shared_path("monaco/edges.csv"), weight="weight")
    rows = [line.split(",") for line in shared_path("monaco/junctions.csv").read_text().splitlines()[1:]]
    positions = {id: (float(lon), float(lat)) for id, lon, lat in rows}
    held, false = held_and_false(graph, play(graph, "guess", "distances:round=500", positions=positions, budget=4000))
    assert (held > 0.7, false < held * graph.number_of_edges()) == (True, True)


def test_a_few_origins_show_most_of_a_road_map():
    held, false = held_and_false(graph := streets(300), play(graph, "guess", "distances:from=20"))
    assert (held > 0.8, false < 0.3 * graph.number_of_edges()) == (True, True)


def test_hops_from_accounts_show_far_more_than_their_own_edges():
    graph = nx.relaxed_caveman_graph(12, 12, 0.1, seed=0)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    held, false = held_and_false(graph, play(graph, "guess", "distances:cap=3,from=20"))
    own_edges = 1 - (1 - 20 / len(graph)) ** 2
    assert (held > 2 * own_edges, false < held * graph.number_of_edges()) == (True, True)


def test_balls_hold_half_of_a_town_for_a_fraction_of_all_pairs():
    result = play(graph := streets(200), "guess-balls", "distances:cap=5")
    held, false = held_and_false(graph, result)
    assert (held > 0.5, false < 30, result.queries.total < math.comb(200, 2) / 4) == (True, True, True)


def test_mutual_neighbors_show_every_edge_and_no_false_one():
    graph = random_graph("small world", "equal", 60, seed=1)
    assert held_and_false(graph, play(graph, "guess", "mutual")) == (1, 0)


def test_from_accounts_they_show_just_the_edges_at_their_friends():
    graph = random_graph("hubs", "equal", 80, seed=1)
    accounts = sorted(graph, key=graph.degree, reverse=True)[:2]
    friends = {friend for account in accounts for friend in graph[account]}
    found = play(graph, "guess", "mutual:busiest=2").graph
    assert set(map(frozenset, found.edges)) == {frozenset(edge) for edge in graph.edges if friends & set(edge)}


@pytest.mark.parametrize(
    ("outsider", "interface", "way_out"),
    [
        ("guess-near", "distances", "--vertices"),
        ("guess", "no query", "--vertices"),
        ("guess-trees", "distances", "from=N"),
        ("guess-balls", "distances", "cap=C"),
        ("guess-mutual", "paths", "--interface mutual"),
    ],
)
def test_one_that_lacks_what_it_needs_says_so(outsider, interface, way_out):
    with pytest.raises(recon.InputError, match=way_out):
        play(streets(10), outsider, interface)
