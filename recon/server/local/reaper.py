"""Waits for its input to close, which even `kill -9` of its parent does. Then ends the servers in a folder, and it."""

import os
import shutil
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil


def reap(home: Path) -> None:
    # By command line, since the parent may have died before it could record a server's id.
    inside = f"--home-dir={home}{os.sep}"
    for server in psutil.process_iter(["cmdline"]):
        if any(word.startswith(inside) for word in server.info["cmdline"] or ()):
            with suppress(psutil.Error):
                server.kill()
                while server.status() != psutil.STATUS_ZOMBIE:
                    time.sleep(0.02)
    shutil.rmtree(home, ignore_errors=True)


if __name__ == "__main__":
    sys.stdin.read()
    reap(home := Path(sys.argv[1]))
    time.sleep(0.3)  # A server that was just being started shows its command line only now.
    reap(home)
