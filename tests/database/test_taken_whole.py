"""With no options, a database is recovered whole, and any edit of it is a change."""

import json
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import networkx as nx
import pytest
from edits import KINDS, description, edited, typed_graph
from support import ROOT, arcs, multigraph, recon_command, weighted

import recon
from benchmarks.databases import created
from recon.graph.networkx import as_graph
from recon.oracles.neo4j import labels_and_types as selected
from recon.store.load import load
from recon.store.runs import read_run

WAYS = "CREATE (a:Town {name: 'a'})-[:ROAD {weight: 2}]->(b:Town {name: 'b'})-[:RAIL {weight: 3}]->(c:Town {name: 'c'})"


@pytest.fixture
def command(env):
    return lambda *words, status=0: recon_command(*words, env=env, status=status).stdout


def replace_with(database, graph):
    database.write("MATCH (n) DETACH DELETE n")
    with created(database, description(graph)):
        pass


@pytest.mark.parametrize("kind", KINDS)
def test_one_edit_of_any_kind_makes_diff_in_both_orders_and_verify_exit_with_1(hidden, target, command, kind):
    seed = KINDS.index(kind)
    checks = ["diff"], ["diff", "recovered", "hidden"], ["verify", "recovered"]
    replace_with(hidden, before := typed_graph(seed))
    command("run")
    assert arcs(read_run(target)) == arcs(before)
    assert all(command(*check).startswith("The two graphs are identical.") for check in checks)
    replace_with(hidden, edited(before, kind, seed))
    assert all(command(*check, status=1).startswith("1 change since run ") for check in checks)


@pytest.mark.parametrize("seed", range(9, 27))
def test_one_edit_of_any_kind_is_a_change_in_python(hidden, seed):
    replace_with(hidden, before := typed_graph(seed))
    recovered = recon.reconstruct(recon.Neo4jOracle(hidden, engine="plain")).graph
    assert recon.diff(before, recovered).verdict == "identical"
    replace_with(hidden, after := edited(before, KINDS[seed % len(KINDS)], seed))
    result = recon.verify(recon.Neo4jOracle(hidden, engine="plain"), recovered)
    assert (result.diff.verdict, arcs(result.graph)) == ("changes", arcs(after))


@pytest.mark.parametrize(
    ("edit", "listed"),
    [
        ("MATCH ()-[r:RAIL]->() SET r.weight = 300", "reweighted b -[RAIL]-> c, from 3 to 300"),
        ("MATCH ()-[r:NEAR]->() SET r.km = 7", "edited     a -[NEAR]-> c, km is now 7"),
        ("MATCH (a {name: 'a'}), (c {name: 'c'}) CREATE (c)-[:ROAD]->(a)", "added      c -[ROAD]-> a"),
    ],
)
def test_each_type_keeps_its_own_weight(hidden, command, edit, listed):
    hidden.write(WAYS + ", (a)-[:NEAR]->(c)")
    command("run")
    hidden.write(edit)
    assert command("verify", "recovered", status=1).splitlines()[1].strip() == listed


def test_a_part_that_is_chosen_later_is_cut_from_the_stored_run_too(hidden, env, command):
    hidden.write(WAYS + ", (a)-[:SUPPLIES]->(:Farm {id: 1})-[:SUPPLIES]->(c) SET a:Port, b:Port")
    command("run")
    parts = ["--type", "ROAD"], ["--label", "Town"], ["--label", "Port"], ["--type", "SUPPLIES"]
    for part in parts:
        assert command("diff", *part).startswith("The two graphs are identical in the part selected."), part
    hidden.write("MATCH ()-[r:SUPPLIES]->() DELETE r")
    assert command("verify", "recovered", "--type", "ROAD").startswith("The two graphs are identical in the part")
    assert command("verify", "recovered", "--type", "SUPPLIES", status=1).startswith("2 changes since")
    command("run", "--undirected")
    assert "no part of it can be chosen" in recon_command("diff", "--type", "ROAD", env=env, status=2).stderr


def test_a_type_with_several_numbers_or_an_unusable_one_weighs_1_and_a_result_by_pairs_names_them(hidden, command):
    hidden.write("CREATE (a:N {id: 1})-[:BUYS {price: 4, count: 2}]->(b:N {id: 2}), (a)-[:OWES {sum: 0}]->(b)")
    command("run", "--undirected")
    assert "properties, such as BUYS.count, BUYS.price, OWES.sum." in command("diff")


def test_relationships_between_two_labels_are_not_passed_over_for_those_within_one(hidden, command):
    hidden.write("CREATE (:Person {name: 'x'})-[:FOLLOWS]->(:Person {name: 'y'})")
    hidden.write("MATCH (x {name: 'x'}) UNWIND range(1, 40) AS id CREATE (x)-[:ACTED_IN]->(:Movie {id: id})")
    assert command("run").startswith("Recovered 42 vertices and 41 arcs.")
    hidden.write("MATCH ()-[r:ACTED_IN]->() DELETE r")
    assert command("verify", "recovered", status=1).startswith("40 changes since")


@pytest.mark.parametrize(
    ("edit", "listed"),
    [
        ("MATCH (a)-[:EDGE {weight: 2}]->(b) CREATE (a)-[:EDGE {weight: 9}]->(b)", "added      a – b, weight 9"),
        ("MATCH (a {key: 'a'}) CREATE (a)-[:EDGE {weight: 9}]->(a)", "added      a – a, weight 9"),
        ("MATCH (a {key: 'a'}) SET a:Closed", "labelled   a is now also Closed"),
    ],
)
def test_a_loaded_graph_is_undirected_and_still_has_no_edit_that_passes(hidden, command, tmp_path, edit, listed):
    (file := tmp_path / "line.csv").write_text("a,b,2\nb,c,3\n")
    command("load", file)
    assert "relationship" not in json.loads(command("run", "--json"))["queries"]
    assert command("diff").startswith("The two graphs are identical.")
    hidden.write(edit)
    assert listed in command("verify", "recovered", status=1)
    assert "identical" not in command("diff", file, "hidden", status=int("added" in listed))


def test_a_directed_file_is_loaded_as_directed(hidden):
    load(hidden, as_graph(nx.DiGraph(["ba", "bc"])))
    assert arcs(recon.reconstruct(recon.Neo4jOracle(hidden)).graph) == arcs(
        multigraph([("b", "a", None, 1), ("b", "c", None, 1)])
    )


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [("{km: 0}", "{km: 0}", 0), ("{km: '4'}", "{km: 4}", 1), ("", "{weight: 5}", 1), ("{km: 2, x: 3}", "{km: 5}", 1)],
)
def test_two_databases_get_one_verdict_in_both_orders_whatever_weighs_them(
    hidden, target, env, command, first, second, status
):
    for database, properties in (hidden, first), (target, second):
        database.write(f"CREATE (:N {{id: 1}})-[:ROAD {properties}]->(:N {{id: 2}})")
    uris = env["NEO4J_URI"], env["RECON_TARGET_URI"]
    for order in uris, uris[::-1]:
        command("diff", *order, status=status)


@pytest.mark.parametrize(
    "edit", ["(u {name: 'Ann'}) SET u:HighValue", "(u:Group) SET u:Audited", "(u {id: 1}) SET u:User"]
)
def test_a_label_that_is_added_renames_nothing(hidden, env, edit):
    hidden.write("CREATE (:User {name: 'Ann'})-[:IN]->(:Group {name: 'G'}), (:User {name: 'Bob'}), (:Doc {id: 1})")
    hidden.write("CREATE (:Doc {id: 2})")
    before = recon.reconstruct(recon.Neo4jOracle(hidden)).graph
    hidden.write(f"MATCH {edit}")
    assert set(recon.reconstruct(recon.Neo4jOracle(hidden)).graph) == set(before)


def test_a_weight_that_no_float_holds_is_refused(hidden):
    hidden.write("CREATE (:N {id: 1})-[:R {weight: $held}]->(:N {id: 2})", held=2**53)
    assert recon.Neo4jOracle(hidden).weight(1, 2) == 2**53
    for value in 2**53 + 1, str(2**53 + 1):
        hidden.write("MATCH ()-[r]->() SET r.weight = $value", value=value)
        with pytest.raises(recon.InputError, match=r"9007199254740993.*no float holds"):
            recon.Neo4jOracle(hidden).weight(1, 2)


def test_an_edge_that_a_run_by_paths_could_not_have_shown_is_undecided_and_a_guess_is_no_baseline(hidden, command):
    load(hidden, as_graph(weighted([("a", "b", 1), ("b", "c", 2)])))
    run = json.loads(command("run", "--interface", "paths", "--name", "nightly", "--json"))["run"]
    command("run", "--distances-only", "--algorithm", "guess", "--name", "nightly")
    assert command("diff").startswith("Take care: run ")
    hidden.write("MATCH (a {key: 'a'}), (c {key: 'c'}) CREATE (a)-[:EDGE {weight: 50}]->(c)")
    verdict = command("verify", "recovered@nightly", status=4)
    assert (verdict.startswith("Undecided"), run in verdict) == (True, True)


def test_an_undirected_journal_names_the_option_that_lets_it_go_on(hidden, env, tmp_path):
    hidden.write(WAYS)
    words = "run", "--journal", tmp_path / "journal", "--json"
    recon_command(*words, "--undirected", env=env)
    assert "Pass --undirected to go on" in recon_command(*words, env=env, status=2).stderr
    assert json.loads(recon_command(*words, "--undirected", env=env).stdout)["queries"]["total"] == 0


def test_a_database_that_is_too_large_is_refused(hidden, monkeypatch):
    hidden.write(WAYS)
    monkeypatch.setattr(selected, "MAX_VERTICES", 2)
    with pytest.raises(recon.InputError, match="--label and --type"):
        recon.Neo4jOracle(hidden)
    assert recon.Neo4jOracle(hidden, type="ROAD").vertices == ["a", "b", "c"]


@contextmanager
def another_port(uri):
    """A second address on this machine for the same server."""

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", urlsplit(uri).port)) as server:
                threading.Thread(target=pipe, args=(server, self.request), daemon=True).start()
                pipe(self.request, server)

    def pipe(source, sink):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                sink.sendall(data)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as relay:
        threading.Thread(target=relay.serve_forever, daemon=True).start()
        yield f"bolt://127.0.0.1:{relay.server_address[1]}"
        relay.shutdown()


def test_own_statements_never_store_a_run_in_the_hidden_database_under_another_address(hidden, env):
    load(hidden, as_graph(weighted([("a", "b", 1)])))
    words = "run", "--statements", ROOT / "cypher" / "examples"
    with another_port(env["NEO4J_URI"]) as alias:
        as_target = {"RECON_TARGET_URI": alias, "RECON_TARGET_PASSWORD": env["NEO4J_PASSWORD"]}
        assert "is the hidden database" in recon_command(*words, env=env | as_target, status=2).stderr
    assert not hidden.read("MATCH (run:ReconRun) RETURN run")
    recon_command(*words, env=env)
