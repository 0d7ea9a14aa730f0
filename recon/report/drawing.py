"""The graph as the page's script takes it: columns of positions, kinds and states."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np

from recon.diff.changes import Arc, NodeChange
from recon.diff.verdict import Diff
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Floats
from recon.report.layout import layout

_MOST_KINDS = 24


def drawing(graph: Graph, found: Diff | None) -> dict[str, Any]:
    found = found or Diff()
    number = {key: index for index, key in enumerate(graph.keys)}
    edge_states = _edge_states(graph, found)
    lone = {each.vertex: "changed" for each in found.changes if isinstance(each, NodeChange)}
    lone |= dict.fromkeys(found.missing_vertices, "missing") | dict.fromkeys(found.extra_vertices, "extra")
    labels = _labels(graph)
    positions = (layout(graph) if graph.coordinates is None else _on_a_map(graph, graph.coordinates)).round(2)
    legend = sorted(set(labels))
    arcs = graph.listed
    types = sorted(set(arcs.labels()))
    return {
        "names": [str(key) for key in graph.keys],
        "x": positions[:, 0].tolist(),
        "y": positions[:, 1].tolist(),
        "legend": legend,
        "kinds": np.searchsorted(legend, labels).tolist(),
        "directed": graph.directed,
        "us": arcs.edges.us.tolist(),
        "vs": arcs.edges.vs.tolist(),
        "weights": arcs.edges.weights.tolist(),
        "typeNames": types,
        "types": np.searchsorted(types, arcs.labels()).tolist() if arcs.type_names else [],
        "vertexStates": {number[key]: state for key, state in lone.items() if key in number},
        "edgeStates": {edge: state for edge, state in enumerate(edge_states) if state},
    }


def _edge_states(graph: Graph, found: Diff) -> Iterator[tuple[str, float | str | None] | None]:
    """For each edge: how it differs, if it does, and what it was. Of equal arcs, as many are marked as differ."""

    def key(u: Hashable, v: Hashable, *rest: Any) -> Hashable:
        return (u, v, *rest) if found.directed else frozenset((u, v))

    states: dict[Hashable, list[tuple[str, float | str | None]]] = defaultdict(list)
    for kind, old, new, *_ in found.edges_first_to_second:
        if old and not new:
            states[key(*old)].append(("missing", None))
        elif new and not old:
            states[key(*new)].append(("extra", None))
        elif old and new and kind == "reweighted":
            states[key(*new)].append(("changed", old.weight))
        elif new:
            old_type = (old.type or "no type") if kind == "retyped" and isinstance(old, Arc) else None
            states[key(*new)].append((kind, old_type))
    # A comparison with what distances showed knows no types.
    typed = "types" not in found.ignored
    for u, v, name, weight in graph.rows():
        waiting = states.get(key(u, v, name if typed else None, weight))
        yield waiting.pop() if waiting else None


def _labels(graph: Graph) -> list[str]:
    """Each vertex's label, by the selection or else by names of the form Label:key. Empty where there is none."""
    names = [str(key) for key in graph.keys]
    if (selection := graph.provenance.selection) is None:
        found = [prefix[1] if (prefix := re.match(r"([^\W\d][\w -]*):(?!//)", name)) else "" for name in names]
        return found if all(found) and len(set(found)) <= _MOST_KINDS else [""] * len(names)
    longest_first = sorted((nodes.label or "" for nodes in selection.nodes), key=len, reverse=True)
    usual = "" if selection.prefixed or not selection.nodes else selection.nodes[0].label
    return [
        next((each for each in longest_first if name.startswith(f"{each}:")), usual) or "no label" for name in names
    ]


def _on_a_map(graph: Graph, degrees: Floats) -> Floats:
    """Positions on a map. North is up, and as in a layout a typical edge is 1 long."""
    if not len(degrees):
        return degrees
    lon = (degrees[:, 0] - degrees[0, 0] + 180) % 360 - 180
    positions = np.column_stack([lon * np.cos(np.radians(degrees[:, 1].mean())), degrees[:, 1] - degrees[0, 1]])
    lengths = np.linalg.norm(positions[graph.edges.us] - positions[graph.edges.vs], axis=1)
    return np.asarray(positions / (np.median(lengths[lengths > 0]) if lengths.any() else 1e-3))
