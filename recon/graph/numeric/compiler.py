"""Hands a kernel to numba, and keeps numba's cache true."""

import functools
import importlib
import inspect
import logging
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from recon.base.interruptible import interruptibly

Function = Callable[..., Any]
HELPERS: dict[Function, dict[str, bool]] = {}
"""What kernels call, with numba's options for each."""
_durations: list[float] = []
log = logging.getLogger("recon")


@functools.cache
def compiled(function: Function) -> Function:
    """Or the function as it is, where numba does not work."""
    with _timed():
        numba = _numba()
    if numba is None:
        return function
    for each in HELPERS:
        _register(each)
    # numba's cache sees changes to the kernel's own file only, so the name that it goes by covers the rest.
    function.__qualname__ += f"_{cache_key(function)}"
    try:
        native = numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # No folder for the cache can be written.
        native = numba.njit(nogil=True)(function)

    def call(*arguments: Any, **named: Any) -> Any:
        nonlocal native
        if not native.overloads:  # Compiling is slow, and here Ctrl-C can end it.
            with _timed():
                types = tuple(map(numba.typeof, inspect.signature(function).bind(*arguments, **named).args))
                native = _ready(native, types, numba)
        return interruptibly(lambda: native(*arguments, **named))

    return call


def seconds_spent() -> float:
    """The time that this process has taken to load and to compile kernels."""
    return sum(_durations)


@contextmanager
def _timed() -> Iterator[None]:
    started = time.perf_counter()
    yield
    _durations.append(time.perf_counter() - started)


def cache_key(function: Function) -> str:
    """It changes with each file that the function calls into, and with each constant that it reads."""
    return f"{zlib.crc32(b''.join(sorted(set(_ingredients(function, set()))))):x}"


def _ingredients(function: Function, seen: set[Function]) -> Iterator[bytes]:
    seen.add(function)
    yield Path(inspect.getfile(function)).read_bytes()
    used = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    for name, value in (used | function.__annotations__).items():
        if inspect.isfunction(value) and value not in seen:
            yield from _ingredients(value, seen)
        elif isinstance(value, int | float | tuple):
            yield f"{name} = {value!r}".encode()
        elif inspect.isclass(value) and issubclass(value, tuple):
            yield Path(inspect.getfile(value)).read_bytes()


def _ready(native: Any, types: tuple[Any, ...], numba: Any) -> Any:
    """Loaded from the cache, or compiled. A cache that cannot be read is made anew, or else done without."""
    with numba.core.event.install_listener("numba:compile", _listener(numba)):
        try:
            native.compile(types)
        except numba.core.errors.NumbaError:
            raise
        except Exception:  # Whatever unpickling a damaged file raises, or writing to a full disk.
            try:
                native.recompile()  # This empties the cache.
                native.compile(types)
            except OSError:
                (native := numba.njit(nogil=True)(native.py_func)).compile(types)
    return native


@functools.cache
def _listener(numba: Any) -> Any:
    announce = functools.cache(lambda: log.info("Compiling inner loops, once. This takes about half a minute."))
    events = {"on_start": lambda self, event: announce(), "on_end": lambda self, event: None}
    return type("Announcer", (numba.core.event.Listener,), events)()


@functools.cache
def _register(function: Function) -> None:
    importlib.import_module("numba.extending").register_jitable(cache=False, **HELPERS[function])(function)


@functools.cache
def _numba() -> Any:
    try:
        numba: Any = importlib.import_module("numba")
    except Exception as error:  # It may also be there, and not fit this numpy or this machine.
        log.warning("numba cannot be used (%s), so large graphs take many times longer.", error)
        return None
    return None if numba.config.DISABLE_JIT else numba
