"""The contracts of pyproject.toml notice what they are there to notice."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

pytest.importorskip("importlinter")


@pytest.mark.parametrize(
    ("file", "text", "named"),
    [
        ("annex/__init__.py", "", "recon.annex"),
        ("graph/climber.py", "import recon.run.running", "recon.graph.climber"),
        ("run/borrower.py", "import recon.extras.paths.interface", "recon.run.borrower"),
        ("learners/core/borrower.py", "import recon.learners.sieve", "recon.learners.core.borrower"),
        ("learners/sieve/peeker.py", "import recon.oracles.memory", "recon.learners.sieve.peeker"),
        ("graph/numeric/arrays.py", "def later():\n    import recon.graph.numeric.edges", "circle BROKEN"),
    ],
)
def test_a_stray_folder_or_import_breaks_a_contract(tmp_path, file, text, named):
    shutil.copytree(ROOT / "recon", tmp_path / "recon", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copytree(ROOT / "tests", tmp_path / "tests", ignore=shutil.ignore_patterns("__pycache__"))
    (stray := tmp_path / "recon" / file).parent.mkdir(exist_ok=True)
    stray.write_text(text)
    linter = Path(sys.executable).with_name("lint-imports")
    done = subprocess.run([linter, "--no-cache"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, named in done.stdout) == (1, True), done.stdout + done.stderr
