"""Named runs, labels and the list of changes, on a small directory of users and groups."""

import json

import pytest
from support import recon_command

from recon.server.connection import connect
from recon.store import runs

DIRECTORY = """
CREATE (admins:Group:HighValue {name: 'Admins'}), (staff:Group {name: 'Staff'}), (pc:Computer:HighValue {name: 'PC'}),
       (ann:User {name: 'Ann'}), (bob:User {name: 'Bob'}), (zola:User {name: 'Zola'}),
       (ann)-[:MEMBER_OF {since: 438}]->(staff), (bob)-[:MEMBER_OF {since: 7}]->(admins),
       (zola)-[:MEMBER_OF {since: 1}]->(staff), (zola)-[:OWNS {since: 3.0}]->(pc), (zola)-[:KNOWS]->(ann),
       (ann)-[:CAN_RDP]->(pc)
"""
WHOLE = "--all", "--directed", "--key", "name", "--weight", "since"


@pytest.fixture
def recon(hidden, env):
    hidden.write(DIRECTORY)
    return lambda *arguments, status=0: recon_command(*arguments, env=env, status=status)


def test_a_name_means_its_newest_complete_run_and_changes_read_in_the_order_of_time(recon, hidden):
    first = json.loads(recon("run", *WHOLE, "--name", "nightly", "--json").stdout)["run"]
    recon("run", *WHOLE, "--name", "nightly", "--budget", 3, status=3)
    assert recon("verify", "recovered", status=1).stdout.startswith("Take care: run ")
    assert f"Compared were run {first} (nightly, " in recon("verify", "recovered@nightly").stdout
    hidden.write("MATCH (zola {name: 'Zola'}) DETACH DELETE zola")
    hidden.write("MATCH (bob {name: 'Bob'}) SET bob:HighValue")
    hidden.write("MATCH (ann {name: 'Ann'}), (admins {name: 'Admins'}) CREATE (ann)-[:MEMBER_OF {since: 1}]->(admins)")
    changes = [
        "  added      User:Ann -[MEMBER_OF]-> Group:Admins",
        "  labelled   User:Bob is now also HighValue",
        "  removed    User:Zola, with 3 relationships (1 KNOWS, 1 MEMBER_OF, 1 OWNS)",
    ]
    lines = recon("verify", "recovered@nightly", "--to", "recovered", "--name", "nightly", status=1).stdout.splitlines()
    assert (lines[0].startswith(f"3 changes since run {first} (nightly, "), lines[1:4]) == (True, changes)
    second = lines[-1].split()[-1].removesuffix(".")
    for words in (
        ["hidden", f"recovered@{first}"],
        ["recovered@nightly", "recovered@nightly~1"],
        [f"recovered@{first}", f"recovered@{second}"],
    ):
        assert recon("diff", *words, status=1).stdout.splitlines()[1:4] == changes
    assert "2 complete runs" in recon("diff", "hidden", "recovered@nightly~2", status=2).stderr
    assert recon("runs").stdout.splitlines()[1].split()[1:4:2] == ["nightly", f"{hidden.title},"]


def test_a_label_that_is_removed_is_a_difference_and_an_older_run_says_that_it_has_none(recon, hidden, target):
    recon("run", *WHOLE)
    hidden.write("MATCH (admins {name: 'Admins'}) REMOVE admins:HighValue")
    found = json.loads(recon("verify", "recovered", "--json", status=1).stdout)["diff"]
    assert found["relabelled"] == [{"vertex": "Group:Admins", "before": ["Group", "HighValue"], "after": ["Group"]}]
    target.write("MATCH (vertex:RecoveredVertex) REMOVE vertex.labels")
    assert "Not compared: labels." in recon("diff").stdout


def test_a_restored_database_has_second_labels_and_divides_as_the_original(recon, hidden, env):
    queries = (
        "MATCH (a:HighValue) RETURN a.name ORDER BY a.name",
        "MATCH (a)-[r:MEMBER_OF|OWNS]->() RETURN a.name, type(r), toString(r.since / 2) ORDER BY a.name, type(r)",
    )
    before = [hidden.read(query) for query in queries]
    recon("run", *WHOLE)
    hidden.write("MATCH (a) DETACH DELETE a")
    recon("restore", "--to", env["NEO4J_URI"])
    assert [hidden.read(query) for query in queries] == before


def test_a_type_draws_in_no_node_by_a_second_label(recon):
    selection = json.loads(recon("run", "--type", "MEMBER_OF", "--key", "name", "--json").stdout)["selection"]
    assert {each["label"]: each["count"] for each in selection["nodes"]} == {"Group": 2, "User": 3}


def test_a_run_that_is_deleted_while_it_is_read_is_an_error(recon, servers, target, monkeypatch):
    run = json.loads(recon("run", *WHOLE, "--json").stdout)["run"]
    find_run = runs.find_run

    def find_and_delete(database, which):
        found = find_run(database, which)
        monkeypatch.undo()
        with connect(servers[1]) as other:
            runs.delete_run(other, run)
        return found

    monkeypatch.setattr(runs, "find_run", find_and_delete)
    with pytest.raises(ValueError, match="was deleted while it was being read"):
        runs.read_run(target)


@pytest.mark.parametrize("words", [["run", "nowhere.csv"], ["run", "--no-such-option"], ["run", "x", "--name", "a b"]])
def test_with_json_an_error_is_an_object_too(words):
    assert json.loads(recon_command(*words, "--json", status=2).stdout)["error"]
