"""A restore that is cut off, or that meets another, leaves the whole graph or nothing."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import arcs, random_multigraph, recon_command

import recon
from recon.graph.networkx import as_graph
from recon.graph.read_options import ReadOptions
from recon.oracles.neo4j import subgraph
from recon.oracles.neo4j.reading import read_graph
from recon.store import batches, swap
from recon.store import restore as restoring
from recon.store.draft import Draft
from recon.store.restore import restore
from recon.store.runs import store_run

GRAPHS = [random_multigraph(20, seed, types=["A", "B"]) for seed in range(3)]


def restored(database, number):
    restore(database, as_graph(GRAPHS[number], directed=True).with_provenance(name=f"run {number}"))


def assert_holds_just(database, number):
    assert database.one("MATCH (n) RETURN count(n)")[0] == len(GRAPHS[number])
    assert arcs(read_graph(database, ReadOptions(directed=True))) == arcs(GRAPHS[number])
    assert not database.one("MATCH (n) RETURN count(n.reconDraft)")[0]


def hidden_nodes(database):
    return database.one("MATCH (n:ReconRestoring) RETURN count(n)")[0]


def interrupt_swap(database, monkeypatch, *, killed):
    """After its first batch."""
    transact = database.transact

    def dying(work):
        returned = transact(work)
        if getattr(work, "func", None) is not swap._swap_a_batch:
            return returned
        monkeypatch.setattr(database, "transact", transact)
        assert hidden_nodes(database) == len(GRAPHS[0]) - 7
        if killed:
            monkeypatch.setattr(database, "transact", lambda work: pytest.fail("dead"))
        raise KeyboardInterrupt

    monkeypatch.setattr(swap, "BATCH", 7)
    monkeypatch.setattr(database, "transact", dying)
    with pytest.raises((KeyboardInterrupt, pytest.fail.Exception)):
        restored(database, 0)
    monkeypatch.undo()


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("steps", [1, 3])
def test_a_restore_that_is_cut_off_leaves_nothing_or_is_cleared_by_the_next(hidden, monkeypatch, steps, killed):
    graph, step = random_multigraph(20, 0), Draft.step

    def dying(self, *arguments, **parameters):
        if self._steps == steps:
            if killed:
                monkeypatch.setattr(hidden, "write", lambda *_, **__: pytest.fail("dead"))
            raise KeyboardInterrupt
        return step(self, *arguments, **parameters)

    monkeypatch.setattr(Draft, "step", dying)
    monkeypatch.setattr(batches, "BATCH", 7)
    with pytest.raises((KeyboardInterrupt, pytest.fail.Exception)):
        restore(hidden, as_graph(graph, directed=True))
    assert bool(hidden.one("MATCH (n) RETURN count(n)")[0]) == killed
    monkeypatch.undo()
    monkeypatch.setattr(restoring, "STALLED", 0.3)
    restore(hidden, as_graph(graph, directed=True))
    assert hidden.one("MATCH (n) RETURN count(n)")[0] == len(graph)
    assert arcs(read_graph(hidden, ReadOptions(directed=True))) == arcs(graph)


def test_nodes_are_revealed_in_batches_which_ctrl_c_does_not_stop(hidden, monkeypatch):
    interrupt_swap(hidden, monkeypatch, killed=False)
    assert_holds_just(hidden, 0)


@pytest.mark.parametrize("again", [0, 1])
def test_a_restore_that_is_killed_while_it_swaps_is_not_read_and_is_completed_by_the_next(hidden, monkeypatch, again):
    interrupt_swap(hidden, monkeypatch, killed=True)
    monkeypatch.setattr(restoring, "STALLED", 0.3)
    monkeypatch.setattr(subgraph, "_STALLED", 0)
    with pytest.raises(recon.InputError, match=r"A restore into .* was cut off"):
        read_graph(hidden, ReadOptions(directed=True))
    if again == 0:
        restored(hidden, 0)
    else:
        with pytest.raises(recon.InputError, match="not empty"):
            restored(hidden, 1)
    assert_holds_just(hidden, 0)


@pytest.mark.parametrize("attempt", range(3))
def test_of_restores_that_start_together_one_succeeds_and_the_others_are_refused(hidden, attempt):
    start = threading.Barrier(len(GRAPHS))

    def racing(number):
        start.wait()
        restored(hidden, number)

    with ThreadPoolExecutor(len(GRAPHS)) as pool:
        errors = [each.exception() for each in [pool.submit(racing, number) for number in range(len(GRAPHS))]]
    assert sorted(type(error).__name__ for error in errors) == ["InputError", "InputError", "NoneType"], errors
    assert_holds_just(hidden, errors.index(None))


def test_restore_takes_the_newest_complete_run_unless_another_is_named(hidden, target, env):
    oracle = recon.GraphOracle(GRAPHS[0])
    partial = store_run(target, recon.reconstruct(oracle, budget=30))
    restore_into_hidden = "restore", "--to", env["NEO4J_URI"]
    assert "no complete run" in recon_command(*restore_into_hidden, env=env, status=2).stderr
    store_run(target, recon.reconstruct(oracle))
    store_run(target, recon.reconstruct(oracle, budget=30))
    recon_command(*restore_into_hidden, env=env)
    assert_holds_just(hidden, 0)
    hidden.write("MATCH (n) DETACH DELETE n")
    assert "is partial" in recon_command(*restore_into_hidden, f"recovered@{partial}", env=env).stderr
