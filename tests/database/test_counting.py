"""A database with hubs or unusable weights is recovered by counts, with no option."""

import json
import shutil

import networkx as nx
import pytest
from databases import whole_database
from support import ROOT, contents, recon_command, streets

import recon
from recon.graph.networkx import as_graph
from recon.queries.protocol import CountQueries
from recon.store.load import load

HUB = """CREATE (hub:Tag {name: 'hub'})-[:LIKE {since: 1}]->(hub) WITH hub UNWIND range(1, $leaves) AS i
    CREATE (post:Post {id: i})-[:TAGGED]->(hub), (hub)-[:LISTS {note: 'n' + i}]->(post)
    WITH collect(post) AS posts UNWIND range(1, size(posts) - 1, 3) AS i
    WITH posts[i] AS a, posts[i / 2] AS b CREATE (a)-[:CITES]->(b)"""
ODD_WEIGHTS = """CREATE (a:N {id: 1})-[:R {weight: 0}]->(b:N {id: 2})-[:R {weight: -2.5}]->(c:N {id: 3}),
    (c)-[:R]->(d:N {id: 4})-[:R {weight: 5}]->(a)"""


def test_a_hub_is_counted_and_verified_for_a_query_a_pair_and_two_a_vertex(hidden, target, env):
    hidden.write(HUB, leaves=300)
    done = recon_command("run", "--json", env=env)
    assert "A node has 300 neighbors, so recon counts" in done.stderr
    assert json.loads(done.stdout)["algorithm"] == "bisect"
    assert "are identical" in recon_command("diff", env=env).stdout
    verified = json.loads(recon_command("verify", "recovered", "--json", env=env).stdout)
    assert (verified["diff"]["verdict"], verified["queries"]["total"]) == ("identical", 400 + 2 * 301)
    hidden.write("MATCH (a:Post {id: 7}), (b:Post {id: 200}) CREATE (a)-[:CITES]->(b)")
    assert "Post:7 -[CITES]-> Post:200" in recon_command("verify", "recovered", env=env, status=1).stdout


def test_a_map_is_still_asked_the_papers_queries(hidden):
    load(hidden, as_graph(streets(60)))
    assert recon.reconstruct(recon.Neo4jOracle(hidden.driver)).algorithm == "sieve"


@pytest.mark.parametrize("more", ["", "SET a.n = 1 WITH * MATCH ()-[r]->() REMOVE r.weight SET r.cost = 1, r.time = 2"])
def test_unusable_or_unclear_weights_are_an_error_only_where_a_weight_is_needed(hidden, target, env, tmp_path, more):
    hidden.write(f"{ODD_WEIGHTS} {more}")
    before = whole_database(hidden)
    recon_command("run", env=env)
    recon_command("verify", "recovered", env=env)
    for needs_weights in ["--algorithm", "sieve"], ["--undirected"], ["--to", tmp_path / "edges.csv"]:
        assert "weight" in recon_command("run", *needs_weights, env=env, status=2).stderr
    hidden.write("MATCH (a) DETACH DELETE a")
    recon_command("restore", "recovered", "--to", "hidden", env=env)
    assert whole_database(hidden) == before


def test_counts_keep_to_the_selection_and_skip_what_they_are_told_to(hidden):
    hidden.write(f"{ODD_WEIGHTS}, (a)-[:OTHER]->(c), (b)-[:R {{weight: 1}}]->(:Outside), (b)-[:R {{weight: 7}}]->(d)")
    oracle = recon.Neo4jOracle(hidden.driver, label="N", type="R", invalid_weights="skip")
    assert sorted(recon.reconstruct(oracle, "bisect").graph.edges(data="weight")) == [(2, 4, 7), (4, 1, 5)]
    assert [oracle.count(u, [1, 2, 3, 4]) for u in (1, 2, 3, 4)] == [1, 1, 0, 2]


def test_a_journal_of_the_sieve_goes_on_with_the_sieve(hidden, tmp_path):
    load(hidden, as_graph(nx.star_graph(40)))
    oracle, journal = recon.Neo4jOracle(hidden.driver, engine="plain"), tmp_path / "journal"
    recon.reconstruct(oracle, "sieve", budget=200, journal=journal)
    assert recon.reconstruct(oracle, journal=journal).algorithm == "sieve"
    assert recon.reconstruct(oracle).algorithm == "bisect"


@pytest.mark.parametrize(
    "edit", ["MATCH ()-[r:CITES]->() WITH r LIMIT 1 DELETE r", "MATCH (a {id: 9}) DETACH DELETE a"]
)
def test_a_graph_that_changes_between_two_counts_is_an_error(hidden, monkeypatch, edit):
    hidden.write(HUB, leaves=60)
    edits, checked = [edit], CountQueries.checked

    def then_edit(*arguments):
        while edits:
            hidden.write(edits.pop())
        return checked(*arguments)

    monkeypatch.setattr(CountQueries, "checked", then_edit)
    with pytest.raises(recon.OracleError, match="The graph changed"):
        recon.reconstruct(recon.Neo4jOracle(hidden.driver))


def test_three_statements_recover_a_directed_graph(hidden, tmp_path):
    town = streets(30)
    load(hidden, as_graph(town))
    for name in "vertices", "count", "relationships":
        shutil.copy(ROOT / f"cypher/examples/{name}.cypher", tmp_path)
    result = recon.reconstruct(recon.Neo4jOracle(hidden.driver, statements=tmp_path))
    stored = hidden.read("MATCH (a)-[r]->(b) RETURN a.key, b.key, r.weight")
    assert sorted(result.graph.edges(data="weight")) == sorted(map(tuple, stored))
    every_statement = recon.Neo4jOracle(hidden.driver, statements=ROOT / "cypher/examples")
    assert contents(recon.reconstruct(every_statement, "bisect").graph) == contents(town)


def test_an_unusable_weight_never_passes_for_the_1_of_a_table(hidden, env, tmp_path):
    hidden.write("CREATE (:N {id: 1})-[:R {weight: 1}]->(:N {id: 2})")
    recon_command("export", "hidden", tmp_path / "edges.csv", env=env)
    hidden.write("MATCH ()-[r]->() SET r.weight = 0")
    assert "has weight 0" in recon_command("verify", tmp_path / "edges.csv", env=env, status=2).stderr
