"""An option that serves nothing is refused by name, before any server is started."""

import shlex

import pytest
from support import recon_command, streets

from recon.files.formats import write_file
from recon.model.graph import Graph

IDLE = {
    "run a.csv": [
        "--engine plain",
        "--all",
        "--label A",
        "--type T",
        "--env-file a.env",
        "--rate 5",
        "--vertices p.csv",
    ],
    "run a.csv --distances-only": ["--without weight"],
    "run a.csv --unweighted": ["--invalid-weights skip"],
    "run --oracle ring:Ring": ["--invalid-weights skip", "--unweighted", "--engine gds"],
    "verify a.csv a.csv": ["--run 7"],
    "estimate a.csv": ["--engine gds", "--vertices p.csv"],
    "export recovered b.csv": ["--label A", "--all", "--key name", "--weight km"],
    "exposure a.csv": ["--all"],
    "generate grid b.csv": ["--degree 3"],
    "bench": ["--weight km", "--key name"],
    "bench --distances-only": ["--without weight"],
    "demo": ["--columns a,b"],
}


@pytest.mark.parametrize("command", IDLE)
def test_an_idle_option_is_refused_by_name(command, tmp_path):
    write_file(Graph.of(streets(10)), tmp_path / "a.csv")
    for option in IDLE[command]:
        refusal = recon_command(*shlex.split(f"{command} {option}"), cwd=tmp_path, status=2).stderr
        assert f"Error: {option.split()[0]} " in refusal
