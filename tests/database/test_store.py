import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import contents, start_command, streets, wait_until, weighted

import recon
from recon.database.connection import Database
from recon.database.hidden.reading import read_graph
from recon.database.store.load import load
from recon.database.store.runs import list_runs, read_run, store_run
from recon.files.formats import write_file
from recon.generate import generate
from recon.graph import Graph
from recon.selection import Wanted

FIRST, SECOND = streets(40), streets(50, seed=1)


def result_of(graph):
    return recon.reconstruct(recon.GraphOracle(graph))


def count(database, pattern):
    return database.one(f"MATCH {pattern} RETURN count(*)")[0]


@pytest.fixture(scope="module")
def large_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "grid.csv"
    write_file(generate("grid", 45_000), path)
    return path


def test_load_writes_the_documented_shape_and_nothing_else(hidden):
    load(hidden, Graph.of(weighted([("a", "b", 2)])))
    nodes = hidden.read("MATCH (n) RETURN labels(n), properties(n) ORDER BY n.key")
    assert list(map(tuple, nodes)) == [(["Vertex"], {"key": "a"}), (["Vertex"], {"key": "b"})]
    assert tuple(hidden.one("MATCH ()-[r]->() RETURN type(r), properties(r)")) == ("EDGE", {"weight": 2.0})


def test_load_replaces_only_when_told_and_spares_foreign_data(hidden):
    hidden.write("CREATE (:Person)-[:KNOWS]->(:Person)")
    load(hidden, Graph.of(FIRST))
    with pytest.raises(recon.InputError, match="--replace"):
        load(hidden, Graph.of(SECOND))
    assert contents(read_graph(hidden, Wanted())) == contents(FIRST)
    load(hidden, Graph.of(SECOND), replace=True)
    assert contents(read_graph(hidden, Wanted())) == contents(SECOND)
    assert (count(hidden, "()"), count(hidden, "()-[:KNOWS]->()")) == (52, 1)


def test_a_run_of_format_1_opens(target):
    target.write(
        "CREATE (:ReconRun {id: 'old', format: 1, complete: true, algorithm: 'lbl-r', seed: 0, finished: datetime()}), "
        "(:RecoveredVertex {run: 'old', key: 'a'})-[:RECOVERED_EDGE {weight: 0.5}]->"
        "(:RecoveredVertex {run: 'old', key: 7}), (:RecoveredVertex {run: 'old', key: 'alone'})"
    )
    new = store_run(target, result_of(FIRST))
    assert [run["id"] for run in list_runs(target)] == [new, "old"]
    assert contents(read_run(target)[0]) == contents(FIRST)
    assert contents(read_run(target, "old")[0]) == contents(weighted([("a", 7, 0.5)], ["alone"]))
    target.write("MATCH (run:ReconRun) SET run.format = 2")
    with pytest.raises(recon.InputError, match="Upgrade recon"):
        read_run(target)


@pytest.mark.parametrize("earlier", [None, FIRST])
def test_a_killed_load_leaves_what_was_there_and_the_next_clears_up(hidden, env, large_file, earlier):
    if earlier:
        load(hidden, Graph.of(earlier))
    doomed = start_command("load", large_file, "--replace", env=env)
    wait_until(lambda: count(hidden, "(:ReconLoading)-->()"), doomed)
    doomed.kill()
    doomed.communicate()
    assert count(hidden, "(:Vertex)") == len(earlier or [])
    assert not earlier or contents(read_graph(hidden, Wanted())) == contents(earlier)
    wait_until(lambda: load(hidden, Graph.of(SECOND), replace=True) or count(hidden, "()") == 50)


def test_a_killed_write_leaves_the_earlier_run_the_newest(target, env, large_file):
    earlier = store_run(target, result_of(FIRST))
    doomed = start_command("run", large_file, "--to", "recovered", env=env)
    wait_until(lambda: count(target, "(:RecoveredVertex)") > 40, doomed)
    doomed.kill()
    doomed.communicate()
    assert [run["id"] for run in list_runs(target)] == [earlier]
    assert contents(read_run(target)[0]) == contents(FIRST)
    wait_until(lambda: store_run(target, result_of(FIRST)) and not count(target, "(:ReconDraft)"))
    assert count(target, "(:RecoveredVertex)") == 40 * len(list_runs(target))


def test_two_runs_at_once_both_survive(target, env, large_file):
    slow = start_command("run", large_file, "--to", "recovered", "--json", env=env)
    wait_until(lambda: count(target, "(:RecoveredVertex)"), slow)
    quick = store_run(target, result_of(FIRST))
    output, errors = slow.communicate()
    assert slow.returncode == 0, errors
    assert contents(read_run(target, quick)[0]) == contents(FIRST)
    assert contents(read_run(target, json.loads(output)["run"])[0]) == contents(generate("grid", 45_000))


def test_loads_at_once_leave_one_of_the_graphs_whole(hidden):
    graphs = [streets(60, seed) for seed in range(4)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda graph: load(hidden, Graph.of(graph), replace=True), graphs))
    assert contents(read_graph(hidden, Wanted())) in map(contents, graphs)
    assert count(hidden, "()") == 60


def test_a_commit_whose_reply_is_lost_is_not_applied_twice(target, monkeypatch):
    transact = Database.transact
    monkeypatch.setattr(Database, "transact", lambda self, work: [transact(self, work), transact(self, work)][1])
    store_run(target, result_of(FIRST))
    assert (count(target, "(:ReconRun)"), count(target, "()-->()")) == (1, FIRST.number_of_edges())
