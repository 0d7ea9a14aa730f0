"""Shows the library's notices and progress: as bars on a terminal, and as occasional lines in a log."""

import _thread
import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from itertools import chain, repeat

from recon.base import progress
from recon.base.wording import escape_control_codes
from recon.cli.output import complain, errors


def watch() -> None:
    logging.getLogger("recon").setLevel(logging.INFO)
    logging.getLogger("recon").addHandler(_Notices())
    logging.getLogger().addHandler(logging.NullHandler())  # The libraries' own logs stay quiet.
    progress.display.set(_Bars().show if errors.is_terminal else _outermost_lines)


class _Notices(logging.Handler):
    """Prints the library's log records as notices."""

    def emit(self, record: logging.LogRecord) -> None:
        complain(record.getMessage())


class _Bars:
    """Shows progress tasks as bars on a terminal."""

    def __init__(self) -> None:
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        columns = TextColumn("{task.description}", markup=False), BarColumn(), TextColumn("{task.fields[count]}")
        self._bars = Progress(*columns, TimeElapsedColumn(), console=errors, transient=True, redirect_stdout=False)

    @contextmanager
    def show(self, task: progress.ProgressTask) -> Iterator[None]:
        bar = self._bars.add_task(escape_control_codes(task.title), total=task.total, count="")

        def update() -> None:
            with suppress(KeyError):  # The bar may just have gone.
                self._bars.update(bar, completed=task.done, total=task.end, count=str(task))

        self._bars.start()
        try:
            with _meanwhile(update, repeat(0.1)):
                yield
        finally:
            self._bars.remove_task(bar)
            if not self._bars.tasks:
                self._bars.stop()


@contextmanager
def _outermost_lines(task: progress.ProgressTask) -> Iterator[None]:
    outer = progress.display.set(nullcontext)
    try:
        with _meanwhile(lambda: complain(f"{task.title}... {task}".rstrip()), chain([3, 10, 24], repeat(60))):
            yield
    finally:
        progress.display.reset(outer)


@contextmanager
def _meanwhile(action: Callable[[], None], pauses: Iterable[float]) -> Iterator[None]:
    """Repeat an action in a thread while the block runs.

    `threading`'s own waits are not safe against Ctrl-C, so this thread is started and stopped without one.
    """
    running = _thread.allocate_lock()

    def repeat_action() -> None:
        for pause in pauses:
            if running.acquire(timeout=pause):
                return
            action()

    with running:
        _thread.start_new_thread(repeat_action, ())
        yield
