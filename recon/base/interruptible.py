"""Keeps Ctrl-C out of code where it would leave the driver with half a message, or crash a kernel."""

import _thread
import queue
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")
_GRACE = 1.0
"""Seconds that an interrupted caller waits for the work to end."""
_CANCEL_GRACE = 10.0
"""The seconds to wait for a cancellation, which is slow only if the server hangs. A second Ctrl-C ends the wait."""


def interruptibly(work: Callable[[], T], cancel: Callable[[], None] = lambda: None) -> T:
    """Run work in another thread, since signals reach only the main one. On Ctrl-C, `cancel` should make it end soon.

    The interrupt is passed on only once `cancel` has returned, since the caller may then close the driver that it uses.
    """
    outcome: queue.SimpleQueue[tuple[T] | BaseException] = queue.SimpleQueue()
    cancelled: queue.SimpleQueue[None] = queue.SimpleQueue()
    ended: list[bool] = []

    def run() -> None:
        try:
            result: tuple[T] | BaseException = (work(),)
        except BaseException as error:
            result = error
        ended.append(True)
        outcome.put(result)

    def keep_cancelling() -> None:
        """The statement may not have reached the server at the first try."""
        for _ in range(20):
            if not ended:
                with suppress(Exception):
                    cancel()
        cancelled.put(None)

    try:
        # `threading` would wait on a lock here, and its locks are not safe against an interrupt either.
        _thread.start_new_thread(run, ())
        while True:
            with suppress(queue.Empty):
                result = outcome.get(timeout=0.2)  # Windows interrupts no wait that lacks a timeout.
                break
    except BaseException:
        if not ended:
            _thread.start_new_thread(keep_cancelling, ())
            with suppress(queue.Empty):
                cancelled.get(timeout=_CANCEL_GRACE)
            with suppress(queue.Empty):
                outcome.get(timeout=_GRACE)
        raise
    if isinstance(result, BaseException):
        raise result
    return result[0]
