"""What a comparison found, and what it did not compare, as plain data."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

from recon.base.choices import Aspect
from recon.diff.changes import Arc, Change, Edge, EdgeChange, NodeChange, Recount
from recon.graph.guarantee import Guarantee
from recon.graph.selection import Selection


class ChangedEdge(NamedTuple):
    """An edge with its weight in each of two graphs."""

    source: Hashable
    target: Hashable
    before: float
    after: float


class ChangedArc(NamedTuple):
    """An arc with its weight in each of two graphs."""

    source: Hashable
    target: Hashable
    type: str | None
    before: float
    after: float


class Relabel(NamedTuple):
    """A vertex with its labels in each of two graphs."""

    vertex: Hashable
    before: list[str]
    after: list[str]


@dataclass(frozen=True)
class Differences:
    """The `changes` read from the earlier graph to the later, or else from the first to the second.

    `missing`, `extra`, `changed` and `relabelled` hold the same by their effect, and always read from first to second.
    """

    changes: Sequence[Change] = field(default_factory=list)
    edge_changes: Sequence[EdgeChange] = field(default_factory=list, compare=False, repr=False)
    """The changes of all edges, even if an edge came or went with its node."""
    recounts: Sequence[Recount] = field(default_factory=list, compare=False)
    """The types whose numbers of relationships differ, where the relationships were not compared one by one."""
    unseen: Sequence[Edge | Arc] = field(default_factory=list, compare=False)
    """Edges of one graph, which the distances or paths of the other neither show nor rule out."""
    unsettled: int = field(default=0, compare=False)
    """The number of nodes that look alike, and that could neither be paired nor be shown to differ."""

    # What was compared.
    directed: bool = field(default=False, compare=False)
    selection: Selection | None = field(default=None, compare=False)
    """The part of a database."""
    guarantee: Guarantee | None = field(default=None, compare=False)
    """The guarantee of a graph which was seen through distances or paths."""
    ignored: Sequence[Aspect] = field(default_factory=list, compare=False)
    """What either graph has, and could not be compared."""
    ignore: Sequence[str] = field(default_factory=list, compare=False)
    """The patterns of the properties that the user left out."""
    unused: Sequence[str] = field(default_factory=list, compare=False)
    """The numeric properties of edges that could not be compared."""
    not_compared: list[Hashable] = field(default_factory=list, compare=False)
    """Isolated vertices of one graph, where the other is a list of edges and could not hold them."""
    notes: Sequence[str] = field(default=(), compare=False, repr=False)
    """Sentences of the source on what its answers cannot show."""
    labels_compared: bool = field(default=False, compare=False, repr=False)
    properties_compared: bool = field(default=False, compare=False, repr=False)

    # The two graphs.
    names: tuple[str, str] = field(default=("the first graph", "the second graph"), compare=False, repr=False)
    partial: tuple[bool, bool] = field(default=(False, False), compare=False, repr=False)
    guessed: tuple[bool, bool] = field(default=(False, False), compare=False, repr=False)
    moving: tuple[bool, bool] = field(default=(False, False), compare=False, repr=False)
    """Whether each graph's database was written to while it was read."""
    needs_live: bool = field(default=False, compare=False, repr=False)
    """Whether a database was never still, and the user did not accept that."""
    earlier: int | None = field(default=None, compare=False, repr=False)
    """0 or 1 for the graph that came first in time, if that is known."""
    renamed: Mapping[Hashable, Hashable] = field(default_factory=dict, compare=False, repr=False)
    """The vertices of the second graph that go by another name here, with that name."""
    captions: Mapping[Hashable, str] = field(default_factory=dict, compare=False, repr=False)
    """What is printed for the vertices whose names say too little."""

    def between(self, first: str, second: str) -> Self:
        """A copy whose sentences call the two graphs by these names."""
        return replace(self, names=(first, second)) if first != second or self.earlier is not None else self

    @cached_property
    def edges_first_to_second(self) -> list[EdgeChange]:
        """The `edge_changes`, each with its edge in the first graph as `before`."""
        if self.earlier != 1:
            return list(self.edge_changes)
        return [each._replace(before=each.after, after=each.before) for each in self.edge_changes]

    @cached_property
    def missing(self) -> list[Edge | Arc]:
        """The edges that only the first graph has. A reversed or retyped arc is one of them, and one `extra`."""
        return [each.before for each in self._moved_edges if each.before]

    @cached_property
    def extra(self) -> list[Edge | Arc]:
        """The edges that only the second graph has."""
        return [each.after for each in self._moved_edges if each.after]

    @cached_property
    def changed(self) -> list[ChangedEdge | ChangedArc]:
        """The edges that weigh differently."""
        return [
            (ChangedEdge if isinstance(each.before, Edge) else ChangedArc)._make([*each.edge, each.after.weight])
            for each in self.edges_first_to_second
            if each.kind == "reweighted" and each.after
        ]

    @cached_property
    def missing_vertices(self) -> list[Hashable]:
        """The vertices that only the first graph has."""
        return [each.vertex for each in self._nodes_first_to_second if each.after is None]

    @cached_property
    def extra_vertices(self) -> list[Hashable]:
        """The vertices that only the second graph has."""
        return [each.vertex for each in self._nodes_first_to_second if each.before is None]

    @cached_property
    def relabelled(self) -> list[Relabel]:
        """The vertices whose labels differ."""
        return [
            Relabel(each.vertex, each.before, each.after)
            for each in self._nodes_first_to_second
            if each.before is not None and each.after is not None and each.before != each.after
        ]

    @property
    def noun(self) -> str:
        return "arc" if self.directed else "edge"

    @property
    def _moved_edges(self) -> list[EdgeChange]:
        return [each for each in self.edges_first_to_second if each.kind not in ("edited", "reweighted")]

    @property
    def _nodes_first_to_second(self) -> list[NodeChange]:
        nodes = [each for each in self.changes if isinstance(each, NodeChange)]
        return [each._replace(before=each.after, after=each.before) for each in nodes] if self.earlier == 1 else nodes
