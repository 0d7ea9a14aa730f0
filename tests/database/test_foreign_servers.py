"""Servers that are small, old, read-only, copied, or shared with other people."""

import shutil
import socket
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import pytest
from neo4j.exceptions import Neo4jError
from support import contents, recon_command, streets, wait_until

import recon
from recon.graph.generate import generate
from recon.graph.networkx import as_graph
from recon.server.connection import connect
from recon.server.identity import may_be_the_same
from recon.server.local.pair import throw_away_pair
from recon.server.local.server import LocalServer
from recon.server.settings import HIDDEN, TARGET
from recon.store.load import load
from recon.store.runs import read_run, store_run

GRAPH = streets(40)


@pytest.fixture(scope="module")
def small_server():
    """An eighth of the memory of a small Aura instance, so that graphs of an eighth the size strain it as much."""
    with throw_away_pair() as pair:
        yield LocalServer(pair.hidden.home, gds=False, more="dbms.memory.transaction.total.max=35m\n")


@pytest.mark.server
def test_memory_on_the_server_grows_with_neither_unused_properties_nor_the_graph(small_server):
    with connect(small_server.start()) as database:
        for first in range(0, 4000, 100):
            database.write(
                "UNWIND range($first, $first + 99) AS i CREATE (:Chunk {zone: i, text: reduce(s = toString(i), "
                "_ IN range(1, 12) | s + s), embedding: [j IN range(1, 1536) | rand()]})",
                first=first,
            )
        assert recon.Neo4jOracle(database).vertices == list(range(4000))
        load(database, as_graph(GRAPH))
        load(database, grid := generate("grid", 45_000), replace=True)
        assert tuple(database.one("MATCH (:Vertex)-[r]->() RETURN count(r)")) == (len(grid.edges),)
        assert len(recon.Neo4jOracle(database, label="Vertex").vertices) == 45_000
        load(database, as_graph(GRAPH), replace=True)
        assert contents(recon.reconstruct(recon.Neo4jOracle(database, label="Vertex")).graph) == contents(GRAPH)


@pytest.mark.server
def test_a_copy_is_not_the_hidden_database_and_a_read_only_one_is_refused_before_any_query(small_server, tmp_path):
    with connect(small_server.start()) as database:
        load(database, as_graph(GRAPH), replace=True)
    small_server.stop()
    copy = LocalServer(
        small_server.home.with_name("copy"), gds=False, more="server.databases.default_to_read_only=true"
    )
    shutil.copytree(small_server.home, copy.home)
    settings = small_server.start(), copy.start()
    with connect(settings[0]) as original, connect(settings[0]) as again, connect(settings[1]) as copied:
        assert original.read("CALL db.info()") == copied.read("CALL db.info()")
        assert (may_be_the_same(original, copied), may_be_the_same(original, again)) == (False, True)
    env = dict(line.split("=", 1) for line in [*settings[0].as_lines(HIDDEN), *settings[1].as_lines(TARGET)])
    assert "so none was started" in recon_command("run", "--journal", tmp_path / "journal", env=env, status=2).stderr
    assert not (tmp_path / "journal").exists()


def test_a_failed_index_of_someone_else_blocks_no_write(target):
    target.write("CREATE (:Theirs {text: $text})", text="x" * 20_000)
    target.write("CREATE INDEX theirs FOR (a:Theirs) ON (a.text)")
    try:
        wait_until(lambda: target.read("SHOW INDEXES WHERE state = 'FAILED'"))
        load(target, as_graph(GRAPH))
        run = store_run(target, recon.reconstruct(recon.GraphOracle(GRAPH)))
        assert contents(read_run(target, run)) == contents(GRAPH)
    finally:
        target.write("DROP INDEX theirs")


@pytest.mark.parametrize("code", ["Cluster.NotALeader", "General.ForbiddenOnReadOnlyDatabase"])
def test_a_change_of_leader_is_waited_out(target, code):
    """One server has no leader to change, so the error is made here as the driver makes it from a reply."""
    errors = [Neo4jError._hydrate_neo4j(code=f"Neo.ClientError.{code}", message="") for _ in range(3)]

    def work(transaction):
        transaction.run("CREATE ()")
        if errors:
            raise errors.pop()

    target.transact(work)
    assert (errors, target.one("MATCH (n) RETURN count(n)")[0]) == ([], 1)


@contextmanager
def speaking_only_bolt_5_1(uri):
    """A relay that makes the server choose the protocol of Neo4j 5.6."""

    def relay(source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)
        sink.close()

    def serve():
        with suppress(OSError):
            while True:
                client, server = listener.accept()[0], socket.create_connection((address.hostname, address.port))
                server.sendall(client.recv(20, socket.MSG_WAITALL)[:4] + bytes([0, 0, 1, 5]) + bytes(12))
                for ends in (client, server), (server, client):
                    threading.Thread(target=relay, args=ends, daemon=True).start()

    address = urlsplit(uri)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield f"bolt://127.0.0.1:{listener.getsockname()[1]}"


def test_an_old_server_is_called_old(env):
    with speaking_only_bolt_5_1(env["NEO4J_URI"]) as uri:
        assert "needs Neo4j 5.7 or later" in recon_command("estimate", env=env | {"NEO4J_URI": uri}, status=2).stderr
