"""Compares two graphs."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from recon.model.differences import Alteration, Arc, ArcChange, Change, Diff, Edge, Recount
from recon.model.graph import Graph
from recon.model.guarantee import Guarantee
from recon.numeric.arrays import among
from recon.numeric.edges import Edges
from recon.numeric.paths import distances_between

if TYPE_CHECKING:
    import networkx as nx


def diff(
    a: "nx.Graph[Any] | Graph", b: "nx.Graph[Any] | Graph", *, directed: bool = False, weight: str = "weight"
) -> Diff:
    """Compare two graphs: their vertices, their edges, and their weights bit for bit.

    With `directed`, the arcs are compared as a multiset of source, target, type and weight. `weight` names the
    attribute. Where one graph was recovered from plain distances, what those cannot show is listed apart, as `unseen`.

    >>> import networkx as nx
    >>> diff(nx.path_graph(3), nx.cycle_graph(3)).extra
    [Edge(source=0, target=2, weight=1.0)]
    >>> diff(nx.DiGraph([(0, 1)]), nx.DiGraph([(1, 0)]), directed=True).missing
    [Arc(source=0, target=1, type=None, weight=1.0)]
    """
    first, second = Graph.each_of([a, b], weight, directed=directed)
    in_first, in_second = set(first.keys), set(second.keys)
    added = [key for key in second.keys if key not in in_first]
    missing, unlisted = _lacking([key for key in first.keys if key not in in_second], first, second)
    extra, more_unlisted = _lacking(added, second, first)
    ignored = max(first.lacks, second.lacks, key=len)
    whole = directed and "types" not in ignored
    found = _of_multisets(first, second) if whole else _of_pairs(first, second, [*first.keys, *added])
    return replace(
        found,
        missing_vertices=missing,
        extra_vertices=extra,
        not_compared=unlisted + more_unlisted,
        selection=_latest(first, second).selection,
        guarantee=second.guarantee or first.guarantee,
        directed=directed,
        ignored=ignored,
        recounts=[] if whole else _recounts(first, second),
    )


def _of_pairs(first: Graph, second: Graph, keys: list[Hashable]) -> Diff:
    """Only the lightest edge of each pair counts, or of each ordered pair."""
    directed = first.directed
    before, after = first.edges_among(keys, directed), second.edges_among(keys, directed)
    kept, shared = among(before.pairs, after.pairs), among(after.pairs, before.pairs)
    # Each of two graphs that were seen through rounded distances may be off.
    margin = sum(graph.guarantee.resolution for graph in (first, second) if graph.guarantee) * (1 + 1e-6)
    old, new = before.weights[kept], after.weights[shared]
    differ = np.flatnonzero(np.abs(old - new) > margin)
    missing, hidden = _apart(before[~kept], after, len(keys), second.guarantee)
    extra, more_hidden = _apart(after[~shared], before, len(keys), first.guarantee)

    def named(edges: Edges) -> list[Any]:
        return [Arc(u, v, None, w) if directed else Edge(u, v, w) for u, v, w in Graph(keys, edges).triples()]

    changes = zip(named(before[kept][differ]), new[differ].tolist(), strict=True)
    changed = [
        ArcChange._make([*edge, weight]) if directed else Change._make([*edge, weight]) for edge, weight in changes
    ]
    found = Diff(named(missing), named(extra), changed, [], [], unseen=named(hidden) + named(more_hidden))
    if not directed:
        return found
    gone, come = named(missing), named(extra)
    turned = _take_pairs(gone, come, lambda arc: (arc.target, arc.source), lambda arc: (arc.source, arc.target))
    return _with_alterations(found, [Alteration("reversed", *pair) for pair in turned], gone, come)


def _of_multisets(first: Graph, second: Graph) -> Diff:
    before, after = Counter(first.rows()), Counter(second.rows())
    gone, come = ([Arc(*row) for row in rows.elements()] for rows in (before - after, after - before))
    turned = _take_pairs(gone, come, lambda arc: (arc.target, arc.source, arc.type, arc.weight), lambda arc: arc)
    retyped = _take_pairs(gone, come, lambda arc: (arc.source, arc.target, arc.weight))
    changed = [ArcChange(*old, new.weight) for old, new in _take_pairs(gone, come, lambda arc: arc[:3])]
    retyped += _take_pairs(gone, come, lambda arc: arc[:2])  # Each type may have its weight in another property.
    alterations = [Alteration("reversed", *pair) for pair in turned] + [
        Alteration("retyped", *pair) for pair in retyped
    ]
    return _with_alterations(Diff([], [], changed, [], []), alterations, gone, come)


def _take_pairs(
    gone: list[Arc], come: list[Arc], key: Callable[[Arc], Hashable], new_key: Callable[[Arc], Hashable] | None = None
) -> list[tuple[Arc, Arc]]:
    """Remove and return pairs of an arc that has gone and one that has come, whose keys are equal."""
    waiting: dict[Hashable, list[Arc]] = defaultdict(list)
    for arc in come:
        waiting[(new_key or key)(arc)].append(arc)
    matches = [(arc, waiting[key(arc)].pop() if waiting.get(key(arc)) else None) for arc in gone]
    gone[:], come[:] = [old for old, new in matches if new is None], [arc for rest in waiting.values() for arc in rest]
    return [(old, new) for old, new in matches if new]


def _with_alterations(found: Diff, alterations: list[Alteration], gone: list[Arc], come: list[Arc]) -> Diff:
    missing, extra = [each.before for each in alterations] + gone, [each.after for each in alterations] + come
    return replace(found, missing=missing, extra=extra, alterations=alterations)


def _apart(lacking: Edges, other: Edges, size: int, guarantee: Guarantee | None) -> tuple[Edges, Edges]:
    """Of the edges that `other` lacks: those that distances would have shown, and those that they cannot."""
    if guarantee is None:
        return lacking, Edges.none()
    paths = distances_between(other, size, lacking.us, lacking.vs)
    # The learner drops an edge that saves no more than the rounding of three answers. Its own weight may be off too,
    # and a path by as much as any distance in the graph, but not by more for each of its edges.
    margin = 4 * guarantee.resolution + max(2 * guarantee.resolution, guarantee.tolerance)
    hidden = paths <= lacking.weights * (1 + 1e-9) + margin
    return lacking[~hidden], lacking[hidden]


def _lacking(keys: list[Hashable], owner: Graph, other: Graph) -> tuple[list[Hashable], list[Hashable]]:
    """Of the vertices that only `owner` has: those that `other` should have too, and those that it could not."""
    if not (keys and other.edges_only):
        return keys, []
    edges = owner.edges if owner.arcs is None else owner.arcs.edges
    isolated = {owner.keys[vertex] for vertex in np.flatnonzero(edges.degrees(len(owner)) == 0).tolist()}
    return [key for key in keys if key not in isolated], [key for key in keys if key in isolated]


def _latest(first: Graph, second: Graph) -> Graph:
    """A verdict is about a database as it is now, and not as a run stored it."""
    return first if first.selection and (second.stored or not second.selection) else second


def _recounts(first: Graph, second: Graph) -> list[Recount]:
    if not (first.selection and second.selection):
        return []
    graphs = (second, first) if second.stored and not first.stored else (first, second)
    old, new = (
        {each.type: each.count for each in graph.selection.relationships} for graph in graphs if graph.selection
    )
    counts = (Recount(name, old.get(name, 0), new.get(name, 0)) for name in old | new)
    return [each for each in counts if each.before != each.after]
