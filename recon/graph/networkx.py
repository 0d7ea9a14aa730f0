"""Takes a networkx graph apart, into what a `Graph` is made of."""

from collections.abc import Hashable
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from recon.base.choices import ASPECTS, Aspect
from recon.base.errors import InputError
from recon.base.wording import choose_among
from recon.graph.arcs import Arcs
from recon.graph.coordinates import among_attributes
from recon.graph.guarantee import Guarantee
from recon.graph.labels import read_labels
from recon.graph.numeric.arrays import Floats
from recon.graph.numeric.edges import Edges
from recon.graph.records import GuaranteeRecord
from recon.graph.weights import weight_fault

if TYPE_CHECKING:
    import networkx as nx

Edge = tuple[Any, Any, dict[str, Any]]


class Parts(NamedTuple):
    """The fields are those of `Graph`."""

    keys: list[Hashable]
    edges: Edges | Arcs
    guarantee: Guarantee | None
    left_out: frozenset[Aspect]
    labels: list[list[str]] | None
    unused: tuple[str, ...]
    coordinates: Floats | None


def from_networkx(graph: "nx.Graph[Any]", weight: str, directed: bool | None) -> Parts:
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"Expected a networkx graph, not {type(graph).__name__}.")
    if directed is None:
        directed = graph.is_directed()
    number = {key: index for index, key in enumerate(graph)}
    edges = [edge for edge in graph.edges(data=True) if directed or edge[0] != edge[1]]
    weighed = zip(edges, _weights(edges, weight), strict=True)
    rows = [(number[u], number[v], _type(data), float(value)) for (u, v, data), value in weighed]
    if directed and not graph.is_directed():
        rows += [(v, u, name, value) for u, v, name, value in rows if u != v]
    arcs = Arcs.of(rows)

    left_out = {aspect for aspect in ASPECTS if aspect in str(graph.graph.get("ignored"))}
    found: Edges | Arcs = arcs
    if not directed:
        found = arcs.edges.undirected().simple()
        left_out |= arcs.beyond_pairs(ordered=False) - (set() if graph.is_directed() else {"direction"})
        left_out |= {"loops"} if len(edges) < graph.number_of_edges() else set()
    elif graph.graph.get("distances_only") is True:
        found = Arcs(arcs.edges.simple())
    guarantee = _guarantee_among(graph.graph | {"directed": directed})
    labels = read_labels([attributes.get("labels") for attributes in graph.nodes.values()])
    nodes = graph.nodes.values()
    coordinates = among_attributes(next(iter(nodes), ()), lambda name: (each.get(name) for each in nodes))
    return Parts(
        list(number), found, guarantee, frozenset(left_out), labels, _other_numbers(edges, weight), coordinates
    )


def _weights(edges: list[Edge], name: str) -> list[Any]:
    """A type whose edges never have the attribute weighs 1."""
    weighted_types = {_type(data) for _, _, data in edges if data.get(name) is not None}
    if edges and not weighted_types and name != "weight":
        others = choose_among("weight=", str(name), {str(each) for _, _, data in edges for each in data})
        raise InputError(f"No edge has the attribute {name!r}. {others}")
    weights = [data.get(name) if _type(data) in weighted_types else 1.0 for _, _, data in edges]
    for (u, v, _), value in zip(edges, weights, strict=True):
        if fault := weight_fault(value):
            raise InputError(f"Edge {u!r}–{v!r} has {fault}. Correct its {name!r} attribute, or remove the edge.")
    return weights


def _other_numbers(edges: list[Edge], weight: str) -> tuple[str, ...]:
    others = ((name, value) for _, _, data in edges for name, value in data.items() if name not in (weight, "type"))
    return tuple(sorted({str(name) for name, value in others if type(value) is not bool and isinstance(value, Real)}))


def _type(attributes: dict[str, Any]) -> str | None:
    """pandas leaves NaN where there is none."""
    value = attributes.get("type")
    return None if value is None or value != value else str(value) or None


def _guarantee_among(attributes: dict[str, Any]) -> Guarantee | None:
    if attributes.get("guarantee") not in ("backbone", "sampled", "seen"):
        return None
    way_out = "Delete graph.graph['guarantee']."
    return GuaranteeRecord.parse(attributes | {"ignored": []}, "The graph's guarantee", way_out).through_distances()
