"""What is checked in a database before the first query."""

import logging
from collections import Counter
from collections.abc import Hashable
from contextlib import suppress

from recon.database.connection import Refusal
from recon.database.hidden.schema import Schema
from recon.database.statements import escape, statement
from recon.errors import InputError
from recon.graph import InvalidWeights, refuse_or_skip, sort_key, weight_fault

log = logging.getLogger("recon")


def checked_keys(schema: Schema) -> list[Hashable]:
    """The vertex list, sorted so that the order of storage cannot sway a run."""
    keys, nodes = schema.one("schema/keys")
    nodes_of, other = f"{schema.label!r} nodes", "or pass --key with another property"
    if len(keys) < nodes:
        raise InputError(
            f"The key {schema.key!r} is missing from {nodes - len(keys):,} of {nodes:,} {nodes_of}. Set it, {other}."
        )
    if odd := [key for key in keys if type(key) not in (str, int, float) or key != key]:
        raise InputError(
            f"The key {schema.key!r} is neither text nor a number on {len(odd):,} {nodes_of}, such as {odd[0]!r}. "
            f"Convert it, {other}."
        )
    if surplus := len(keys) - len(set(keys)):
        key, count = Counter(keys).most_common(1)[0]
        raise InputError(
            f"The key {schema.key!r} has duplicates: {count:,} {nodes_of} share {key!r} ({surplus:,} repeats in all). "
            f"Make it unique, {other}."
        )
    return sorted(keys, key=sort_key)


def check_weights(schema: Schema, invalid_weights: InvalidWeights) -> None:
    faults, example = schema.one("schema/faults")
    if faults:
        u, v, value = example
        place = f"{schema.database.title}, property {schema.weight!r}"
        refuse_or_skip(f"{place}: edge {u}–{v} has {weight_fault(value)}", faults, invalid_weights)


def check_index(schema: Schema) -> None:
    with suppress(Refusal):  # A user may lack the right to list indexes.
        if not schema.database.one(statement("schema/indexed"), label=schema.label, key=schema.key)["indexed"]:
            log.warning(
                "The key %r has no index, so every lookup scans all nodes and a large graph will be slow. Run: "
                "CREATE INDEX FOR (n:%s) ON (n.%s)",
                *(schema.key, escape(schema.label), escape(schema.key)),
            )
