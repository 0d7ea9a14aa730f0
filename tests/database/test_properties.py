"""Properties are recovered, stored, restored and exported with their types, less those that are ignored."""

import json
import re

import pytest
from databases import whole_database
from support import recon_command

import recon
from recon.graph.networkx_export import to_networkx
from recon.oracles.neo4j import properties
from recon.oracles.neo4j.plain_engine import PlainEngine
from recon.store import batches
from recon.store.runs import read_run, store_run

SINGLE_VALUES = [
    "true",
    "-9223372036854775808",
    "2.0",
    "0.0 / 0.0",
    "-1.0 / 0.0",
    "'2'",
    "'it\\'s `x` \\u001b[2J 名'",
    "date('0001-02-03')",
    "time('03:04:05.000000006-03:30')",
    "localtime('03:04')",
    "localdatetime('1969-12-31T23:59:59.5')",
    "datetime('2020-01-02T03:04:05.123456789Z')",
    "datetime('2020-01-02T03:04+05:45')",
    "datetime('2020-10-25T02:30+01:00[Europe/Berlin]')",
    "datetime('2050-07-01T12:00[America/New_York]')",
    "duration({months: -14, days: 2, seconds: -3, nanoseconds: 5})",
    "point({x: 1, y: 0.1})",
    "point({x: 1, y: 2, z: 3})",
    "point({longitude: 7.4, latitude: 43.7})",
    "point({longitude: 7.4, latitude: 43.7, height: 9})",
]
VALUES = [*SINGLE_VALUES, *(f"[{each}, {each}]" for each in SINGLE_VALUES), "[]", "$bytes"]
EVERY_TYPE = ", ".join(f"p{number}: {value}" for number, value in enumerate(VALUES))
AWKWARD = "run: 1, key: 2, _key: 3, type: 'T', weight: 5, labels: ['x'], identity: 4, `a``b}`: 6, source: 7, id: 8"
OFFICE = """CREATE (:User {name: 'Ann', token: 's3cret', lastSeen: 1})-[:OWNS {since: 2019, note: 'old', lastSeen: 1}]->
    (:Host {name: 'db', token: 'public'})"""


@pytest.fixture
def command(env):
    return lambda *words, status=0: recon_command(*words, env=env, status=status).stdout


def oracle(hidden, **options):
    return recon.Neo4jOracle(hidden, engine="plain", **options)


def test_every_type_and_any_name_goes_through_a_run_a_journal_json_networkx_and_restore(
    hidden, target, env, command, tmp_path
):
    values = f"{{{EVERY_TYPE}, {AWKWARD}}}"
    hidden.write(f"CREATE (:A {values})-[:R {values}]->(:B {{name: 'b'}})", bytes=b"\0\xff")
    original = whole_database(hidden)
    command("run", "--journal", tmp_path / "journal")
    assert json.loads(command("run", "--journal", tmp_path / "journal", "--json"))["queries"]["total"] == 0
    assert (
        target.one("MATCH (a {p7: date('0001-02-03'), _key: 2})-[r {_type: 'T', type: 'R'}]->() RETURN count(r)")[0]
        == 2
    )
    command("export", "hidden", file := tmp_path / "all.json")
    json.loads(file.read_text(), parse_constant=pytest.fail)
    graph = recon.reconstruct(oracle(hidden)).graph
    assert (
        recon.verify(oracle(hidden), graph).diff.verdict
        == recon.diff(graph, recon.read_graph(file)).verdict
        == "identical"
    )

    command("export", file, "recovered")
    hidden.write("MATCH (a) DETACH DELETE a")
    command("restore", "--to", env["NEO4J_URI"])
    assert whole_database(hidden) == original
    equal = " AND ".join(f"r.p{number} = {value}" for number, value in enumerate(VALUES) if "0.0 / 0.0" not in value)
    assert hidden.one(f"MATCH ()-[r]->() RETURN {equal}", bytes=b"\0\xff")[0]
    assert "are identical" in command("diff", file, "hidden")

    # Each value moves on to the next name, so every two neighbors in the list must be told apart.
    shifted = ", ".join(f"p{number}: {value}" for number, value in enumerate([*VALUES[1:], VALUES[0]]))
    hidden.write(f"MATCH (a:A) SET a += {{{shifted}}}", bytes=b"\0\xff")
    (change,) = json.loads(command("diff", file, "hidden", "--json", status=1))["changes"]
    assert len(change["properties"]) == len(VALUES)
    assert change["properties"]["p6"]["after"] == {"$type": "Date", "_value": "0001-02-03"}


@pytest.mark.parametrize(
    ("ignore", "kept"),
    [
        (["token"], {"name", "lastSeen", "since", "note"}),
        (["User.token", "OWNS.note", "last*"], {"name", "token", "since"}),
        (["*", "lastSeen"], {"name", "since"}),
    ],
)
def test_an_ignored_property_is_neither_sent_nor_stored_nor_compared(
    hidden, target, command, monkeypatch, ignore, kept
):
    hidden.write(OFFICE)
    sent, read = [], hidden.read
    monkeypatch.setattr(hidden, "read", lambda *text, **more: sent.append(rows := read(*text, **more)) or rows)
    store_run(target, recon.reconstruct(oracle(hidden, ignore=ignore)))
    assert "s3cret" not in repr(sent)
    stored = target.one("MATCH (a)-[r]->(b) RETURN keys(a) + keys(r) + keys(b)")[0]
    assert set(stored) - {"run", "key", "labels", "type", "weight"} == kept
    hidden.write("MATCH (a:User) SET a.token = 'other'")
    assert re.search(r"are identical.*Ignored properties", command("diff"), re.DOTALL)
    hidden.write("MATCH ()-[r]->() SET r.since = 2020")
    command("diff", status=1)
    command("diff", "--ignore", "since")


def test_a_property_is_left_out_of_an_export_or_a_run_that_is_copied(hidden, target, command, tmp_path):
    hidden.write(OFFICE)
    command("export", "hidden", whole := tmp_path / "whole.json")
    store_run(target, recon.reconstruct(recon.GraphOracle(recon.read_graph(whole)), ignore=["token", "note"]))
    command("run", whole, "--to", "recovered", "--ignore", "token", "--ignore", "note")
    assert target.one("MATCH (a)-[r]->() RETURN count(a.token), count(r.note), count(r.since)").values() == [0, 0, 2]
    command("export", "recovered", part := tmp_path / "part.json", "--ignore", "OWNS.last*")
    assert part.read_text().count('"lastSeen":') == 1
    assert "are identical" in command("diff", part, "hidden")


def test_a_pattern_that_names_nothing_gets_a_notice(hidden, env, tmp_path):
    hidden.write(OFFICE)
    done = recon_command("export", "hidden", tmp_path / "a.json", "--ignore", "tokn", "--ignore", "note", env=env)
    assert re.findall(r"--ignore (\S+) names no property", done.stderr) == ["tokn"]


def test_export_stores_a_baseline_with_no_query_whatever_the_weights(hidden, env, command):
    hidden.write("CREATE (a:Stop {name: 'a'})-[:TO {weight: 0}]->(:Stop {name: 'b'})-[:TO {weight: 5, cost: -1}]->(a)")
    run = json.loads(command("export", "hidden", "recovered", "--name", "night", "--json"))["run"]
    (listed,) = json.loads(command("runs", "--json"))["runs"]
    assert (listed["id"], listed["algorithm"], listed["total_queries"], listed["edges"]) == (run, "export", 0, 2)
    hidden.write("MATCH ()-[r {weight: 5}]->() SET r.weight = 500")
    assert (
        command("diff", "recovered@night", "hidden", status=1).splitlines()[1]
        == "  reweighted b -[TO]-> a, from 5 to 500"
    )
    assert "never writes a run there" in recon_command("export", "hidden", env["NEO4J_URI"], env=env, status=2).stderr


def test_properties_that_would_not_fit_are_refused_before_they_are_read(hidden, monkeypatch):
    hidden.write("UNWIND range(1, 50) AS i CREATE (:Chunk {id: i, text: 'short', embedding: range(1, 1000)})")
    monkeypatch.setattr(properties, "MOST_BYTES", 10**6)
    with pytest.raises(recon.InputError, match=r"Pass --ignore Chunk\.embedding, or"):
        oracle(hidden)
    assert len(oracle(hidden, ignore="Chunk.embedding").vertices) == 50


def test_long_values_are_written_in_smaller_batches(monkeypatch):
    monkeypatch.setattr(batches, "BATCH_BYTES", 250)
    assert [some.stop for some in batches.batches([{"text": "x" * 100}] * 7)] == [3, 6, 7]


def test_a_value_that_the_driver_cannot_read_names_the_way_out(hidden):
    hidden.write("CREATE (:Lease {id: 1, until: date('+12345-01-01')})")
    with pytest.raises(recon.InputError, match="Pass --ignore until"):
        oracle(hidden)
    assert oracle(hidden, ignore="until").vertices == [1]


@pytest.mark.parametrize("edit", ["MATCH (a:User) SET a.lastSeen = 2", "MATCH ()-[r]->() SET r.note = 'new'"])
def test_a_property_that_changes_during_a_run_is_noticed(hidden, monkeypatch, edit):
    hidden.write(OFFICE)
    answer = PlainEngine.answer_relationships

    def then_edit(engine, batch):
        answers = answer(engine, batch)
        if answers.any():
            hidden.write(edit)
        return answers

    monkeypatch.setattr(PlainEngine, "answer_relationships", then_edit)
    with pytest.raises(recon.OracleError, match="changed"):
        recon.reconstruct(oracle(hidden))
    hidden.write("MATCH (a)-[r]->() SET a.lastSeen = 1, r.note = 'old'")
    assert recon.reconstruct(oracle(hidden), ignore=["lastSeen", "note"]).complete


def test_a_journal_is_refused_once_a_property_of_a_relationship_has_changed(hidden, tmp_path):
    hidden.write(OFFICE)
    recon.reconstruct(oracle(hidden), journal=tmp_path / "journal")
    hidden.write("MATCH ()-[r]->() SET r.note = 'new'")
    with pytest.raises(recon.InputError, match="before it changed"):
        recon.reconstruct(oracle(hidden), journal=tmp_path / "journal")


def test_a_journal_without_properties_still_answers_and_its_result_says_so(hidden, tmp_path):
    hidden.write(OFFICE)
    earlier = oracle(hidden)
    earlier.tells_properties = False
    recon.reconstruct(earlier, journal=(journal := tmp_path / "journal"))
    assert b'"format": 2' in journal.read_bytes()
    result = recon.reconstruct(oracle(hidden), journal=journal)
    assert (result.queries.total, result.as_dict()["ignored"]) == (0, ["properties"])
    assert recon.verify(oracle(hidden), result.graph).diff.verdict == "no difference found"


def test_a_run_of_format_2_is_a_baseline_for_its_keys_labels_and_weights(hidden, target, command):
    selection = {
        "format": 1,
        "all": True,
        "nodes": [{"label": "Host", "key": ["name"], "count": 1}, {"label": "User", "key": ["name"], "count": 1}],
        "relationships": [{"type": "OWNS", "weight": "since", "count": 1}],
        "prefixed": True,
        "invalid_weights": "error",
        "inferred": ["keys", "weights"],
        "left_out": {},
    }
    target.write(
        "CREATE (:ReconRun {id: 'old', format: 2, directed: true, complete: true, selection: $selection}), "
        """(:RecoveredVertex {run: 'old', key: 'User:Ann', labels: ['User'], identity: '[1, ["Ann"]]'})"""
        "-[:RECOVERED_EDGE {type: 'OWNS', weight: 2019.0}]->"
        """(:RecoveredVertex {run: 'old', key: 'Host:db', labels: ['Host'], identity: '[0, ["db"]]'})""",
        selection=json.dumps(selection),
    )
    assert to_networkx(read_run(target)).nodes["User:Ann"]["name"] == "Ann"
    hidden.write(OFFICE)
    assert re.search(r"No difference found.*Not compared: properties", command("diff"), re.DOTALL)
    hidden.write("MATCH (a)-[r]->(b) SET r.since = 2020, a.name = 'Anne' REMOVE b:Host")
    assert command("diff", status=1).splitlines()[1:4] == [
        "  labelled   Host:db is no longer Host",
        "  edited     User:Ann, name from 'Ann' to 'Anne'",
        "  reweighted User:Ann -[OWNS]-> Host:db, from 2019 to 2020",
    ]
