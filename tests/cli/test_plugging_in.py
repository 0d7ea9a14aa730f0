import json

import pytest
from support import contents, recon_command, streets, weighted

import recon
from recon.graph.networkx import as_graph
from recon.store.load import load

MODULE = """
class Ring:
    vertices = list(range(40))
    def distance(self, u, v, threshold):
        return min(abs(u - v), 40 - abs(u - v))
ring = Ring()
def make():
    return ring
def broken():
    raise KeyError("no licence")
"""
SHORTCUT = weighted([("a", "b", 1.0), ("b", "c", 1.5), ("a", "c", 9.0), ("c", "d", 2.0)])


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "mine.py").write_text(MODULE)
    (tmp_path / "g.csv").write_text("source,target,weight\na,b,1\nb,c,1.5\na,c,9\nc,d,2\n")
    return tmp_path


@pytest.mark.parametrize("name", ["ring", "make", "Ring"])
def test_a_users_oracle_is_an_object_or_what_makes_one(folder, name):
    options = "--distances-only", "--max-weight", 1, "--json"
    figures = json.loads(recon_command("run", "--oracle", f"mine:{name}", *options, cwd=folder).stdout)
    assert (figures["edges"], figures["guarantee"], figures["run"]) == (40, "exact", None)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--oracle mine", "module:name"),
        ("--oracle yours:ring", "current folder"),
        ("--oracle mine:rng", "It has: Ring, ring"),
        ("--oracle mine:broken", "no licence"),
        ("--oracle mine:ring", "--distances-only"),
        ("g.csv --oracle mine:ring", "both name"),
        ("g.csv --to g.geojson", "--vertices"),
        ("g.csv --rate 3", "routing server"),
        ("g.csv --distances-only --algorithm lbl-r", "more than distances"),
    ],
)
def test_what_cannot_work_is_refused(folder, arguments, words):
    assert words in recon_command("run", *arguments.split(), cwd=folder, status=2).stderr


def test_a_file_remembers_that_distances_could_not_show_every_edge(folder):
    done = recon_command("run", "g.csv", "--distances-only", "--to", "seen.csv", cwd=folder)
    assert "Guarantee: backbone. It is proved" in done.stdout
    found = json.loads(recon_command("diff", "g.csv", "seen.csv", "--json", cwd=folder, status=4).stdout)
    assert found["unseen"] == [{"source": "a", "target": "c", "weight": 9}]
    (folder / "seen.csv.guarantee").unlink()
    recon_command("diff", "g.csv", "seen.csv", cwd=folder, status=1)
    assert (
        "unseen     a – c"
        in recon_command("diff", "g.csv", "seen.csv", "--distances-only", cwd=folder, status=4).stdout
    )


def test_a_program_reads_runs_and_reports_without_the_command(folder):
    graph = recon.read_graph(folder / "g.csv")
    assert contents(graph) == contents(SHORTCUT)
    assert set(contents(recon.read_graph(folder / "g.csv", unweighted=True))[1].values()) == {1}
    recon.write_report(recon.reconstruct(recon.GraphOracle(graph), distances_only=True), folder / "r.html")
    assert "only shortest path" in (folder / "r.html").read_text()


def test_distances_only_through_neo4j_is_stored_with_its_guarantee(env, hidden, target):
    load(hidden, as_graph(graph := streets(200)))
    result = recon.reconstruct(recon.Neo4jOracle(hidden.driver), distances_only=True, max_weight=100)
    with pytest.raises(recon.InputError, match="hidden database"):
        recon.store_run(result, hidden.driver)
    id = recon.store_run(result, target.driver)
    (run,) = json.loads(recon_command("runs", "--json", env=env).stdout)["runs"]
    assert (run["id"], run["guarantee"]) == (id, "backbone")
    found = json.loads(recon_command("diff", "--json", env=env, status=4).stdout)
    assert len(found["unseen"]) == graph.number_of_edges() - run["edges"] > 0
