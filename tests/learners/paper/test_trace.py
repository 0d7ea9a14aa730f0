"""The trace tells what the run did."""

import json

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import examples, graphs, random_multigraph, recon_command, seeds, streets

import recon

PAPERS = "lbl-r", "lbl-r-lean", "nt-r"


def assert_adds_up(result):
    spent = result.queries
    assert sum(sum(layer.queries) for layer in result.trace) == spent.distance + spent.weight + spent.component
    pairs = {frozenset(edge[:2]) for edge in result.graph.edges if edge[0] != edge[1]}
    assert sum(layer.edges for layer in result.trace) == len(pairs)


@examples(30)
@given(graphs(50), seeds, st.sampled_from(PAPERS[:2]), st.sampled_from([None, 2, 7]), st.sampled_from([1, 1e-4]))
def test_it_adds_up_and_the_cells_hold_each_band(graph, seed, algorithm, s, q):
    constants = recon.Constants(s=s, q=q, small=1)
    result = recon.reconstruct(recon.GraphOracle(graph), algorithm, seed=seed, constants=constants)
    assert_adds_up(result)
    for u, v, weight in graph.edges(data="weight"):
        # The band of an edge is the last in which its end had a cell, at or below its weight.
        layers = [each for each in result.trace if each.threshold <= weight]
        cells = next(held for each in layers[::-1] if (held := [cell for cell in each.cells.values() if u in cell]))
        assert any(v in cell for cell in cells)
    for layer in result.trace:
        assert layer.centers == len(layer.cells)
        assert layer.largest_cell == max(map(len, layer.cells.values()), default=0) <= layer.largest


@pytest.mark.parametrize("algorithm", PAPERS)
@pytest.mark.parametrize("options", [{}, {"budget": 900}, {"without": {"weight"}}])
def test_it_adds_up_under_a_budget_and_without_weights(algorithm, options):
    assert_adds_up(recon.reconstruct(recon.GraphOracle(streets(80)), algorithm, **options))


def test_what_a_journal_answered_costs_no_routine_anything(tmp_path):
    oracle = recon.GraphOracle(streets(80))
    afresh = recon.reconstruct(oracle, "lbl-r")
    recon.reconstruct(oracle, "lbl-r", budget=900, journal=tmp_path / "journal")
    resumed = recon.reconstruct(oracle, "lbl-r", journal=tmp_path / "journal")
    assert_adds_up(resumed)
    assert sum(sum(layer.queries) for layer in resumed.trace) == afresh.queries.total - 900
    repeated = recon.reconstruct(oracle, "lbl-r", journal=tmp_path / "journal")
    assert {layer.queries for layer in repeated.trace} == {(0, 0, 0, 0)}


def test_a_directed_run_traces_its_pairs():
    assert_adds_up(recon.reconstruct(recon.GraphOracle(random_multigraph(30, 0)), "lbl-r-lean"))


def test_it_tells_the_components_and_the_restarts():
    graph = nx.disjoint_union(nx.path_graph(30), nx.path_graph(20))
    (layer,) = recon.reconstruct(recon.GraphOracle(graph), "lbl-r", constants=recon.Constants(q=1e-3)).trace
    assert (layer.threshold, layer.components, layer.largest, layer.edges) == (1, 2, 30, 48)
    assert layer.restarts > 0
    assert recon.reconstruct(recon.GraphOracle(graph)).trace == []


def test_the_screen_and_json_have_a_row_for_each_layer(tmp_path):
    recon_command("generate", "streets", tmp_path / "town.csv", "-n", 80)
    command = "run", tmp_path / "town.csv", "--algorithm", "lbl-r", "--s", "0.5sqrt"
    trace = json.loads(recon_command(*command, "--json").stdout)["trace"]
    lines = recon_command(*command).stdout.replace(",", "").splitlines()
    first = next(number for number, line in enumerate(lines) if line.startswith("threshold")) + 1
    names = "components", "largest", "centers", "largest_cell", "edges"
    shown = [list(map(int, line.split()[1:])) for line in lines[first : first + len(trace)]]
    assert shown == [[*(layer[name] for name in names), *layer["queries"].values()] for layer in trace]
    assert len(trace) > 1
