"""The `recon` command. Each command parses, calls the library and prints.

A command imports the library in its body, so that `--help`, and every other command, need not wait for it.
"""

import gc


def main() -> None:
    # Imports make many objects and no garbage. Keeping the collector off them spares a third of a short command.
    gc.disable()
    from recon.cli.app import run_app

    gc.freeze()
    gc.enable()
    run_app()
