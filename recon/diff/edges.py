"""Lists the edges that differ between two graphs whose vertices are paired."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recon.base.choices import Aspect
from recon.diff.changes import Arc, ChangeKind, Edge, EdgeChange, changed_properties
from recon.diff.pairing.state import numbered
from recon.diff.pairs import compare_pairs
from recon.diff.scope import Scope
from recon.graph.graph import Graph
from recon.graph.inventory import Inventory
from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.graph.properties import NO_PROPERTIES, PropertyMap, content


class EdgeDifferences(NamedTuple):
    """What differs among the edges of two graphs whose nodes are paired."""

    changes: list[EdgeChange]
    directed: bool
    unseen: Sequence[Edge | Arc] = ()
    """Edges of one graph, which the distances or paths of the other neither show nor rule out."""
    ignored: frozenset[Aspect] = frozenset()


class _Relationship(NamedTuple):
    arc: Edge | Arc
    properties: PropertyMap = NO_PROPERTIES
    kind: int = 0
    """Equal for relationships that are equal in all but their ends."""


def arc_kinds(before: Graph, after: Graph, scope: Scope) -> Ints:
    """A number for each arc of both graphs, shared by those whose type, weight and properties are equal."""

    def kinds(graph: Graph) -> Iterator[Hashable]:
        arcs = graph.listed
        columns = arcs.labels(), arcs.edges.weights.tolist(), arcs.property_maps()
        for type_, weight, properties in zip(*columns, strict=True):
            yield type_, scope.compares_weights(type_ or None) and weight, content(properties) if properties else ()

    return numbered(kind for graph in (before, after) for kind in kinds(graph))


def compare_arcs(before: Graph, after: Graph, numbers: Ints, kinds: Ints, scope: Scope) -> EdgeDifferences:
    """Compare each arc. `numbers` has a vertex's number in the first graph, or a new one, for each of the second."""
    old, new = before.listed.edges, after.listed.edges
    pairs = np.r_[old.pairs, replace(new, us=numbers[new.us], vs=numbers[new.vs]).pairs]
    surplus = _surplus(pairs, kinds, len(old))
    is_old = surplus < len(old)
    gone = _relationships(before, surplus[is_old], kinds[: len(old)])
    come = _relationships(after, surplus[~is_old] - len(old), kinds[len(old) :])

    turned = _take(gone, come, lambda each: (each.arc[1::-1], each.kind), lambda each: (each.arc[:2], each.kind))
    retyped = _take(gone, come, lambda each: (each.arc[:2], each.arc.weight, content(each.properties)))
    altered = _take(gone, come, lambda each: each.arc[:3])
    retyped += _take(gone, come, lambda each: each.arc[:2])  # Each type may have its weight in another property.
    changes = [
        *(_change("reversed", *pair) for pair in turned),
        *(_change("retyped", *pair) for pair in retyped),
        *(_alteration(*pair, scope) for pair in altered),
        *_removed_and_added(gone, come),
    ]
    return EdgeDifferences(changes, directed=True)


def compare_by_pairs(
    before: Graph, after: Graph, keys: list[Hashable], answers: Edges | None, scope: Scope
) -> EdgeDifferences:
    """Compare only the lightest edge of each pair, or of each ordered pair if both graphs are directed.

    `keys` are the vertices of both. `answers` are distances that the second graph's source gave.
    """
    directed = before.directed and after.directed
    pairs = compare_pairs(before.oriented(directed), after.oriented(directed), keys, answers)

    def named(edges: Edges) -> list[Edge | Arc]:
        return [Arc(u, v, None, w) if directed else Edge(u, v, w) for u, v, w in Graph(keys, edges).triples()]

    gone, come = named(pairs.missing), named(pairs.extra)
    ignored = before.beyond_pairs(ordered=directed) | after.beyond_pairs(ordered=directed)
    if _is_simple(before, beside=after) or _is_simple(after, beside=before):
        gone += _second_edges(before)
        come += _second_edges(after)
        ignored -= {"loops", "parallels"}

    has_only_weights = scope.is_of_databases and not (before.directed or after.directed)
    has_maps = scope.has_edge_properties and not has_only_weights
    old_maps, new_maps = (_properties_by_pair(graph, scope) if has_maps else {} for graph in (before, after))
    removed = [_Relationship(edge, _first(old_maps, edge)) for edge in gone]
    added = [_Relationship(edge, _first(new_maps, edge)) for edge in come]
    turned = _take(removed, added, lambda each: each.arc[1::-1], lambda each: each.arc[:2]) if directed else []
    changes = [_change("reversed", *pair) for pair in turned]

    new_weights = dict(zip(named(pairs.changed), pairs.new_weights.tolist(), strict=True))
    compared = dict.fromkeys(new_weights) | dict.fromkeys(named(pairs.shared) if has_maps else ())
    for edge in compared:
        ends = frozenset(edge[:2])
        old, new = _first_unequal(old_maps.get(ends, []), new_maps.get(ends, []))
        is_reweighted = edge in new_weights and scope.compares_weights(None)
        if is_reweighted or old or new:
            now = edge._replace(weight=new_weights[edge]) if is_reweighted else edge
            changes.append(_alteration(_Relationship(edge, old), _Relationship(now, new), scope))
    return EdgeDifferences([*changes, *_removed_and_added(removed, added)], directed, named(pairs.unseen), ignored)


def _surplus(pairs: Ints, kinds: Ints, boundary: int) -> Ints:
    """The positions of the arcs that have no equal in the other graph. Those below `boundary` are of the first."""
    order = np.lexsort((kinds, pairs))  # It is stable, so among equals those of the first graph come first.
    is_first_of_equals = np.r_[True, (np.diff(pairs[order]) != 0) | (np.diff(kinds[order]) != 0)][: len(order)]
    group = np.cumsum(is_first_of_equals) - 1
    rank = np.arange(len(order)) - np.flatnonzero(is_first_of_equals)[group]
    old_count = np.bincount(group, order < boundary)[group]
    new_count = np.bincount(group)[group] - old_count
    return np.sort(order[np.where(order < boundary, rank >= new_count, rank - old_count >= old_count)])


def _relationships(graph: Graph, positions: Ints, kinds: Ints) -> list[_Relationship]:
    arcs = graph.listed[positions]
    columns = arcs.rows(), arcs.property_maps(), kinds[positions].tolist()
    return [
        _Relationship(Arc(graph.keys[u], graph.keys[v], type_, weight), properties, kind)
        for (u, v, type_, weight), properties, kind in zip(*columns, strict=True)
    ]


def _take(
    gone: list[_Relationship],
    come: list[_Relationship],
    key: Callable[[_Relationship], Hashable],
    new_key: Callable[[_Relationship], Hashable] | None = None,
) -> list[tuple[_Relationship, _Relationship]]:
    """Remove and return pairs of a relationship that has gone and one that has come, whose keys are equal."""
    waiting: dict[Hashable, list[_Relationship]] = defaultdict(list)
    for each in come:
        waiting[(new_key or key)(each)].append(each)
    matches = [(each, equals.pop() if (equals := waiting.get(key(each))) else None) for each in gone]
    gone[:] = [old for old, new in matches if new is None]
    come[:] = [each for rest in waiting.values() for each in rest]
    return [(old, new) for old, new in matches if new]


def _change(kind: ChangeKind, old: _Relationship, new: _Relationship) -> EdgeChange:
    changed = changed_properties(old.properties, new.properties)
    unchanged = {name: value for name, value in old.properties.items() if name not in changed}
    return EdgeChange(kind, old.arc, new.arc, changed, unchanged)


def _alteration(old: _Relationship, new: _Relationship, scope: Scope) -> EdgeChange:
    """A relationship that is reweighted, or else edited. A value that is no weight stands as 1, and is an edit."""
    type_ = old.arc.type if isinstance(old.arc, Arc) else None
    change = _change("edited", old, new)
    name = scope.weight_name(type_)
    values = zip(change.properties.get(name or "", ()), (old.arc.weight, new.arc.weight), strict=False)
    has_stand_in = any(weight == 1 and value != 1 for value, weight in values)
    if old.arc.weight == new.arc.weight or has_stand_in or not scope.compares_weights(type_):
        return change
    return change._replace(kind="reweighted", weight_name=name)


def _removed_and_added(gone: list[_Relationship], come: list[_Relationship]) -> Iterator[EdgeChange]:
    for arc, properties, _ in gone:
        yield EdgeChange("removed", arc, None, changed_properties(properties, NO_PROPERTIES))
    for arc, properties, _ in come:
        yield EdgeChange("added", None, arc, changed_properties(NO_PROPERTIES, properties))


def _is_simple(graph: Graph, beside: Graph) -> bool:
    """Whether the graph is known to have no loop and no parallel edge, so that one in the other is a change."""
    is_exact = not (
        graph.caveats.guarantee or graph.caveats.guessed or beside.caveats.guarantee or beside.caveats.guessed
    )
    return is_exact and not graph.directed and graph.caveats.left_out.isdisjoint({"direction", "parallels", "loops"})


def _second_edges(graph: Graph) -> list[Edge]:
    rows = [] if graph.arcs is None else graph.arcs.surplus()
    return [Edge(graph.keys[u], graph.keys[v], weight) for u, v, weight in rows]


_MapsByPair = dict[frozenset[Hashable], list[PropertyMap]]


def _properties_by_pair(graph: Graph, scope: Scope) -> _MapsByPair:
    """The compared properties of the edges between each two vertices."""
    by_pair = defaultdict(list)
    arcs = scope.narrowed_arcs(Inventory(graph).described_edges())
    for (u, v, _, _), properties in zip(arcs.rows(), arcs.property_maps(), strict=True):
        by_pair[frozenset((graph.keys[u], graph.keys[v]))].append(properties)
    return by_pair


def _first(maps: _MapsByPair, edge: Edge | Arc) -> PropertyMap:
    return maps.get(frozenset(edge[:2]), [NO_PROPERTIES])[0]


def _first_unequal(old: list[PropertyMap], new: list[PropertyMap]) -> tuple[PropertyMap, PropertyMap]:
    """The first properties in each list that the other list lacks. A list that only has more is that of a second
    edge."""
    old_by_content, new_by_content = ({content(each): each for each in maps} for maps in (old, new))
    gone = [each for key, each in old_by_content.items() if key not in new_by_content]
    come = [each for key, each in new_by_content.items() if key not in old_by_content]
    return (gone[0], come[0]) if gone and come else (NO_PROPERTIES, NO_PROPERTIES)
