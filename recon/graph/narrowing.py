"""Cuts a stored run or a JSON export down to what `--label`, `--type` and `--ignore` leave of it."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from recon.base.errors import InputError
from recon.graph.arcs import Arcs
from recon.graph.data import Properties
from recon.graph.graph import Graph
from recon.graph.ignoring import is_ignored
from recon.graph.properties import map_array, narrowed_maps
from recon.graph.selection import LOADED_TYPE, LeftOut, Selection


def narrowed(run: Graph, selection: Selection, labels: Sequence[str], types: Sequence[str]) -> Graph:
    """The part of a run that has these labels and types.

    `selection` is the run's own. A run that holds nothing beyond the part stays as it is.
    """
    other_labels = labels and any(each.count and each.label not in labels for each in selection.nodes)
    other_types = types and any(each.count and each.type not in types for each in selection.relationships)
    if not (other_labels or other_types):
        return run
    if run.arcs is None or run.arcs.from_distances or run.properties is None:
        raise InputError(
            f"Types were not kept in {run.provenance.name}, so no part of it can be chosen. "
            "Leave out --label and --type, or make a run with them."
        )
    nodes = zip(run.labels or [[]] * len(run), run.properties.nodes, strict=True)
    naming = [each.label if (each := selection.naming(*node)) else None for node in nodes]
    arcs = run.arcs[np.isin(_types(run), types)] if types else run.arcs
    ends = np.unique(np.r_[arcs.edges.us, arcs.edges.vs]).tolist()
    chosen = set[str | None](labels) or {naming[end] for end in ends} or {*naming}
    kept = [
        vertex
        for vertex, name in enumerate(naming)
        if name in chosen or (run.labels and chosen.intersection(run.labels[vertex]))
    ]
    part = run.with_arcs(arcs).among([run.keys[vertex] for vertex in kept])
    of_part = _recounted(selection, Counter(naming[vertex] for vertex in kept), Counter(_types(part)), types)
    return replace(
        part,
        labels=run.labels and [run.labels[vertex] for vertex in kept],
        properties=Properties([run.properties.nodes[vertex] for vertex in kept], of_part),
    ).with_provenance(selection=run.provenance.selection and of_part)


def without_ignored(graph: Graph, patterns: Sequence[str]) -> Graph:
    """The graph as if it had been read without the properties that these patterns name."""
    properties = graph.properties
    if not (patterns and properties):
        return graph
    selection = properties.selection

    def of_node(labels: Sequence[str], names: Sequence[str]) -> list[str]:
        key = selection.key_of(labels, names) if selection else []
        return [name for name in names if not is_ignored(patterns, labels, name, is_key_or_weight=name in key)]

    def of_edge(types: Sequence[str], names: Sequence[str]) -> list[str]:
        weight = properties.weight_name(types[0])
        return [name for name in names if not is_ignored(patterns, types, name, is_key_or_weight=name == weight)]

    def narrowed_arcs(arcs: Arcs | None) -> Arcs | None:
        if arcs is None or arcs.properties is None:
            return arcs
        types = ((type_ or LOADED_TYPE,) for type_ in arcs.labels())
        return replace(arcs, properties=map_array(narrowed_maps(types, arcs.properties, of_edge)))

    nodes = narrowed_maps(map(tuple, graph.labels or [[]] * len(graph)), properties.nodes, of_node)
    remembering = selection.replace(ignore=list(dict.fromkeys([*selection.ignore, *patterns]))) if selection else None
    return replace(
        graph,
        arcs=narrowed_arcs(graph.arcs),
        properties=replace(properties, nodes=nodes, selection=remembering, edges=narrowed_arcs(properties.edges)),
    ).with_provenance(selection=graph.provenance.selection and remembering)


def _types(run: Graph) -> list[str]:
    """The type of each arc, as the database calls it."""
    return [name or LOADED_TYPE for _, _, name, _ in run.rows()]


def _recounted(whole: Selection, nodes: Counter[str | None], arcs: Counter[str], types: Collection[str]) -> Selection:
    left_out = LeftOut(
        nodes=whole.left_out.nodes + sum(each.count for each in whole.nodes) - nodes.total(),
        relationships=whole.left_out.relationships + sum(each.count for each in whole.relationships) - arcs.total(),
    )
    return whole.replace(
        all=False,
        nodes=[each.replace(count=nodes[each.label]) for each in whole.nodes if nodes[each.label] or not nodes],
        relationships=[
            each.replace(count=arcs[each.type]) for each in whole.relationships if arcs[each.type] or each.type in types
        ],
        left_out=left_out,
    )
