"""What a comparison found, and what it did not compare, as plain data."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

from recon.base.choices import Aspect
from recon.graph.guarantee import Guarantee
from recon.graph.selection import Selection


class Edge(NamedTuple):
    source: Hashable
    target: Hashable
    weight: float


class Change(NamedTuple):
    source: Hashable
    target: Hashable
    before: float
    after: float


class Arc(NamedTuple):
    source: Hashable
    target: Hashable
    type: str | None
    weight: float


class ArcChange(NamedTuple):
    source: Hashable
    target: Hashable
    type: str | None
    before: float
    after: float


class Alteration(NamedTuple):
    """A missing arc and an extra one that are likely to be the same relationship."""

    kind: Literal["reversed", "retyped"]
    before: Arc
    after: Arc


class Relabel(NamedTuple):
    vertex: Hashable
    before: list[str]
    after: list[str]


class Recount(NamedTuple):
    """The two graphs' selections hold different numbers of relationships of a type."""

    type: str
    before: int
    after: int


@dataclass(frozen=True)
class Differences:
    """What the second graph lacks (`missing`), adds (`extra`) and weighs differently (`changed`)."""

    missing: Sequence[Edge | Arc] = field(default_factory=list)
    extra: Sequence[Edge | Arc] = field(default_factory=list)
    changed: Sequence[Change | ArcChange] = field(default_factory=list)
    missing_vertices: list[Hashable] = field(default_factory=list)
    extra_vertices: list[Hashable] = field(default_factory=list)
    relabelled: Sequence[Relabel] = field(default_factory=list)
    recounts: Sequence[Recount] = field(default_factory=list, compare=False)
    """Only where the relationships themselves were not compared one by one."""
    alterations: Sequence[Alteration] = field(default_factory=list, compare=False)
    """Their arcs are among the missing and the extra ones too."""
    unseen: Sequence[Edge | Arc] = field(default_factory=list, compare=False)
    """Edges of one graph, which the distances or paths of the other neither show nor rule out."""

    # What was compared.
    directed: bool = field(default=False, compare=False)
    selection: Selection | None = field(default=None, compare=False)
    """The part of a database."""
    guarantee: Guarantee | None = field(default=None, compare=False)
    """That of a graph which was seen through distances or paths."""
    ignored: Sequence[Aspect] = field(default_factory=list, compare=False)
    """What either graph has, and was not compared."""
    unused: Sequence[str] = field(default_factory=list, compare=False)
    """The numeric properties that were not compared."""
    not_compared: list[Hashable] = field(default_factory=list, compare=False)
    """Isolated vertices of one graph, where the other is a list of edges and could not hold them."""
    labels_compared: bool = field(default=False, compare=False, repr=False)

    # The two graphs.
    names: tuple[str, str] = field(default=("the first graph", "the second graph"), compare=False, repr=False)
    partial: tuple[bool, bool] = field(default=(False, False), compare=False, repr=False)
    guessed: tuple[bool, bool] = field(default=(False, False), compare=False, repr=False)
    earlier: int | None = field(default=None, compare=False, repr=False)
    """0 or 1 for the graph that came first in time, if that is known."""
    renamed: dict[Hashable, Hashable] = field(default_factory=dict, compare=False, repr=False)
    """The vertices of the second graph that go by another name here, as a label changed theirs."""

    def between(self, first: str, second: str) -> Self:
        """With what sentences are to call the two graphs."""
        return replace(self, names=(first, second)) if first != second or self.earlier is not None else self

    def unaltered(self) -> tuple[Sequence[Edge | Arc], Sequence[Edge | Arc]]:
        """The missing and the extra ones that are part of no alteration. Those that are come first in both lists."""
        return self.missing[len(self.alterations) :], self.extra[len(self.alterations) :]

    def unexplained_recounts(self) -> Sequence[Recount]:
        """Those that are changes of their own, as no listed edge accounts for them."""
        rises = [each.after - each.before for each in self.recounts]
        may_be_the_unseen = min(rises, default=0) > 0 and sum(rises) <= len(self.unseen)
        return [] if self.missing or self.extra or may_be_the_unseen else self.recounts

    @property
    def noun(self) -> str:
        return "arc" if self.directed else "edge"
