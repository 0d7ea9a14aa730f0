"""The differences between two graphs."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from recon.base.wording import counted
from recon.model.graph import Graph
from recon.model.guarantee import Guarantee
from recon.model.selection import Selection
from recon.numeric.arrays import among
from recon.numeric.edges import Edges
from recon.numeric.paths import distances_between

if TYPE_CHECKING:
    import networkx as nx


class Edge(NamedTuple):
    source: Hashable
    target: Hashable
    weight: float


class Change(NamedTuple):
    source: Hashable
    target: Hashable
    before: float
    after: float


@dataclass(frozen=True)
class Diff:
    """What the second graph lacks (`missing`), adds (`extra`) and weighs differently (`changed`)."""

    missing: list[Edge]
    extra: list[Edge]
    changed: list[Change]
    missing_vertices: list[Hashable]
    extra_vertices: list[Hashable]
    not_compared: list[Hashable] = field(default_factory=list, compare=False)
    """Isolated vertices of one graph, where the other is a list of edges and could not hold them."""
    selection: Selection | None = field(default=None, compare=False)
    """The part of a database that was compared."""
    unseen: list[Edge] = field(default_factory=list, compare=False)
    """Edges of one graph, where the other was seen through plain distances and has a path that is no longer."""
    guarantee: Guarantee | None = field(default=None, compare=False)
    """That of a graph which was seen so."""

    @property
    def identical(self) -> bool:
        return not (self.missing or self.extra or self.changed or self.missing_vertices or self.extra_vertices)

    def as_dict(self) -> dict[str, Any]:
        """As `--json` prints it."""
        from recon.model.records import DiffRecord

        return DiffRecord.of(self).as_dict()

    def summary(self) -> str:
        edges = f"{len(self.missing):,} missing, {len(self.extra):,} extra, {len(self.changed):,} changed"
        return f"Edges: {edges}. Vertices: {len(self.missing_vertices):,} missing, {len(self.extra_vertices):,} extra."

    def scope(self) -> list[str]:
        """Sentences on what the verdict covers, where that is not simply both graphs whole."""
        unlisted = f"Not compared: {counted(len(self.not_compared), 'isolated vertex')}, as a list of edges holds none."
        sentences = [*([self.selection.scope] if self.selection else []), *([unlisted] if self.not_compared else [])]
        if self.guarantee:
            within = f", to within {self.guarantee.resolution:g}" if self.guarantee.resolution else ""
            sentences.append(f"This is as far as plain distances show{within}.")
        if self.unseen:
            sentences.append(
                f"They cannot show {counted(len(self.unseen), 'edge')} that another path matches or beats."
            )
        return sentences

    def unseen_rows(self) -> Iterator[tuple[str, str, str]]:
        return (("unseen edge", f"{u} – {v}", repr(weight)) for u, v, weight in self.unseen)

    def rows(self) -> Iterator[tuple[str, str, str]]:
        """Each difference in words: what kind, where, and the weights."""
        yield from (("missing edge", f"{u} – {v}", repr(weight)) for u, v, weight in self.missing)
        yield from (("extra edge", f"{u} – {v}", repr(weight)) for u, v, weight in self.extra)
        yield from (("changed edge", f"{u} – {v}", f"{old!r} → {new!r}") for u, v, old, new in self.changed)
        yield from (("missing vertex", str(key), "") for key in self.missing_vertices)
        yield from (("extra vertex", str(key), "") for key in self.extra_vertices)


def diff(a: "nx.Graph[Any] | Graph", b: "nx.Graph[Any] | Graph") -> Diff:
    """Compare two graphs: their vertices, their edges, and their weights bit for bit.

    Where one was recovered from plain distances, what those cannot show is listed apart, as `unseen`.

    >>> import networkx as nx
    >>> diff(nx.path_graph(3), nx.cycle_graph(3)).extra
    [Edge(source=0, target=2, weight=1.0)]
    """
    first, second = Graph.of(a), Graph.of(b)
    in_first, in_second = set(first.keys), set(second.keys)
    added = [key for key in second.keys if key not in in_first]
    keys = [*first.keys, *added]
    before, after = first.edges.simple(), second.edges_among(keys)
    kept, shared = among(before.pairs, after.pairs), among(after.pairs, before.pairs)
    # Each of two graphs that were seen through rounded distances may be off.
    resolution = sum(graph.guarantee.resolution for graph in (first, second) if graph.guarantee)
    old, new = before.weights[kept], after.weights[shared]
    differ = np.flatnonzero(np.abs(old - new) > (resolution and resolution * (1 + 1e-6)))
    missing_edges, hidden = _apart(before[~kept], after, len(keys), second.guarantee)
    extra_edges, more_hidden = _apart(after[~shared], before, len(keys), first.guarantee)

    def named(edges: Edges) -> list[Edge]:
        return [Edge(*triple) for triple in Graph(keys, edges).triples()]

    missing, unlisted = _lacking([key for key in first.keys if key not in in_second], first, second)
    extra, more_unlisted = _lacking(added, second, first)
    changes = zip(named(before[kept][differ]), new[differ].tolist(), strict=True)
    return Diff(
        missing=named(missing_edges),
        extra=named(extra_edges),
        changed=[Change(*edge, weight) for edge, weight in changes],
        missing_vertices=missing,
        extra_vertices=extra,
        not_compared=unlisted + more_unlisted,
        selection=second.selection or first.selection,
        unseen=named(hidden) + named(more_hidden),
        guarantee=second.guarantee or first.guarantee,
    )


def _apart(lacking: Edges, other: Edges, size: int, guarantee: Guarantee | None) -> tuple[Edges, Edges]:
    """Of the edges that `other` lacks: those that distances would have shown, and those that they cannot."""
    if guarantee is None:
        return lacking, Edges.none()
    least = replace(other, weights=np.maximum(other.weights - guarantee.resolution, other.weights / 2))
    paths = distances_between(least, size, lacking.us, lacking.vs)
    hidden = paths <= lacking.weights * (1 + 1e-9) + 4 * guarantee.resolution
    return lacking[~hidden], lacking[hidden]


def _lacking(keys: list[Hashable], owner: Graph, other: Graph) -> tuple[list[Hashable], list[Hashable]]:
    """Of the vertices that only `owner` has: those that `other` should have too, and those that it could not."""
    if not (keys and other.edges_only):
        return keys, []
    isolated = {owner.keys[vertex] for vertex in np.flatnonzero(owner.edges.degrees(len(owner)) == 0).tolist()}
    return [key for key in keys if key not in isolated], [key for key in keys if key in isolated]
