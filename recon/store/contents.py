"""Makes a graph of the vertices and the relationships of a stored run."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from recon.base.errors import InputError
from recon.graph.arcs import Arcs
from recon.graph.data import Properties
from recon.graph.graph import Graph, sort_key
from recon.graph.properties import NO_PROPERTIES, PropertyMap, unescaped
from recon.graph.weights import HEAVIEST, LIGHTEST, weight_fault
from recon.store.batches import OF_EDGES, OF_VERTICES
from recon.store.record import StoredRun

StoredVertex = tuple[PropertyMap, list[tuple[Any, PropertyMap]]]
"""All that is stored on a vertex, and for each relationship that leaves it, its target's key and all that it holds."""


def stored_graph(run: StoredRun, stored: Sequence[StoredVertex]) -> Graph:
    by_key = {vertex["key"]: vertex for vertex, _ in stored}
    keys = sorted(by_key, key=sort_key)
    numbers = {key: number for number, key in enumerate(keys)}
    edges = [(vertex["key"], target, edge) for vertex, leaving in stored for target, edge in leaving]
    for source, target, edge in edges:
        if fault := _fault(target, edge):
            raise InputError(f"Run {run.id} was altered: edge {source}–{target} has {fault}. Name another run.")
    arcs = Arcs.of(
        ((numbers[source], numbers[target], edge.get("type"), edge["weight"]) for source, target, edge in edges),
        (unescaped(edge, OF_EDGES) or NO_PROPERTIES for _, _, edge in edges) if run.edge_properties else None,
    )
    graph = Graph.from_arcs(keys, arcs) if run.directed else Graph(keys, arcs.edges.undirected().simple())
    graph = _with_nodes(graph, run, [by_key[key] for key in keys]).with_provenance(
        name=run.title,
        selection=run.selection,
        is_stored_run=True,
        finished=run.finished,
        integer_weight_types=run.whole_types,
    )
    return graph.with_caveats(partial=not run.complete).as_recorded(run)


def _fault(target: object, edge: PropertyMap) -> str | None:
    """What is wrong with a stored edge, worded to follow "has"."""
    if target is None:
        return "an end without a key"
    if not isinstance(edge.get("type"), str | None):
        return "a type that is not text"
    weight = edge.get("weight")
    return None if type(weight) is float and LIGHTEST <= weight <= HEAVIEST else weight_fault(weight)


def _with_nodes(graph: Graph, run: StoredRun, vertices: Sequence[PropertyMap]) -> Graph:
    """The graph with the labels and the properties of its vertices. Before format 4, those are at most their keys."""
    has_labels = all(isinstance(each.get("labels"), list) for each in vertices) and (vertices or run.node_properties)
    if has_labels:
        graph = replace(graph, labels=[sorted(map(str, each["labels"])) for each in vertices])
    if run.node_properties:
        return replace(graph, properties=Properties([unescaped(each, OF_VERTICES) for each in vertices], run.selection))
    if not (run.selection and (keys := run.keys_in([each.get("identity") for each in vertices]))):
        return graph
    graph = replace(graph, properties=Properties([properties for _, properties in keys], run.selection))
    if has_labels:
        return graph
    # Only the label that names each vertex is known. What `load` wrote has no other.
    graph = replace(graph, labels=[[label] if label else [] for label, _ in keys])
    return graph if run.selection.is_loaded else graph.noting_left_out(["labels"])
