"""Which part of a database is the graph."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from recon.base.wording import counted, listed

ELEMENT_ID = "elementId"
LOADED_LABEL, LOADED_KEY, LOADED_TYPE = "Vertex", "key", "EDGE"
"""What `recon load` writes."""
Identity = tuple[int, list[Any]]
"""The position of a vertex's label among the `nodes` of a selection, and the values of its key."""


@dataclass(frozen=True)
class Nodes:
    """The selected nodes of one label, less those that an earlier label of the selection names."""

    label: str | None
    """None for the nodes that have no label."""
    key: tuple[str, ...]
    """The properties that name a node. With none, its elementId does."""
    count: int = 0

    def __str__(self) -> str:
        return f"{self.count:,} {self.label or 'unlabelled'} by {','.join(self.key) or ELEMENT_ID}"


@dataclass(frozen=True)
class Relationships:
    type: str
    weight: str | None
    """The property that holds it. With none, it is 1."""
    count: int = 0
    unused: tuple[str, ...] = ()
    """Its other numeric properties."""


@dataclass(frozen=True)
class Selection:
    nodes: tuple[Nodes, ...]
    relationships: tuple[Relationships, ...]
    everything: bool = False
    prefixed: bool = False
    """Whether a vertex's name begins with its label."""
    skip_invalid: bool = False
    inferred: tuple[str, ...] = ()
    """Which of labels, types, keys and weights the user left to recon. A later verdict takes in new ones."""
    other_nodes: int = 0
    other_relationships: int = 0

    def name(self, nodes: Nodes, values: Sequence[Hashable]) -> Hashable:
        """The name of the vertex whose key has these values.

        >>> people = Nodes("Person", ("first", "last"))
        >>> Selection((people,), (), prefixed=True).name(people, ["Ann", "Lee, Jr"])
        'Person:Ann,"Lee, Jr"'
        """
        key = values[0] if len(values) == 1 else ",".join(map(_part_of_key, values))
        # A label that came after a run with one label has a prefix, while the names of that run stay as they were.
        return f"{nodes.label or ''}:{key}" if self.prefixed or nodes is not self.nodes[0] else key

    @property
    def is_loaded(self) -> bool:
        """Whether its nodes are as `recon load` writes them."""
        return [(each.label, each.key) for each in self.nodes] == [(LOADED_LABEL, (LOADED_KEY,))]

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
        selected = f"Selected {'the whole database: ' if self.everything else ''}{self}."
        return [selected, f"Left out: {self.left_out}."] if self.left_out else [selected]

    @property
    def left_out(self) -> str:
        if not (self.other_nodes or self.other_relationships):
            return ""
        nodes = counted(self.other_nodes + sum(each.count for each in self.nodes), "node")
        relationships = self.other_relationships + sum(each.count for each in self.relationships)
        return f"{self.other_nodes:,} of {nodes} and {self.other_relationships:,} of " + counted(
            relationships, "relationship"
        )

    @property
    def scope(self) -> str:
        """What a verdict covers."""
        return f"This covers {self}" + (f", and leaves out {self.left_out}." if self.left_out else ".")


def _part_of_key(value: Hashable) -> str:
    text = str(value)
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
