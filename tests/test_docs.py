"""The manual's examples run, and its links lead somewhere."""

import itertools
import re
import shlex
import subprocess
import tomllib
from contextlib import ExitStack

import pytest
from support import ROOT, recon_command, streets
from town import Town

import recon
from benchmarks.osrm_server import await_port, free_port, installed
from recon.graph.networkx import as_graph
from recon.store.load import load

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {
    page.name: re.findall(r"```(sh|console|python|cypher)\n(.*?)```", page.read_text(), re.DOTALL) for page in PAGES
}


@pytest.mark.parametrize("name", [name for name, examples in EXAMPLES.items() if examples])
def test_the_examples_run(name, env, hidden, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "neo4j.env").write_text("".join(f"{variable}={value}\n" for variable, value in env.items()))
    for variable, value in env.items():
        monkeypatch.setenv(variable, value)
    if name in ("python.md", "learners.md"):
        load(hidden, as_graph(streets()))
    namespace, port = {}, free_port()
    Town(tmp_path)
    for folder in "docs", "cypher":
        (tmp_path / folder).symlink_to(ROOT / folder)
    for _, code in itertools.chain(*EXAMPLES.values()):
        if file := re.match(r"# (\w+\.py)\n", code):
            (tmp_path / file[1]).write_text(code)
    with ExitStack() as servers:
        for language, code in EXAMPLES[name]:
            if language == "console":
                for line, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", code, re.MULTILINE):
                    assert re.fullmatch(pattern(shown), " ".join(run_line(line, port, servers).split())), line
            elif language == "python":
                exec(code, namespace)
            elif language == "cypher":
                hidden.write(code)
            else:
                for line in re.sub(r"(?<=[: ])5000\b", str(port), code).splitlines():
                    run_line(line, port, servers)


def run_line(line, port, servers):
    if line.startswith("#"):
        return ""
    program, *arguments = shlex.split(line, comments=True)
    if program == "recon":
        return recon_command(*arguments, status=int(line.partition("# status ")[2] or 0)).stdout
    if arguments[-1] == "&":
        server = servers.enter_context(subprocess.Popen([installed() / "bin" / program, *arguments[:-1]]))
        servers.callback(server.kill)
        await_port(port, server)
    else:
        subprocess.run([installed() / "bin" / program, *arguments], check=True)
    return ""


def pattern(shown):
    """Three dots stand for anything, and a server's port for any other. All else must be as it is shown."""
    wildcards = {"...": ".*", "127.0.0.1:": r"127\.0\.0\.1:\d+"}
    parts = re.split(r"(\.\.\.)|(127\.0\.0\.1:)\d+", " ".join(shown.split()))
    return "".join(wildcards.get(part) or re.escape(part) for part in parts if part)


def test_a_number_in_an_example_matches_only_itself():
    assert re.fullmatch(pattern("408 edges in ... at 127.0.0.1:1."), "408 edges in 2 s at 127.0.0.1:7687.")
    assert not re.fullmatch(pattern("408 edges in ..."), "409 edges in 2 s")


def test_the_counts_in_the_readmes_prose_are_those_of_the_demo():
    generated = recon.generate("streets", 300)
    town = recon.GraphOracle(as_graph(generated).among(sorted(generated)))  # In the order in which Neo4j lists them.
    lean, sieve = (recon.reconstruct(town, name).queries.total for name in ("lbl-r-lean", "sieve"))
    prose = " ".join((ROOT / "README.md").read_text().split())
    assert f"and asks {lean:,}. The default, the sieve, asks {sieve:,}." in prose
    assert f"the {300 * 299 // 2:,} pairs" in prose


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_architecture_page_has_every_folder_with_about_its_size():
    page = (ROOT / "docs/architecture.md").read_text()
    stated = dict(re.findall(r"^\| `(\w+)/` \| ([\d,]+) \|", page, re.MULTILINE))
    folders = [each.parent for each in (ROOT / "recon").glob("*/__init__.py")]
    assert set(stated) == {folder.name for folder in folders}
    for folder in folders:
        lines = sum(file.read_text().count("\n") for file in folder.rglob("*.py"))
        assert abs(lines - int(stated[folder.name].replace(",", ""))) < 500, folder.name


def test_the_version_is_the_same_everywhere():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert recon.__version__ == version
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()
