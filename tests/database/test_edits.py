"""Whatever key or weight recon infers, an edit is listed as that edit, and a faithful copy is identical."""

import json

import pytest
from support import recon_command

PAIR = "CREATE (:Cook {name: 'Ida', onLeave: false})-[:WORKS_AT {shift: 'day'}]->(:Inn {name: 'Swan'})"
LEGS = "CREATE (:Port {name: 'P'})-[:LEG {%s}]->(:Port {name: 'Q'})-[:LEG {%s}]->(:Port {name: 'R'})"
LINE = "CREATE (:Cook {name: 'Ida', born: 1970})-[:TAUGHT]->(:Cook {name: 'Jon', born: 1981})-[:TAUGHT]->(:Cook {%s})"
TRIO = LINE % "name: 'Kim', born: 1992"
STEPS = """CREATE (c:Recipe {name: 'soup'})-[:HAS]->(:Step {path: 'soup/boil', name: 'boil'}),
    (c)-[:HAS]->(:Step {path: 'soup/salt', name: 'salt'})"""
EDITS = {
    "a truth value": (PAIR, "MATCH (a:Cook) SET a.onLeave = true", ["edited"]),
    "a text on a relationship": (PAIR, "MATCH ()-[r]->() SET r.shift = 'night'", ["edited"]),
    "a weight turns text": (
        LEGS % ("miles: 4", "miles: 6"),
        "MATCH ()-[r {miles: 4}]->() SET r.miles = '4'",
        ["edited"],
    ),
    "a key turns a number": (
        "CREATE (:Bill {id: '8', town: 'Ulm'})-[:FOR]->(:Dish {id: '3'})",
        "MATCH (a:Bill) SET a.id = 8",
        ["edited"],
    ),
    "beside a zero": (LEGS % ("stops: 2", "stops: 0"), "MATCH ()-[r {stops: 2}]->() SET r.stops = 200", ["edited"]),
    "a weight turns zero": (LEGS % ("stars: 4", "stars: 2"), "MATCH ()-[r {stars: 4}]->() SET r.stars = 0", ["edited"]),
    "one without a weight comes": (
        LEGS % ("stars: 4", "stars: 2"),
        "MATCH (p {name: 'P'}), (r {name: 'R'}) CREATE (p)-[:LEG]->(r)",
        ["added"],
    ),
    "a weight of 1 goes": (LEGS % ("cost: 1", "cost: 3"), "MATCH ()-[r {cost: 1}]->() REMOVE r.cost", ["edited"]),
    "a namesake comes": (TRIO, "CREATE (:Cook {name: 'Ida'})", ["added"]),
    "a relationship moves to a namesake": (
        STEPS + " WITH c MATCH (a {name: 'boil'}), (b {name: 'salt'}) CREATE (b)-[:AFTER]->(a)",
        "MATCH (b)-[r:AFTER]->() DELETE r CREATE (b)-[:AFTER]->(:Step {path: 'stew/boil', name: 'boil'})",
        ["added", "removed"],
    ),
    "a name among namesakes": (
        PAIR + ", (:Cook {name: 'Jon'}), (:Cook {name: 'Jon'})",
        "MATCH (a {name: 'Ida'}) SET a.name = 'Uma'",
        ["edited"],
    ),
    "what was taken for a key": (
        LINE % "name: 'Ida', born: 1992",
        "MATCH (a {born: 1981}) SET a.born = 1982",
        ["edited"],
    ),
    "a name beside an id": (TRIO, "MATCH (a {name: 'Jon'}) SET a.name = 'John'", ["edited"]),
    "the last label": (TRIO, "MATCH (a {name: 'Jon'}) REMOVE a:Cook", ["labelled"]),
    "everything goes": (PAIR, "MATCH (a) DETACH DELETE a", ["removed", "removed"]),
    "a property beside what load wrote": (
        "CREATE (:Vertex {key: 'a'})-[:EDGE {weight: 2.0}]->(:Vertex {key: 'b'})"
        "-[:EDGE {weight: 1.0}]->(:Vertex {key: 'c'})",
        "MATCH ()-[r {weight: 2.0}]->() SET r.closed = true",
        ["edited"],
    ),
}
COPIES = {
    "a bare node": (
        "CREATE (a:Cook {name: 'Ida'})-[:TAUGHT]->(:Cook {name: 'Jon'}), (a)-[:USES]->(:Stove)",
        "CREATE (s:Stove), (:Cook {name: 'Jon'})<-[:TAUGHT]-(:Cook {name: 'Ida'})-[:USES]->(s)",
    ),
    "one name twice": (
        "CREATE (:Dish {name: 'Pie'})<-[:MADE]-(:Cook {name: 'Ida'})-[:ATE]->(:Dish {name: 'Pie'})",
        "CREATE (:Dish {name: 'Pie'})<-[:ATE]-(:Cook {name: 'Ida'})-[:MADE]->(:Dish {name: 'Pie'})",
    ),
    "no labels": (
        "CREATE (:Menu {name: 'lunch'})-[:FIRST]->({name: 'soup'})-[:THEN]->({name: 'pie'})",
        "CREATE ({name: 'pie'})<-[:THEN]-({name: 'soup'})<-[:FIRST]-(:Menu {name: 'lunch'})",
    ),
}


@pytest.fixture
def command(env):
    return lambda *words, status=0: recon_command(*words, env=env, status=status).stdout


def assert_listed(command, kinds):
    """By `diff`, by `verify`, and between the last run and a new one."""
    status = int(bool(kinds))
    found = [json.loads(command("diff", "--json", status=status))]
    found.append(json.loads(command("verify", "recovered", "--engine", "plain", "--json", status=status))["diff"])
    if kinds != ["removed", "removed"]:
        command("export", "hidden", "recovered", "--name", "night")
        found.append(json.loads(command("diff", "recovered@night~1", "recovered@night", "--json", status=status)))
    for each in found:
        assert [change["kind"] for change in each["changes"]] == kinds
        assert each["verdict"] == ("changes" if kinds else "identical")


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_is_listed_as_that_edit(hidden, command, name):
    before, edit, kinds = EDITS[name]
    hidden.write(before)
    command("run", "--name", "night", "--engine", "plain")
    hidden.write(edit)
    assert_listed(command, kinds)


@pytest.mark.parametrize("name", COPIES)
def test_a_copy_is_identical(hidden, command, name):
    before, copy = COPIES[name]
    hidden.write(before)
    command("run", "--name", "night", "--engine", "plain")
    hidden.write("MATCH (a) DETACH DELETE a")
    hidden.write(copy)
    assert_listed(command, [])


def test_restored_namesakes_are_identical(hidden, env, command):
    hidden.write(LINE % "name: 'Ida', born: 1970")
    command("run", "--name", "night", "--engine", "plain")
    hidden.write("MATCH (a) DETACH DELETE a")
    command("restore", "--to", env["NEO4J_URI"])
    assert_listed(command, [])


def test_an_ignored_timestamp_is_no_key_no_weight_and_no_change(hidden, command):
    hidden.write("CREATE (:Job {seen: 100})-[:USES {seen: 100}]->(:Disk {seen: 100})")
    command("run", "--name", "night", "--engine", "plain", "--ignore", "seen")
    hidden.write("MATCH (a)-[r]->(b) SET a.seen = 200, r.seen = 200, b.seen = 200")
    assert_listed(command, [])


def test_a_key_that_is_given_later_pairs_the_nodes_of_a_run(hidden, command):
    hidden.write(
        "UNWIND range(1, 9) AS i CREATE (:User {name: 'u' + i, sid: 'S-' + i})-[:OWNS]->(:Host {name: 'h' + i})"
    )
    command("export", "hidden", "recovered")
    hidden.write("MATCH (a {sid: 'S-1'}), (b {sid: 'S-2'}) SET a.name = 'u2', b.name = 'u1'")
    assert command("diff", "--key", "sid", status=1).splitlines()[1:3] == [
        "  edited     User:u1, name from 'u1' to 'u2'",
        "  edited     User:u2, name from 'u2' to 'u1'",
    ]


def test_a_run_its_export_and_what_load_made_of_that_agree(hidden, command, tmp_path):
    hidden.write(TRIO)
    command("run", "--engine", "plain")
    for file in tmp_path / "cooks.csv", tmp_path / "cooks.json":
        command("export", "recovered", file)
        hidden.write("MATCH (a) DETACH DELETE a")
        command("load", file)
        for pair in (file, "recovered"), (file, "hidden"), ("hidden", "recovered"):
            command("diff", *pair)
