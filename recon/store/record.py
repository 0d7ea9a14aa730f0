"""The properties of a `ReconRun` node."""

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, Literal, Self

from pydantic import ConfigDict, TypeAdapter, ValidationError

from recon.base.choices import GUESS
from recon.base.errors import InputError
from recon.base.records import Amount, Count
from recon.graph.records import GuaranteeRecord
from recon.graph.selection import Identity, Selection


class StoredRun(GuaranteeRecord):
    """A run in the store. Only what is needed to open it is required."""

    model_config = ConfigDict(extra="allow")
    FORMATS = (1, 2, 3)
    id: str
    format: Literal[1, 2, 3]
    complete: bool
    finished: str
    selection: Selection | None
    name: str | None = None
    source: str | None = None
    whole_types: list[str] | None = None
    algorithm: str | None = None
    interface: str | None = None
    seed: Count | None = None
    vertices: Count | None = None
    edges: Count | None = None
    all_pairs: Count | None = None
    round_trips: Count | None = None
    seconds: Amount | None = None
    distance_queries: Count | None = None
    weight_queries: Count | None = None
    component_queries: Count | None = None
    relationship_queries: Count | None = None
    path_queries: Count | None = None
    total_queries: Count | None = None

    @classmethod
    def of(cls, properties: dict[str, Any]) -> Self:
        """What an earlier release did not store follows from what it did."""
        way_out = "Name another, as in recovered@ID."
        run = cls.parse(properties | {"selection": None}, f"Run {properties.get('id')}", way_out)
        implied: dict[str, Any] = {"interface": run.interface or _interface_of(run)}
        if run.algorithm in ("distances-only", "paths", "verify"):
            implied["algorithm"] = "sieve"
        if is_guess(properties):
            implied["guess"] = True
        if "selection" in properties:
            selection = Selection.parse(properties["selection"], f"The selection of run {run.id}", way_out)
            implied["selection"] = selection.migrated(directed=run.directed)
            if "ignored" not in properties and not selection.is_loaded:
                implied["ignored"] = ["types"] if run.distances_only else [] if run.directed else ["direction", "types"]
        return run.replace(**implied)

    @property
    def title(self) -> str:
        """Its id, with its name and day."""
        about = [self.name, self.finished[:10] if self.finished[:1].isdigit() else None]
        return f"run {self.id}" + (f" ({', '.join(filter(None, about))})" if any(about) else "")

    def identities(self, keys: Sequence[Hashable], texts: dict[Hashable, Any]) -> list[Identity] | None:
        """None for a run that was not made on a database."""
        if not (self.selection and any(texts.values())):
            return None
        lengths = [len(nodes.key) or 1 for nodes in self.selection.nodes]
        with suppress(ValidationError):
            found = [_identity().validate_json(texts[key]) for key in keys]
            if all(label < len(lengths) and len(values) == lengths[label] for label, values in found):
                return found
        raise InputError(f"Run {self.id} was altered: a vertex has lost its identity. Name another run.")


def _interface_of(run: StoredRun) -> str:
    if run.format == 3:
        return "paths"
    is_by_distances = run.distances_only or run.through_distances() or run.algorithm in ("distances-only", GUESS)
    return "distances" if is_by_distances else "composite"


def is_guess(properties: dict[str, Any]) -> bool:
    return properties.get("guess") is True or properties.get("algorithm") == GUESS


def check_name(name: str, *, is_stored: bool) -> None:
    if not re.fullmatch(r"(?!localhost$|[0-9a-f]{12}$)\w[\w-]*", name):
        raise InputError(f"A run cannot be named {name!r}. Use letters, digits, - and _, as in --name nightly.")
    if not is_stored:
        raise InputError("--name is for a run that is stored in a database. Add --to recovered, or leave it out.")


@cache
def _identity() -> TypeAdapter[Identity]:
    return TypeAdapter(tuple[Count, list[int | float | str | None]])
