import json
import re
from contextlib import nullcontext

import pytest
from support import contents, modules_of_extras, published, recon_command, streets, weighted
from typer.testing import CliRunner

import recon
from recon.base import progress
from recon.cli.app import build_app
from recon.extras.bench.experiments.sheet import ExperimentData
from recon.files.formats import read_file, write_file
from recon.graph.generate import generate
from recon.graph.networkx import as_graph


@pytest.fixture
def town(tmp_path):
    write_file(as_graph(streets()), tmp_path / "town.csv")
    return tmp_path / "town.csv"


def test_run_prints_one_object_and_needs_no_server(town, tmp_path):
    home = tmp_path / "home"
    done = recon_command("run", town, "--to", tmp_path / "out.gexf", "--json", env={"RECON_HOME": str(home)})
    figures = json.loads(done.stdout)
    assert {"algorithm": "sieve", "seed": 0, "vertices": 150, "complete": True}.items() <= figures.items()
    assert {"edges", "round_trips", "seconds", "asked", "layers"} <= set(figures)
    assert figures["queries"].pop("total") == sum(figures["queries"].values())
    assert contents(read_file(tmp_path / "out.gexf")) == contents(streets())
    assert not home.exists()


def test_a_budget_ends_with_status_3_and_the_same_command_goes_on(town, tmp_path):
    command = "run", town, "--to", tmp_path / "out.csv", "--budget", 600, "--journal", tmp_path / "journal"
    assert "Partial" in recon_command(*command, status=3).stdout
    assert "is partial" in recon_command("diff", town, tmp_path / "out.csv", status=1).stderr
    recon_command(*command)
    assert "is partial" not in recon_command("diff", town, tmp_path / "out.csv").stderr


def test_diff_and_verify_give_the_same_differences_as_text_that_cannot_act(tmp_path):
    (tmp_path / "a.csv").write_text("source,target,weight\na,b,1\nb,[bold]\x1b[2J,2\n")
    (tmp_path / "b.json").write_text('{"edges": [{"source": "a", "target": "b", "weight": 1.5}]}')
    files = tmp_path / "a.csv", tmp_path / "b.json"
    assert "[bold]\\x1b[2J" in recon_command("diff", *files, status=1).stdout
    found = json.loads(recon_command("diff", *files, "--json", status=1).stdout)
    assert found["changed"] == [{"source": "a", "target": "b", "before": 1.0, "after": 1.5}]
    assert [reading["format"] for reading in found.pop("readings")] == ["CSV", "node-link JSON"]
    assert json.loads(recon_command("verify", *files, "--json", status=1).stdout)["diff"] == found


def test_options_for_one_file_pass_over_the_other_in_recons_own_form(tmp_path):
    (tmp_path / "a.txt").write_text("0 1 2 7.5\n1 2 3 2\n")
    recon_command("export", tmp_path / "a.txt", tmp_path / "a.csv", "--columns", "2,3,4")
    recon_command("diff", tmp_path / "a.txt", tmp_path / "a.csv", "--columns", "2,3,4")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "nowhere.csv"], "Cannot read nowhere.csv"),
        (["run", "town.csv", "--to", "town.csv"], "named twice"),
        (["run", "town.csv", "--journal", "x.csv", "--to", "x.csv"], "named twice"),
        (["run", "town.csv", "--journal", "x.csv.guarantee", "--to", "x.csv"], "named twice"),
        (["run", "town.csv", "--to", "out.pdf"], ".graphml"),
        (["run", "town.csv", "--report", "no/folder.html"], "no folder"),
        (["run", "town.csv", "--algorithm", "magic"], "sieve"),
        (["run", "town.csv", "--to", "hidden"], "hidden database"),
        (["diff", "bolt://user:secret@localhost", "town.csv"], "cannot hold a password"),
        (["diff", "http://localhost:7474", "town.csv"], "bolt://"),
        (["runs", "--env-file", "town.csv"], "no settings"),
        (["generate", "regular", "x.csv", "-n", "5", "--degree", "3"], "3-regular"),
    ],
)
def test_a_mistake_gets_one_line_and_status_2(town, arguments, message):
    done = recon_command(*arguments, cwd=town.parent, status=2)
    assert message in done.stderr
    assert (done.stdout, done.stderr.count("\n"), "secret" in done.stderr) == ("", 1, False)


def test_the_papers_constants_are_refused_for_the_sieve(town):
    assert "Choose lbl-r" in recon_command("run", town, "--s", "4", status=2).stderr


@pytest.mark.parametrize(("family", "edges"), [("grid", 180), ("regular", 200), ("tree", 99), ("streets", None)])
def test_generated_graphs_are_seeded_connected_and_no_lighter_than_1(family, edges):
    graph = generate(family, 100, seed=3)
    assert contents(graph) == contents(generate(family, 100, seed=3)) != contents(generate(family, 100, seed=4))
    assert len(graph.edges) == edges if edges else 99 < len(graph.edges) < 180
    assert (graph.edges.components(100).max(), graph.edges.weights.min() >= 1) == (0, True)


def test_bench_checks_each_result_and_says_why_it_skips(town):
    rows = json.loads(recon_command("bench", town, "--seeds", 1, "--max-queries", 12_000, "--json").stdout)["results"]
    assert [row.get("exact") for row in rows] == [True, None, None, True, True]
    assert "too long" in rows[1]["skipped"]
    assert rows[3]["queries"]["total"] == 150 * 149 / 2


def test_estimate_says_what_it_cost(town):
    found = json.loads(recon_command("estimate", town, "--json").stdout)
    assert found["algorithms"]["exhaustive"]["queries"] == {"low": 11_175, "high": 11_175}
    assert 0 < found["cost"]["queries"]["total"] < found["algorithms"]["sieve"]["queries"]["low"]
    assert "This estimate" in recon_command("estimate", town).stdout


@pytest.mark.slow
def test_experiments_write_data_and_a_plot_for_each_claim(tmp_path, monkeypatch):
    def with_one_seed(quick, seed):
        sheet = ExperimentData(quick, seed)
        sheet.seeds = sheet.seeds[:1]
        return sheet

    monkeypatch.setattr("recon.extras.bench.experiments.ExperimentData", with_one_seed)
    done = CliRunner().invoke(
        build_app(), ["experiments", "--quick", "--out", str(tmp_path), "--json"], catch_exceptions=False
    )
    findings = published("experiments", done.stdout)["findings"]
    assert {file.name for file in tmp_path.iterdir()} == {
        f"{name}.{end}" for name in findings for end in ("csv", "png")
    }
    assert "exhaustive 2.00" in findings["1-queries-against-n"][0]
    assert "the same at t = 0 and different at t = 2" in findings["8-twins"][0]


def test_isolated_vertices_are_kept_in_the_mark_of_a_table_and_are_no_drift_without_it(tmp_path):
    write_file(as_graph(weighted([("a", "b", 2)], ["alone"])), hidden := tmp_path / "hidden.json")
    recon_command("run", hidden, "--to", tmp_path / "out.csv")
    write_file(as_graph(weighted([("a", "b", 2)])), later := tmp_path / "later.json")
    assert "removed    alone, with 0 edges" in recon_command("diff", tmp_path / "out.csv", later, status=1).stdout
    assert "are identical" in recon_command("verify", tmp_path / "out.csv", hidden).stdout
    (tmp_path / "out.csv.guarantee").unlink()
    assert "Not compared: 1 isolated vertex" in recon_command("verify", tmp_path / "out.csv", hidden).stdout
    recon_command("diff", hidden, tmp_path / "out.csv")
    recon_command("export", tmp_path / "out.csv", tmp_path / "out.json")
    assert "removed    alone, with 0 edges" in recon_command("diff", hidden, tmp_path / "out.json", status=1).stdout


def test_unweighted_overrides_whatever_a_file_holds(tmp_path):
    (tmp_path / "a.csv").write_text("from,to,cost,time\na,b,0,x\nb,c,7,3\n")
    recon_command("export", tmp_path / "a.csv", tmp_path / "b.csv", "--unweighted")
    assert (tmp_path / "b.csv").read_text() == "source,target,weight\na,b,1.0\nb,c,1.0\n"


@pytest.mark.parametrize(
    ("arguments", "unused"),
    [
        (["--help"], {"numpy", "scipy", "neo4j", "pydantic"}),
        (["run", "town.csv"], {"neo4j", "networkx", "matplotlib", "psutil"}),
    ],
)
def test_a_command_imports_only_what_it_uses(town, arguments, unused):
    log = recon_command(*arguments, cwd=town.parent, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "typer" in imported
    assert not imported & unused


def test_the_main_job_loads_none_of_the_other_jobs(town):
    assert not modules_of_extras("run", town, "--to", town.with_name("found.csv"))
    assert not modules_of_extras("diff", town, town.with_name("found.csv"))
    assert "recon.extras.distances.learner" in modules_of_extras("run", town, "--distances-only")


def test_one_of_a_thing_is_singular_and_help_names_no_python_type(tmp_path):
    (tmp_path / "a.csv").write_text("a,b,1\n")
    assert "2 vertices and 1 edge." in recon_command("run", tmp_path / "a.csv").stdout
    for command in [], ["run"], ["server", "stop"]:
        assert not re.search("<bool>|list\\[", recon_command(*command, "--help").stdout)


def test_progress_in_a_log_says_how_much_is_left():
    tasks = []
    token = progress.display.set(lambda task: tasks.append(task) or nullcontext())
    recon.reconstruct(recon.GraphOracle(streets()), "exhaustive")
    progress.display.reset(token)
    tasks[0].done = 5000
    assert str(tasks[0]) == "5,000 of about 11,000"
