"""The errors that recon raises. Each message names the cause and the way out."""

import logging
import shlex
from collections.abc import Sequence
from typing import Any


def warn_unused_option(option: str, purpose: str) -> None:
    """Warn of an option that serves nothing. That is no error, since a script may pass the same options everywhere."""
    logging.getLogger("recon").warning("%s serves nothing here, and is ignored. It is for %s.", option, purpose)


class ReconError(Exception):
    """Base of every error that recon raises on purpose."""


def described(error: BaseException) -> str:
    """An error in a sentence or two, with the notes that say whose code raised it."""
    return " ".join([str(error) if isinstance(error, ReconError) else f"{error!r}.", *getattr(error, "__notes__", [])])


class InputError(ReconError, ValueError):
    """A file, graph or option cannot be used as given."""


class UnsupportedQuery(InputError):
    """The algorithm needs what the interface or the oracle lacks. `lack` says that in a few words."""

    def __init__(self, message: str, lack: str = "") -> None:
        super().__init__(message)
        self.lack = lack


class OracleError(ReconError):
    """The oracle's answers cannot all be true of one graph."""


class BadAnswer(OracleError):
    """Some answers of a batch are impossible. `answers` has the others, which were paid for, and NaN for those."""

    def __init__(self, message: str, answers: Any = ()) -> None:
        super().__init__(message)
        self.answers = answers


class GraphChanged(OracleError):
    """The hidden graph changed while recon was reading or querying it."""

    def __init__(
        self, message: str = "The graph changed while it was being read. Run again when it is at rest."
    ) -> None:
        super().__init__(message)


class DatabaseError(ReconError):
    """A Neo4j server could not be started, reached or used."""


class Ambiguous(InputError):
    """Several choices fit. Each of `choices` is a list of options that settles it, given in place of `replaces`."""

    def __init__(
        self, problem: str, details: Sequence[str] = (), choices: Sequence[list[str]] = (), replaces: Sequence[str] = ()
    ) -> None:
        self.explanation = [problem, *details]
        self.choices = choices
        self.replaces = replaces
        super().__init__(" ".join([*self.explanation, "Try one of:", "; ".join(map(shlex.join, choices))]))
