"""The two local servers: lasting ones under RECON_HOME, or a throw-away pair."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from platformdirs import user_data_path

from recon.base import progress
from recon.server.local.java import detached
from recon.server.local.server import LocalServer
from recon.server.settings import Settings


class LocalPair:
    """The hidden server and the recovered one, side by side."""

    def __init__(self, home: Path | None = None) -> None:
        self.home = home or Path(os.environ.get("RECON_HOME") or user_data_path("recon")).expanduser().resolve()
        self.hidden = LocalServer(self.home / "hidden", gds=True)
        self.recovered = LocalServer(self.home / "recovered", gds=False)

    def start(self) -> tuple[Settings, Settings]:
        from recon.server.local.jars import fetch

        if not (self.hidden.process() and self.recovered.process()):
            fetch()
        with progress.task("Starting two Neo4j servers"), ThreadPoolExecutor() as pool:
            second = pool.submit(self.recovered.start)
            return self.hidden.start(), second.result()

    def stop(self) -> None:
        with ThreadPoolExecutor() as pool:
            list(pool.map(LocalServer.stop, [self.hidden, self.recovered]))


@contextmanager
def throw_away_pair() -> Iterator[LocalPair]:
    """A pair, not yet started, that is gone with its files when the block ends or this process dies."""
    home = Path(tempfile.mkdtemp(prefix="recon-")).resolve()
    command = [sys.executable, "-P", str(Path(__file__).with_name("reaper.py")), str(home)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, **detached()):
        yield LocalPair(home)
