"""Keeps calls to a service within a rate."""

import math
import threading
import time

from recon.base.errors import InputError


class RateLimiter:
    """Spaces calls evenly, so that no more than a given number start in a second."""

    def __init__(self, rate: float | None = None) -> None:
        if rate is not None and not 0 < rate < math.inf:
            raise InputError(f"--rate is {rate!r}. It must be a number of requests a second, above 0.")
        self._interval = 1 / rate if rate else 0.0
        self._next = 0.0
        self._turn = threading.Lock()

    def wait(self) -> None:
        """Sleep until the next call may start."""
        if self._interval or self._next:
            with self._turn:
                time.sleep(max(0.0, self._next - time.monotonic()))
                self._next = time.monotonic() + self._interval

    def pause(self, seconds: float) -> None:
        """Let no call start before this many seconds have passed."""
        self._next = max(self._next, time.monotonic() + seconds)
