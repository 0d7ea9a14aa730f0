import json
import re
import socket
from pathlib import Path

import pytest
from support import contents, modules_of_extras, recon_command, streets

import recon
from recon.files.formats import read_file, write_file
from recon.graph.networkx import as_graph
from recon.graph.read_options import ReadOptions
from recon.places.destinations import result_saver
from recon.places.opening import Places
from recon.store.load import load


@pytest.fixture
def loaded(hidden, env):
    load(hidden, as_graph(streets()))
    return env


def test_the_main_job_and_a_diff_of_what_the_databases_really_hold(env, target, tmp_path):
    write_file(as_graph(streets()), tmp_path / "town.csv")
    recon_command("load", tmp_path / "town.csv", env=env)
    first = json.loads(recon_command("run", "--algorithm", "lbl-r", "--json", env=env).stdout)["run"]
    recon_command("diff", env=env)
    recon_command("export", env["RECON_TARGET_URI"] + "/neo4j", tmp_path / "out.csv", env=env)
    assert (tmp_path / "out.csv").read_text() == (tmp_path / "town.csv").read_text()

    recon_command("run", "--budget", 600, env=env, status=3)
    assert [run["complete"] for run in json.loads(recon_command("runs", "--json", env=env).stdout)["runs"]] == [0, 1]
    assert "partial" in recon_command("diff", env=env, status=1).stderr
    recon_command("verify", f"recovered@{first}", env=env)
    target.write("MATCH ({run: $run})-[r]->() WITH r LIMIT 1 SET r.weight = 99.0", run=first)
    assert "reweighted" in recon_command("diff", "hidden", f"recovered@{first}", env=env, status=1).stdout


def test_load_run_and_diff_load_none_of_the_other_jobs(env, tmp_path):
    write_file(as_graph(streets(30)), tmp_path / "town.csv")
    for command in ["load", tmp_path / "town.csv"], ["run", "--algorithm", "lbl-r"], ["diff"]:
        assert not modules_of_extras(*command, env=env)


def test_a_file_of_text_matches_a_database_of_integer_keys(hidden, env, tmp_path):
    hidden.write("CREATE (:Stop {id: 1})-[:LINK {minutes: 2}]->(:Stop {id: 2})")
    recon_command("export", "hidden", tmp_path / "stops.csv", env=env)
    recon_command("diff", "hidden", tmp_path / "stops.csv", env=env)
    recon_command("verify", tmp_path / "stops.csv", "--weight", "minutes", env=env)


def test_the_hidden_database_is_refused_as_target_under_another_address(loaded, hidden):
    uri = re.sub(r"//[^:]+", "//localhost", loaded["NEO4J_URI"])
    settings = {"RECON_TARGET_URI": uri, "RECON_TARGET_PASSWORD": loaded["NEO4J_PASSWORD"]}
    assert "target is the hidden database" in recon_command("run", env=loaded | settings, status=2).stderr
    assert hidden.one("MATCH (n) RETURN count(n)")[0] == 150


def test_a_credentials_file_as_aura_writes_it_wins_over_the_environment(loaded, tmp_path):
    lines = [f"{name}={value}" for name, value in loaded.items() if name.startswith("NEO4J_")]
    text = "\r\n".join(["# Wait 60 seconds before connecting", *lines, "AURA_INSTANCENAME=My instance", ""])
    (tmp_path / "aura.txt").write_bytes(text.encode("utf-8-sig"))
    command = "run", "--env-file", tmp_path / "aura.txt", "--to", tmp_path / "out.csv"
    recon_command(*command, env={"NEO4J_PASSWORD": "of another server"})
    assert contents(read_file(tmp_path / "out.csv")) == contents(streets())


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"NEO4J_PASSWORD": "not-the-password"}, "refused the user name or password"),
        ({"NEO4J_URI": "bolt://127.0.0.1:{closed}"}, "Cannot reach"),
        ({"NEO4J_URI": "neo4j://127.0.0.1:{closed}"}, "Cannot reach"),
        ({"NEO4J_DATABASE": "nosuch"}, "no database 'nosuch'"),
        ({"RECON_TARGET_URI": "", "RECON_TARGET_DATABASE": "second"}, "Community edition holds one database"),
    ],
)
def test_a_wrong_setting_gets_one_line_without_the_password(loaded, settings, message):
    with socket.socket() as never_listening:
        never_listening.bind(("127.0.0.1", 0))
        env = loaded | {name: value.format(closed=never_listening.getsockname()[1]) for name, value in settings.items()}
        errors = recon_command("run", env=env, status=2).stderr
    assert message in errors
    assert (errors.count("\n"), env["NEO4J_PASSWORD"] in errors) == (1, False)


def test_a_result_that_cannot_be_stored_is_saved(env, target, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name, value in env.items():
        monkeypatch.setenv(name, value)
    target.write("CREATE CONSTRAINT in_the_way FOR (run:ReconRun) REQUIRE run.seed IS UNIQUE")
    try:
        target.write("CREATE (:ReconRun {seed: 0})")
        with Places(None, ReadOptions()) as places, pytest.raises(recon.DatabaseError) as caught:
            oracle = recon.GraphOracle(streets())
            result_saver(places, "recovered", oracle, None, None)(recon.reconstruct(oracle))
    finally:
        target.write("DROP CONSTRAINT in_the_way")
    saved = Path(re.search(r"saved as (.*)\.$", str(caught.value))[1])
    assert (saved.parent, contents(read_file(saved))) == (tmp_path, contents(streets()))
    assert target.one("MATCH (n) RETURN count(n)")[0] == 1
