"""Results on standard output, and all else on standard error. Users' text is never markup or a control code."""

import json
import os
import shlex
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from rich.cells import cell_len
from rich.console import Console

from recon.base.errors import InputError
from recon.base.wording import escape_control_codes

if TYPE_CHECKING:
    from recon.diff.verdict import Diff
    from recon.graph.graph import Graph
    from recon.run.result import Result

DIFFERENT = 1
ERROR = 2
BUDGET_REACHED = 3
UNDECIDED = 4
_printed_json: list[bool] = []


class _Errors(Console):
    """The console for standard error."""

    def on_broken_pipe(self) -> None:
        """Ignore a closed pipe, where rich would end the process with status 1."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


errors = _Errors(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)


def say(line: str = "") -> None:
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(escape_control_codes(line).encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:  # The reader has seen enough, which should not change the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise InputError(f"Cannot write to standard output: {error.strerror}.") from None


def complain(line: str) -> None:
    with suppress(OSError):
        errors.print(escape_control_codes(line))


def say_json(document: dict[str, Any]) -> None:
    """Print a command's result as JSON. `documents.py` has the shape of each."""
    say(json.dumps(document, default=str))
    _printed_json.append(True)


def say_table(rows: Iterable[Sequence[object]], left: int = 1) -> None:
    """The first `left` columns are flush left and the rest flush right. A short row's last cell runs on."""
    table = [[escape_control_codes(figure(cell)) for cell in row] for row in rows]
    count = len(table[0])
    aligned = [row if len(row) == count else row[:-1] for row in table]
    widths = [max(cell_len(row[column]) for row in aligned if column < len(row)) for column in range(count)]
    for row, cells in zip(table, aligned, strict=True):
        pads = [" " * (width - cell_len(cell)) for width, cell in zip(widths, cells, strict=False)]
        padded = [cell + pads[column] if column < left else pads[column] + cell for column, cell in enumerate(cells)]
        say("  ".join(padded + row[len(cells) :]).rstrip())


def figure(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"
    return "" if value is None else str(value)


def say_trace(result: "Result") -> None:
    if result.trace:
        say()
        say(f"{result.algorithm}, layer by layer:")
        say_table(result.trace_table(), left=0)
        say()


def say_written(graph: "Graph", where: str, as_json: bool, run: str | None = None) -> None:
    """Say where a graph was written. `run` is the id under which the graph was stored, if as a run."""
    if as_json:
        stored = {"run": run} if run else {}
        origin = graph.provenance.document().as_dict()
        say_json({"vertices": len(graph), "edges": graph.edge_count, "to": where, **origin, **stored})
    else:
        say(f"Wrote {graph.size_in_words} to {where}{f', as run {run}' if run else ''}.")


def say_diff(found: "Diff") -> None:
    for line in found.lines():
        say(line)


def status_of(found: "Diff") -> int:
    return 0 if found.identical else UNDECIDED if found.undecided else DIFFERENT


def say_error_as_json(message: str) -> None:
    """Print an error as JSON if --json was given, so that standard output always holds one object."""
    if "--json" in sys.argv[1:] and not _printed_json:
        with suppress(InputError):
            say(json.dumps({"error": message}))


def typed_command() -> str:
    return shlex.join(["recon", *sys.argv[1:]])
