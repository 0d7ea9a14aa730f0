"""Compares two graphs."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from recon.base.choices import ASPECTS, Aspect
from recon.graph import alignment
from recon.graph.differences import Alteration, Arc, ArcChange, Change, Edge, Recount, Relabel
from recon.graph.graph import Graph
from recon.graph.networkx import as_graphs
from recon.graph.numeric.edges import Edges
from recon.graph.pairs import compare_pairs
from recon.graph.selection import LOADED_LABEL
from recon.graph.verdict import Diff

if TYPE_CHECKING:
    import networkx as nx


def diff(
    a: "nx.Graph[Any] | Graph", b: "nx.Graph[Any] | Graph", *, directed: bool | None = None, weight: str = "weight"
) -> Diff:
    """Compare two graphs: their vertices, their edges with any direction and type, and their weights bit for bit.

    Where one graph was recovered from distances or paths, what those cannot show is listed apart, as `unseen`.

    Args:
        a: The graph as it should be.
        b: The graph whose `missing`, `extra` and `changed` edges are listed.
        directed: By default each graph is taken as it is. With False, only the lightest edge of each pair counts.
            With True, an undirected edge is an arc each way.
        weight: The attribute that holds the weights.

    >>> import networkx as nx
    >>> diff(nx.path_graph(3), nx.cycle_graph(3)).extra
    [Edge(source=0, target=2, weight=1.0)]
    >>> print(diff(nx.DiGraph([(0, 1)]), nx.DiGraph([(1, 0)])))
    1 change from the first graph to the second graph:
      reversed   0 -> 1, and now leads the other way
    """
    first, second = as_graphs([a, b], weight, directed=directed)
    return compare(first, second)


def compare(first: Graph, second: Graph, answers: Edges | None = None) -> Diff:
    """`answers` are distances that the second graph's source gave, among its vertices."""
    renamed = alignment.renamed(first, second)
    if _earlier(first, second) == 1:  # A vertex goes by the name that it had first.
        first = first.renaming({name: other for other, name in renamed.items()})
        renamed = {}
    second = second.renaming(renamed)
    in_first, in_second = set(first.keys), set(second.keys)
    added = [key for key in second.keys if key not in in_first]
    missing, unlisted = _lacking([key for key in first.keys if key not in in_second], first, second)
    extra, more_unlisted = _lacking(added, second, first)

    if all(graph.arcs is not None and not graph.arcs.from_distances for graph in (first, second)):
        found = _of_multisets(first, second)
    else:
        found = _of_pairs(first, second, [*first.keys, *added], answers)
    ignored = {*found.ignored, *first.left_out, *second.left_out}
    labels_compared = _have_comparable_labels(first, second)
    if not labels_compared and (_has_second_labels(first) or _has_second_labels(second)):
        ignored.add("labels")
    return replace(
        found,
        missing_vertices=missing,
        extra_vertices=extra,
        relabelled=_relabelled(first, second) if labels_compared else [],
        selection=_latest(first, second).selection,
        guarantee=second.guarantee or first.guarantee,
        ignored=[aspect for aspect in ASPECTS if aspect in ignored],
        unused=list(dict.fromkeys(first.unused + second.unused)),
        not_compared=unlisted + more_unlisted,
        labels_compared=labels_compared,
        partial=(first.partial, second.partial),
        guessed=(first.guessed, second.guessed),
        earlier=_earlier(first, second),
        renamed=renamed,
    )


def _have_comparable_labels(first: Graph, second: Graph) -> bool:
    """`load` gives every vertex a label of its own in place of any others, so a loaded graph is only like another."""
    if first.labels is None or second.labels is None:
        return False
    return any(LOADED_LABEL in each for each in first.labels) == any(LOADED_LABEL in each for each in second.labels)


def _has_second_labels(graph: Graph) -> bool:
    """A vertex's first label is in its name, or else is that of all vertices."""
    return any(len(labels) > 1 for labels in graph.labels or ())


def _relabelled(first: Graph, second: Graph) -> list[Relabel]:
    after = dict(zip(second.keys, second.labels or (), strict=True))
    pairs = zip(first.keys, first.labels or (), strict=True)
    return [Relabel(key, before, after[key]) for key, before in pairs if after.get(key, before) != before]


def _earlier(first: Graph, second: Graph) -> int | None:
    """Which of the two came first in time, if that is known. A stored run came before a database as it is now."""
    if first.stored and second.stored:
        return int(second.finished < first.finished)
    if second.stored:
        return 1 if first.selection else None
    return 0 if first.stored and second.selection else None


def _of_pairs(first: Graph, second: Graph, keys: list[Hashable], answers: Edges | None) -> Diff:
    """Only the lightest edge of each pair counts, or of each ordered pair if both graphs are directed."""
    directed = first.directed and second.directed
    pairs = compare_pairs(first.oriented(directed), second.oriented(directed), keys, answers)

    def named(edges: Edges) -> list[Any]:
        return [Arc(u, v, None, w) if directed else Edge(u, v, w) for u, v, w in Graph(keys, edges).triples()]

    gone, come = named(pairs.missing), named(pairs.extra)
    ignored: frozenset[Aspect] = first.beyond_pairs(ordered=directed) | second.beyond_pairs(ordered=directed)
    if _is_plain(first, beside=second) or _is_plain(second, beside=first):
        gone += _surplus(first)
        come += _surplus(second)
        ignored -= {"loops", "parallels"}
    change = ArcChange if directed else Change
    reweighted = zip(named(pairs.changed), pairs.new_weights.tolist(), strict=True)
    found = Diff(
        changed=[change._make([*edge, weight]) for edge, weight in reweighted],
        recounts=_recounts(first, second),
        unseen=named(pairs.unseen),
        directed=directed,
        ignored=list(ignored),
    )
    turned = _take_pairs(gone, come, lambda arc: (arc.target, arc.source), lambda arc: arc[:2]) if directed else []
    return _with_alterations(found, [Alteration("reversed", *pair) for pair in turned], gone, come)


def _is_plain(graph: Graph, beside: Graph) -> bool:
    """Whether it is known to have no loop and no parallel edge, so that one in the other graph is a change."""
    is_exact = not (graph.guarantee or graph.guessed or beside.guarantee or beside.guessed)
    return is_exact and not graph.directed and graph.left_out.isdisjoint({"direction", "parallels", "loops"})


def _surplus(graph: Graph) -> list[Edge]:
    rows = [] if graph.arcs is None else graph.arcs.surplus()
    return [Edge(graph.keys[u], graph.keys[v], weight) for u, v, weight in rows]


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
    return _with_alterations(Diff(changed=changed, directed=True), alterations, gone, come)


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
    missing = [each.before for each in alterations] + gone
    extra = [each.after for each in alterations] + come
    return replace(found, missing=missing, extra=extra, alterations=alterations)


def _lacking(keys: list[Hashable], owner: Graph, other: Graph) -> tuple[list[Hashable], list[Hashable]]:
    """Of the vertices that only `owner` has: those that `other` should have too, and those that it could not."""
    if not (keys and other.edges_only):
        return keys, []
    edges = owner.listed.edges
    isolated = {owner.keys[vertex] for vertex in np.flatnonzero(edges.degrees(len(owner)) == 0).tolist()}
    return [key for key in keys if key not in isolated], [key for key in keys if key in isolated]


def _latest(first: Graph, second: Graph) -> Graph:
    """A verdict is about a database as it is now, and not as a run stored it."""
    return first if first.selection and (second.stored or not second.selection) else second


def _recounts(first: Graph, second: Graph) -> list[Recount]:
    """From the earlier graph to the later. Databases that share no label have no counts to compare."""
    earlier, later = (second, first) if _earlier(first, second) == 1 else (first, second)
    if not (earlier.selection and later.selection):
        return []
    if {each.label for each in earlier.selection.nodes}.isdisjoint(each.label for each in later.selection.nodes):
        return []
    old = {each.type: each.count for each in earlier.selection.relationships}
    new = {each.type: each.count for each in later.selection.relationships}
    counts = (Recount(name, old.get(name, 0), new.get(name, 0)) for name in old | new)
    return [each for each in counts if each.before != each.after]
