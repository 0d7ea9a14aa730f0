"""Two interfaces on which only outsiders run: mutual friends, and no query at all."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from recon.base.choices import GUESS, NO_QUERY_NAME
from recon.extras.pair_interface import PairInterface
from recon.graph.graph import Graph
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.wrappers.origins import NotAnOrigin
from recon.queries.wrappers.own_queries import QueryFunctions
from recon.run.options import Options

if TYPE_CHECKING:
    import networkx as nx


class MutualInterface(PairInterface):
    """The interface of a social network, which shows whether two members are friends, and the friends that they
    share."""

    queries = AllowedQueries((), name="mutual")
    description = "only `mutual`"

    def usual_algorithms(self, allowed: AllowedQueries) -> list[str]:
        return [GUESS]

    def is_directed(self, oracle: Oracle, options: Options, expected: Graph | None) -> bool:
        """The answers tell no direction."""
        return False

    def unbatched_queries(self, oracle: Oracle, allowed: AllowedQueries) -> QueryFunctions:
        answer = oracle.own_query("mutual", mutual)
        origins = {oracle.vertices[origin] for origin in allowed.origins}

        def ask(u: Hashable, v: Hashable) -> Any:
            if origins and u not in origins:
                raise NotAnOrigin(f"mutual({u!r}, {v!r})")
            return answer(u=u, v=v)

        return {"mutual": ask}


class NoQueryInterface(PairInterface):
    """The interface on which nothing is answered, so that an outsider has only the coordinates of the vertices."""

    queries = AllowedQueries((), name=NO_QUERY_NAME)
    description = "no query"
    supported_limits = ()

    def usual_algorithms(self, allowed: AllowedQueries) -> list[str]:
        return [GUESS]


def mutual(graph: "nx.Graph[Any]", u: Hashable, v: Hashable) -> tuple[bool, list[Hashable]]:
    """Whether two vertices are joined, and their common neighbors."""
    fewer, more = sorted([u, v], key=graph.degree)
    return graph.has_edge(u, v), [each for each in graph[fewer] if graph.has_edge(more, each)]


MUTUAL = MutualInterface()
NO_QUERY = NoQueryInterface()
