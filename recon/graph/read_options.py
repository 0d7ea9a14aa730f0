"""What a user says about how to read a graph, be it a file or a database. The rest is inferred."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from recon.base.choices import InvalidWeights
from recon.base.errors import InputError, warn_unused_option

if TYPE_CHECKING:
    from recon.graph.selection import Selection

OneOrMoreNames = str | Sequence[str] | None


@dataclass(frozen=True)
class ReadOptions:
    """The user's choices for reading a graph."""

    # For any graph.
    keys: tuple[str, ...] = ()
    """What names a vertex."""
    weights: tuple[str, ...] = ()
    unweighted: bool = False
    invalid_weights: InvalidWeights = "error"
    directed: bool | None = None
    """Whether to keep direction. None takes each graph as it is."""
    ignore: tuple[str, ...] = ()
    """Patterns for the properties that are not read."""
    for_comparison: bool = False
    """The options serve two graphs, so `columns` and `weights` pass over one that recon wrote."""

    # For a database.
    labels: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    everything: bool = False
    live: bool = False
    """Whether to accept a read during which the database was written to."""
    weights_optional: bool = False
    """The properties of relationships hold the data, so one without a usable weight is no error, and weighs 1."""
    stored: "Selection | None" = None
    """The selection of an earlier run, which stands for whatever is not said."""

    # For a file.
    columns: str | None = None
    """SOURCE,TARGET or SOURCE,TARGET,WEIGHT, as names or as numbers from 1."""
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    attributes: bool = False
    """Whether to keep the attributes of nodes and edges, as a comparison does anyway."""

    @classmethod
    def of(
        cls,
        *,
        label: OneOrMoreNames = None,
        type: OneOrMoreNames = None,
        key: OneOrMoreNames = None,
        weight: OneOrMoreNames = None,
        ignore: OneOrMoreNames = None,
        all: bool = False,
        **others: Any,
    ) -> Self:
        """The options, under the names that users give them."""
        return cls(
            labels=_names(label),
            types=_names(type),
            keys=_names(key),
            weights=_names(weight),
            ignore=_names(ignore),
            everything=all,
            **others,
        )

    def __post_init__(self) -> None:
        if not all(isinstance(name, str) and name for name in (*self.labels, *self.types, *self.keys, *self.weights)):
            raise InputError("A label, type, key or weight cannot be empty. Name it, or leave the option out.")
        if not all(isinstance(pattern, str) and pattern for pattern in self.ignore):
            raise InputError("--ignore needs the name of a property, or a pattern such as 'last*'.")
        if self.everything and (self.labels or self.types):
            raise InputError("--all takes every label and type. Leave it out, or leave out --label and --type.")
        if self.unweighted and self.weights:
            raise InputError("--unweighted and --weight contradict each other. Leave one out.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal is {self.decimal!r}. It must be a point or a comma.")
        if self.delimiter not in (None, "tab", "space") and (
            len(self.delimiter or "") != 1 or self.delimiter in '"\r\n'
        ):
            raise InputError(f"--delimiter is {self.delimiter!r}. It must be one character, or tab, or space.")

    @property
    def weight(self) -> str | None:
        """The weight for a file. It has only one, so of several the last counts."""
        return self.weights[-1] if self.weights else None

    @property
    def key(self) -> str | None:
        return self.keys[-1] if self.keys else None

    @property
    def skip_invalid(self) -> bool:
        return self.invalid_weights == "skip"

    @property
    def column_names(self) -> list[str]:
        """The columns that `--columns` names for the source, the target and perhaps the weight."""
        names = self._columns()
        return names[:2] if names[2:3] == [""] and names[3:] else names[:3]

    @property
    def type_column(self) -> str | None:
        return next(iter(self._columns()[3:]), None)

    def _columns(self) -> list[str]:
        if self.columns is None:
            return []
        try:
            names = [name.strip() for name in next(csv.reader([self.columns]), [])]
        except csv.Error:
            names = []
        if len(names) not in (2, 3, 4):
            raise InputError(
                f"--columns names {len(names)} columns. Pass SOURCE,TARGET,WEIGHT, as names or as numbers from 1. "
                "A fourth is the type, and the weight may then be left empty."
            )
        return names

    def given(self) -> set[str]:
        """The options that were given, among those that only some formats take."""
        return {
            name for name in ("columns", "delimiter", "encoding", "sheet", "key") if getattr(self, name) is not None
        }


def warn_unused_options(
    options: ReadOptions, *, file: bool = False, database: bool = False, run: bool = False, points: bool = False
) -> None:
    """Give notice of each option that serves nothing. The flags tell what is read."""
    graph = file or database
    for name in "columns", "delimiter", "decimal", "encoding", "sheet":
        if getattr(options, name) is not None and not (file or points):
            warn_unused_option(f"--{name}", "a file")
    for name, is_given, is_served, purpose in (
        ("label", options.labels, database or run, "a database"),
        ("type", options.types, database or run, "a database"),
        ("all", options.everything, database, "a database"),
        ("key", options.keys, graph or points or (run and options.for_comparison), "a file or a database"),
        ("ignore", options.ignore, graph or run, "a file or a database"),
        ("live", options.live, database, "a database"),
        ("weight", options.weights, graph, "a file or a database"),
        ("unweighted", options.unweighted, graph or run, "a file or a database"),
        (
            "invalid-weights",
            options.skip_invalid,
            graph and not options.unweighted,
            "the weights of a file or a database",
        ),
    ):
        if is_given and not is_served:
            warn_unused_option(f"--{name}", purpose)


def _names(names: OneOrMoreNames) -> tuple[str, ...]:
    return () if names is None else (names,) if isinstance(names, str) else tuple(dict.fromkeys(names))
