"""Turns signals into exceptions, so that projections, drafts and throw-away servers are cleared on the way out."""

import signal
import sys

received: list[int] = []
"""The signals that have told the process to end."""


def unwind_on_signals() -> None:
    signal.signal(signal.SIGINT, _unwind)
    signal.signal(signal.SIGTERM, _unwind)
    sys.unraisablehook = _unwind_again


def _unwind(number: int, frame: object) -> None:
    received.append(number)
    raise KeyboardInterrupt


def _unwind_again(lost: "sys.UnraisableHookArgs") -> None:
    """Send the interrupt once more, since Python drops an exception that is raised in a finalizer."""
    if isinstance(lost.exc_value, KeyboardInterrupt):
        import threading

        again = threading.Timer(0.01, signal.raise_signal, [signal.SIGINT])
        again.daemon = True
        again.start()
    elif not received:
        sys.__unraisablehook__(lost)
