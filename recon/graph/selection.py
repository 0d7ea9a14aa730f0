"""Which part of a database is the graph."""

from collections.abc import Collection, Hashable, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field

from recon.base.choices import InvalidWeights
from recon.base.records import Count, Record
from recon.base.wording import counted, listed
from recon.graph.ignoring import is_ignored

NonEmptyText = Annotated[str, Field(min_length=1)]
InferredPart = Literal["labels", "types", "keys", "weights"]
ELEMENT_ID = "elementId"
LOADED_LABEL, LOADED_KEY, LOADED_TYPE = "Vertex", "key", "EDGE"
"""What `recon load` writes."""
LOADED_PROPERTIES = "weight", "typed", "directed"
"""The properties that `recon load` gives a relationship."""


class SelectedLabel(Record):
    """The selected nodes of one label, less those that another label of the selection names."""

    label: NonEmptyText | None
    """The label, or None for the nodes that have none."""
    key: list[NonEmptyText]
    """The properties that name a node. With none, its elementId does."""
    declared: bool = False
    """Whether the key says which node is which, as `--key`, a constraint and `load` do. An inferred key only names."""
    count: Count = 0

    def takes(self, labels: Collection[str]) -> bool:
        """Whether a node with these labels has this label, or like it has none."""
        return self.label in labels if self.label else not labels

    def is_among(self, names: Collection[str]) -> bool:
        """Whether a node with these property names has the key."""
        return all(name in names for name in self.key)

    def __str__(self) -> str:
        return f"{self.count:,} {self.label or 'unlabelled'} by {','.join(self.key) or ELEMENT_ID}"


class SelectedType(Record):
    """The selected relationships of one type, and what weighs them."""

    type: NonEmptyText
    weight: NonEmptyText | None
    """The property that holds the type's weight. With none, the weight is 1."""
    count: Count = 0
    unused: list[NonEmptyText] = Field(default_factory=list)
    """The type's numeric properties other than its weight."""


class LeftOut(Record):
    """The numbers of a database's nodes and relationships that lie outside a selection."""

    nodes: Count = 0
    relationships: Count = 0


class Selection(Record):
    """The part of a database that is the graph. One of format 1 holds no properties but the keys and the weights."""

    FORMATS = (1, 2)
    format: Literal[1, 2]
    all: bool
    nodes: Annotated[list[SelectedLabel], Field(min_length=1)]
    relationships: list[SelectedType]
    prefixed: bool
    """Whether a vertex's name begins with its label."""
    invalid_weights: InvalidWeights
    inferred: list[InferredPart]
    """What the user left to recon. A later verdict takes in new ones."""
    open_ended: bool = False
    """Whether a later verdict takes in new labels and types. If not, it takes in only new types of a directed run."""
    left_out: LeftOut
    ignore: list[NonEmptyText] = Field(default_factory=list)
    """The patterns of the properties that were not read."""

    def migrated(self, *, directed: bool) -> Self:
        """A selection of an earlier format, with the same labels and types expressed by `inferred` alone."""
        inferred = [name for name in self.inferred if self.open_ended or (directed and name == "types")]
        return self.replace(open_ended=True, inferred=inferred)

    def name(self, nodes: SelectedLabel, values: Sequence[Hashable]) -> Hashable:
        """The name of the vertex whose key has these values, such as `Person:Ann,"Lee, Jr"`."""
        key = values[0] if len(values) == 1 else ",".join(map(_part_of_key, values))
        # A label that came after a run with one label has a prefix, while the names of that run stay as they were.
        return f"{nodes.label or ''}:{key}" if self.prefixed or nodes is not self.nodes[0] else key

    def naming(self, labels: Collection[str], names: Collection[str]) -> SelectedLabel | None:
        """What names a node with these labels and property names: the first of its labels whose key it has, and
        otherwise the last."""
        own = [each for each in self.nodes if each.takes(labels)]
        return next((each for each in own if each.is_among(names)), own[-1] if own else None)

    def key_of(self, labels: Collection[str], names: Collection[str]) -> list[str]:
        """The key of a node with these labels and property names. One that has lost its label may have any key."""
        nodes = self.naming(labels, names)
        return nodes.key if nodes else [name for each in self.nodes for name in each.key]

    def weight_of(self, type_: str | None) -> str | None:
        """The property that weighs this type. No type stands for the one that `load` writes."""
        return next((each.weight for each in self.relationships if each.type == (type_ or LOADED_TYPE)), None)

    @property
    def has_properties(self) -> bool:
        """Whether properties beyond the keys and the weights were read."""
        return self.format > 1

    def keeps(self, owners: Sequence[str], name: str, *, is_key_or_weight: bool) -> bool:
        """Whether this property of a node with the labels `owners`, or of a relationship of that type, was read."""
        if not self.has_properties:
            return is_key_or_weight
        return not is_ignored(self.ignore, owners, name, is_key_or_weight=is_key_or_weight)

    @property
    def is_loaded(self) -> bool:
        """Whether its nodes are as `recon load` writes them."""
        return [(each.label, each.key) for each in self.nodes] == [(LOADED_LABEL, [LOADED_KEY])]

    @property
    def unused(self) -> tuple[str, ...]:
        return tuple(f"{each.type}.{name}" for each in self.relationships for name in each.unused)

    def __str__(self) -> str:
        weighted = any(each.weight for each in self.relationships)
        relationships = [
            f"{each.count:,} {each.type}" + (f" by {each.weight}" if each.weight else " at weight 1" * weighted)
            for each in self.relationships
            if each.count
        ]
        nodes = listed([str(each) for each in self.nodes if each.count], 12)
        return f"{nodes}, {listed(relationships, 12) or 'no relationships'}{'' if weighted else ', unweighted'}"

    def sentences(self) -> list[str]:
        """What was selected, and then what was left out, if anything."""
        selected = f"Selected {'the whole database: ' if self.all else ''}{self}."
        left_out = [f"Left out: {self.rest}."] if self.rest else []
        ignored = [f"Ignored properties: {listed(self.ignore)}."] if self.ignore else []
        return [selected, *left_out, *ignored]

    @property
    def rest(self) -> str:
        """What was left out, in words. It is empty if nothing was."""
        nodes, relationships = self.left_out.nodes, self.left_out.relationships
        all_nodes = counted(nodes + sum(each.count for each in self.nodes), "node")
        all_relationships = counted(relationships + sum(each.count for each in self.relationships), "relationship")
        return (
            f"{nodes:,} of {all_nodes} and {relationships:,} of {all_relationships}" if nodes or relationships else ""
        )

    @property
    def scope(self) -> str:
        """What a verdict covers."""
        return f"This covers {self}" + (f", and leaves out {self.rest}." if self.rest else ".")


def _part_of_key(value: Hashable) -> str:
    text = str(value)
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
