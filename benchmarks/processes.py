"""The time and the peak memory of whole processes, from the start of Python to their end."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

from benchmarks.output import require
from recon.server.local.pair import LocalPair
from recon.server.settings import HIDDEN, TARGET

_PEAK = """
import os, subprocess, sys
child = subprocess.Popen(sys.argv[2:])
_, status, usage = os.wait4(child.pid, 0)
open(sys.argv[1], "w").write(str(usage.ru_maxrss))
sys.exit(os.waitstatus_to_exitcode(status))
"""
"""A child's peak counts the memory of its parent, so a small parent stands between."""


class Measured(NamedTuple):
    seconds: float
    megabytes: int
    output: str


def python(pair: LocalPair, *arguments: object, status: int = 0) -> Measured:
    """Run Python with the settings of both servers. Another exit code than `status` ends the benchmark."""
    hidden, target = pair.start()
    settings = dict(line.split("=", 1) for line in [*hidden.as_lines(HIDDEN), *target.as_lines(TARGET)])
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"} | settings
    with tempfile.NamedTemporaryFile("r") as peak:
        line = [sys.executable, "-S", "-c", _PEAK, peak.name, sys.executable, "-P", *map(str, arguments)]
        started = time.perf_counter()
        done = subprocess.run(line, env=env, capture_output=True, text=True)
        seconds = time.perf_counter() - started
        require(done.returncode == status, f"{arguments} exited with {done.returncode}: {done.stdout}{done.stderr}")
        return Measured(seconds, int(peak.read()) // 1024, done.stdout)


def recon(pair: LocalPair, *arguments: object, status: int = 0) -> Measured:
    return python(pair, "-m", "recon", *arguments, status=status)
