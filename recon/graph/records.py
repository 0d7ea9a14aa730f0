"""Selections, readings, guarantees and differences, as they are stored and as `--json` prints them."""

from typing import Annotated, Any, Literal, Protocol, Self

from pydantic import Field

from recon.base.choices import Aspect, Verdict
from recon.base.records import Amount, Count, Record
from recon.graph.guarantee import Assumption, Guarantee, GuaranteeName
from recon.graph.reading import Reading
from recon.graph.selection import Nodes, Relationships, Selection

Name = Annotated[str, Field(min_length=1)]


class NodesRecord(Record):
    label: Name | None
    key: list[Name]
    count: Count


class RelationshipsRecord(Record):
    type: Name
    weight: Name | None
    count: Count
    unused: list[Name] = Field(default_factory=list)


class LeftOut(Record):
    nodes: Count
    relationships: Count


class SelectionRecord(Record):
    """The part of a database that is the graph.

    In format 2, a later comparison takes in what is new of all that was `inferred`. In format 1 that goes only for the
    types of a directed run.
    """

    FORMATS = (1, 2)
    format: Literal[1, 2]
    all: bool
    nodes: Annotated[list[NodesRecord], Field(min_length=1)]
    relationships: list[RelationshipsRecord]
    prefixed: bool
    invalid_weights: Literal["error", "skip"]
    inferred: list[Literal["labels", "types", "keys", "weights"]]
    left_out: LeftOut

    @classmethod
    def of(cls, selection: Selection | None) -> Self | None:
        if selection is None:
            return None
        return cls(
            format=2,
            all=selection.everything,
            nodes=[NodesRecord(label=each.label, key=list(each.key), count=each.count) for each in selection.nodes],
            relationships=[
                RelationshipsRecord(type=each.type, weight=each.weight, count=each.count, unused=list(each.unused))
                for each in selection.relationships
            ],
            prefixed=selection.prefixed,
            invalid_weights="skip" if selection.skip_invalid else "error",
            inferred=list[Any](selection.inferred),
            left_out=LeftOut(nodes=selection.other_nodes, relationships=selection.other_relationships),
        )

    def selection(self, *, directed: bool) -> Selection:
        inferred = [name for name in self.inferred if self.format > 1 or (directed and name == "types")]
        return Selection(
            nodes=tuple(Nodes(each.label, tuple(each.key), each.count) for each in self.nodes),
            relationships=tuple(
                Relationships(each.type, each.weight, each.count, tuple(each.unused)) for each in self.relationships
            ),
            everything=self.all,
            prefixed=self.prefixed,
            skip_invalid=self.invalid_weights == "skip",
            inferred=tuple(inferred),
            other_nodes=self.left_out.nodes,
            other_relationships=self.left_out.relationships,
        )


class ReadingRecord(Record):
    """How a file was understood. Only one that was read as directed has a count of `types`."""

    file: str
    format: str
    vertices: Count
    edges: Count
    weight: str | None
    source: str | None
    target: str | None
    header: bool | None
    start: str | None
    unused: tuple[str, ...]
    notes: tuple[str, ...]
    types: Count | None = None

    @classmethod
    def of(cls, reading: Reading | None) -> Self | None:
        if reading is None:
            return None
        return cls(**{name: value for name, value in vars(reading).items() if name != "types" or value is not None})


class HasOrigin(Protocol):
    @property
    def selection(self) -> Selection | None: ...
    @property
    def reading(self) -> Reading | None: ...


class Origin(Record):
    """Where a graph came from: a database or a file."""

    selection: SelectionRecord | None
    reading: ReadingRecord | None

    @staticmethod
    def of_graph(graph: HasOrigin) -> "Origin":
        return Origin(selection=SelectionRecord.of(graph.selection), reading=ReadingRecord.of(graph.reading))


class GuaranteeRecord(Record):
    """What is claimed of a graph, in fields that stand flat among others.

    Only a directed graph has `directed` and `distances_only`, and only the guarantee `sampled` has the numbers.
    `paths` is there if the guarantee was learned from those. `ignored` is what its source had, and it has not.
    `guess` is there if nothing checked its edges, so that they may be false.
    """

    directed: bool = False
    distances_only: bool = False
    paths: bool = False
    guarantee: GuaranteeName | None = None
    resolution: Amount = 0.0
    sample: Count = 0
    error: Annotated[float, Field(ge=0, lt=1)] = 0.0
    tolerance: Amount = 0.0
    assumes: list[Assumption] | None = None
    max_weight: Amount | None = None
    min_weight: Amount | None = None
    ignored: list[Aspect] = Field(default_factory=list)
    guess: bool = False

    def through_distances(self) -> Guarantee | None:
        """None unless the graph was seen through plain distances, and so may lack what they cannot show."""
        if self.guarantee is None or self.guarantee == "exact":
            return None
        numbers = self.resolution, self.sample, self.error, self.tolerance, self.max_weight
        return Guarantee(
            self.guarantee, *numbers, symmetric=not self.directed and self.guarantee != "seen", paths=self.paths
        )


class EdgeRecord(Record):
    """Only an arc has a `type`."""

    source: Any
    target: Any
    type: str | None = None
    weight: float


class ChangeRecord(Record):
    source: Any
    target: Any
    type: str | None = None
    before: float
    after: float


class RecountRecord(Record):
    type: str
    before: Count
    after: Count


class RelabelRecord(Record):
    vertex: Any
    before: list[str]
    after: list[str]


class DiffRecord(Record):
    """What the second graph lacks, adds, or weighs or labels differently.

    `identical` is true just when the exit status is 0, and `undecided` just when it is 4. `compared` names the two
    graphs. `partial` tells whether a budget ended the run of either, and `guessed` whether either is a guess.
    """

    verdict: Verdict
    identical: bool
    undecided: bool
    missing: list[EdgeRecord]
    extra: list[EdgeRecord]
    changed: list[ChangeRecord]
    missing_vertices: list[Any]
    extra_vertices: list[Any]
    not_compared: list[Any]
    unseen: list[EdgeRecord]
    selection: SelectionRecord | None
    directed: bool
    ignored: list[Aspect]
    unused: list[str]
    recounts: list[RecountRecord]
    relabelled: list[RelabelRecord]
    labels_compared: bool
    partial: bool
    guessed: bool
    compared: list[str]
