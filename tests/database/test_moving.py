"""A read that overlapped a write proves nothing."""

import json
import threading
from contextlib import contextmanager

import pytest
from support import recon_command

import recon
from recon.graph.read_options import ReadOptions
from recon.oracles.neo4j import inference, reading
from recon.server.connection import connect
from recon.store.runs import read_run

CHAIN = """UNWIND range(0, 300) AS i CREATE (a:Stop {id: i}) WITH collect(a) AS stops
    UNWIND range(1, 300) AS i WITH i, stops[i - 1] AS a, stops[i] AS b
    CREATE (a)-[:TO {km: CASE i WHEN 1 THEN 99 ELSE 1 END}]->(b)"""
MOVE = "MATCH (a:Stop)-[r]->() WHERE a.id IN [0, 299] SET r.km = 100 - r.km"
"""It moves the weight 99 from the first relationship to the last, or back."""


@contextmanager
def writing(settings, text):
    """Meanwhile another client sends this statement again and again."""
    stop, has_written = threading.Event(), threading.Event()

    def write():
        with connect(settings) as database:
            while not stop.is_set():
                database.write(text)
                has_written.set()

    (writer := threading.Thread(target=write)).start()
    try:
        has_written.wait(60)
        yield
    finally:
        stop.set()
        writer.join()


def test_a_database_that_is_never_still_gets_no_status_0_and_no_file(servers, hidden, target, env, tmp_path):
    hidden.write(CHAIN)
    recon_command("export", "hidden", "recovered", env=env)
    with writing(servers[0], "MATCH (a:Stop {id: 5}) SET a.tick = rand()"):
        said = recon_command("diff", "--ignore", "tick", env=env, status=4).stdout
        assert said.startswith("Undecided") and "--live" in said
        assert recon_command("diff", "--ignore", "tick", "--live", env=env).stdout.startswith("No difference found")
        assert "The database was moving" in recon_command("diff", env=env, status=1).stdout
    hidden.write("MATCH (a:Stop) REMOVE a.tick")
    with writing(servers[0], MOVE):
        assert recon.diff(reading.read_graph(hidden, ReadOptions()), read_run(target)).verdict in (
            "changes",
            "undecided",
        )
        for place in tmp_path / "chain.json", "recovered":
            assert "--live" in recon_command("export", "hidden", place, env=env, status=2).stderr
        assert not list(tmp_path.iterdir())
        assert len(json.loads(recon_command("runs", "--json", env=env).stdout)["runs"]) == 1
        recon_command("export", "hidden", file := tmp_path / "chain.json", "--live", env=env)
    assert recon_command("diff", file, file).stdout.startswith("No difference found")


def test_a_live_read_outlasts_nodes_that_come_and_go(servers, hidden):
    hidden.write(CHAIN)
    churn = """OPTIONAL MATCH (old:Stop) WHERE old.id < 0 DETACH DELETE old WITH count(*) AS gone
        MATCH (a:Stop {id: 7}) UNWIND range(1, 50) AS i CREATE (a)-[:TO {km: 2}]->(:Stop {id: -i})-[:TO {km: 2}]->(a)"""
    options = ReadOptions(live=True, for_comparison=True, weights_optional=True)
    with writing(servers[0], churn):
        assert all(
            set(range(301)) <= {each.get("id") for each in reading.read_graph(hidden, options).properties.nodes}
            for _ in range(8)
        )


def test_a_read_that_overlapped_one_write_is_repeated(hidden, monkeypatch):
    hidden.write(CHAIN)
    read, writes = reading._arcs, [MOVE]

    def read_then_write(subgraph):
        arcs = read(subgraph)
        while writes:
            hidden.write(writes.pop())
        return arcs

    monkeypatch.setattr(reading, "_arcs", read_then_write)
    graph = reading.read_graph(hidden, ReadOptions())
    assert (graph.caveats.moving, [u for u, _, _, weight in graph.rows() if weight == 99]) == (False, [299])


def test_a_relationship_that_goes_while_the_weights_are_inferred_is_a_change_of_the_graph(hidden, monkeypatch):
    hidden.write(CHAIN.replace("km", "stars"))
    infer_weights, writes = inference.infer_weights, ["MATCH (:Stop {id: 9})-[r]->() DELETE r"]

    def write_then_infer(*arguments, **options):
        while writes:
            hidden.write(writes.pop())
        return infer_weights(*arguments, **options)

    monkeypatch.setattr(inference, "infer_weights", write_then_infer)
    with pytest.raises(recon.OracleError, match="graph changed"):
        recon.Neo4jOracle(hidden)
