"""Gathers the commands, and turns every failure into one line and an exit status."""

import os
import re
import shlex
import sys
import traceback
from collections.abc import Callable
from typing import Annotated

import typer

from recon.base.errors import Ambiguous, InputError, ReconError
from recon.base.extras import load_extra
from recon.cli import demo, graphs, running, server, stored
from recon.cli.command import Command, CommandGroup, WrappedCliError
from recon.cli.options import grouped
from recon.cli.output import ERROR, complain, say, say_error_as_json
from recon.cli.signals import received
from recon.cli.watching import watch

_SECRET = re.compile(r"(?i)://([^/@]*:(?!\d+@)[^/@\]]*@|.*[?#;&][^=]*(pass|pw|secret|token|auth|key|cred))")
"""Matches a password before the host, or a parameter that is named like one. A port may stand before the @ of a run."""
_COMMANDS: list[Callable[..., None]] = [
    demo.demo,
    graphs.load,
    running.run,
    graphs.diff,
    running.verify,
    graphs.export,
    stored.runs,
    stored.restore,
    running.estimate,
    graphs.generate,
]
_COMMANDS_OF_EXTRAS = "exposure", "bench", "experiments"


def build_app(first_word: str | None = None) -> typer.Typer:
    """The `recon` command. If the `first_word` typed is a command of the main job, the others are not even loaded."""
    app = typer.Typer(
        cls=CommandGroup,
        callback=recon,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    is_main_job = any(command.__name__ == first_word for command in _COMMANDS)
    of_extras = [] if is_main_job else [load_extra(f"{name} command") for name in _COMMANDS_OF_EXTRAS]
    for command in _COMMANDS + of_extras:
        app.command(cls=Command)(grouped(command))
    app.add_typer(server.app, name="server")
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from recon import __version__

        say(f"recon {__version__}")
        raise typer.Exit


def recon(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Recover a hidden weighted graph exactly from distance, weight and component queries.

    A place is a file, a bolt:// or neo4j:// URI with an optional /database, or one of the names hidden and recovered.
    run and verify also take a routing server, as osrm://host:port/profile.

    Exit status: 0 done or no difference, 1 the graphs differ, 2 error, 3 budget reached, 4 undecided.
    """


def run_app() -> None:
    watch()
    try:
        _refuse_secrets(sys.argv[1:])
        build_app(next(iter(sys.argv[1:]), None))(prog_name="recon")
    except Exception as error:
        if received:
            raise
        if os.environ.get("RECON_DEBUG"):
            traceback.print_exc()
        first, *more = _with_commands(error) if isinstance(error, Ambiguous) else [_explained(error)]
        for line in f"Error: {first}", *more:
            complain(line)
        say_error_as_json(" ".join([first, *more]))
        sys.exit(ERROR)


def _refuse_secrets(words: list[str]) -> None:
    """Refuse credentials among the arguments. This comes before parsing, whose errors quote the word at fault."""
    if any(_SECRET.search(word) for word in words):
        raise InputError(
            "An address cannot hold a password or a key, which a process list would show. Set NEO4J_USERNAME and "
            "NEO4J_PASSWORD, or RECON_OSRM_HEADER or RECON_OSRM_QUERY, or pass --env-file."
        )


def _with_commands(error: Ambiguous) -> list[str]:
    """The command as it was typed, once with each of the choices."""
    kept, words = ["recon"], iter(sys.argv[1:])
    for word in words:
        if word in error.replaces:
            next(words, None)
        elif word.partition("=")[0] not in error.replaces:
            kept.append(word)
    return [*error.explanation, "Try one of:", *(f"  {shlex.join(kept + choice)}" for choice in error.choices)]


def _explained(error: BaseException) -> str:
    if isinstance(error, WrappedCliError) and error.__cause__:
        return _explained(error.__cause__)
    if isinstance(error, ReconError):
        return str(error)
    if isinstance(error, MemoryError):
        return "Out of memory. The sieve needs the least; `recon estimate` compares the algorithms."
    if notes := getattr(error, "__notes__", None):
        return " ".join([f"{error!r}.", *notes, "Set RECON_DEBUG=1 to see where. With --journal, a run can go on."])
    if isinstance(error, OSError) and error.filename:
        return f"Cannot use {error.filename}: {error.strerror}."
    return f"recon failed unexpectedly with {error!r}. Set RECON_DEBUG=1 to see where."
