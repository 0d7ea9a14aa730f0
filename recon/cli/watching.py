"""Shows the library's notices and progress: as bars on a terminal, and as occasional lines in a log."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from recon import progress
from recon.cli.output import complain, errors, harmless


def watch() -> None:
    logging.getLogger("recon").setLevel(logging.INFO)
    logging.getLogger("recon").addHandler(_Notices())
    logging.getLogger().addHandler(logging.NullHandler())  # The libraries' own logs stay quiet.
    progress.display.set(_Bars().show if errors.is_terminal else _outermost_lines)


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        complain(record.getMessage())


class _Bars:
    def __init__(self) -> None:
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        columns = TextColumn("{task.description}", markup=False), BarColumn(), TextColumn("{task.fields[count]}")
        self._bars = Progress(*columns, TimeElapsedColumn(), console=errors, transient=True, redirect_stdout=False)

    @contextmanager
    def show(self, title: str, total: int | None) -> Iterator[progress.Advance]:
        bar, done = self._bars.add_task(harmless(title), total=total, count=""), 0

        def advance(steps: int) -> None:
            nonlocal done
            done += steps
            self._bars.update(bar, completed=done, count=_count(done, total))

        self._bars.start()
        try:
            yield advance
        finally:
            self._bars.remove_task(bar)
            if not self._bars.tasks:
                self._bars.stop()


@contextmanager
def _outermost_lines(title: str, total: int | None) -> Iterator[progress.Advance]:
    steps_done, finished = [0], threading.Event()

    def advance(steps: int) -> None:
        steps_done[0] += steps

    def tell() -> None:
        pause = 3.0
        while not finished.wait(pause):
            complain(f"{title}... {_count(steps_done[0], total)}".rstrip())
            pause = min(2 * pause + 4, 60)

    threading.Thread(target=tell, daemon=True).start()
    outer = progress.display.set(progress.silent)
    try:
        yield advance
    finally:
        progress.display.reset(outer)
        finished.set()


def _count(done: int, total: int | None) -> str:
    return f"{done:,} of {total:,}" if total else f"{done:,}" if done else ""
