"""Runs the command in a fork of a process that has imported the large libraries, which spares it a second or two."""

import atexit
import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

CONTEXT = multiprocessing.get_context("forkserver")
# Of recon, only the library that runs in memory is among them. The commands still make their own imports.
CONTEXT.set_forkserver_preload(
    [
        "neo4j",
        "networkx",
        "numba",
        "pydantic.main",
        "rich.table",
        "scipy.sparse.csgraph",
        "scipy.spatial",
        "scipy.special",
        "tests.warm",
        "typer",
    ]
)
READ_AT_START = "PYTHON", "NUMBA_", "LANG", "LC_"


def run(command, env, cwd, timeout):
    """As `subprocess.run` of `python -m MODULE ...`, which it is where `env` holds what a fork would not heed."""
    if any(name.startswith(READ_AT_START) for name in env):
        return subprocess.run(command, env=os.environ | env, cwd=cwd, capture_output=True, text=True, timeout=timeout)
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, name) for name in ("stdout", "stderr")]
        child = CONTEXT.Process(target=_main, args=(command[2:], os.environ | env, cwd or Path.cwd(), outputs))
        child.start()
        try:
            child.join(timeout)
        finally:
            child.kill()
            child.join()
        return subprocess.CompletedProcess(command, child.exitcode, *(each.read_text() for each in outputs))


def _main(argv, env, cwd, outputs):
    os.environ.clear()
    os.environ.update(env)
    os.chdir(cwd)
    for stream, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), stream)
    sys.argv, tempfile.tempdir = argv, None
    try:
        runpy.run_module(argv[0], run_name="__main__")
    finally:
        atexit._run_exitfuncs()
