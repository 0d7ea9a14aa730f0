"""How long work tells whoever is watching. The library shows nothing; the command line installs a display."""

import logging
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class ProgressTask:
    """A piece of long work, with the steps that are done and those that are expected."""

    title: str
    total: int | None
    done: int = 0
    expected_total: int | None = None
    """A rough total, where the real one is unknown or only a limit."""

    def advance(self, steps: int) -> None:
        self.done += steps

    @property
    def end(self) -> int | None:
        """The likeliest total."""
        return min(
            filter(None, [self.total, self.expected_total and max(self.expected_total, self.done)]), default=None
        )

    def __str__(self) -> str:
        """How far the task has come, in words.

        >>> ahead = ProgressTask("", None, 20, expected_total=4321)
        >>> behind = ProgressTask("", None, 20, expected_total=10)
        >>> print(ProgressTask("", 80, 20), ahead, behind, sep="; ")
        20 of 80; 20 of about 4,300; 20, past the 10 expected
        """
        if self.end is None:
            return f"{self.done:,}" if self.done else ""
        if self.end == self.total or not self.expected_total:
            return f"{self.done:,} of {self.end:,}"
        about = int(float(f"{self.expected_total:.2g}"))
        return (
            f"{self.done:,} of about {about:,}" if self.done < about else f"{self.done:,}, past the {about:,} expected"
        )


ProgressCallback = Callable[[int], None]
Display = Callable[[ProgressTask], AbstractContextManager[object]]

display: ContextVar[Display] = ContextVar("display", default=nullcontext)
_current: ContextVar[ProgressTask | None] = ContextVar("task", default=None)


@contextmanager
def task(title: str, total: int | None = None) -> Iterator[ProgressCallback]:
    """Announce work of `total` steps, and get the function that reports steps done."""
    outer, inner = _current.get(), ProgressTask(title, total)
    _current.set(inner)
    try:
        with display.get()(inner):
            yield inner.advance
    finally:
        _current.set(outer)


def set_expected_total(steps: float) -> None:
    """Say about how many more steps the innermost task will take."""
    if current := _current.get():
        current.expected_total = current.done + round(steps)


@contextmanager
def quiet() -> Iterator[None]:
    """Give no notices during the block, as in the runs that recon makes for its own purposes."""
    log = logging.getLogger("recon")
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        yield
    finally:
        log.setLevel(level)
