"""Watches the statements that are sent: to name the one that fails, and for `--log-cypher`."""

import logging
import os
import reprlib
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Self

import neo4j

from recon.base.errors import InputError
from recon.base.wording import escape_control_codes

_OPENING = "// The statements that recon sent."
_log = logging.getLogger("recon.cypher")
_log.propagate = False
_sample = reprlib.Repr()
"""A formatter that shortens long lists and texts, and spells out control codes."""
_sample.maxlist = 4
_sample.maxlevel = 3


def start_log(path: Path, other_paths: Iterable[str | Path]) -> None:
    """Start the log of `--log-cypher`. An earlier log is replaced, and any other file is left alone."""
    try:
        is_taken = os.path.realpath(path) in map(os.path.realpath, other_paths)
        if path.is_file() and path.stat().st_size:
            with path.open("rb") as file:
                is_taken |= file.read(len(_OPENING)) != _OPENING.encode()
        if is_taken:
            raise InputError(f"{path} is no log of statements, and --log-cypher would overwrite it. Name another.")
        path.touch(0o600)  # Its samples of the parameters give vertices and edges away.
        if path.is_file():
            path.chmod(0o600)
        _log.addHandler(logging.FileHandler(path, "w", encoding="utf-8", errors="backslashreplace"))
    except OSError as error:
        raise InputError(f"Cannot write the log {path}: {error.strerror}.") from None
    _log.setLevel(logging.INFO)
    _log.info("%s\n", _OPENING)


class LoggedRunner:
    """Stands for a session or a transaction. An error that leaves it has the file of the last statement as a note."""

    def __init__(self, runner: neo4j.Session | neo4j.Transaction, server: str, purpose: str) -> None:
        self._runner = runner
        self._server = server
        self._purpose = purpose
        self._file = ""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._runner, name)

    def __enter__(self) -> Self:
        self._runner.__enter__()
        return self

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> None:
        if isinstance(error, neo4j.exceptions.Neo4jError) and self._file:
            error.add_note(self._file)
        self._runner.__exit__(kind, error, traceback)

    def begin_transaction(self, *arguments: Any) -> "LoggedRunner":
        assert isinstance(self._runner, neo4j.Session)
        return LoggedRunner(self._runner.begin_transaction(*arguments), self._server, self._purpose)

    def run(self, query: Any, parameters: dict[str, Any] | None = None, **more: Any) -> neo4j.Result:
        text = query.text if isinstance(query, neo4j.Query) else query
        self._file = getattr(text, "file", "")
        if not _log.handlers:
            return self._runner.run(query, parameters, **more)
        started = time.perf_counter()
        try:
            result = self._runner.run(query, parameters, **more)
            result.peek()  # Only now has the server done the work.
            return result
        finally:
            milliseconds = 1000 * (time.perf_counter() - started)
            given = ", ".join(f"{name}: {_sample.repr(value)}" for name, value in ((parameters or {}) | more).items())
            heading = f"// {self._file} on {self._server}, {milliseconds:.1f} ms, {self._purpose}"
            lines = [heading, f"// {{{given}}}", *f"{text};".replace("\r\n", "\n").replace("\t", "  ").split("\n")]
            _log.info("%s\n", "\n".join(map(escape_control_codes, lines)))
