"""What a graph holds beyond its weighted edges: a database's properties, or the attributes of a file or of networkx."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from recon.base.records import Record
from recon.graph.arcs import Arcs
from recon.graph.properties import PropertyMap
from recon.graph.selection import Selection


@dataclass(frozen=True, eq=False)
class Properties:
    """The properties of a graph's nodes. Those of a directed graph's arcs are in its `Arcs`."""

    nodes: Sequence[PropertyMap]
    selection: Selection | None = None
    """How the database was read, if the properties are a database's. Otherwise they are attributes."""
    edges: Arcs | None = None
    """For an undirected graph, each edge that it was made from, with its properties."""
    weight_attributes: Mapping[str | None, str] = field(default_factory=dict)
    """For a file's attributes: the one that holds the weight of each type of edge."""

    def weight_name(self, type_: str | None) -> str | None:
        """The property that holds the weight of an edge of this type."""
        return self.selection.weight_of(type_) if self.selection else self.weight_attributes.get(type_)


class DatabaseRecord(Record):
    """Says that a JSON file or a networkx graph holds a database's properties. It is their graph attribute `recon`."""

    FORMATS = (1,)
    format: Literal[1]
    selection: Selection
    edge_properties: bool
    """Whether the properties of the relationships are there too."""
    coordinates: bool = False
    """Whether recon added `lon` and `lat` among the properties of the nodes."""
