"""Writes a run into an empty database, with the labels, types and properties of the one that it came from."""

import logging
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import neo4j
import numpy as np

from recon.base import progress
from recon.base.errors import InputError
from recon.graph.arcs import Arcs
from recon.graph.graph import Graph
from recon.graph.properties import PropertyMap
from recon.graph.selection import LOADED_KEY, LOADED_LABEL, LOADED_TYPE, SelectedLabel, SelectedType
from recon.server.connection import Database
from recon.server.statements import Cypher, escape, statement
from recon.store.batches import arcs_in_batches, as_parameters, batches
from recon.store.draft import RESTORING, Draft, remove_draft
from recon.store.swap import recover, replan, swap_in

STALLED = 10
"""The seconds after which another restore may take the place of one that makes no progress."""
log = logging.getLogger("recon")


def restore(database: Database, graph: Graph) -> None:
    def require_room(transaction: neo4j.Transaction) -> None:
        if transaction.run(statement("restore/foreign")).value()[0]:
            raise InputError(
                f"{database.origin} is not empty, and recon restores only into an empty database. Name another."
            )

    schema = _RestoredSchema(graph)
    completed = recover(database)
    _outwait_other_restores(database)
    if completed == graph.provenance.name:
        return
    database.transact(require_room)
    draft = Draft(database, RESTORING, LOADED_TYPE)
    with (
        draft.opened(graph.provenance.name),
        progress.task("Restoring the graph", len(graph) + graph.edge_count) as advance,
    ):
        ids = _add_nodes(draft, schema, advance)
        _add_relationships(draft, schema, ids, advance)
        swap_in(draft, require_room)
    replan(database, graph)


def _outwait_other_restores(database: Database) -> None:
    """Wait for other restores to end or lapse. Their nodes have the user's labels and keys, and would be in the way."""
    first_seen: dict[str, int] = {}
    while others := [each for each in database.read(statement("store/drafts")) if each["label"] == RESTORING]:
        for other in others:
            if first_seen.setdefault(other["id"], other["touched"]) != other["touched"]:
                raise InputError(f"Another restore is writing into {database.origin}. Name an empty database.")
            if other["idle"] > STALLED:
                recover(database)
                remove_draft(database, other["id"], STALLED)
        time.sleep(0.1)


class _RestoredSchema:
    """How the owner spells the graph. One that came from a file is spelled as `load` does it."""

    def __init__(self, graph: Graph) -> None:
        selection = graph.provenance.selection
        title = graph.provenance.name[:1].upper() + graph.provenance.name[1:]
        self.nodes = selection.nodes if selection else [SelectedLabel(label=LOADED_LABEL, key=[LOADED_KEY])]
        kinds = (
            [each for each in selection.relationships if each.count]
            if selection
            else [SelectedType(type=LOADED_TYPE, weight="weight")]
        )
        self._weights = {each.type: each.weight for each in kinds} if selection else None
        self.arcs = graph.listed if graph.data_selection else replace(graph.listed, properties=None)
        properties = graph.properties if graph.data_selection else None
        if (self.arcs.from_distances and len(kinds) > 1) or (not properties and not _names_are_keys(self.nodes)):
            raise InputError(
                f"{title} does not know the type of each edge or the key of each vertex, so it cannot be restored. "
                "Make one with neither --undirected nor --interface, or use `recon export`."
            )
        naming = self.nodes[0]
        named = (dict.fromkeys(naming.key, key) for key in graph.keys)
        self.node_properties = properties.nodes if properties else list(named)
        self.labels = (
            graph.labels if selection and graph.labels else [[naming.label] if naming.label else []] * len(graph)
        )
        self.untyped = kinds[0].type if kinds and self.arcs.from_distances else LOADED_TYPE
        self._is_directed = graph.directed
        self._whole_types = (
            self._all_whole()
            if graph.provenance.integer_weight_types is None and selection
            else graph.provenance.integer_weight_types or ()
        )
        if "direction" in graph.caveats.left_out:
            log.warning("%s is undirected, so the direction of each relationship means nothing.", title)

    def _all_whole(self) -> list[str]:
        """For a run that did not record which types hold integers: those whose weights are all whole."""
        types = np.array([name or self.untyped for name in self.arcs.labels()], object)
        return sorted(set(types) - set(types[self.arcs.edges.weights % 1 != 0]))

    def edge_properties(self, name: str, arcs: Arcs) -> list[PropertyMap]:
        """The properties of relationships with this type, or with none."""
        if arcs.properties is not None:
            return list(map(as_parameters, arcs.properties))
        return [self._weight_alone(name, weight) for weight in arcs.edges.weights.tolist()]

    def _weight_alone(self, name: str, weight: float) -> PropertyMap:
        """The properties of a relationship of which the run kept only the weight."""
        held_in = "weight" if self._weights is None else self._weights.get(name or self.untyped)
        is_whole = (name or self.untyped) in self._whole_types and weight.is_integer() and weight < 2**63
        properties: dict[str, Any] = {held_in: int(weight) if is_whole else weight} if held_in else {}
        if self.nodes[0].label == LOADED_LABEL:
            properties |= {"typed": name == LOADED_TYPE or None, "directed": self._is_directed or None}
        return properties


def _names_are_keys(nodes: Sequence[SelectedLabel]) -> bool:
    return len(nodes) == 1 and len(nodes[0].key) <= 1


def _add_nodes(draft: Draft, schema: _RestoredSchema, advance: progress.ProgressCallback) -> "np.ndarray[Any, Any]":
    """Create the nodes, and return the elementId of each vertex."""
    ids = np.empty(len(schema.labels), object)
    by_labels: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for vertex, labels in enumerate(schema.labels):
        by_labels[tuple(labels)].append(vertex)
    for own, vertices in by_labels.items():
        text = statement("restore/add_nodes", label=Cypher("".join(f":{escape(label)}" for label in own)))
        maps = [schema.node_properties[vertex] for vertex in vertices]
        for some in batches(maps):
            ids[vertices[some]] = draft.step(text, properties=list(map(as_parameters, maps[some])))
            advance(len(maps[some]))
    return ids


def _add_relationships(
    draft: Draft, schema: _RestoredSchema, ids: "np.ndarray[Any, Any]", advance: progress.ProgressCallback
) -> None:
    for name, some in arcs_in_batches(schema.arcs, by_type=True):
        draft.step(
            statement("restore/add_relationships", type=name or schema.untyped),
            sources=ids[some.edges.us].tolist(),
            targets=ids[some.edges.vs].tolist(),
            properties=schema.edge_properties(name, some),
        )
        advance(len(some))
