"""Direction, types and parallel relationships through real servers, and restoring a run."""

import json
from collections import Counter

import networkx as nx
import pytest
from databases import whole_database
from support import arcs, multigraph, random_multigraph, recon_command, shared_path

import recon
from benchmarks.databases import created
from recon.graph.networkx import as_graph
from recon.graph.networkx_export import to_networkx
from recon.graph.read_options import ReadOptions
from recon.oracles.neo4j.plain_engine import PlainEngine
from recon.oracles.neo4j.reading import read_graph
from recon.store import runs
from recon.store.load import load
from recon.store.restore import restore
from recon.store.runs import delete_run, list_runs, read_run, store_run

DIRECTORY = (
    "CREATE (a:User {name: 'a'}), (b:User {name: 'b'}), (g:Group {id: 7}), (a)-[:MEMBER_OF]->(g), "
    "(b)-[:MEMBER_OF]->(g), (g)-[:OWNS]->(a), (a)-[:KNOWS]->(b), (a)-[:KNOWS]->(b), (b)-[:KNOWS]->(a)"
)
ONE = "MATCH (x:User {name: 'b'})-[r:MEMBER_OF]->(y) "
CHANGES = {
    "reversed": ONE + "DELETE r CREATE (y)-[:MEMBER_OF]->(x)",
    "retyped": ONE + "DELETE r CREATE (x)-[:ADMIN_OF]->(y)",
    "extra": ONE + "CREATE (x)-[:MEMBER_OF]->(y)",
    "missing": "MATCH (:User {name: 'a'})-[r:KNOWS]->() WITH r LIMIT 1 DELETE r",
    "extra arc": ONE + "CREATE (x)-[:KNOWS]->(x)",
}
QUERIES = {
    "movies": [
        "MATCH (p:Person)-[:ACTED_IN]->(m:Movie)<-[:DIRECTED]-(p) RETURN p.name, m.title",
        "MATCH (:Person {name: 'Tom Hanks'})-[:ACTED_IN]->(m)<-[r]-(p:Person) RETURN m.title, type(r), p.name",
        "MATCH (a:Person)-[:FOLLOWS*1..2]->(b)-[:REVIEWED]->(m:Movie) RETURN a.name, b.name, m.title",
    ],
    "northwind": [
        "MATCH (c:Customer)-[:PURCHASED]->(:Order)-[:ORDERS]->(p:Product) RETURN c.customerID, p.productID",
        "MATCH (s:Supplier)-[:SUPPLIES]->(:Product)-[:PART_OF]->(c:Category) RETURN s.supplierID, c.categoryID",
        "MATCH (a)-[r]->(b) RETURN labels(a)[0], type(r), labels(b)[0], count(*)",
    ],
}


def empty(database):
    database.write("MATCH (n) DETACH DELETE n")


def rows(database, query):
    return Counter(map(tuple, database.read(query)))


def directory_run(hidden, **options):
    return recon.reconstruct(recon.Neo4jOracle(hidden), **options)


@pytest.mark.parametrize("options", [[], ["--algorithm", "lbl-r-lean"]])
@pytest.mark.parametrize("name", QUERIES)
def test_the_teaching_databases_come_back_whole_and_answer_their_owners_queries(hidden, target, env, name, options):
    described = json.loads(shared_path(f"databases/{name}.json").read_text())
    with created(hidden, described):
        figures = json.loads(recon_command("run", *options, "--json", env=env).stdout)
        assert recon_command("diff", env=env).stdout.startswith("The two graphs are identical.")
        before = [rows(hidden, query) for query in QUERIES[name]]
        everything = whole_database(hidden)
    keys = {each["label"]: each["key"] for each in figures["selection"]["nodes"]}
    assert all(keys[label] == [key] for label, key in described["unique"])
    names = [f"{(label := node['labels'][0])}:{node['properties'][keys[label][0]]}" for node in described["nodes"]]
    due = [
        (
            names[r["start"]],
            names[r["end"]],
            r["type"],
            r["properties"].get("rating", r["properties"].get("quantity", 1)),
        )
        for r in described["relationships"]
    ]
    assert arcs(read_run(target)) == arcs(multigraph(due, names))
    if options:  # The stored run is the same, so one restore is enough.
        return
    empty(hidden)
    recon_command("restore", "--to", env["NEO4J_URI"], "--json", env=env)
    assert all(before)
    assert [rows(hidden, query) for query in QUERIES[name]] == before
    assert whole_database(hidden) == everything
    assert recon_command("diff", env=env).stdout.startswith("The two graphs are identical.")


@pytest.mark.parametrize("seed", range(4))
def test_a_random_multigraph_is_loaded_recovered_stored_and_restored(hidden, target, seed):
    load(hidden, as_graph(graph := random_multigraph(30, seed), directed=True))
    assert hidden.one("MATCH ()-[r:OWNS]->() RETURN count(r)")[0] == sum(
        t == "OWNS" for *_, t in graph.edges(data="type")
    )
    oracle = recon.Neo4jOracle(hidden, engine=["gds", "plain"][seed % 2])
    store_run(target, recon.reconstruct(oracle, ["sieve", "lbl-r"][seed // 2], directed=True))
    stored = read_run(target)
    assert arcs(stored) == arcs(read_graph(hidden, ReadOptions(directed=True))) == arcs(graph)
    assert list_runs(target)[0]["format"] == 2  # It holds nothing but what `load` wrote.
    assert stored.provenance.selection.format == 2
    empty(hidden)
    restore(hidden, stored)
    assert arcs(read_graph(hidden, ReadOptions(directed=True))) == arcs(graph)


def test_a_type_that_is_new_to_a_loaded_graph_is_a_difference(hidden, target, env):
    load(hidden, as_graph(multigraph([("a", "b", None, 2.0)]), directed=True))
    store_run(target, recon.reconstruct(recon.Neo4jOracle(hidden), directed=True))
    hidden.write("MATCH (a)-[:EDGE]->(b) CREATE (a)-[:OWNS {weight: 3}]->(b)")
    found = json.loads(recon_command("verify", "recovered", "--json", env=env, status=1).stdout)["diff"]
    assert (found["missing"], found["extra"]) == ([], [{"source": "a", "target": "b", "type": "OWNS", "weight": 3}])


def test_two_live_databases(hidden, target, env):
    hidden.write(DIRECTORY)
    target.write(DIRECTORY)
    target.write(CHANGES["reversed"])
    done = recon_command("diff", env["NEO4J_URI"], env["RECON_TARGET_URI"], env=env, status=1)
    assert "reversed   User:b -[MEMBER_OF]-> Group:7, and now leads the other way" in done.stdout


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_during_a_run_or_under_a_journal_is_noticed(hidden, tmp_path, monkeypatch, change):
    hidden.write(DIRECTORY)
    between = PlainEngine.answer_relationships

    def changing(self, batch):
        answers = between(self, batch)
        if (batch.us == batch.vs).all():  # The last batch, so that no answer can show it.
            hidden.write(CHANGES[change])
        return answers

    monkeypatch.setattr(PlainEngine, "answer_relationships", changing)
    with pytest.raises(recon.OracleError, match="changed"):
        directory_run(hidden, journal=tmp_path / "j")
    with pytest.raises(recon.InputError, match="before it changed"):
        directory_run(hidden, journal=tmp_path / "j")


def test_a_cycle_that_is_turned_round_has_another_fingerprint(hidden):
    def fingerprint(cycle):
        load(hidden, as_graph(cycle, directed=True), replace=True)
        return recon.Neo4jOracle(hidden).oriented(True).fingerprint()

    cycle = nx.cycle_graph("abc", nx.DiGraph)
    assert fingerprint(cycle) == fingerprint(cycle) != fingerprint(cycle.reverse())


def test_a_loop_without_a_usable_weight_is_refused_or_skipped(hidden):
    hidden.write("CREATE (a:Stop {id: 1})-[:LINK {cost: 2}]->(:Stop {id: 2}), (a)-[:LINK {cost: 0}]->(a)")
    with pytest.raises(recon.InputError, match="1–1 has weight 0"):
        recon.reconstruct(recon.Neo4jOracle(hidden), "sieve", directed=True)
    skipping = recon.Neo4jOracle(hidden, invalid_weights="skip")
    assert arcs(recon.reconstruct(skipping, directed=True).graph) == arcs(multigraph([(1, 2, "LINK", 2)]))


def test_distances_follow_the_arcs_and_the_stored_run_knows_what_they_cannot_show(hidden, target, env):
    graph = nx.cycle_graph(12, nx.DiGraph)
    graph.add_edges_from([(3, 9), (12, 0), (5, 13)])
    load(hidden, as_graph(multigraph([(u, v, "ROAD", 1) for u, v in graph.edges]), directed=True))
    recon_command("run", "--directed", "--distances-only", "--max-weight", 1, env=env)
    stored = to_networkx(read_run(target))
    assert (type(stored), set(stored.edges)) == (nx.DiGraph, set(graph.edges))
    assert "Not compared: types." in recon_command("diff", env=env).stdout


def test_restore_keeps_the_types_of_keys_and_the_weights_property_and_spares_what_is_there(hidden, target):
    hidden.write("CREATE (:A {key: 1, run: 'x'})-[:R {km: 2.5}]->(:B {key: '1', run: 2.5}), ({other: 1})")
    oracle = recon.Neo4jOracle(hidden, all=True, key="key,run", weight="km")
    store_run(target, recon.reconstruct(oracle, directed=True))
    query = (
        "MATCH (a) OPTIONAL MATCH (a)-[r]->(b) RETURN labels(a)[0], size(labels(a)), a.key, a.run, type(r), r.km, b.key"
    )
    before = rows(hidden, query)
    with pytest.raises(recon.InputError, match="not empty"):
        restore(hidden, read_run(target))
    assert rows(hidden, query) == before
    empty(hidden)
    restore(hidden, read_run(target))
    assert rows(hidden, query) == before


def test_a_run_is_deleted_whole_even_if_that_is_cut_off(target, env, monkeypatch):
    result = recon.reconstruct(recon.GraphOracle(graph := random_multigraph(9, 0)), directed=True)
    first, second, third = (store_run(target, result) for _ in range(3))
    listed = json.loads(recon_command("runs", "--delete", first, "--json", env=env).stdout)["runs"]
    assert [run["id"] for run in listed] == [third, second]
    assert "no run 'nosuch'" in recon_command("runs", "--delete", "nosuch", env=env, status=2).stderr
    monkeypatch.setattr(runs, "remove_draft", lambda *arguments: None)
    delete_run(target, second)
    assert [run["id"] for run in list_runs(target)] == [third]
    store_run(target, result)
    assert target.one("MATCH (n) RETURN count(n)")[0] == 2 * (len(graph) + 1)
    assert arcs(read_run(target, third)) == arcs(graph)


def test_an_undirected_run_is_not_compared_as_directed(hidden, target, env):
    hidden.write(DIRECTORY)
    store_run(target, recon.reconstruct(recon.Neo4jOracle(hidden), directed=False))
    assert "cannot be taken as directed" in recon_command("diff", "--directed", env=env, status=2).stderr
