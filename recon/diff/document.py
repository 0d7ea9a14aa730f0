"""The shape of a diff, as `--json` prints it. Only the schema is built from these models.

A diff may hold a million changes, so `Diff.as_dict` does not make a model of each.
"""

from typing import Any, Literal

from recon.base.choices import Aspect, Verdict
from recon.base.records import Count, Record
from recon.graph.selection import Selection


class EdgeDocument(Record):
    """An edge or an arc. Only an arc has a `type`."""

    source: Any
    target: Any
    type: str | None = None
    weight: float


class WeightChangeDocument(Record):
    source: Any
    target: Any
    type: str | None = None
    before: float
    after: float


class RecountDocument(Record):
    type: str
    before: Count
    after: Count


class RelabelDocument(Record):
    vertex: Any
    before: list[str]
    after: list[str]


class PropertyChangeDocument(Record):
    """null stands for not having the property. A value of a type that JSON lacks is `{"$type": ..., "_value": ...}`."""

    before: Any
    after: Any


class LabelsDocument(Record):
    before: list[str] | None
    after: list[str] | None


class EdgeChangeDocument(Record):
    """A change of an edge. `before` is null for an edge that was added, and `after` for one that was removed."""

    kind: Literal["added", "removed", "edited", "reweighted", "reversed", "retyped"]
    source: Any
    target: Any
    type: str | None = None
    before: EdgeDocument | None
    after: EdgeDocument | None
    properties: dict[str, PropertyChangeDocument]
    unchanged: dict[str, Any]


class NodeChangeDocument(Record):
    """A change of a node. `relationships` are those that came or went with the node."""

    kind: Literal["added", "removed", "edited", "labelled"]
    vertex: Any
    labels: LabelsDocument
    properties: dict[str, PropertyChangeDocument]
    relationships: list[EdgeChangeDocument]


class CountChangeDocument(RecountDocument):
    kind: Literal["recounted"]
    properties: dict[str, PropertyChangeDocument]


class DiffDocument(Record):
    """What the second graph lacks, adds, or weighs or labels differently.

    `changes` has each change that the first line counts, and reads from the earlier graph to the later as that does.
    `identical` is true just when the exit status is 0, and `undecided` just when it is 4. `compared` names the two
    graphs. `partial` tells whether a budget ended the run of either, and `guessed` whether either is a guess.
    """

    verdict: Verdict
    identical: bool
    undecided: bool
    changes: list[NodeChangeDocument | EdgeChangeDocument | CountChangeDocument]
    missing: list[EdgeDocument]
    extra: list[EdgeDocument]
    changed: list[WeightChangeDocument]
    missing_vertices: list[Any]
    extra_vertices: list[Any]
    not_compared: list[Any]
    unseen: list[EdgeDocument]
    selection: Selection | None
    directed: bool
    ignored: list[Aspect]
    ignore: list[str]
    unused: list[str]
    recounts: list[RecountDocument]
    relabelled: list[RelabelDocument]
    labels_compared: bool
    properties_compared: bool
    moving: bool
    partial: bool
    guessed: bool
    compared: list[str]
