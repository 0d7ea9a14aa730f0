import signal
import subprocess
import sys

import pytest

SIGNALS_ITSELF = """
import ctypes, signal, sys
import numpy as np
from recon.numeric.kernels import kernel

@kernel
def work(values, send, number):
    send(number)
    return values > 0, values + 1, np.arange(3)

send = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int)(("raise", ctypes.CDLL(None)))
number = int(sys.argv[1])
signal.signal(number, signal.default_int_handler)
try:
    first, second, third = work(np.zeros(10_000), send, number)
except KeyboardInterrupt:
    print("interrupted", signal.getsignal(number) is signal.default_int_handler)
"""


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_during_compiled_code_reaches_its_handler_and_crashes_nothing(tmp_path, number):
    (script := tmp_path / "script.py").write_text(SIGNALS_ITSELF)
    ended = subprocess.run([sys.executable, script, str(int(number))], capture_output=True, text=True, check=False)
    assert (ended.returncode, ended.stdout) == (0, "interrupted True\n"), ended.stderr
