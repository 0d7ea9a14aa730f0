"""A service that caps its answers, and graphs that only look as if it did."""

import math
import random
from contextlib import suppress

import networkx as nx
import pytest
from support import Service, contents, random_graph, streets, weighted

import recon


class CappedService(Service):
    def __init__(self, graph, cap, beyond=None):
        super().__init__(graph)
        self.cap, self.beyond = cap, beyond or cap

    def distance(self, u, v, threshold):
        length = super().distance(u, v, threshold)
        return length if length <= self.cap else self.beyond


def hubs(size=150):
    return random_graph("hubs", "equal", size, 0)


def share_of_the_diameter(graph, share):
    return round(share * nx.diameter(graph, weight="weight"))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("beyond", [None, math.inf, 999])
@pytest.mark.parametrize("cap", [2, 3, 5])
def test_a_cap_is_named(cap, beyond, directed):
    """The lower caps show in the first row, and the highest only in the edges found."""
    with pytest.raises(recon.OracleError, match=f"distances:cap={cap} ") as caught:
        recon.reconstruct(CappedService(hubs(60), cap, beyond), distances_only=True, directed=directed)
    assert "car profile" not in str(caught.value)


@pytest.mark.parametrize("share", [0.2, 0.5, 0.8])
def test_a_cap_on_streets_is_named_however_few_pairs_lie_beyond_it(share):
    cap = share_of_the_diameter(streets(), share)
    with pytest.raises(recon.OracleError, match=f"cap={cap} "):
        recon.reconstruct(CappedService(streets(), cap), distances_only=True, error=0.001)


@pytest.mark.parametrize("options", [{}, {"max_weight": 1}, {"budget": 3000}])
def test_a_cap_is_noticed_within_a_few_rows(options):
    service = CappedService(random_graph("grid", "equal", 500, 0), 3)
    with pytest.raises(recon.OracleError, match="cap=3 "):
        recon.reconstruct(service, distances_only=True, **options)
    assert service.calls < 3 * 500


@pytest.mark.parametrize("beyond", [None, math.inf])
@pytest.mark.parametrize("interface", ["distances", "distances:cap=3"])
def test_the_way_out_finds_the_edges(interface, beyond):
    found = contents(recon.reconstruct(CappedService(hubs(), 3, beyond), "guess", interface=interface).graph)[1]
    truth = contents(hubs())[1]
    assert found.keys() <= truth.keys()
    assert len(found) >= 0.9 * len(truth)


@pytest.mark.parametrize(
    "edges",
    [
        [(0, leaf, 1) for leaf in range(1, 80)],
        [(0, leaf, 5 if leaf > 1 else 1) for leaf in range(1, 80)],
        [(u, v, 1) for u, v in nx.complete_bipartite_graph(3, 70).edges],
        [(u, v, 1) for u, v in nx.balanced_tree(8, 2).edges],
        [(2 * pair, 2 * pair + 1, 1 + 4 * (pair % 2)) for pair in range(40)],
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_answers_that_pile_up_by_nature_pass_in_silence(edges, seed, caplog):
    graph = weighted(edges)
    assert contents(recon.reconstruct(Service(graph), distances_only=True, seed=seed).graph) == contents(graph)
    assert "cap=" not in caplog.text


@pytest.mark.parametrize(("weights", "most"), [([1], None), ([2, 3], None), ([2, 3, 3, 3, 3, 3], 3)])
def test_a_dense_graph_that_may_be_real_is_recovered_with_a_warning(weights, most, caplog):
    rng = random.Random(0)
    graph = weighted([(u, v, rng.choice(weights)) for u, v in nx.complete_graph(40).edges])
    assert contents(recon.reconstruct(Service(graph), distances_only=True, max_weight=most).graph) == contents(graph)
    assert f"cap={max(weights)} " in caplog.text


@pytest.mark.parametrize("size", range(6, 12))
def test_a_capped_line_is_not_called_proved_however_short(size):
    with suppress(recon.OracleError):
        assert recon.reconstruct(CappedService(nx.path_graph(size), 3), distances_only=True).guarantee == "sampled"
