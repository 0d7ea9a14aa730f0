"""The `recon` command. Each command parses, calls the library and prints.

A command imports the library in its body, so that `--help`, and every other command, need not wait for it.
"""

import gc
import signal
import sys

received: list[int] = []
"""The signals that have told the process to end."""


def main() -> None:
    # Ending by an exception lets projections, drafts and throw-away servers be cleared on the way out.
    signal.signal(signal.SIGINT, _unwind)
    signal.signal(signal.SIGTERM, _unwind)
    sys.unraisablehook = _unwind_again
    # Imports make many objects and no garbage. Running the collector less often spares a third of a short command.
    gc.set_threshold(100_000)
    try:
        try:
            from recon.cli.app import run_app

            run_app()
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
    except BaseException as error:
        if received:  # It is the interrupt, or what a library made of it, such as an ImportError.
            sys.exit(128 + received[0])
        if isinstance(error, SystemExit):
            raise
        sys.excepthook(type(error), error, error.__traceback__)  # A broken installation. Python's status would be 1.
        sys.exit(2)


def _unwind(number: int, frame: object) -> None:
    received.append(number)
    raise KeyboardInterrupt


def _unwind_again(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops an exception that is raised in a finalizer, so the interrupt is sent once more."""
    if isinstance(lost.exc_value, KeyboardInterrupt):
        import threading

        again = threading.Timer(0.01, signal.raise_signal, [signal.SIGINT])
        again.daemon = True
        again.start()
    elif not received:
        sys.__unraisablehook__(lost)
