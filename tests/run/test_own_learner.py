import itertools
import json
import sys

import networkx as nx
import numpy as np
import pytest
from support import Reference, arcs, contents, random_multigraph, recon_command, streets, weighted

import recon
from recon.files.formats import write_file
from recon.graph.networkx import as_graph


def every_pair(oracle, seed):
    pairs = list(itertools.combinations(oracle.vertices, 2))
    weights = oracle.weight_batch([(u, v, 0.0) for u, v in pairs])
    return weighted(((u, v, weight) for (u, v), weight in zip(pairs, weights, strict=True) if weight), oracle.vertices)


def whole_table(oracle, seed):
    pairs = list(itertools.permutations(oracle.vertices, 2))
    lengths = zip(pairs, oracle.distance_batch(pairs), strict=True)
    return nx.DiGraph((u, v, {"weight": length}) for (u, v), length in lengths if length < np.inf)


def test_its_queries_are_counted_once_and_its_graph_has_no_guarantee():
    def twice(oracle, seed):
        assert seed == 7
        every_pair(oracle, seed)
        return every_pair(oracle, seed)

    result = recon.reconstruct(recon.GraphOracle(graph := streets(20)), algorithm=twice, seed=7)
    assert contents(result.graph) == contents(graph)
    assert (result.queries.total, result.asked.total, result.complete, result.guarantee) == (190, 380, True, None)


def test_its_oracle_answers_as_the_definitions_say_and_offers_nothing_else():
    graph, rng = streets(20), np.random.default_rng(0)
    truth, names = Reference(graph), list(graph)
    pairs = [(*rng.choice(names, 2).tolist(), float(rng.choice([0, 1.2, 2]))) for _ in range(60)]
    sets = [(u, others, t) for u, v, t in pairs for others in ([], [v, v], names[:3], set(names) - {u})]

    def probe(oracle, seed):
        methods = {f"{kind}{end}" for kind in ("distance", "weight", "connected") for end in ("", "_batch")}
        assert set(vars(oracle)) == {"vertices", "origins", "positions", "bounds", *methods}
        assert not any(hasattr(getattr(oracle, method), "__self__") for method in methods)
        for method, queries in ("distance", pairs), ("weight", pairs), ("connected", sets):
            due = [getattr(truth, method)(*query) for query in queries]
            assert getattr(oracle, f"{method}_batch")(queries) == pytest.approx(due)
            assert getattr(oracle, method)(*queries[-1]) == pytest.approx(due[-1])
        return graph

    assert recon.reconstruct(recon.GraphOracle(graph), probe).complete


def test_it_may_ask_for_the_bounds_and_the_result_then_says_so():
    def informed(oracle, seed):
        seen.append(oracle.bounds())
        return every_pair(oracle, seed)

    graph, seen = weighted([("a", "b", 2), ("b", "c", 5)]), []
    told = recon.reconstruct(recon.GraphOracle(graph), informed)
    assert told.as_dict()["bounds"] == {"min_weight": 2, "max_weight": 5, "max_degree": 2}
    assert "It was given the range of the weights" in told.promise
    recon.reconstruct(Reference(graph), informed, bounds=recon.Bounds(1, 9, 4))
    assert seen == [recon.Bounds(2, 5, 2), recon.Bounds(1, 9, 4)]
    assert "bounds" not in recon.reconstruct(recon.GraphOracle(graph), every_pair).as_dict()
    with pytest.raises(recon.InputError, match=r"bounds=recon\.Bounds"):
        recon.reconstruct(Reference(graph), informed)
    with pytest.raises(recon.InputError, match="Widen the bounds"):
        recon.reconstruct(recon.GraphOracle(graph), informed, bounds=recon.Bounds(3, 9, 4))


def test_a_set_that_holds_the_vertex_or_nothing_costs_no_query():
    def trivial(oracle, seed):
        assert oracle.connected_batch([(0, [0, 1]), (0, [])]) == [True, False]
        return nx.Graph()

    assert recon.reconstruct(recon.GraphOracle(nx.path_graph(4)), trivial).queries.total == 0


@pytest.mark.parametrize("reaction", [nx.Graph, sys.exit])
def test_a_budget_holds_though_the_learner_catches_it_and_a_journal_goes_on(tmp_path, reaction):
    def stubborn(oracle, seed):
        try:
            return every_pair(oracle, seed)
        except Exception:
            return reaction()

    oracle = recon.GraphOracle(graph := streets(20))
    first, second = (recon.reconstruct(oracle, stubborn, budget=100, journal=tmp_path / "j") for _ in range(2))
    assert (first.complete, first.queries.total, second.complete, second.queries.total) == (False, 100, True, 90)
    assert set() < contents(first.graph)[1].items() < contents(graph)[1].items() == contents(second.graph)[1].items()


def test_a_directed_run_describes_the_pairs_that_it_found():
    graph = random_multigraph(12, seed=1)
    assert arcs(recon.reconstruct(recon.GraphOracle(graph), every_pair, directed=True).graph) == arcs(graph)


def test_a_directed_run_is_refused_before_the_first_query_if_the_oracle_cannot_describe():
    with pytest.raises(recon.InputError, match="relationships"):
        recon.reconstruct(oracle := Reference(streets(12)), every_pair, directed=True)
    assert not oracle.calls


def test_by_distances_only_it_follows_the_arcs_and_may_ask_nothing_else():
    oracle = recon.GraphOracle(nx.DiGraph([(0, 1), (1, 2)]))
    result = recon.reconstruct(oracle, whole_table, distances_only=True, directed=True)
    assert sorted(result.graph.edges(data="weight")) == [(0, 1, 1), (0, 2, 2), (1, 2, 1)]
    for greedy in every_pair, lambda given, seed: given.distance(0, 1, 2), lambda given, seed: given.connected(0, [1]):
        with pytest.raises(recon.InputError, match="plain distances only"):
            recon.reconstruct(oracle, greedy, distances_only=True)
    with pytest.raises(recon.OracleError, match=r"is wrong.*distance\(1, 0, 0.0\)"):
        recon.reconstruct(
            oracle, lambda *given: whole_table(*given).to_undirected(), distances_only=True, directed=True
        )


@pytest.mark.parametrize(
    ("learn", "message"),
    [
        (lambda oracle, seed: nx.create_empty_copy(every_pair(oracle, seed)), "is wrong. The oracle answered 1.0"),
        (lambda oracle, seed: None, "must return a networkx graph"),
        (lambda oracle, seed: nx.Graph([(0, "stranger")]), "returned 'stranger'"),
        (lambda oracle, seed: weighted([(0, 1, -1)]), "cannot be used"),
        (lambda oracle, seed: oracle.weight(0, 99, 0.0), "asked about 99"),
        (lambda oracle, seed: oracle.distance(0, 1, float("nan")), "finite threshold"),
    ],
)
def test_a_faulty_learner_is_named_with_its_fault(learn, message):
    with pytest.raises(recon.ReconError, match=message):
        recon.reconstruct(recon.GraphOracle(nx.path_graph(4)), learn)


LEARNERS = """
import itertools, os, networkx as nx

def right(oracle, seed):
    print("chatter")
    pairs = list(itertools.combinations(oracle.vertices, 2))
    return nx.Graph((u, v, {"weight": w}) for (u, v), w in zip(pairs, oracle.weight_batch(pairs)) if w)

def lazy(oracle, seed):
    return nx.Graph([("0", "1"), ("0", "2")])

def wrong(oracle, seed):
    return nx.restricted_view(right(oracle, seed), [], [("0", "1")])

def crashing(oracle, seed):
    return 1 / 0

def dying(oracle, seed):
    os._exit(1)
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "mine.py").write_text(LEARNERS)
    write_file(as_graph(nx.path_graph("01234")), tmp_path / "=path.csv")
    return tmp_path


def test_run_says_that_there_is_no_guarantee_and_blames_the_learner_for_its_faults(folder):
    def run(name, *more, status=0):
        return recon_command("run", "=path.csv", "--algorithm", f"mine:{name}", *more, cwd=folder, status=status)

    assert "Guarantee: none." in run("lazy").stdout
    found = json.loads(run("right", "--json").stdout)
    assert [found[key] for key in ("algorithm", "guarantee", "complete", "edges")] == ["mine:right", None, True, 4]
    assert "The learner mine:wrong is wrong" in run("wrong", status=2).stderr
    assert "ZeroDivisionError('division by zero'). It was raised by the learner" in run("crashing", status=2).stderr
    assert "has no 'absent'" in run("absent", status=2).stderr


@pytest.mark.slow
def test_bench_gives_each_learner_its_shares_or_its_failure(folder):
    names = [f"--algorithm=mine:{name}" for name in ("right", "lazy", "wrong", "crashing", "dying")]
    done = recon_command("bench", "=path.csv", *names, "--seeds=2", "--csv=runs.csv", "--json", cwd=folder, status=2)
    right, lazy, wrong, crashing, dying = json.loads(done.stdout)["results"]
    shares = [(row["exact"], row["found"], row["false"]) for row in (right, lazy, wrong)]
    assert shares == [(True, 1, 0), (False, 0.25, 0.5), (False, 0.75, 0)]
    assert right["queries_range"] == {"low": 10, "high": 10}
    assert "is wrong" in wrong["error"] and "ZeroDivisionError" in crashing["error"] and "process" in dying["error"]
    rows = (folder / "runs.csv").read_text().splitlines()
    assert len(rows) == 1 + 5 * 2
    assert rows[2].startswith("'=path,mine:right,1,5,4,0,10,0,0,10,")


@pytest.mark.parametrize(
    "options",
    [
        {
            "algorithm": "lbl-r",
            "constants": recon.Constants(s=2, k=0.5),
            "bounds": recon.Bounds(0.5, np.float64(999), 9),
        },
        {"algorithm": every_pair, "budget": 0},
        {"distances_only": True, "resolution": 0.001, "error": 0.1, "seed": np.int64(3)},
        {"without": ["weight"], "directed": True, "budget": 300},
    ],
)
def test_the_call_of_a_result_repeats_its_run(options):
    oracle = recon.GraphOracle(streets(60))
    first = recon.reconstruct(oracle, **options)
    again = eval(first.call, {"recon": recon, "oracle": oracle, "every_pair": every_pair})
    assert (again.asked, again.queries, again.call) == (first.asked, first.queries, first.call)


def test_the_call_of_a_resumed_run_pays_for_the_journals_answers(tmp_path):
    oracle = recon.GraphOracle(streets(60))
    _, resumed = (recon.reconstruct(oracle, budget=150, journal=tmp_path / "j") for _ in range(2))
    assert resumed.call == "recon.reconstruct(oracle, 'sieve', seed=0, budget=300)"
