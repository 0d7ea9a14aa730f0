import json
import math
import re
import signal

import networkx as nx
import pytest
from support import multigraph, random_graph, random_multigraph, recon_command, start_command, streets

import recon
from recon.extras.distances.errors import NoMetric
from recon.extras.distances.learner import Backbone
from recon.extras.exposure.verdicts import verdicts
from recon.files.formats import write_file
from recon.graph.networkx import as_graph
from recon.store.load import load


def true_and_false(graph, found):
    """Whoever has a pair has all of its parallel arcs."""
    joined = graph if found.is_directed() else graph.to_undirected(as_view=True)
    return sum(found.has_edge(u, v) for u, v in graph.edges()), sum(not joined.has_edge(u, v) for u, v in found.edges())


def rows_of(graph, *specs, **options):
    return {row["interface"]: row for row in recon.exposure(graph, specs, **options).as_dict()["rows"]}


@pytest.mark.parametrize(
    ("graph", "limits", "seed"),
    [
        (streets(70), ["round=0.1", "round=2", "cap=5", "from=8"], 0),
        (recon.generate("streets", 40), ["noise=0.05"], 1),
        (random_graph("hubs", "equal", 50, 1), ["round=3", "noise=0.05", "busiest=12,cap=3"], 0),
        (random_multigraph(30, seed=2), ["round=0.05", "noise=0.02,cap=9"], 0),
    ],
    ids=["streets", "map", "hubs", "arcs"],
)
@pytest.mark.slow
def test_each_figure_is_what_a_run_with_that_budget_returns(graph, limits, seed):
    directed, edges = graph.is_directed(), graph.number_of_edges()
    specs = [f"distances:{each}" for each in limits] + ["paths:from=12"]
    for spec, row in rows_of(graph, *specs, seeds=1 + seed, directed=directed).items():
        assert row["queries"]["10"][seed] is not None, spec
        for percent, (*_, budget) in row["queries"].items():
            if budget is None:
                assert 100 * row["found"][seed] < int(percent)
                continue
            options = {"interface": spec, "seed": seed, "directed": directed}
            algorithm = row["outsider"][percent][seed] or "sieve"
            (enough, false), (fewer, more_false) = (
                true_and_false(
                    graph, recon.reconstruct(recon.GraphOracle(graph), algorithm, budget=each, **options).graph
                )
                for each in (budget, int(0.7 * budget))
            )
            assert 100 * enough >= int(percent) * edges, (spec, percent)
            assert false <= enough
            assert 100 * fewer < int(percent) * edges or more_false > fewer or budget < 4


def test_rounding_that_changes_no_answer_is_no_defence():
    rows = rows_of(random_graph("small world", "equal", 90, 1), "distances:round=1", seeds=1)
    plain, rounded = rows["distances"], rows["distances:round=1"]
    assert (rounded["found"], rounded["false"], rounded["bend"]["changed"]) == ([1], [0], 0)
    assert rounded["queries"]["90"][0] <= 1.25 * plain["queries"]["90"][0]


def test_shares_are_of_the_true_edges_even_those_that_distances_cannot_show():
    graph = nx.path_graph(10)
    graph.add_edges_from([(v, v + 2) for v in range(6)], weight=9)
    nx.set_edge_attributes(graph, dict.fromkeys(nx.path_graph(10).edges, 1), "weight")
    rows = rows_of(graph, seeds=1)
    assert {spec: row["found"] for spec, row in rows.items()} == {"paths": [0.6], "distances": [0.6], "composite": [1]}
    assert (rows["distances"]["queries"]["90"], rows["distances"]["stopped"]) == ([None], [None])


def test_a_learner_that_cannot_go_on_is_credited_with_what_it_held(monkeypatch):
    def give_up(self):
        raise NoMetric([], 1.0)

    monkeypatch.setattr(Backbone, "_close_by_sample", give_up)
    assert rows_of(streets(80), seeds=1)["distances"]["outsider"]["50"] == [None]


def test_the_command_prints_medians_and_tells_a_budget_from_the_end(tmp_path):
    write_file(as_graph(graph := streets(60)), town := tmp_path / "town.csv")
    options = "exposure", town, "--round", 1000, "--interface", "distances:from=1", "--budget", 300, "--rate", "10/hour"
    found = json.loads(recon_command(*options, "--json").stdout)
    first, *lines = recon_command(*options).stdout.splitlines()
    table = {name: cells for name, *cells in (re.split(r"  +", line) for line in lines[:6])}
    assert first.startswith("These figures assume an outsider who knows the vertices and has no coordinates.")
    assert found["edges"] == graph.number_of_edges()
    assert [row["interface"] for row in found["rows"]] == list(table)[1:]
    half = sorted(found["rows"][0]["queries"]["50"])[1]
    assert (table["paths"][1], table["paths"][-1]) == (str(half), f"{6 * half} minutes")
    assert (table["distances:round=1000"][1], table["distances:from=1"][1]) == (">300", "not reached")
    assert lines[6].startswith(f"all pairs: {math.comb(60, 2):,}")
    assert "An outsider may do better" in lines[-1]


@pytest.mark.parametrize(
    ("option", "example"),
    [
        *[(f"--round={bad}", "round=500") for bad in ("0", "nan", "-1", "1e-320")],
        ("--interface=distances:noise=5%", "noise=0.05"),
        ("--interface=distances:from=9999", "from=1"),
        ("--rate=100", "1000/day"),
        ("--allow=10%", "--rate 1000/day --days 30"),
        ("--days=7", "--rate 1000/day --days 30"),
        ("--query=mine:hop", "--algorithm mine:learn"),
        ("--interface=no query", "--vertices"),
    ],
)
def test_a_setting_that_cannot_be_meant_gets_an_example(tmp_path, option, example):
    write_file(as_graph(streets(10)), town := tmp_path / "town.csv")
    done = recon_command("exposure", town, option, status=2)
    assert (example in done.stderr, done.stdout) == (True, "")


def test_each_type_has_its_share():
    graph = multigraph([*((v, v + 1, "NEXT", 1.0) for v in range(9)), (0, 2, "SLOW", 5.0)])
    rows = rows_of(graph, seeds=1, directed=True)
    assert rows["distances"]["types"] == {"NEXT": [1], "SLOW": [0]}
    assert rows["composite"]["types"] == {"NEXT": [1], "SLOW": [1]}


def test_parallel_arcs_of_a_pair_that_is_held_are_held():
    rows = rows_of(multigraph([(v, v + 1, name, 1.0) for v in range(9) for name in "AB"]), seeds=1, directed=True)
    assert [row["found"] for row in rows.values()] == [[1], [1], [1]]


def test_a_cap_changes_the_answer_where_there_is_no_path():
    graph = nx.disjoint_union(nx.complete_graph(6), nx.complete_graph(6))
    bend = rows_of(graph, "distances:cap=3", seeds=1)["distances:cap=3"]["bend"]
    assert (bend["changed"], bend["worst_tenth"]) == (pytest.approx(6 / 11, abs=0.05), 0)


def test_a_defence_gets_no_credit_for_what_is_not_reached_without_it():
    graph = nx.complete_graph(8)
    nx.set_edge_attributes(graph, {(u, v): 1 if v == u + 1 else 50 for u, v in graph.edges}, "weight")
    _, sentences = verdicts(recon.exposure(graph, ["distances:round=0.01"], seeds=1))[0]
    assert "Without the limits, half was not reached either: they got 25%." in sentences


def test_ctrl_c_leaves_the_rows_that_are_done_and_writes_the_report(tmp_path):
    write_file(as_graph(streets(100)), town := tmp_path / "town.csv")
    slow = [word for step in range(1, 40) for word in ("--round", step)]
    process = start_command("exposure", town, "--seeds", 1, *slow, "--report", page := tmp_path / "page.html")
    assert [process.stdout.readline().split()[0] for _ in range(4)] == ["These", "interface", "paths", "distances"]
    process.send_signal(signal.SIGINT)
    printed, errors = process.communicate()
    assert (process.returncode, "all pairs" in printed, f"{page} has those" in errors) == (130, True, True)
    assert "Shortest paths" in page.read_text()


def test_the_figures_of_a_database_hold_for_a_run_on_it(env, hidden, tmp_path):
    load(hidden, as_graph(graph := streets(60)))
    found = recon_command("exposure", "--seeds", 1, "--interface", "distances:noise=0.1", "--json", env=env).stdout
    for row in json.loads(found)["rows"]:
        options = "--interface", row["interface"], "--algorithm", row["outsider"]["50"][0] or "sieve"
        file = tmp_path / f"{len(row['interface'])}{row['interface'][0]}.csv"
        recon_command("run", *options, "--budget", row["queries"]["50"][0], "--to", file, env=env, status=3)
        true, _ = true_and_false(nx.relabel_nodes(graph, str), recon.read_graph(file))
        assert 0.5 <= true / graph.number_of_edges() < 0.7
