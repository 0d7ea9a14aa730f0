"""One Neo4j server in a folder of its own, on a loopback port."""

import json
import logging
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal

import psutil
from filelock import FileLock
from pydantic import Field

from recon.base import progress
from recon.base.errors import DatabaseError
from recon.base.records import Record
from recon.files.atomic import replacing
from recon.server.connection import connect
from recon.server.local.java import detached, find_java
from recon.server.settings import Settings

_START_SECONDS = 180
_RELEASE_SECONDS = 10.0
"""The seconds that a killed server may keep its port. The system frees its memory first."""
_OPENS = [
    f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in ("java.nio", "java.io", "sun.nio.ch", "java.lang")
]
_CONFIGURATION = """\
server.default_listen_address=127.0.0.1
server.bolt.listen_address=127.0.0.1:{port}
server.bolt.advertised_address=127.0.0.1:{port}
server.http.enabled=false
server.https.enabled=false
server.memory.pagecache.size=512m
dbms.usage_report.enabled=false
server.bolt.telemetry.enabled=false
dbms.security.procedures.unrestricted=gds.*
db.tx_log.preallocate=false
db.tx_log.rotation.retention_policy=keep_none
internal.dbms.bolt.netty_server_shutdown_quiet_period=0
"""
log = logging.getLogger("recon")


class ServerState(Record):
    """What server.json holds."""

    FORMATS = (1,)
    format: Literal[1]
    password: str = Field(repr=False, min_length=1)
    port: int = Field(default=0, ge=0, le=65535)
    pid: int = Field(default=0, ge=0, lt=1 << 31)


class LocalServer:
    """A Neo4j server that recon starts and stops in a folder of its own."""

    def __init__(self, home: Path, *, gds: bool, more: str = "") -> None:
        """`more` holds further lines for neo4j.conf."""
        self.home = home.absolute()
        self.gds = gds
        self._more = more

    def settings(self) -> Settings | None:
        """The server's address and credentials, or None if it has never run."""
        if not ((state := self._state()) and state.port):
            return None
        return Settings(uri=f"bolt://127.0.0.1:{state.port}", password=state.password, database="neo4j")

    def process(self) -> psutil.Process | None:
        """The running server. An id that has passed to another process does not count."""
        if not ((state := self._state()) and state.pid):
            return None
        with suppress(psutil.Error):
            process = psutil.Process(state.pid)
            if any(argument == f"--home-dir={self.home}" for argument in process.cmdline()):
                return process
        return None

    def start(self) -> Settings:
        """Start the server unless it runs, and wait until it answers."""
        self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        with FileLock(self.home / "lock"):
            # Another process may take a free port before the server binds it, so a failed start is tried again.
            for _ in range(3):
                launched = None if self.process() else self._launch()
                with progress.task("Waiting for Neo4j"):
                    if settings := self._await_answer(launched):
                        return settings
        raise self._failure("did not start")

    def stop(self) -> None:
        if not self.home.is_dir():
            return
        with FileLock(self.home / "lock"), suppress(psutil.NoSuchProcess):
            if process := self.process():
                process.terminate()
                deadline = time.monotonic() + 60
                while self.process():
                    if time.monotonic() > deadline:
                        process.kill()
                    time.sleep(0.05)
                with suppress(psutil.TimeoutExpired):
                    process.wait(0.5)

    def _launch(self) -> "subprocess.Popen[bytes]":
        from recon.server.local.jars import fetch

        program = find_java()
        jars = fetch()
        state = self._state()
        port = free_port(state.port if state else 0)
        if self.gds:
            _link_jars(jars / "plugins", self.home / "plugins")
        (self.home / "conf").mkdir(exist_ok=True)
        configuration = _CONFIGURATION.format(port=port) + self._more
        (self.home / "conf" / "neo4j.conf").write_text(configuration, encoding="utf-8")
        if os.pathsep in str(jars):
            raise DatabaseError(
                f"Java cannot load jars from {jars}, for its {os.pathsep!r}. Set RECON_CACHE elsewhere."
            )
        java = [program, "-cp", f"{jars / 'lib' / '*'}{os.pathsep}{Path('plugins', '*')}", *_OPENS]
        environment = {name: value for name, value in os.environ.items() if not name.startswith(("NEO4J_", "RECON_"))}
        environment |= {"NEO4J_HOME": str(self.home), "NEO4J_CONF": str(self.home / "conf")}
        if sys.platform == "linux" and sys.getfilesystemencoding() == "utf-8":
            environment["LC_ALL"] = "C.UTF-8"  # In the C locale, or a missing one, Java knows only ASCII in paths.
        with (self.home / "console.log").open("wb") as out:
            common: dict[str, Any] = {"env": environment, "stdin": subprocess.DEVNULL, "stdout": out, "stderr": out}
            if state is None:
                self._save(state := ServerState(format=1, password=self._set_password(java, common)))
            entry = [
                "org.neo4j.server.CommunityEntryPoint",
                f"--home-dir={self.home}",
                f"--config-dir={self.home}/conf",
            ]
            process = subprocess.Popen(
                [*java, "-XX:+UseParallelGC", *entry, "--console-mode"], cwd=self.home, **detached(), **common
            )
        self._save(ServerState(format=1, password=state.password, port=port, pid=process.pid))
        return process

    def _set_password(self, java: list[str], common: dict[str, Any]) -> str:
        password = secrets.token_hex(16)
        # Java reads these arguments from the file, which keeps the password out of the process list.
        arguments = self.home / "arguments"
        arguments.touch(mode=0o600)
        arguments.write_text(f"org.neo4j.cli.AdminTool dbms set-initial-password {password}", encoding="utf-8")
        try:
            status = subprocess.call([*java, "-XX:TieredStopAtLevel=1", "@arguments"], cwd=self.home, **common)
        finally:
            arguments.unlink()
        if status:
            raise self._failure("took no password")
        return password

    def _await_answer(self, launched: "subprocess.Popen[bytes] | None") -> Settings | None:
        settings, deadline = self.settings(), time.monotonic() + _START_SECONDS
        while settings and (launched.poll() is None if launched else self.process()):
            try:
                with connect(settings):
                    return settings
            except DatabaseError as error:
                if time.monotonic() > deadline:
                    raise DatabaseError(f"The local server in {self.home} runs but does not answer. {error}") from None
                time.sleep(0.2)
        return None

    def _failure(self, what: str) -> DatabaseError:
        """The error for a server that did not start. It quotes the log's deepest cause, as a throw-away server's log
        goes too."""
        file = self.home / "console.log"
        lines = [line for line in file.read_text(errors="replace").splitlines() if line and not line[0].isspace()]
        cause = ([line for line in lines if "Caused by" in line] or lines or ["nothing"])[-1][:300]
        return DatabaseError(f"The local server {what}. Its log, {file}, says: {cause}")

    def _state(self) -> ServerState | None:
        if not (path := self.home / "server.json").exists():
            return None
        way_out = "Restore it, or move its folder away to start afresh."
        return ServerState.parse(path.read_bytes(), str(path), way_out, DatabaseError)

    def _save(self, state: ServerState) -> None:
        with replacing(self.home / "server.json", mode=0o600) as file:
            file.write(json.dumps(state.as_dict()).encode())


def _link_jars(origin: Path, folder: Path) -> None:
    """Link the GDS jars into the server's folder.

    neo4j.conf cannot name a folder with a letter outside ASCII, so GDS goes where the server looks by default.
    """
    folder.mkdir(exist_ok=True)
    for earlier in folder.glob("org.neo4j.gds-*.jar"):
        earlier.unlink()
    for jar in origin.glob("*.jar"):
        try:
            (folder / jar.name).hardlink_to(jar)
        except OSError:
            shutil.copyfile(jar, folder / jar.name)


def free_port(earlier: int, patience: float = _RELEASE_SECONDS) -> int:
    """The port of last time unless it stays taken, so that settings handed out earlier stay good."""
    deadline = time.monotonic() + patience
    while earlier and time.monotonic() < deadline:
        with suppress(OSError):
            return _bound(earlier)
        time.sleep(0.05)
    port = _bound(0)
    if earlier:
        log.warning(
            "Port %d is taken, so a local server moves to port %d. `recon server env` prints the new settings.",
            earlier,
            port,
        )
    return port


def _bound(port: int) -> int:
    with socket.create_server(("127.0.0.1", port)) as probe:
        return int(probe.getsockname()[1])
