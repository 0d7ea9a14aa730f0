"""The manual's examples run, and its links lead somewhere."""

import re
import shlex

import pytest
from support import ROOT, recon_command, streets

from recon.database.store.load import load
from recon.graph import Graph

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {page.name: re.findall(r"```(sh|python|cypher)\n(.*?)```", page.read_text(), re.DOTALL) for page in PAGES}


@pytest.mark.parametrize("name", [name for name, examples in EXAMPLES.items() if examples])
def test_the_examples_run(name, env, hidden, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "neo4j.env").write_text("".join(f"{variable}={value}\n" for variable, value in env.items()))
    for variable, value in env.items():
        monkeypatch.setenv(variable, value)
    if name == "python.md":
        load(hidden, Graph.of(streets()))
    namespace = {}
    for language, code in EXAMPLES[name]:
        if language == "python":
            exec(code, namespace)
        elif language == "cypher":
            hidden.write(code)
        else:
            for line in code.splitlines():
                program, *arguments = shlex.split(line, comments=True)
                assert program == "recon"
                recon_command(*arguments, status=int(line.partition("# status ")[2] or 0))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
