import json
import math

import networkx as nx
import pytest
from support import Service, random_graph, random_multigraph, recon_command, streets

import recon
from recon.base.errors import NoMetric
from recon.database.store.load import load
from recon.files.formats import write_file
from recon.learners.backbone import Backbone
from recon.model.graph import Graph
from recon.run.exposure import PERCENTS, exposure


class Rounding(Service):
    def __init__(self, graph, step):
        super().__init__(graph)
        self.step = step

    def distance(self, u, v, threshold):
        length = super().distance(u, v, threshold)
        return length if length == math.inf else round(length / self.step) * self.step


def true_and_false(graph, found):
    true = sum(min(graph.number_of_edges(u, v), found.number_of_edges(u, v)) for u, v in set(found.edges()))
    return true, found.number_of_edges() - true


@pytest.mark.parametrize(
    ("graph", "step"),
    [(streets(120), 0.1), (random_graph("hubs", "equal", 70, 1), 3), (random_multigraph(45, seed=2), 0.05)],
    ids=["streets", "hubs", "arcs"],
)
@pytest.mark.slow
def test_each_figure_is_what_a_run_with_that_budget_returns(graph, step):
    directed, edges = graph.is_directed(), graph.number_of_edges()
    found = exposure(Graph.of(graph, directed=directed), [step], seeds=2, budget=None)
    plain = {"distances_only": True, "directed": directed}
    runs = [
        (recon.GraphOracle(graph), {"directed": directed}),
        (recon.GraphOracle(graph), plain),
        (Rounding(graph, step), plain | {"resolution": step / 2}),
    ]
    for interface, (oracle, options) in zip(found.interfaces, runs, strict=True):
        end = true_and_false(graph, recon.reconstruct(oracle, seed=1, **options).graph)
        assert interface.attempts[1].end == end
        for percent in PERCENTS:
            if (budget := found.queries(interface, percent)[1]) is None:
                assert 100 * end[0] < percent * edges
                continue
            enough, fewer = (
                true_and_false(graph, recon.reconstruct(oracle, seed=1, budget=each, **options).graph)[0]
                for each in (budget, int(0.9 * budget))
            )
            assert 100 * fewer < percent * edges <= 100 * enough


def test_shares_are_of_the_true_edges_even_those_that_distances_cannot_show():
    graph = nx.path_graph(10)
    graph.add_edges_from([(v, v + 2) for v in range(6)], weight=9)
    nx.set_edge_attributes(graph, dict.fromkeys(nx.path_graph(10).edges, 1), "weight")
    _, three, plain = exposure(Graph.of(graph), [], seeds=1, budget=None).table()
    assert (three[-2:], plain[-4:]) == (["100%", "0"], ["never", "never", "60%", "0"])


def test_a_learner_that_cannot_go_on_is_credited_with_what_it_held(monkeypatch):
    def give_up(self):
        raise NoMetric([], 1.0)

    monkeypatch.setattr(Backbone, "_close_by_sample", give_up)
    found = exposure(Graph.of(streets(80)), [], seeds=1, budget=None)
    assert found.interfaces[1].attempts[0].end.true > 80
    assert "as the answers fit no graph" in found.notes()[1]


def test_the_command_prints_medians_and_a_list_for_the_seeds(tmp_path):
    write_file(Graph.of(graph := streets(60)), town := tmp_path / "town.csv")
    options = "exposure", town, "--round", 1000, "--budget", 700
    found, (header, *rows) = (
        json.loads(recon_command(*options, "--json").stdout),
        recon_command(*options).stdout.splitlines(),
    )
    assert found["edges"] == graph.number_of_edges()
    names = [("three queries", None), ("distances", None), ("distances rounded to 1000", 1000)]
    assert [(each["name"], each["round"]) for each in found["interfaces"]] == names
    assert header.split()[1:5] == ["10%", "50%", "90%", "99%"]
    assert rows[0].split()[3] == str(sorted(found["interfaces"][0]["queries"]["50"])[1])
    assert found["interfaces"][2]["queries"]["99"] == [None] * 3
    assert "An outsider may do better" in rows[-1]
    for bad in "0", "nan", "-1":
        assert "--round is" in recon_command("exposure", town, f"--round={bad}", status=2).stderr


def test_the_figures_of_a_database_hold_for_a_run_on_it(env, hidden, tmp_path):
    load(hidden, Graph.of(streets(100)))
    found = json.loads(recon_command("exposure", "--seeds", 1, "--json", env=env).stdout)
    for interface, flags in zip(found["interfaces"], ([], ["--distances-only"]), strict=True):
        budget = interface["queries"]["50"][0]
        run = recon_command("run", *flags, "--budget", budget, "--to", tmp_path / "a.csv", "--json", env=env, status=3)
        assert 0.5 <= json.loads(run.stdout)["edges"] / found["edges"] < 0.6
