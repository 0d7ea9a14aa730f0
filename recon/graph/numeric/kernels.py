"""Inner loops, written in Python and compiled by numba when that pays.

Loading compiled code takes half a second, and compiling, once for each installation, half a minute. So kernels are
interpreted until this process has shown that either pays. Both ways give the same results.

A kernel must hold no comprehension: with one, numba drops writes to the arrays in a named tuple as dead code.
Nor may it hold `:=`, whose type numba cannot always tell.
"""

import functools
import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import ParamSpec, TypeVar

import numpy as np

from recon.graph.numeric.compiler import HELPERS, NotCompiled, compiled

P = ParamSpec("P")
T = TypeVar("T")
_LOADING = 2000, 0.3
"""The length of an array, and the seconds of interpreting, beyond which it pays to load compiled code."""
_COMPILING = 50_000, 10.0
"""The length of an array, and the seconds of interpreting, beyond which it pays to compile."""


def helper(function: Callable[P, T]) -> Callable[P, T]:
    """Mark a function that kernels call."""
    HELPERS[function] = {}
    return function


def lean_helper(function: Callable[P, T]) -> Callable[P, T]:
    """Mark a helper that neither makes nor returns an array. It counts no references, which saves a quarter of a
    search."""
    HELPERS[function] = {"_nrt": False}
    return function


def kernel(function: Callable[P, T]) -> Callable[P, T]:
    @functools.wraps(function)
    def call(*arguments: P.args, **named: P.kwargs) -> T:
        _work.longest = max(_work.longest, _longest(arguments))
        if _work.exceeds(*_LOADING):
            with suppress(NotCompiled):
                result: T = compiled(function)(_work.exceeds(*_COMPILING), *arguments, **named)
                return result
        started = time.perf_counter()
        try:
            return function(*arguments, **named)
        finally:
            _work.seconds += time.perf_counter() - started

    return call


def always_compile() -> None:
    """Run even the shortest call as compiled code from now on, so that runs of any size can be timed alike."""
    _work.seconds = math.inf


@dataclass
class _KernelUsage:
    """What the kernels of this process have been given, and the time that they took while interpreted."""

    longest: int = 0
    seconds: float = 0.0

    def exceeds(self, length: int, seconds: float) -> bool:
        return self.longest > length or self.seconds > seconds


_work = _KernelUsage()


def _longest(value: object) -> int:
    if isinstance(value, tuple):
        return max(map(_longest, value), default=0)
    return value.size if isinstance(value, np.ndarray) else 0
