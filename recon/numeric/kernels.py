"""Inner loops, written in Python and compiled by numba when that pays.

Loading numba takes half a second, and compiling, once for each installation, half a minute. So small jobs are
interpreted, as is everything where numba has no wheel. Both ways give the same results.

A kernel must hold no comprehension: with one, numba drops writes to the arrays in a named tuple as dead code.
"""

import functools
import importlib.util
import inspect
import logging
import signal
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType
from typing import Any, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
T = TypeVar("T")
_SMALL = 2000
"""No array of a small job is longer."""
_PATIENCE = 0.3
"""Seconds that a process may spend interpreting."""
_helpers: dict[Callable[..., Any], dict[str, bool]] = {}
"""With numba's options for each."""
_interpreted = 0.0
log = logging.getLogger("recon")


def helper(function: Callable[P, T]) -> Callable[P, T]:
    """For what kernels call."""
    _helpers[function] = {}
    return function


def lean_helper(function: Callable[P, T]) -> Callable[P, T]:
    """For one that neither makes nor returns an array. It counts no references, which saves a quarter of a search."""
    _helpers[function] = {"_nrt": False}
    return function


def kernel(function: Callable[P, T]) -> Callable[P, T]:
    compiled = functools.cache(lambda: _compile(function))

    @functools.wraps(function)
    def call(*arguments: P.args, **named: P.kwargs) -> T:
        global _interpreted
        if _interpreted > _PATIENCE or _longest(arguments) > _SMALL:
            _interpreted = np.inf
            return compiled()(*arguments, **named)
        started = time.perf_counter()
        try:
            return function(*arguments, **named)
        finally:
            _interpreted += time.perf_counter() - started

    return call


def _longest(value: object) -> int:
    if isinstance(value, tuple):
        return max(map(_longest, value), default=0)
    return value.size if isinstance(value, np.ndarray) else 0


def _compile(function: Callable[P, T]) -> Callable[P, T]:
    if not _has_numba():
        return function
    numba: Any = importlib.import_module("numba")
    helpers = [each for each in function.__globals__.values() if any(each is known for known in _helpers)]
    for each in _helpers:
        _register(each)
    # numba's cache sees changes to the kernel's own file only, so the name that it goes by covers the helpers' too.
    files = sorted({inspect.getfile(each) for each in helpers})
    function.__qualname__ += f"_{zlib.crc32(b''.join(Path(file).read_bytes() for file in files)):x}"
    try:
        native = numba.njit(cache=True)(function)
    except RuntimeError:  # No folder for the cache can be written.
        native = numba.njit(function)

    def call(*arguments: P.args, **named: P.kwargs) -> T:
        if not native.overloads:  # Compiling is slow, so Ctrl-C must not wait for it.
            native.compile(tuple(map(numba.typeof, inspect.signature(function).bind(*arguments, **named).args)))
        with _signals_held():
            result: T = native(*arguments, **named)
        return result

    return call


@contextmanager
def _signals_held() -> Iterator[None]:
    """numba runs Python to hand arrays back, and a handler that raises there can crash the process."""
    held: list[tuple[int, FrameType | None]] = []
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {int(number): handler for number in numbers if callable(handler := signal.getsignal(number))}
    try:
        for number in handlers:
            signal.signal(number, lambda number, frame: held.append((number, frame)))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number, frame in held:
            handlers[number](number, frame)


@functools.cache
def _register(function: Callable[..., Any]) -> None:
    importlib.import_module("numba.extending").register_jitable(cache=False, **_helpers[function])(function)


@functools.cache
def _has_numba() -> bool:
    if not (found := importlib.util.find_spec("numba") is not None):
        log.warning("numba is not installed, so large graphs take many times longer.")
    return found
