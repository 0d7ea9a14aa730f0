"""Inner loops, written in Python and compiled by numba when that pays.

Loading numba takes half a second, and compiling, once for each installation, half a minute. So kernels are interpreted
until that has cost, over all runs, about a third of a compilation. Both ways give the same results.

A kernel must hold no comprehension: with one, numba drops writes to the arrays in a named tuple as dead code.
Nor may it hold `:=`, whose type numba cannot always tell.
"""

import atexit
import functools
import math
import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import ParamSpec, TypeVar

import numpy as np
from platformdirs import user_cache_path

from recon.graph.numeric.compiler import HELPERS, compiled

P = ParamSpec("P")
T = TypeVar("T")
_LOADING = 2000, 0.3
"""With a longer array, or after so many seconds of interpreting in one process, it pays to load compiled code."""
_COMPILING = 50_000, 10.0
"""With a longer array, or after so many seconds of interpreting in all processes, it pays to compile."""


def helper(function: Callable[P, T]) -> Callable[P, T]:
    """For what kernels call."""
    HELPERS[function] = {}
    return function


def lean_helper(function: Callable[P, T]) -> Callable[P, T]:
    """For one that neither makes nor returns an array. It counts no references, which saves a quarter of a search."""
    HELPERS[function] = {"_nrt": False}
    return function


def kernel(function: Callable[P, T]) -> Callable[P, T]:
    @functools.wraps(function)
    def call(*arguments: P.args, **named: P.kwargs) -> T:
        if (meter := _meter()).favors_compiled_code(_longest(arguments)):
            native: Callable[P, T] = compiled(function)
            return native(*arguments, **named)
        started = time.perf_counter()
        try:
            return function(*arguments, **named)
        finally:
            meter.add(time.perf_counter() - started)

    return call


def always_compile() -> None:
    """From now on, even the shortest call runs compiled code. So runs of any size can be timed alike."""
    _meter().insists = True


class _Meter:
    """The seconds spent interpreting. A file beside the compiled code holds those of earlier processes."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self._now = self._earlier = 0.0
        self.insists = False
        with suppress(OSError, ValueError):
            self._earlier = float(file.read_text())

    def add(self, seconds: float) -> None:
        self._now += seconds

    def favors_compiled_code(self, length: int) -> bool:
        """Once it does, it always will."""
        if self.insists:
            return True
        loading = length > _LOADING[0] or self._now > _LOADING[1]
        if loading and (length > _COMPILING[0] or self._earlier + self._now > _COMPILING[1]):
            if self._now < math.inf:
                self._now = math.inf
                self.save()
            return True
        return False

    def save(self) -> None:
        # A job too small to load compiled code would gain nothing by it.
        if self._now > _LOADING[1] and self._earlier < math.inf:
            with suppress(OSError):
                self._file.parent.mkdir(parents=True, exist_ok=True)
                self._file.write_text(str(self._earlier + self._now))


@functools.cache
def _meter() -> _Meter:
    here = Path(__file__).parent
    usual = here / "__pycache__" if os.access(here, os.W_OK) else user_cache_path("recon")
    meter = _Meter(Path(os.environ.get("NUMBA_CACHE_DIR") or usual, "recon-seconds-interpreted"))
    atexit.register(meter.save)
    return meter


def _longest(value: object) -> int:
    if isinstance(value, tuple):
        return max(map(_longest, value), default=0)
    return value.size if isinstance(value, np.ndarray) else 0
