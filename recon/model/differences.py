"""What a comparison found, and what it did not compare."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from recon.base.wording import counted, listed
from recon.model.guarantee import Guarantee
from recon.model.selection import Selection

Aspect = Literal["direction", "types", "parallels", "loops", "properties"]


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


class Recount(NamedTuple):
    """The two graphs' selections hold different numbers of relationships of a type."""

    type: str
    before: int
    after: int


@dataclass(frozen=True)
class Diff:
    """What the second graph lacks (`missing`), adds (`extra`) and weighs differently (`changed`)."""

    missing: Sequence[Edge | Arc]
    extra: Sequence[Edge | Arc]
    changed: Sequence[Change | ArcChange]
    missing_vertices: list[Hashable]
    extra_vertices: list[Hashable]
    not_compared: list[Hashable] = field(default_factory=list, compare=False)
    """Isolated vertices of one graph, where the other is a list of edges and could not hold them."""
    selection: Selection | None = field(default=None, compare=False)
    """The part of a database that was compared."""
    unseen: Sequence[Edge | Arc] = field(default_factory=list, compare=False)
    """Edges of one graph, where the other was seen through plain distances and has a path that is no longer."""
    guarantee: Guarantee | None = field(default=None, compare=False)
    """That of a graph which was seen so."""
    directed: bool = field(default=False, compare=False)
    alterations: Sequence[Alteration] = field(default_factory=list, compare=False)
    """Their arcs are among the missing and the extra ones too."""
    ignored: Sequence[Aspect] = field(default_factory=list, compare=False)
    """What either graph may have, and was not compared."""
    recounts: Sequence[Recount] = field(default_factory=list, compare=False)
    names: tuple[str, str] = field(default=("the first graph", "the second graph"), compare=False, repr=False)
    """What sentences call the two graphs."""

    def between(self, first: str, second: str) -> "Diff":
        return replace(self, names=(first, second)) if first != second else self

    @property
    def identical(self) -> bool:
        return not (self.missing or self.extra or self.changed or self.missing_vertices or self.extra_vertices)

    def as_dict(self) -> dict[str, Any]:
        """As `--json` prints it."""
        from recon.model.records import DiffRecord

        return DiffRecord.of(self).as_dict()

    def summary(self) -> str:
        kinds, altered = [each.kind for each in self.alterations], len(self.alterations)
        counts = [f"{kinds.count(kind):,} {kind}" for kind in sorted(set(kinds))]
        counts += [self._only(len(self.missing) - altered, len(self.extra) - altered), f"{len(self.changed):,} changed"]
        lone = len(self.missing_vertices), len(self.extra_vertices)
        sentences = [f"{self._noun.title()}s: {', '.join(counts)}."]
        sentences += [f"Vertices: {self._only(*lone)}."] if any(lone) else []
        sentences += [f"Changes read from {self.names[0]} to {self.names[1]}."] if self.changed or altered else []
        return " ".join(sentences)

    def _only(self, first: int, second: int) -> str:
        return f"{first:,} only in {self.names[0]}, {second:,} only in {self.names[1]}"

    def scope(self) -> list[str]:
        """Sentences on what the verdict covers, where that is not simply both graphs whole."""
        sentences = [self.selection.scope] if self.selection else []
        sentences += not_covered(self.ignored, "compared")
        if self.recounts:
            counts = listed([f"{name} from {before:,} to {after:,}" for name, before, after in self.recounts])
            sentences.append(f"The counts of relationships differ: {counts}.")
        if self.not_compared:
            isolated = counted(len(self.not_compared), "isolated vertex")
            sentences.append(f"Not compared: {isolated}, as a list of edges holds none.")
        if self.guarantee:
            within = f", to within {self.guarantee.resolution:g}" if self.guarantee.resolution else ""
            sentences.append(f"This is as far as plain distances show{within}.")
        if self.guarantee and self.guarantee.name == "sampled" and (self.missing or self.extra):
            sentences.append("A sampled graph may lack a few edges, so one that only the other has may be no change.")
        if self.unseen:
            sentences.append(
                f"They cannot show {counted(len(self.unseen), self._noun)} that another path matches or beats."
            )
        return sentences

    def unseen_rows(self) -> Iterator[tuple[str, str, str]]:
        return ((f"unseen {self._noun}", _where(edge), repr(edge.weight)) for edge in self.unseen)

    def rows(self) -> Iterator[tuple[str, str, str]]:
        """Each difference in words: what kind, where, and the weights."""
        for kind, old, new in self.alterations:
            weights = repr(old.weight) if old.weight == new.weight else f"{old.weight!r} → {new.weight!r}"
            yield f"{kind} arc", f"{_where(old)} against {_where(new)}", weights
        for name, edges in zip(self.names, self.unaltered(), strict=True):
            yield from ((f"{self._noun} only in {name}", _where(edge), repr(edge.weight)) for edge in edges)
        yield from (
            (f"changed {self._noun}", _where(each), f"{each.before!r} → {each.after!r}") for each in self.changed
        )
        for name, keys in zip(self.names, (self.missing_vertices, self.extra_vertices), strict=True):
            yield from ((f"vertex only in {name}", str(key), "") for key in keys)

    def unaltered(self) -> tuple[Sequence[Edge | Arc], Sequence[Edge | Arc]]:
        """The missing and the extra ones that are part of no alteration. Those that are come first in both lists."""
        return self.missing[len(self.alterations) :], self.extra[len(self.alterations) :]

    @property
    def _noun(self) -> str:
        return "arc" if self.directed else "edge"


def not_covered(ignored: Sequence[Aspect], verb: str) -> list[str]:
    """
    >>> not_covered(["properties"], "compared")
    ['Other properties of nodes and relationships were not compared.']
    """
    if "direction" in ignored:
        return [f"Direction, types, parallel relationships and loops were not {verb}: --directed does that."]
    if "types" in ignored:
        return [f"Types, parallel relationships and loops were not {verb}, as distances do not show them."]
    return [f"Other properties of nodes and relationships were not {verb}."] if ignored else []


def _where(edge: Edge | Change | Arc | ArcChange) -> str:
    if isinstance(edge, Edge | Change):
        return f"{edge.source} – {edge.target}"
    return f"{edge.source} {f'-[{edge.type}]->' if edge.type else '->'} {edge.target}"
