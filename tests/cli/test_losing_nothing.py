"""A partial result, a full disk or a foreign exception replaces no good data, and never ends with status 1."""

import os
import resource
import subprocess
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import pytest
from support import COMMAND, contents, recon_command, streets

import recon
from recon.files import formats
from recon.files.formats import WRITERS, read_file, write_file
from recon.graph.networkx import as_graph
from recon.places.saving import save_in_file, write_or_set_beside
from recon.store.load import load
from recon.store.runs import list_runs, store_run

FAILING = """
class Oracle:
    vertices = range(30)
    def distance(self, u, v, threshold):
        raise {}
"""


@pytest.fixture
def folder(tmp_path):
    write_file(as_graph(streets(60)), tmp_path / "town.csv")
    write_file(as_graph(streets(60)), tmp_path / "base.csv")
    return tmp_path


def listing(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize("command", [["verify", "base.csv"], ["run"]])
def test_a_partial_result_goes_beside_a_whole_graph(folder, command):
    before = listing(folder)
    done = recon_command(*command, "town.csv", "--to", "base.csv", "--budget", 5, cwd=folder, status=3)
    assert "Written to base.partial.csv" in done.stdout
    assert listing(folder).items() - before.items() == {
        (name, listing(folder)[name]) for name in ("base.partial.csv", "base.partial.csv.partial")
    }


def test_a_partial_verify_does_not_become_the_newest_run(hidden, target, env, tmp_path):
    load(hidden, as_graph(streets(60)))
    id = store_run(target, recon.reconstruct(recon.Neo4jOracle(hidden)))
    done = recon_command("verify", "recovered", "--to", "recovered", "--budget", 5, env=env, status=3, cwd=tmp_path)
    assert f"Written to {tmp_path}" in done.stdout
    assert [run["id"] for run in list_runs(target)] == [id]


@pytest.mark.parametrize(
    ("options", "named"), [("--to base.csv --distances-only", "base.csv"), ("--to new.json --budget 350", "new.json")]
)
def test_a_disk_that_fills_is_named_and_changes_neither_graph_nor_mark(folder, options, named):
    before = listing(folder)
    done = on_a_small_disk(folder, "run", "town.csv", *options.split())
    assert (done.returncode, f"Cannot write {named}" in done.stderr) == (2, True), done.stderr
    assert listing(folder) == before


def test_a_journal_that_cannot_grow_is_named_and_resumes(folder):
    done = on_a_small_disk(folder, "run", "town.csv", "--journal", "j")
    assert (done.returncode, "Cannot write the journal j" in done.stderr) == (2, True), done.stderr
    result = recon.reconstruct(recon.GraphOracle(recon.read_graph(folder / "town.csv")), journal=folder / "j")
    assert contents(result.graph) == contents(streets(60))


def on_a_small_disk(folder, *arguments):
    """No file may exceed 400 bytes, which is enough for a mark."""
    return subprocess.run(
        [*COMMAND, *arguments],
        cwd=folder,
        capture_output=True,
        text=True,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1", "NUMBA_DISABLE_JIT": "1", "TMPDIR": str(folder.parent)},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (400, 400)),
    )


@pytest.mark.parametrize("error", ["BrokenPipeError(32, 'pipe')", "EOFError", "SystemExit(1)"])
def test_whatever_an_oracle_raises_ends_with_status_2(tmp_path, error):
    (tmp_path / "mine.py").write_text(FAILING.format(error))
    errors = recon_command("run", "--oracle", "mine:Oracle", "--distances-only", cwd=tmp_path, status=2).stderr
    assert error.partition("(")[0] in errors
    assert "`distance` of the oracle mine:Oracle" in errors


def test_nobody_listening_or_debugging_changes_no_status(folder):
    read, write = os.pipe()
    os.close(read)
    assert (
        subprocess.run([*COMMAND, "diff", "town.csv", "base.csv"], cwd=folder, stdout=write, stderr=write).returncode
        == 0
    )
    debugging = os.environ | {"RECON_DEBUG": "1"}
    assert (
        subprocess.run([*COMMAND, "diff", "town.csv", "no.csv"], cwd=folder, stderr=write, env=debugging).returncode
        == 2
    )
    os.close(write)


def test_a_bare_list_has_a_direction_only_if_it_is_said_to(tmp_path):
    (tmp_path / "a.csv").write_text("source,target\na,b\n")
    (tmp_path / "b.csv").write_text("source,target\nb,a\n")
    assert "are identical" in recon_command("diff", "a.csv", "b.csv", cwd=tmp_path).stdout
    assert "reversed" in recon_command("verify", "a.csv", "b.csv", "--directed", cwd=tmp_path, status=1).stdout


def test_a_whole_graph_that_arrives_while_a_partial_one_is_written_stays(tmp_path, monkeypatch):
    path, write = tmp_path / "o.csv", WRITERS[".csv"]

    def overtaken(graph):
        monkeypatch.undo()
        write_file(as_graph(streets(60)), path)
        yield from write(graph)

    monkeypatch.setitem(WRITERS, ".csv", overtaken)
    assert write_or_set_beside(as_graph(streets(9)).with_caveats(partial=True), path).name == "o.partial.csv"
    assert contents(read_file(path)) == contents(streets(60))
    assert sorted(listing(tmp_path)) == ["o.csv", "o.partial.csv", "o.partial.csv.partial"]


def test_nobody_writes_or_reads_between_the_swap_of_a_mark_and_that_of_its_file(tmp_path, monkeypatch):
    path, whole, swap, others = tmp_path / "o.csv", as_graph(streets(60)), Path.replace, []

    def paused(draft, target):
        swap(draft, target)
        if target.name == "o.csv.partial":
            others.extend([pool.submit(write_file, whole, path), pool.submit(read_file, path)])
            wait(others, timeout=0.3)

    monkeypatch.setattr(Path, "replace", paused)
    with ThreadPoolExecutor() as pool:
        write_or_set_beside(as_graph(streets(9)).with_caveats(partial=True), path)
    for graph in others[1].result(), read_file(path):
        assert graph.caveats.partial == (len(graph) == 9)
    assert contents(read_file(path)) == contents(whole)


def test_a_partial_file_that_is_replaced_while_it_is_read_does_not_pass_for_whole(tmp_path, monkeypatch):
    path, fill = tmp_path / "o.csv", formats.fill
    write_file(as_graph(streets(9)).with_caveats(partial=True), path)

    def overtaken(builder):
        fill(builder)
        monkeypatch.undo()
        write_file(as_graph(streets(60)), path)

    monkeypatch.setattr(formats, "fill", overtaken)
    graph = read_file(path)
    assert (contents(graph), graph.caveats.partial) == (contents(streets(60)), False)


def test_a_result_is_rescued_to_a_temporary_folder_if_the_working_one_is_gone(tmp_path, monkeypatch):
    (tmp_path / "gone").mkdir()
    monkeypatch.chdir(tmp_path / "gone")
    (tmp_path / "gone").rmdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with pytest.raises(recon.InputError, match="saved as"):
        save_in_file(recon.reconstruct(recon.GraphOracle(streets(9))), tmp_path / "gone" / "o.csv")
    (saved,) = tmp_path.glob("recon-*/recovered-*.json")
    assert contents(read_file(saved)) == contents(streets(9))


@pytest.mark.parametrize("rest", ["?password=hunter2", "/neo4j?user=x&pwd=hunter2", ";PASSWORD=hunter2"])
def test_a_password_among_the_parameters_of_an_address_is_never_printed(rest):
    done = recon_command("run", f"bolt://127.0.0.1:1{rest}", "--to", "graph.csv", "--json", status=2)
    assert ("hunter2" in done.stdout + done.stderr, "NEO4J_USERNAME" in done.stderr) == (False, True)


def test_a_journal_and_a_log_of_statements_are_their_owners_alone(tmp_path):
    (tmp_path / "line.csv").write_text("a,b,1\n")
    recon_command("run", "line.csv", "--journal", "journal", "--log-cypher", "log", cwd=tmp_path)
    assert [(tmp_path / name).stat().st_mode & 0o077 for name in ("journal", "log")] == [0, 0]


@pytest.mark.parametrize(
    "words",
    [
        "run town.csv --env-file kept.json --report kept.json",
        "run town.csv --env-file kept.json --to ./kept.json",
        "export town.csv kept.json --env-file kept.json",
        "diff town.csv town.csv --env-file kept.json --report kept.json",
        "run --statements . --report kept.cypher",
    ],
)
def test_no_output_replaces_the_credentials_or_a_statement(tmp_path, words):
    write_file(as_graph(streets(9)), tmp_path / "town.csv")
    for name in "kept.json", "kept.cypher":
        (tmp_path / name).write_text("NEO4J_PASSWORD=secret\n")
    before = listing(tmp_path)
    assert "named twice" in recon_command(*words.split(), cwd=tmp_path, status=2).stderr
    assert listing(tmp_path) == before
