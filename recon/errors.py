"""The errors that recon raises. Each message names the cause and the way out."""

import shlex
from collections.abc import Sequence


class ReconError(Exception):
    """Base of every error that recon raises on purpose."""


class InputError(ReconError, ValueError):
    """A file, graph or option cannot be used as given."""


class OracleError(ReconError):
    """The oracle's answers cannot all be true of one graph."""


class GraphChanged(OracleError):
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
        self.explanation, self.choices, self.replaces = [problem, *details], choices, replaces
        super().__init__(" ".join([*self.explanation, "Try one of:", "; ".join(map(shlex.join, choices))]))
