"""`--statements` and `--log-cypher`, against a real server."""

import json
import re
import shutil

import networkx as nx
import pytest
from support import ROOT, contents, multigraph, recon_command, streets

import recon
from recon.base.pace import RateLimiter
from recon.graph.networkx import as_graph
from recon.oracles.neo4j.own_statements import run_side_by_side
from recon.server import statements
from recon.server.statements import Cypher
from recon.store.load import load
from recon.store.runs import find_run

EXAMPLES = ROOT / "cypher" / "examples"


def loaded(hidden, size):
    load(hidden, as_graph(graph := nx.relabel_nodes(streets(size), str)))
    return graph


def sent(log):
    return set(re.findall(r"^// (\S*) on bolt", log.read_text(), re.MULTILINE))


@pytest.mark.parametrize("algorithm", ["sieve", "lbl-r-lean"])
def test_the_examples_recover_the_streets_and_nothing_else_is_sent(hidden, env, tmp_path, algorithm):
    graph = loaded(hidden, 80)
    options = "--algorithm", algorithm, "--to", tmp_path / "found.csv", "--log-cypher", tmp_path / "log", "--json"
    assert json.loads(recon_command("run", "--statements", EXAMPLES, *options, env=env).stdout)["guarantee"] == "exact"
    assert contents(recon.read_graph(tmp_path / "found.csv")) == contents(graph)
    assert {str(EXAMPLES / "distance.cypher")} < sent(tmp_path / "log") <= set(map(str, EXAMPLES.iterdir()))


@pytest.mark.parametrize(("name", "interface"), [("distance", "distances"), ("path", "paths")])
def test_the_files_present_decide_the_interface(hidden, env, tmp_path, name, interface):
    graph = loaded(hidden, 25)
    for each in "vertices", name:
        shutil.copy(EXAMPLES / f"{each}.cypher", tmp_path)
    done = recon_command("run", "--statements", tmp_path, "--log-cypher", tmp_path / "log", "--json", env=env)
    backbone = recon.reconstruct(recon.GraphOracle(graph), distances_only=True).graph.number_of_edges()
    assert [json.loads(done.stdout)[key] for key in ("interface", "edges")] == [interface, backbone]
    to_hidden = re.findall(rf"^// (\S*) on {env['NEO4J_URI']}", (tmp_path / "log").read_text(), re.MULTILINE)
    assert set(to_hidden) == {str(tmp_path / f"{each}.cypher") for each in ("vertices", name)}


@pytest.mark.parametrize(
    ("text", "words"),
    [("RETURN oops", "refused"), ("CREATE (:Spy) RETURN 1", "read access"), ("RETURN 'far'", "must return one number")],
)
def test_a_statement_that_fails_writes_or_has_the_wrong_shape_is_named(hidden, env, tmp_path, text, words):
    loaded(hidden, 5)
    shutil.copy(EXAMPLES / "vertices.cypher", tmp_path)
    (tmp_path / "distance.cypher").write_text(text)
    done = recon_command("run", "--statements", tmp_path, "--to", tmp_path / "a.csv", "--json", env=env, status=2)
    error = json.loads(done.stdout)["error"]
    assert (str(tmp_path / "distance.cypher") in error, words in error) == (True, True)
    assert not hidden.read("MATCH (spy:Spy) RETURN spy")


def test_the_log_overwrites_nothing_else(tmp_path):
    (town := tmp_path / "town.csv").write_text("a,b,1\n")
    assert "would overwrite" in recon_command("runs", "--log-cypher", town, status=2).stderr
    assert town.read_text() == "a,b,1\n"


def test_auto_falls_back_to_plain_cypher_where_gds_is_denied(hidden, monkeypatch, caplog):
    """To Community edition, a procedure that is not on its list of allowed ones is one that does not exist."""
    graph, text = loaded(hidden, 30), statements._text
    monkeypatch.setattr(statements, "_text", lambda name: text(name).replace("gds.wcc.", "gds.denied."))
    assert contents(recon.reconstruct(recon.Neo4jOracle(hidden.driver)).graph) == contents(graph)
    assert "refused cypher/gds/components.cypher" in caplog.text
    with pytest.raises(recon.DatabaseError, match="--engine plain"):
        recon.reconstruct(recon.Neo4jOracle(hidden.driver, engine="gds"))


@pytest.mark.parametrize(("right", "wrong"), [(":Vertex", ":Vertx"), ("edge.weight", "edge.wieght")])
def test_a_name_that_the_database_lacks_is_an_error_that_quotes_the_warning(hidden, env, tmp_path, right, wrong):
    loaded(hidden, 5)
    shutil.copytree(EXAMPLES, folder := tmp_path / "statements")
    (folder / "connected.cypher").write_text((EXAMPLES / "connected.cypher").read_text().replace(right, wrong))
    error = recon_command("run", "--statements", folder, env=env, status=2).stderr
    assert ("connected.cypher names" in error, wrong[-5:] in error.partition("Neo4j warns")[2]) == (True, True)


@pytest.mark.parametrize("interface", ["distances", "paths"])
def test_the_examples_bear_loops_and_follow_the_arcs(hidden, interface):
    chain = [(str(v), str(v + 1), None, 1.0 + v) for v in range(4)]
    load(hidden, as_graph(multigraph([*chain, *((str(v), str(v), None, 0.1) for v in range(5))])))
    oracle = recon.Neo4jOracle(hidden.driver, statements=EXAMPLES)
    assert oracle.distance("4", "0") == 10
    found = recon.reconstruct(oracle, interface=interface, directed=True).graph
    assert sorted(found.edges(data="weight")) == [(u, v, weight) for u, v, _, weight in chain]


def test_each_statement_is_a_round_trip_and_a_transaction_of_its_own(hidden, env, tmp_path):
    """So a timeout that each of them meets cannot end a batch."""
    loaded(hidden, 12)
    shutil.copy(EXAMPLES / "vertices.cypher", tmp_path)
    shutil.copy(EXAMPLES / "distance.cypher", tmp_path)
    options = "--statements", tmp_path, "--log-cypher", tmp_path / "log", "--to", tmp_path / "a.csv", "--json"
    figures = json.loads(recon_command("run", *options, env=env).stdout)
    purposes = re.findall(r"^// \S* on bolt.* ms, (\w+)$", (tmp_path / "log").read_text(), re.MULTILINE)
    assert purposes == ["housekeeping"] + ["query"] * figures["round_trips"]
    assert figures["round_trips"] == figures["queries"]["total"]
    clock = Cypher("RETURN datetime.transaction() = datetime.statement()")
    assert run_side_by_side(hidden, clock, [{}] * 200, RateLimiter()) == [[[True]]] * 200


def test_the_log_is_its_owners_alone_and_holds_no_control_code(hidden, env, tmp_path):
    hidden.write("CREATE (:`\x1b[2J` {id: 1})-[:ROAD]->(:`\x1b[2J` {id: 2})")
    (log := tmp_path / "log").touch(0o644)
    recon_command("run", "--to", tmp_path / "a.json", "--log-cypher", log, env=env)
    assert (log.stat().st_mode & 0o777, "\x1b" in log.read_text(), "\\x1b[2J" in log.read_text()) == (
        0o600,
        False,
        True,
    )


def test_python_names_a_run_and_keeps_it_out_of_the_hidden_database(hidden, target):
    loaded(hidden, 5)
    result = recon.reconstruct(recon.Neo4jOracle(hidden.driver, statements=EXAMPLES))
    assert recon.store_run(result, target.driver, name="nightly") == find_run(target, "nightly")["id"]
    with pytest.raises(recon.InputError, match="hidden database"):
        recon.store_run(result, hidden.driver)


def test_verify_says_that_statements_show_no_direction(hidden, env):
    load(hidden, as_graph(nx.DiGraph(["ab", "ba", "bc"])))
    recon_command("run", "--statements", EXAMPLES, env=env)
    hidden.write("MATCH ({key: 'b'})-[r]->({key: 'a'}) DELETE r")
    said = recon_command("verify", "recovered", "--statements", EXAMPLES, env=env).stdout
    assert said.startswith("No difference found.") and "These statements show no direction" in said


def test_load_says_that_labels_and_names_stay_behind(env, tmp_path):
    (file := tmp_path / "a.csv").write_text("_id,_labels,name,_start,_end,_type\n0,:A,x,,,\n1,:B,y,,,\n,,,0,1,KNOWS\n")
    assert "labels and properties were not loaded" in recon_command("load", file, env=env).stderr
