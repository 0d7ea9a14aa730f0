import importlib
import os
import signal
import subprocess
import sys

import pytest
from support import recon_command

from recon.graph.numeric.compiler import cache_key

NOTICE = "Compiling inner loops"
SCRIPT = """
import logging, sys
import numpy as np
from recon.graph.numeric.kernels import kernel

@kernel
def work(values, rounds):
    state = 1
    while state < rounds:
        state = state + 1 if rounds < 100 else state * 3 % 7
    return values > 0, values + state

logging.basicConfig(level=logging.INFO)
print(work(np.zeros(int(sys.argv[1])), 5)[1][0], flush=True)
if sys.argv[2:]:
    import signal, threading
    signal.signal(int(sys.argv[2]), signal.default_int_handler)
    threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), int(sys.argv[2])]).start()
    try:
        work(np.zeros(100_000), 100)
    except KeyboardInterrupt:
        print("interrupted")
"""


@pytest.fixture
def script(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)

    def run(*arguments, **env):
        command = [sys.executable, tmp_path / "script.py", *map(str, arguments)]
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} | env
        done = subprocess.run(command, capture_output=True, text=True, env=env, timeout=120)
        assert (done.returncode, "5.0" in done.stdout.split()) == (0, True), done.stderr
        return done

    return run


def test_a_first_small_run_compiles_nothing(tmp_path):
    recon_command("generate", "streets", tmp_path / "town.csv", "-n", 400)
    done = recon_command("run", tmp_path / "town.csv", env={"NUMBA_CACHE_DIR": str(tmp_path / "cache")})
    assert NOTICE not in done.stderr
    assert not list(tmp_path.rglob("*.nbi"))


@pytest.mark.slow
def test_compiling_is_announced_once_and_a_damaged_cache_is_rebuilt(script, tmp_path):
    assert NOTICE not in script(10_000).stderr
    assert [script(100_000).stderr.count(NOTICE) for _ in range(2)] == [1, 0]
    assert "data loaded" in script(10_000, NUMBA_DEBUG_CACHE="1").stdout
    for pattern in "*.nbi", "*.nbc":
        next(tmp_path.rglob(pattern)).write_bytes(b"")
        assert [script(size).stderr.count(NOTICE) for size in (10_000, 100_000, 100_000)] == [0, 1, 0]


def test_a_numba_that_is_switched_off_or_broken_leaves_the_kernels_interpreted(script, tmp_path):
    assert script(100_000, NUMBA_DISABLE_JIT="1").stderr == ""
    (tmp_path / "numba.py").write_text("raise OSError('no libllvmlite')")
    assert "no libllvmlite" in script(100_000).stderr


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_reaches_its_handler_while_a_kernel_runs_for_ever(script, number):
    assert script(100_000, int(number)).stdout.endswith("interrupted\n")


@pytest.mark.parametrize("changed", ["constants", "near", "far"])
def test_the_key_of_the_cache_covers_constants_and_helpers_of_helpers(tmp_path, monkeypatch, changed):
    sources = {
        "constants": "STEP = 1",
        "far": "def far(x): return x + 1",
        "near": "from far import far\ndef near(x): return far(x) + 1",
        "top": "from constants import STEP\nfrom near import near\ndef top(x): return near(x) + STEP",
    }
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def key():
        for name, text in sources.items():
            (tmp_path / f"{name}.py").write_text(text)
        importlib.invalidate_caches()
        top = importlib.import_module("top").top
        for name in sources:
            del sys.modules[name]
        return cache_key(top)

    before = key()
    assert key() == before
    sources[changed] = sources[changed].replace("1", "2")
    assert key() != before
