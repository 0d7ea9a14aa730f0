"""Which nodes, relationships and properties of a database make up the graph."""

import logging
from dataclasses import dataclass
from typing import Any

import neo4j

from recon.database.connection import Database
from recon.database.statements import statement
from recon.errors import InputError
from recon.files.names import is_weight_name
from recon.graph import HEAVIEST, LIGHTEST

OWN_LABELS = {"ReconRun", "ReconDraft", "ReconLoading", "RecoveredVertex"}
log = logging.getLogger("recon")


@dataclass(frozen=True)
class Wanted:
    """What the user said of the schema. The rest is inferred."""

    label: str | None = None
    type: str | None = None
    key: str | None = None
    weight: str | None = None
    shared: bool = False
    """The options serve two graphs, so `weight` passes over one that `load` wrote."""


@dataclass(frozen=True)
class Schema:
    """A graph within a database."""

    database: Database
    label: str
    type: str
    key: str
    weight: str | None
    """None where every edge weighs 1."""

    def read(self, name: str, /, **parameters: Any) -> list[neo4j.Record]:
        text = statement(name, label=self.label, type=self.type, key=self.key, weight=self.weight or "no weight")
        unit = None if self.weight else 1.0
        return self.database.read(text, lightest=LIGHTEST, heaviest=HEAVIEST, unit=unit, **parameters)

    def one(self, name: str, /, **parameters: Any) -> neo4j.Record:
        return self.read(name, **parameters)[0]


def infer(database: Database, wanted: Wanted) -> Schema:
    """Fill in each name for which one choice fits, and list the choices where several do."""
    if "" in (wanted.label, wanted.type, wanted.key, wanted.weight):
        raise InputError("A label, type, key or weight cannot be empty. Name it, or leave the option out.")
    label, type_ = _label_and_type(database, wanted)
    as_loaded = (label, type_) == ("Vertex", "EDGE")
    key = wanted.key or _key(database, label, as_loaded)
    weight = None if as_loaded and wanted.shared else wanted.weight
    return Schema(database, label, type_, key, _weight(database, label, type_, weight, as_loaded))


def graph_labels(database: Database) -> list[str]:
    labels = sorted(set(database.one(statement("schema/labels"))["labels"]) - OWN_LABELS)
    return [label for label in labels if database.one(statement("schema/has_node", label=label))["found"]]


def _label_and_type(database: Database, wanted: Wanted) -> tuple[str, str]:
    label, type_ = wanted.label or "Vertex", wanted.type or "EDGE"
    selects = database.one(statement("schema/has_edge", label=label, type=type_))
    if selects["edge"] and (wanted.label or type_ == "EDGE") and (wanted.type or label == "Vertex"):
        return label, type_

    labels = graph_labels(database)
    if wanted.label and not selects["vertex"]:
        raise InputError(f"{database.title} has no node labelled {label!r}. {_choose('--label', labels)}")
    if not labels and not wanted.label:
        raise InputError(f"{database.title} is empty: it has no labelled nodes. Put a graph there with `recon load`.")
    types = {
        label: sorted(database.one(statement("schema/types", label=label))["types"])
        for label in ([wanted.label] if wanted.label else labels)
    }
    fitting = [label for label, joining in types.items() if (wanted.type in joining if wanted.type else joining)]
    if wanted.type and not fitting:
        there = sorted({type_ for joining in types.values() for type_ in joining})
        raise InputError(
            f"{database.title} has no relationship of type {wanted.type!r} between the selected nodes. "
            + _choose("--type", there)
        )
    label = _only(database, "label", fitting or list(types))
    return label, wanted.type or _only(database, "type", types[label] or ["EDGE"])


def _key(database: Database, label: str, as_loaded: bool) -> str:
    properties = database.read(statement("schema/node_properties", label=label))
    names = [row["name"] for row in properties]
    if as_loaded and "key" in names:
        return "key"
    if len(names) == 1:
        return str(names[0])  # The check of the keys then says what is wrong with it, if anything.
    fitting = [row["name"] for row in properties if row["unique"] and type(row["example"]) in (str, int)]
    if not fitting:
        raise InputError(
            f"No property of the {label!r} nodes can be the key: each has missing or duplicate values, or is neither "
            f"text nor an integer. Add a unique one, or see what is wrong with one. {_choose('--key', names)}"
        )
    return _only(database, "key", fitting)


def _weight(database: Database, label: str, type_: str, wanted: str | None, as_loaded: bool) -> str | None:
    properties = database.read(statement("schema/edge_properties", label=label, type=type_))
    names = [row["name"] for row in properties]
    if wanted in names or (as_loaded and not wanted and "weight" in names):
        return wanted or "weight"
    fitting = [row["name"] for row in properties if row["numeric"] or is_weight_name(row["name"])]
    if fitting and not wanted:
        return _only(database, "weight", fitting)
    if database.one(statement("schema/has_edge", label=label, type=type_))["edge"]:
        if wanted:
            raise InputError(f"No {type_!r} relationship has a property {wanted!r}. {_choose('--weight', fitting)}")
        log.warning("The %r relationships have no weights, so every weight is 1.", type_)
    return None


def _only(database: Database, what: str, choices: list[str]) -> str:
    if len(choices) > 1:
        raise InputError(f"More than one {what} fits the graph in {database.title}. {_choose(f'--{what}', choices)}")
    return choices[0]


def _choose(option: str, choices: list[str]) -> str:
    return f"Pass {option} with one of: {', '.join(map(repr, choices))}." if choices else "There is no other to choose."
