"""Waits for its input to close, which even `kill -9` of its parent does. Then ends the servers in a folder, and it."""

import json
import shutil
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil


def reap(home: Path) -> None:
    for state in home.glob("*/server.json"):
        with suppress(psutil.Error, KeyError):
            server = psutil.Process(json.loads(state.read_text(encoding="utf-8"))["pid"])
            if f"--home-dir={state.parent}" in server.cmdline():
                server.kill()
                while server.status() != psutil.STATUS_ZOMBIE:
                    time.sleep(0.02)
    shutil.rmtree(home, ignore_errors=True)


if __name__ == "__main__":
    sys.stdin.read()
    reap(Path(sys.argv[1]))
