"""The properties of a `ReconRun` node."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import Any, Literal, Self

from pydantic import ConfigDict, TypeAdapter, ValidationError

from recon.base.choices import GUESS
from recon.base.errors import InputError
from recon.base.records import Amount, Count
from recon.graph.properties import PropertyMap
from recon.graph.records import GuaranteeRecord
from recon.graph.selection import Selection

EXPORT = "export"
"""The `algorithm` of a run that was read outright, with no query."""


class StoredRun(GuaranteeRecord):
    """A run in the store. Only what is needed to open it is required."""

    model_config = ConfigDict(extra="allow")
    FORMATS = (1, 2, 3, 4)
    id: str
    format: Literal[1, 2, 3, 4]
    complete: bool
    finished: str
    selection: Selection | None
    name: str | None = None
    source: str | None = None
    node_properties: bool = False
    edge_properties: bool = False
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
        """The run with these properties. What an earlier release did not store follows from what it did."""
        way_out = "Name another, as in recovered@ID."
        run = cls.parse(properties | {"selection": None}, f"Run {properties.get('id')}", way_out)
        implied: dict[str, Any] = {} if run.algorithm == EXPORT else {"interface": run.interface or _interface_of(run)}
        if run.algorithm in ("distances-only", "paths", "verify"):
            implied["algorithm"] = "sieve"
        if is_guess(properties):
            implied["guess"] = True
        if "selection" in properties:
            selection = Selection.parse(properties["selection"], f"The selection of run {run.id}", way_out)
            if properties.get("node_properties"):  # It was made with all properties, whichever format holds it.
                selection = selection.replace(format=2)
            implied["selection"] = selection.migrated(directed=run.directed)
            if "ignored" not in properties and not selection.is_loaded:
                implied["ignored"] = ["types"] if run.distances_only else [] if run.directed else ["direction", "types"]
        return run.replace(**implied)

    @property
    def title(self) -> str:
        """The run's id, with its name and day."""
        about = [self.name, self.finished[:10] if self.finished[:1].isdigit() else None]
        return f"run {self.id}" + (f" ({', '.join(filter(None, about))})" if any(about) else "")

    def keys_in(self, identities: Sequence[Any]) -> list[tuple[str | None, PropertyMap]] | None:
        """The label and the key's properties that each vertex's `identity` holds. None if the run has no identities."""
        if not (self.selection and any(identities)):
            return None
        with suppress(ValidationError, IndexError, ValueError):
            found = [
                (self.selection.nodes[position], values)
                for position, values in map(_identity().validate_json, identities)
            ]
            return [(nodes.label, _key_properties(nodes.key, values)) for nodes, values in found]
        raise InputError(f"Run {self.id} was altered: a vertex has lost its identity. Name another run.")


def _key_properties(key: Sequence[str], values: Sequence[Any]) -> PropertyMap:
    """The properties of a node's key.

    A node without a key has its elementId for a value, and one that its key did not name has None.
    """
    return {name: value for name, value in zip(key, values, strict=bool(key)) if value is not None}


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
def _identity() -> TypeAdapter[tuple[int, list[Any]]]:
    return TypeAdapter(tuple[Count, list[int | float | str | None]])
