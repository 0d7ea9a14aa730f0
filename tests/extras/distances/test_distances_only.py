"""The right answers here come from networkx, in exact fractions."""

import math
import random
from contextlib import suppress
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SHAPES, Service, contents, examples, random_graph, seeds, shared_graph, streets, weighted

import recon
from recon.extras.distances.checks import BOTH_WAYS_SAMPLE as SAMPLE
from recon.extras.distances.errors import EdgeLostInRounding

CLEAR_WEIGHTS = ["equal", "ties", "powers of two", "uniform", "pareto", "heavy behind light"]
graphs = st.builds(random_graph, *map(st.sampled_from, (list(SHAPES), CLEAR_WEIGHTS)), st.integers(0, 60), seeds)


def backbone(graph, margin=0):
    exact = weighted([(u, v, Fraction(weight)) for u, v, weight in graph.edges(data="weight")])
    kept = {}
    for u, v, weight in list(exact.edges(data="weight")):
        exact.remove_edge(u, v)
        if v not in nx.single_source_dijkstra_path_length(exact, u, cutoff=weight + Fraction(margin)):
            kept[frozenset((u, v))] = float(weight)
        exact.add_edge(u, v, weight=weight)
    return kept


def heaviest(graph):
    return max((weight for _, _, weight in graph.edges(data="weight")), default=1)


def require_honest(graph, result):
    found, due = contents(result.graph)[1], backbone(graph)
    assert found.items() <= due.items()
    if result.guarantee != "sampled":
        assert found == (contents(graph)[1] if result.guarantee == "exact" else due)


@examples(80)
@given(graphs, seeds, st.sampled_from([1, 1.5, 1e6]))
def test_a_maximum_weight_gives_a_proof_that_holds(graph, seed, room):
    result = recon.reconstruct(Service(graph), distances_only=True, max_weight=heaviest(graph) * room, seed=seed)
    assert result.guarantee in ("exact", "backbone")
    require_honest(graph, result)


@examples(80)
@given(graphs, seeds)
def test_without_one_no_edge_is_false_and_no_claim_too_strong(graph, seed):
    result = recon.reconstruct(service := Service(graph), distances_only=True, seed=seed, error=0.1)
    require_honest(graph, result)
    assert (
        result.queries.total == result.queries.distance == service.calls <= len(graph) * (len(graph) - 1) / 2 + SAMPLE
    )


@examples(30)
@given(st.sampled_from(list(SHAPES)), st.sampled_from(["huge range", "absorbed", "12 orders"]), seeds)
def test_weights_that_sums_absorb_prove_nothing_wrongly(shape, weights, seed):
    graph = random_graph(shape, weights, 25, seed)
    with suppress(EdgeLostInRounding):
        result = recon.reconstruct(Service(graph), distances_only=True, max_weight=heaviest(graph))
        assert contents(result.graph)[1].items() <= contents(graph)[1].items()
        assert result.guarantee == "sampled" or contents(result.graph)[1] == backbone(graph)


@pytest.mark.slow
@pytest.mark.parametrize("weights", ["equal", "ties", "pareto"])
@pytest.mark.parametrize("shape", ["sparse", "hubs", "twins", "grid", "two"])
def test_the_proof_holds_at_a_size_where_the_rule_closes_most_pairs(shape, weights):
    graph = random_graph(shape, weights, 300, seed=2)
    result = recon.reconstruct(recon.GraphOracle(graph), distances_only=True, max_weight=heaviest(graph))
    assert result.guarantee == ("exact" if weights == "equal" else "backbone")
    require_honest(graph, result)


def test_an_edge_that_saves_almost_nothing_is_proved_and_a_tie_is_left_out():
    graph = nx.path_graph(80)
    nx.set_edge_attributes(graph, 1.0, "weight")
    graph.add_weighted_edges_from([(5, 45, 40 - 1e-7), (50, 60, 10.0)])
    result = recon.reconstruct(Service(graph), distances_only=True, max_weight=40)
    assert (result.guarantee, result.graph.has_edge(5, 45), result.graph.has_edge(50, 60)) == ("backbone", True, False)


@pytest.mark.slow
def test_the_sample_keeps_its_confidence(monkeypatch):
    """With the search for edges switched off, only the sample stands between a poor graph and its claim."""
    monkeypatch.setattr("recon.extras.distances.learner.search_near_pairs", lambda known, tactics: None)
    monkeypatch.setattr("recon.extras.distances.learner.discovery.ROWS", 3)
    monkeypatch.setattr("recon.extras.distances.learner.discovery.LEAST_GROWTH", math.inf)
    shares, repaired = [], 0
    for seed in range(60):
        service = Service(random_graph("small world", "uniform", 100, seed))
        result = recon.reconstruct(service, distances_only=True, error=0.1, seed=seed)
        found = dict(nx.all_pairs_dijkstra_path_length(result.graph))
        shares.append(sum(found[u][v] > service.table[u][v] * (1 + 1e-9) for u in found for v in found[u]) / 9900)
        repaired += result.as_dict()["sample"] > 36
    assert sum(share > 0.1 for share in shares) <= 0.05 * 60
    assert repaired > 20
    assert sum(share > 0 for share in shares) > 20


def test_rounded_answers_give_the_visible_edges_and_never_a_proof(caplog):
    graph = streets(300)
    result = recon.reconstruct(Service(graph, digits=2), distances_only=True, resolution=0.005, max_weight=1000)
    found, truth = contents(result.graph)[1], contents(graph)[1]
    assert result.guarantee == "sampled"
    assert "proves nothing" in caplog.text
    assert backbone(graph, margin=0.1).keys() <= found.keys()
    assert all(abs(weight - truth[pair]) <= 0.005 for pair, weight in found.items())
    assert recon.diff(graph, result.graph).verdict == "undecided"


def test_rounding_that_was_not_declared_is_refused_with_the_way_out():
    with pytest.raises(recon.OracleError, match="--resolution"):
        recon.reconstruct(Service(streets(200), digits=1), distances_only=True)


def test_a_service_that_is_no_metric_is_refused_early_with_evidence():
    service = Service(streets(300))
    service.table = {u: {v: length**2 for v, length in row.items()} for u, row in service.table.items()}
    with pytest.raises(recon.OracleError, match=r"no metric.*(\d+ to \d+ is [\d.]+.*){3}"):
        recon.reconstruct(service, distances_only=True)
    assert service.calls < 700 + SAMPLE


def test_a_maximum_weight_that_the_distances_belie_is_refused():
    with pytest.raises(recon.InputError, match=r"heavier than 1\.5"):
        recon.reconstruct(Service(streets(100)), distances_only=True, max_weight=1.5)


@pytest.mark.parametrize(
    "options",
    [{"max_weight": 1}, {"error": 0.1}, *({"distances_only": True, name: -1} for name in ("error", "resolution"))],
)
def test_options_are_refused_and_never_ignored(options):
    with pytest.raises(recon.InputError, match="--"):
        recon.reconstruct(recon.GraphOracle(streets(20)), **options)


@pytest.mark.parametrize("share", [0.1, 0.5, 0.8])
def test_a_budget_leaves_only_true_edges_and_the_journal_pays_for_nothing_twice(share, tmp_path):
    oracle, options = recon.GraphOracle(graph := streets(400)), {"distances_only": True, "journal": tmp_path / "j"}
    whole = recon.reconstruct(oracle, distances_only=True)
    part = recon.reconstruct(oracle, budget=(budget := int(share * whole.queries.total)), **options)
    assert (part.complete, part.guarantee, part.queries.total) == (False, None, budget)
    assert contents(part.graph)[1].items() <= contents(graph)[1].items()
    assert part.graph.number_of_edges() > 300 or share < 0.8
    rest = recon.reconstruct(oracle, **options)
    assert (rest.queries.total, contents(rest.graph)) == (whole.queries.total - budget, contents(whole.graph))


def test_verify_lists_unseen_edges_apart_from_drift():
    expected = streets(200)
    unseen = contents(expected)[1].keys() - backbone(expected).keys()
    assert unseen
    found = recon.verify(Service(expected), expected, distances_only=True).diff
    assert (found.undecided, {frozenset(edge[:2]) for edge in found.unseen}) == (True, unseen)

    hidden, gone = expected.copy(), random.Random(0).choice(sorted(map(sorted, backbone(expected))))
    hidden.remove_edge(*gone)
    hidden.add_edge("3", "150", weight=0.5)
    found = recon.verify(Service(hidden), expected, distances_only=True).diff
    assert ([sorted(edge[:2]) for edge in found.missing], found.extra) == ([gone], [("3", "150", 0.5)])


@pytest.mark.parametrize(("name", "published"), [("road_chicago_sketch", 7.4), ("rail_london_tube", 8.4)])
def test_equal_weights_come_back_exact_for_less_than_the_published_code(name, published):
    graph = shared_graph(name).unweighted()
    result = recon.reconstruct(recon.GraphOracle(graph), distances_only=True, max_weight=1)
    assert (result.guarantee, contents(result.graph)) == ("exact", contents(graph))
    assert result.queries.total < published * len(graph.edges)


@pytest.mark.slow
def test_a_graph_that_three_rows_cannot_place_gets_more_rows_and_not_all_pairs():
    graph = shared_graph("grid_rte2868")
    result = recon.reconstruct(recon.GraphOracle(graph), distances_only=True)
    assert contents(result.graph)[1].items() <= contents(graph)[1].items()
    assert result.queries.total < 70 * len(graph.edges)
