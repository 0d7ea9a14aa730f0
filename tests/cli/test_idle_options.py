"""An option that serves nothing is accepted, with a notice that names it."""

import re
import shlex

import pytest
from support import recon_command, streets

from recon.files.formats import write_file
from recon.graph.networkx import as_graph

IDLE = {
    "run a.csv": "--engine plain, --all, --env-file a.env, --vertices p.csv",
    "run a.csv --unweighted --distances-only": "--label A, --type T, --without weight, --invalid-weights skip",
    "run a.graphml": "--sheet edges",
    "run --oracle ring:Ring --distances-only": "--invalid-weights skip, --unweighted, --engine gds, --decimal ,",
    "estimate a.csv": "--engine gds, --vertices p.csv",
    "exposure a.csv --seeds 1": "--all",
    "generate grid b.csv": "--degree 3",
    "bench --sizes 9 --distances-only --max-queries 0": "--weight km, --key name, --without weight",
}


@pytest.mark.parametrize("command", IDLE)
def test_an_idle_option_gets_a_notice(command, tmp_path):
    for name in "a.csv", "a.graphml":
        write_file(as_graph(streets(10)), tmp_path / name)
    (tmp_path / "p.csv").write_text("id,lon,lat\n" + "".join(f"{v},7.{v},43\n" for v in range(10)))
    (tmp_path / "ring.py").write_text("class Ring:\n vertices = range(3)\n def distance(self, u, v, t): return 1\n")
    options = IDLE[command].split(", ")
    notices = recon_command(*shlex.split(" ".join([command, *options])), cwd=tmp_path).stderr.splitlines()
    named = [line.split()[0] for line in notices if "serves nothing" in line]
    assert sorted(named) == sorted(option.split()[0] for option in options)


def test_the_help_of_run_opens_with_examples_and_eight_options():
    text = recon_command("run", "-h", env={"COLUMNS": "200"}).stdout
    first = text.partition("Options")[2].partition("--help")[0]
    assert sum(line.strip().startswith("recon run ") for line in text.splitlines()) == 2
    assert len(re.findall(r"^[│|] {1,3}--", first, re.MULTILINE)) == 8
