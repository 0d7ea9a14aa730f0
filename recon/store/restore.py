"""Writes a run into an empty database, in the labels, keys and types of the database that it was recovered from."""

import logging
import time
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import neo4j
import numpy as np

from recon.base import progress
from recon.base.errors import InputError
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import slices
from recon.graph.selection import LOADED_KEY, LOADED_LABEL, LOADED_TYPE, Identity, Nodes, Relationships
from recon.server.connection import Database
from recon.server.statements import Cypher, escape, statement
from recon.store.draft import BATCH, RESTORING, Draft, in_batches, remove_draft
from recon.store.swap import recover, replan, swap_in

STALLED = 10
"""The lease of a restore, in seconds, for another that wants its place. If it lives, its next step fails, no more."""
log = logging.getLogger("recon")


def restore(database: Database, graph: Graph) -> None:
    def require_room(transaction: neo4j.Transaction) -> None:
        if transaction.run(statement("restore/foreign")).value()[0]:
            raise InputError(
                f"{database.origin} is not empty, and recon restores only into an empty database. Name another."
            )

    schema = _Schema(graph)
    completed = recover(database)
    _outwait_other_restores(database)
    if completed == graph.origin:
        return
    database.transact(require_room)
    draft = Draft(database, RESTORING, LOADED_TYPE)
    with draft.opened(graph.origin), progress.task("Restoring the graph", len(graph) + graph.edge_count) as advance:
        ids = _add_nodes(draft, schema, advance)
        _add_relationships(draft, schema, ids, advance)
        swap_in(draft, require_room)
    replan(database, graph)


def _outwait_other_restores(database: Database) -> None:
    """Their nodes have the owner's labels and keys, and would be in the way. One that goes on has the database."""
    first_seen: dict[str, int] = {}
    while others := [each for each in database.read(statement("store/drafts")) if each["label"] == RESTORING]:
        for other in others:
            if first_seen.setdefault(other["id"], other["touched"]) != other["touched"]:
                raise InputError(f"Another restore is writing into {database.origin}. Name an empty database.")
            if other["idle"] > STALLED:
                recover(database)
                remove_draft(database, other["id"], STALLED)
        time.sleep(0.1)


class _Schema:
    """How the owner spells the graph. One that came from a file is spelled as `load` does it."""

    def __init__(self, graph: Graph) -> None:
        selection = graph.selection
        title = graph.origin[:1].upper() + graph.origin[1:]
        self.nodes = selection.nodes if selection else [Nodes(label=LOADED_LABEL, key=[LOADED_KEY])]
        kinds = (
            [each for each in selection.relationships if each.count]
            if selection
            else [Relationships(type=LOADED_TYPE, weight="weight")]
        )
        self._weights = {each.type: each.weight for each in kinds} if selection else None
        self.arcs = graph.listed
        if (self.arcs.from_distances and len(kinds) > 1) or (not graph.identities and not _names_are_keys(self.nodes)):
            raise InputError(
                f"{title} does not know the type of each edge or the key of each vertex, so it cannot be restored. "
                "Make one with neither --undirected nor --interface, or use `recon export`."
            )
        self.identities: Sequence[Identity] = graph.identities or [(0, [key]) for key in graph.keys]
        self.untyped = kinds[0].type if kinds and self.arcs.from_distances else LOADED_TYPE
        self._labels = graph.labels if selection else None
        self._is_directed = graph.directed
        self._whole_types = self._all_whole() if graph.whole_types is None and selection else graph.whole_types or ()
        if "direction" in graph.left_out:
            log.warning("%s is undirected, so the direction of each relationship means nothing.", title)

    def labels_of(self, vertex: int) -> tuple[str, ...]:
        naming = self.nodes[self.identities[vertex][0]].label
        return tuple(self._labels[vertex] if self._labels else filter(None, [naming]))

    def _all_whole(self) -> list[str]:
        """For a run that did not record which types hold integers: those whose weights are all whole."""
        types = np.array([name or self.untyped for name in self.arcs.labels()], object)
        return sorted(set(types) - set(types[self.arcs.edges.weights % 1 != 0]))

    def properties(self, name: str, weight: float) -> dict[str, Any]:
        """Of a relationship with this type, or with none."""
        held_in = "weight" if self._weights is None else self._weights.get(name or self.untyped)
        is_whole = (name or self.untyped) in self._whole_types and weight.is_integer() and weight < 2**63
        properties: dict[str, Any] = {held_in: int(weight) if is_whole else weight} if held_in else {}
        if self.nodes[0].label == LOADED_LABEL:
            properties |= {"typed": name == LOADED_TYPE or None, "directed": self._is_directed or None}
        return properties


def _names_are_keys(nodes: Sequence[Nodes]) -> bool:
    return len(nodes) == 1 and len(nodes[0].key) <= 1


def _add_nodes(draft: Draft, schema: _Schema, advance: progress.Advance) -> "np.ndarray[Any, Any]":
    """Returns the elementId of each vertex."""
    identities = schema.identities
    ids = np.empty(len(identities), object)
    kinds: dict[tuple[int, tuple[str, ...]], list[int]] = defaultdict(list)
    for vertex, (naming, _) in enumerate(identities):
        kinds[naming, schema.labels_of(vertex)].append(vertex)
    for (naming, labels), members in kinds.items():
        nodes = schema.nodes[naming]
        group = np.array(members)
        text = statement("restore/add_nodes", label=Cypher("".join(f":{escape(label)}" for label in labels)))
        for some in slices(len(group), BATCH):
            keys = [dict(zip(nodes.key, identities[vertex][1], strict=False)) for vertex in group[some].tolist()]
            ids[group[some]] = draft.step(text, properties=keys)
            advance(len(keys))
    return ids


def _add_relationships(draft: Draft, schema: _Schema, ids: "np.ndarray[Any, Any]", advance: progress.Advance) -> None:
    for name, some in in_batches(schema.arcs, by_type=True):
        draft.step(
            statement("restore/add_relationships", type=name or schema.untyped),
            sources=ids[some.edges.us].tolist(),
            targets=ids[some.edges.vs].tolist(),
            properties=[schema.properties(name, weight) for weight in some.edges.weights.tolist()],
        )
        advance(len(some))
