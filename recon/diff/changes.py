"""The changes between two graphs, as plain data."""

from collections.abc import Hashable, Sequence
from typing import Any, Literal, NamedTuple

from recon.graph.properties import NO_PROPERTIES, PropertyMap
from recon.graph.values import comparable, to_json

ChangeKind = Literal["added", "reversed", "retyped", "labelled", "edited", "reweighted", "removed", "recounted"]


class Edge(NamedTuple):
    """An undirected edge, by the keys of its ends."""

    source: Hashable
    target: Hashable
    weight: float


class Arc(NamedTuple):
    """A directed edge, by the keys of its ends."""

    source: Hashable
    target: Hashable
    type: str | None
    weight: float


class PropertyChange(NamedTuple):
    """A property's two values. None stands for not having the property."""

    before: Any
    after: Any


class EdgeChange(NamedTuple):
    """An edge or a relationship that was added, removed or altered."""

    kind: ChangeKind
    before: Edge | Arc | None
    """The edge as it was, or None if it was added."""
    after: Edge | Arc | None
    """The edge as it is, or None if it was removed."""
    properties: dict[str, PropertyChange]
    unchanged: PropertyMap = NO_PROPERTIES
    """The edge's other properties, which tell it from a parallel relationship."""
    weight_name: str | None = None
    """The property that holds its weight."""

    @property
    def edge(self) -> Edge | Arc:
        """The edge as it was, or as it was added."""
        edge = self.before or self.after
        assert edge is not None
        return edge

    def as_dict(self) -> dict[str, Any]:
        ends = {name: value for name, value in self.edge._asdict().items() if name != "weight"}
        return {
            "kind": self.kind,
            **ends,
            "before": self.before and self.before._asdict(),
            "after": self.after and self.after._asdict(),
            "properties": _as_json(self.properties),
            "unchanged": to_json(self.unchanged),
        }


class NodeChange(NamedTuple):
    """A node that was added, removed, labelled or edited."""

    kind: ChangeKind
    vertex: Hashable
    before: list[str] | None
    """The labels that the node had, or None if it was added."""
    after: list[str] | None
    """The labels that the node has, or None if it was removed."""
    properties: dict[str, PropertyChange]
    relationships: Sequence[EdgeChange] = ()
    """The relationships that came or went with the node. One between two such nodes is listed with both."""

    def as_dict(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "vertex": self.vertex,
            "labels": {"before": self.before, "after": self.after},
            "properties": _as_json(self.properties),
            "relationships": [each.as_dict() for each in self.relationships],
        }


class Recount(NamedTuple):
    """The two graphs' selections hold different numbers of relationships of a type."""

    type: str
    before: int
    after: int

    @property
    def kind(self) -> ChangeKind:
        return "recounted"

    @property
    def properties(self) -> dict[str, PropertyChange]:
        return {}

    def as_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, **self._asdict(), "properties": {}}


Change = NodeChange | EdgeChange | Recount


def changed_properties(before: PropertyMap, after: PropertyMap) -> dict[str, PropertyChange]:
    """The properties that differ in type or value, by name.

    >>> changed_properties({"a": 1, "b": 2}, {"a": 1, "b": 2.0})
    {'b': PropertyChange(before=2, after=2.0)}
    """
    both = {name: PropertyChange(before.get(name), after.get(name)) for name in sorted(before | after)}
    return {name: values for name, values in both.items() if comparable(values.before) != comparable(values.after)}


def _as_json(properties: dict[str, PropertyChange]) -> dict[str, Any]:
    return {name: {"before": to_json(before), "after": to_json(after)} for name, (before, after) in properties.items()}
