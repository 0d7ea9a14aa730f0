"""The interface of a social network, which shows the friends that two members share. It is built as a user's query."""

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any

from recon.oracles.base import Oracle
from recon.queries.allowed import MUTUAL, AllowedQueries
from recon.queries.wrappers.limits import NotAnOrigin

if TYPE_CHECKING:
    import networkx as nx


def mutual(graph: "nx.Graph[Any]", u: Hashable, v: Hashable) -> tuple[bool, list[Hashable]]:
    """Whether the two are joined, and their common neighbors."""
    fewer, more = sorted([u, v], key=graph.degree)
    return graph.has_edge(u, v), [each for each in graph[fewer] if graph.has_edge(more, each)]


def mutual_query(source: Oracle, interface: AllowedQueries) -> Callable[..., Any]:
    answer = source.own_query(MUTUAL.name, mutual)
    origins = {source.vertices[origin] for origin in interface.origins}

    def ask(u: Hashable, v: Hashable) -> Any:
        if origins and u not in origins:
            raise NotAnOrigin(f"mutual({u!r}, {v!r})")
        return answer(u=u, v=v)

    return ask
