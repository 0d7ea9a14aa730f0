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

KernelFunction = Callable[..., Any]
HELPERS: dict[KernelFunction, dict[str, bool]] = {}
"""What kernels call, with numba's options for each."""
_durations: list[float] = []
log = logging.getLogger("recon")


class NotCompiled(Exception):
    """The kernel is to be interpreted: numba does not work, or has no code for it yet and may not make any."""


@functools.cache
def compiled(function: KernelFunction) -> KernelFunction:
    """The kernel in compiled form. It takes one more argument in front: whether it may compile, or only load."""
    with _timed():
        numba = _numba()
    if numba is None:
        return _refuse
    for each in HELPERS:
        _register(each)
    # numba's cache sees changes to the kernel's own file only, so the name that it goes by covers the rest.
    function.__qualname__ += f"_{cache_key(function)}"
    try:
        native = numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # No folder for the cache can be written.
        native = numba.njit(nogil=True)(function)

    may_be_cached = True

    def call(may_compile: bool, /, *arguments: Any, **named: Any) -> Any:
        nonlocal native, may_be_cached
        if not native.overloads:  # Compiling is slow, and here Ctrl-C can end it.
            if not (may_compile or may_be_cached):
                raise NotCompiled
            may_be_cached = False
            listener = _listener(numba, native, _announce if may_compile else _refuse)
            with _timed(), numba.core.event.install_listener("numba:compile", listener):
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
    try:
        yield
    finally:
        _durations.append(time.perf_counter() - started)


def cache_key(function: KernelFunction) -> str:
    """The key of a kernel in the cache of compiled code.

    It changes with each file that the function calls into, and with each constant that it reads.
    """
    return f"{zlib.crc32(b''.join(sorted(set(_ingredients(function, set()))))):x}"


def _ingredients(function: KernelFunction, seen: set[KernelFunction]) -> Iterator[bytes]:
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
    """The kernel, loaded from the cache, or compiled. A cache that cannot be read is made anew, or else done
    without."""
    try:
        native.compile(types)
    except (numba.core.errors.NumbaError, NotCompiled):
        raise
    except Exception:  # Whatever unpickling a damaged file raises, or writing to a full disk.
        try:
            native.recompile()  # This empties the cache.
            native.compile(types)
        except OSError:
            (native := numba.njit(nogil=True)(native.py_func)).compile(types)
    return native


def _listener(numba: Any, native: Any, action: Callable[[], None]) -> Any:
    """A listener that takes the `action` when numba finds nothing in its cache for this kernel, and starts to
    compile."""

    def on_start(self: object, event: Any) -> None:
        if event.data["dispatcher"] is native:
            action()

    events = {"on_start": on_start, "on_end": lambda self, event: None}
    return type("Listener", (numba.core.event.Listener,), events)()


@functools.cache
def _announce() -> None:
    log.info("Compiling inner loops, once. This takes about half a minute.")


def _refuse(*arguments: Any, **named: Any) -> None:
    raise NotCompiled


@functools.cache
def _register(function: KernelFunction) -> None:
    importlib.import_module("numba.extending").register_jitable(cache=False, **HELPERS[function])(function)


@functools.cache
def _numba() -> Any:
    try:
        numba: Any = importlib.import_module("numba")
    except Exception as error:  # It may also be there, and not fit this numpy or this machine.
        log.warning("numba cannot be used (%s), so large graphs take many times longer.", error)
        return None
    return None if numba.config.DISABLE_JIT else numba
