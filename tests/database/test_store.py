import json
from concurrent.futures import ThreadPoolExecutor

import neo4j
import pytest
from interrupts import interrupt_runs
from support import contents, start_command, streets, wait_until, weighted

import recon
from recon.files.formats import write_file
from recon.graph.generate import generate
from recon.graph.networkx import as_graph
from recon.graph.read_options import ReadOptions
from recon.oracles.neo4j.reading import read_graph
from recon.server.connection import Database
from recon.store import swap as swapping
from recon.store.draft import LEASE, Draft
from recon.store.load import load
from recon.store.runs import list_runs, read_run, store_run

FIRST, SECOND = streets(40), streets(50, seed=1)


def result_of(graph):
    return recon.reconstruct(recon.GraphOracle(graph))


def count(database, pattern):
    return database.one(f"MATCH {pattern} RETURN count(*)")[0]


def let_leases_lapse(database):
    database.write("MATCH (draft:ReconDraft) SET draft.touched = draft.touched - 1000 * $lease", lease=LEASE + 1)


@pytest.fixture(scope="module")
def large_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "grid.csv"
    write_file(generate("grid", 45_000), path)
    return path


def test_load_writes_the_documented_shape_and_nothing_else(hidden):
    load(hidden, as_graph(weighted([("a", "b", 2)])))
    nodes = hidden.read("MATCH (n) RETURN labels(n), properties(n) ORDER BY n.key")
    assert list(map(tuple, nodes)) == [(["Vertex"], {"key": "a"}), (["Vertex"], {"key": "b"})]
    assert tuple(hidden.one("MATCH ()-[r]->() RETURN type(r), properties(r)")) == ("EDGE", {"weight": 2.0})


def test_load_replaces_only_when_told_and_spares_foreign_data(hidden):
    hidden.write("CREATE (:Person)-[:KNOWS]->(:Person)")
    load(hidden, as_graph(FIRST))
    with pytest.raises(recon.InputError, match="--replace"):
        load(hidden, as_graph(SECOND))
    as_loaded = ReadOptions(labels=("Vertex",))
    assert contents(read_graph(hidden, as_loaded)) == contents(FIRST)
    load(hidden, as_graph(SECOND), replace=True)
    assert contents(read_graph(hidden, as_loaded)) == contents(SECOND)
    assert (count(hidden, "()"), count(hidden, "()-[:KNOWS]->()")) == (52, 1)


def test_no_plan_for_the_earlier_graph_outlives_a_large_load(hidden):
    def planned_rows():
        plan = hidden.transact(lambda transaction: transaction.run("EXPLAIN MATCH (n:Vertex) RETURN n").consume().plan)
        return plan["args"]["EstimatedRows"]

    load(hidden, as_graph(FIRST))  # It makes the index, which alone would void every plan.
    assert planned_rows() < 100
    load(hidden, as_graph(streets(1500)), replace=True)
    assert planned_rows() == 1500


def test_a_run_of_format_1_opens(target):
    target.write(
        "CREATE (:ReconRun {id: 'old', format: 1, complete: true, algorithm: 'lbl-r', seed: 0, finished: datetime()}), "
        "(:RecoveredVertex {run: 'old', key: 'a'})-[:RECOVERED_EDGE {weight: 0.5}]->"
        "(:RecoveredVertex {run: 'old', key: 7}), (:RecoveredVertex {run: 'old', key: 'alone'})"
    )
    new = store_run(target, result_of(FIRST))
    assert [run["id"] for run in list_runs(target)] == [new, "old"]
    assert contents(read_run(target)) == contents(FIRST)
    assert contents(read_run(target, "old")) == contents(weighted([("a", 7, 0.5)], ["alone"]))
    target.write("MATCH (run:ReconRun) SET run.format = 99")
    with pytest.raises(recon.InputError, match="Upgrade recon"):
        read_run(target)


@pytest.mark.parametrize("earlier", [None, FIRST])
def test_a_killed_load_leaves_what_was_there_and_the_next_clears_up(hidden, env, large_file, earlier):
    if earlier:
        load(hidden, as_graph(earlier))
    doomed = start_command("load", large_file, "--replace", env=env)
    wait_until(lambda: count(hidden, "(:ReconLoading)-->()"), doomed)
    doomed.kill()
    doomed.communicate()
    assert count(hidden, "(:Vertex)") == len(earlier or [])
    assert not earlier or contents(read_graph(hidden, ReadOptions())) == contents(earlier)
    let_leases_lapse(hidden)
    load(hidden, as_graph(SECOND), replace=True)
    assert count(hidden, "()") == 50


def test_a_killed_write_leaves_the_earlier_run_the_newest(target, env, large_file):
    earlier = store_run(target, result_of(FIRST))
    doomed = start_command("run", large_file, "--to", "recovered", env=env)
    wait_until(lambda: count(target, "(:RecoveredVertex)") > 40, doomed)
    doomed.kill()
    doomed.communicate()
    assert [run["id"] for run in list_runs(target)] == [earlier]
    assert contents(read_run(target)) == contents(FIRST)
    let_leases_lapse(target)
    store_run(target, result_of(FIRST))
    assert not count(target, "(:ReconDraft)")
    assert count(target, "(:RecoveredVertex)") == 40 * len(list_runs(target))


def test_two_runs_at_once_both_survive(target, env, large_file):
    slow = start_command("run", large_file, "--to", "recovered", "--json", env=env)
    wait_until(lambda: count(target, "(:RecoveredVertex)"), slow)
    quick = store_run(target, result_of(FIRST))
    output, errors = slow.communicate()
    assert slow.returncode == 0, errors
    assert contents(read_run(target, quick)) == contents(FIRST)
    assert contents(read_run(target, json.loads(output)["run"])) == contents(generate("grid", 45_000))


def test_loads_at_once_leave_one_of_the_graphs_whole(hidden):
    graphs = [streets(60, seed) for seed in range(4)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda graph: load(hidden, as_graph(graph), replace=True), graphs))
    assert contents(read_graph(hidden, ReadOptions())) in map(contents, graphs)
    assert count(hidden, "()") == 60


def test_a_commit_whose_reply_is_lost_is_not_applied_twice(target, monkeypatch):
    transact = Database.transact
    monkeypatch.setattr(Database, "transact", lambda self, work: [transact(self, work), transact(self, work)][1])
    store_run(target, result_of(FIRST))
    assert (count(target, "(:ReconRun)"), count(target, "()-->()")) == (1, FIRST.number_of_edges())


def test_a_live_draft_survives_the_end_of_every_transaction_and_another_write(target, monkeypatch):
    step, others = Draft.step, []

    def disturbed(draft, text, **parameters):
        if "figures" in parameters and not others:
            others.append(draft)
            for (id,) in target.read("SHOW TRANSACTIONS YIELD transactionId"):
                target.read("TERMINATE TRANSACTIONS $id", id=id)
            store_run(target, result_of(SECOND))
        step(draft, text, **parameters)

    monkeypatch.setattr(Draft, "step", disturbed)
    assert contents(read_run(target, store_run(target, result_of(FIRST)))) == contents(FIRST)
    assert len(list_runs(target)) == 2


def test_a_draft_of_format_1_is_cleared_as_any_other_once_its_lease_has_lapsed(target):
    target.write(
        "CREATE (:ReconDraft {id: 'old', format: 1, label: 'RecoveredVertex', author: 'neo4j', steps: 1, "
        "touched: timestamp()}), (:RecoveredVertex {run: 'old', key: 1})-[:RECOVERED_EDGE {weight: 1.0}]->"
        "(:RecoveredVertex {run: 'old', key: 2})"
    )
    store_run(target, result_of(FIRST))
    assert (count(target, "(:ReconDraft)"), count(target, "(:RecoveredVertex)")) == (1, 42)
    let_leases_lapse(target)
    store_run(target, result_of(FIRST))
    assert (count(target, "(:ReconDraft)"), count(target, "(:RecoveredVertex)")) == (0, 80)


@pytest.mark.parametrize("batches", [1, 4])
@pytest.mark.parametrize("death", [KeyboardInterrupt, recon.DatabaseError])
def test_a_load_that_is_cut_off_in_its_swap_is_completed_and_never_read_in_part(hidden, monkeypatch, death, batches):
    load(hidden, as_graph(FIRST))
    swap, swapped = swapping._swap_a_batch, []

    def dying(transaction, begin):
        if len(swapped) == batches:
            swapped.append(None)
            raise death
        swapped.extend(filter(None, [more := swap(transaction, begin)]))
        return more

    monkeypatch.setattr(swapping, "BATCH", 15)
    monkeypatch.setattr(swapping, "_swap_a_batch", dying)
    with pytest.raises(death):
        load(hidden, as_graph(SECOND), replace=True)
    let_leases_lapse(hidden)
    if death is not KeyboardInterrupt:
        with pytest.raises(recon.InputError, match="cut off"):
            read_graph(hidden, ReadOptions())
        with pytest.raises(recon.InputError, match="already holds a graph of 50"):
            load(hidden, as_graph(FIRST))
    assert contents(read_graph(hidden, ReadOptions())) == contents(SECOND)


def test_interrupts_leave_no_traceback_and_no_part_of_a_run(hidden, target, env):
    assert 130 in interrupt_runs(hidden, target, env, 4)[0]


def test_a_quota_is_named(target):
    """Only Aura has one, so its refusal is raised here by hand."""

    class OverQuota(neo4j.exceptions.ClientError):
        code = "Neo.ClientError.Transaction.TransactionHookFailed"
        message = "You have exceeded the logical size limit of 200000 nodes in your database"

    def commit(transaction):
        raise OverQuota

    with pytest.raises(recon.DatabaseError, match=r"has a quota.*runs --delete.*200000 nodes"):
        target.transact(commit)
