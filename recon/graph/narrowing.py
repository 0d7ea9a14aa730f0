"""Cuts a stored run or a JSON export down to the part that `--label` and `--type` choose."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from recon.base.errors import InputError
from recon.graph.data import Properties
from recon.graph.graph import Graph
from recon.graph.selection import LOADED_TYPE, LeftOut, Selection


def narrowed(run: Graph, selection: Selection, labels: Sequence[str], types: Sequence[str]) -> Graph:
    """`selection` is the run's own. A run that holds nothing beyond the part stays as it is."""
    other_labels = labels and any(each.count and each.label not in labels for each in selection.nodes)
    other_types = types and any(each.count and each.type not in types for each in selection.relationships)
    if not (other_labels or other_types):
        return run
    if run.arcs is None or run.arcs.from_distances or run.properties is None:
        raise InputError(
            f"Types were not kept in {run.origin}, so no part of it can be chosen. Leave out --label and --type, or "
            "make a run with them."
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
        selection=run.selection and of_part,
    )


def _types(run: Graph) -> list[str]:
    """As the database calls them."""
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
