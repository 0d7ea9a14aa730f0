"""A whole graph as recon holds it: the user's keys beside numbered edges."""

import logging
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from recon.base.errors import InputError
from recon.base.wording import counted
from recon.model.guarantee import Guarantee
from recon.model.reading import Reading
from recon.model.selection import Selection
from recon.numeric.arrays import Floats
from recon.numeric.edges import Edges

if TYPE_CHECKING:
    import networkx as nx

# Within this range no path's length overflows, and no tolerance underflows.
LIGHTEST, HEAVIEST = 1e-290, 1e290
MAX_VERTICES, MAX_EDGES = 20_000_000, 50_000_000
log = logging.getLogger("recon")


@dataclass(frozen=True, eq=False)
class Graph:
    """An undirected simple graph. Vertex i is called `keys[i]`."""

    keys: Sequence[Hashable]
    edges: Edges
    selection: Selection | None = None
    """The part of a database that it is."""
    edges_only: bool = False
    """It comes from a list of edges, which cannot hold an isolated vertex."""
    guarantee: Guarantee | None = None
    """Set if it was seen through plain distances, and so lacks the edges that they cannot show."""
    coordinates: Floats | None = None
    """The longitude and latitude of each vertex."""
    origin: str = "a graph in memory"
    reading: Reading | None = None

    def __len__(self) -> int:
        return len(self.keys)

    @property
    def all_pairs(self) -> int:
        """What brute force would ask."""
        return len(self) * (len(self) - 1) // 2

    @property
    def size_in_words(self) -> str:
        return f"{counted(len(self), 'vertex')} and {counted(len(self.edges), 'edge')}"

    @classmethod
    def of(cls, graph: "Graph | nx.Graph[Any]", weight: str = "weight") -> "Graph":
        """Take any networkx graph. Direction and loops are ignored; with no weights at all, each is 1."""
        if isinstance(graph, Graph):
            return graph
        if not hasattr(graph, "is_multigraph"):
            raise InputError(f"Expected a networkx graph, not {type(graph).__name__}.")
        triples = [(u, v, data.get(weight)) for u, v, data in graph.edges(data=True) if u != v]
        if all(value is None for _, _, value in triples):
            triples = [(u, v, 1.0) for u, v, _ in triples]
        for u, v, value in triples:
            if fault := weight_fault(value):
                raise InputError(f"Edge {u!r}–{v!r} has {fault}. Correct its {weight!r} attribute, or remove the edge.")
        return replace(cls.from_triples(list(graph), triples), guarantee=_guarantee_among(graph.graph))

    @classmethod
    def from_triples(cls, keys: Sequence[Hashable], triples: Iterable[Sequence[Any]]) -> "Graph":
        number = {key: index for index, key in enumerate(keys)}
        table = np.fromiter(((number[u], number[v], float(weight)) for u, v, weight in triples), "i8,i8,f8")
        return cls(keys, Edges(table["f0"], table["f1"], table["f2"]).simple())

    def triples(self) -> Iterator[tuple[Hashable, Hashable, float]]:
        keys, edges = self.keys, self.edges
        for u, v, weight in zip(edges.us.tolist(), edges.vs.tolist(), edges.weights.tolist(), strict=True):
            yield keys[u], keys[v], weight

    def edges_among(self, keys: Sequence[Hashable]) -> Edges:
        """The edges with both ends in `keys`, numbered as there."""
        number = {key: index for index, key in enumerate(keys)}
        moved = np.array([number.get(key, -1) for key in self.keys], np.int64)
        edges = Edges(moved[self.edges.us], moved[self.edges.vs], self.edges.weights)
        return edges[(edges.us >= 0) & (edges.vs >= 0)].simple()

    def spelled_as(self, keys: Sequence[Hashable]) -> "Graph":
        """Files hold keys as text, so take each key to be the one of `keys` that has no twin here and reads alike."""
        mine, theirs = set(self.keys), set(keys)
        spelled = {str(key): key for key in keys if key not in mine}
        return replace(self, keys=[key if key in theirs else spelled.pop(str(key), key) for key in self.keys])

    def unweighted(self) -> "Graph":
        return replace(self, edges=replace(self.edges, weights=np.ones(len(self.edges))))

    def to_networkx(self) -> "nx.Graph[Any]":
        import networkx as nx  # A fifth of a second that the command line seldom needs.

        graph: nx.Graph[Any] = nx.Graph()
        graph.graph.update(self.guarantee.as_dict() if self.guarantee else {})
        graph.add_nodes_from(self.keys)
        if self.coordinates is not None:
            coordinates = zip(self.keys, self.coordinates.tolist(), strict=True)
            graph.add_nodes_from((key, {"lon": lon, "lat": lat}) for key, (lon, lat) in coordinates)
        graph.add_weighted_edges_from(self.triples())
        return graph


def _guarantee_among(attributes: dict[str, Any]) -> Guarantee | None:
    if attributes.get("guarantee") not in ("backbone", "sampled"):
        return None
    from recon.model.records import GuaranteeRecord

    way_out = "Delete graph.graph['guarantee']."
    return GuaranteeRecord.parse(attributes, "The graph's guarantee", way_out).through_distances()


def weight_fault(value: object) -> str | None:
    """Why `value` cannot be a weight, worded to follow "has"; None if it can."""
    if value is None:
        return "no weight"
    if isinstance(value, bool) or not isinstance(value, Real | Decimal) or value != value:
        return f"weight {value!r}, which is not a number"
    number: Any = value
    if number == 0:
        return "weight 0, which a weight query cannot tell from no edge"
    if number < 0:
        return f"weight {number}, which is negative"
    if number == math.inf or not LIGHTEST <= number <= HEAVIEST:
        return f"weight {number}, which is outside {LIGHTEST:g} to {HEAVIEST:g}"
    return None


def refuse_or_skip(first_fault: str, count: int, out_of: int, skip: bool) -> None:
    """Deal with the edges whose weight cannot be used, given the place and the fault of one."""
    edges = f"{counted(count, 'edge')} with an invalid weight"
    if count == out_of:
        raise InputError(
            f"{first_fault} ({edges}). That is every edge, so --invalid-weights skip would leave none. "
            "Pass --weight to name the right weights, or --unweighted."
        )
    if not skip:
        raise InputError(f"{first_fault} ({edges}). Pass --invalid-weights skip to leave them out.")
    log.warning("Skipped %s. One is at %s.", edges, first_fault)


def sort_key(key: Any) -> tuple[bool, Any]:
    """Orders numbers before text, and any other key by its text."""
    return (False, key) if isinstance(key, int | float) else (True, str(key))
