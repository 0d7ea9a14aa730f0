"""The base of everything that holds a hidden graph and answers queries about it."""

import copy
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from recon.base.choices import Aspect
from recon.base.errors import InputError
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.graph.parse_report import ParseReport
from recon.graph.provenance import Provenance
from recon.graph.selection import Selection
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import (
    AnswerInterner,
    Batch,
    Bounds,
    ConnectedQueries,
    CountQueries,
    DistanceQueries,
    PathQueries,
    RelationshipQueries,
    WeightQueries,
)

if TYPE_CHECKING:
    from recon.server.connection import Database

Query = str | Callable[..., Any]
"""A query of the user's own: a function of the graph or its module:name, or the name of a method or of a statement."""


class Oracle:
    """An oracle at the bottom of the stack. For each kind of query that it `offers`, a subclass has the method that
    the kind names as its `handler`. The plain methods then come free."""

    vertices: Sequence[Hashable]
    offers: AllowedQueries
    path_resolution = 0.0
    """How much longer than the shortest a path may be, by the rounding of its weights alone."""

    # What a result says of where it came from. No learner sees these.
    origin = "an oracle"
    """What the report calls the oracle. It holds no credentials."""
    engine = "memory"
    selection: Selection | None = None
    """The part of a database that the graph is."""
    reading: ParseReport | None = None
    """How the file that holds the graph was understood."""
    coordinates: Floats | None = None
    """The longitude and latitude of each vertex."""
    measure: str | None = None
    """The unit of the weights, if the oracle knows it."""

    # What asking it costs.
    batch_size: int
    """The most queries sent at once, and so the most that a crash can lose."""
    least_batch = 1
    """The size below which a batch takes no less time."""
    seconds_per_query = 1e-6
    """About the least time that a query takes, for warnings that must cost nothing."""
    round_trips = 0
    lost_answers = 0
    """The number of answers that a service worked out and that never arrived. They are queries too."""

    infallible = False
    """Whether the graph cannot change and the answers are recon's own, so that checking them would prove nothing."""

    # The properties of its edges.
    has_edge_properties = False
    """Whether an edge has a property beside its weight."""
    tells_properties = False
    """Whether they come with the answers of the fourth query."""
    blind_spots: tuple[Aspect, ...] = ()
    """What its graph may have, and its answers cannot show."""

    def ask(self, batch: Batch) -> Floats:
        handler = getattr(self, batch.handler, None)
        if handler is None:
            raise InputError(f"{self.origin} answers no {batch.kind} queries.")
        answers: Floats = handler(batch)
        return answers

    @property
    def has_arcs(self) -> bool:
        """Whether the oracle's graph is known to be directed, so that a run takes it so by default."""
        return False

    @property
    def directed(self) -> bool:
        """Whether the oracle serves a directed run. A change of direction or type is then a change of the graph."""
        return self.offers.directed

    def oriented(self, directed: bool) -> Self:
        """This oracle, set up for a directed run or an undirected one."""
        if directed == self.directed:
            return self
        twin = copy.copy(self)
        twin.offers = replace(self.offers, directed=directed)
        return twin

    def ignoring(self, patterns: Sequence[str]) -> Self:
        """This oracle, without the properties that these patterns name."""
        return self

    @contextmanager
    def session(self) -> Iterator[None]:
        """A block around one run, which releases whatever the run made."""
        yield

    def reason_to_count(self) -> str | None:
        """Why a run should count by default, as the start of a sentence. None if it should not."""
        return None

    def for_counts(self, *, needs_weights: bool) -> Self:
        """This oracle, set up for a run by counts."""
        return self

    def require_weights(self) -> None:
        """Raise unless every edge has a weight that can be used."""

    def count_order(self) -> Ints:
        """The order of the vertices whose slices are cheapest to send with a count."""
        return np.arange(len(self.vertices))

    def bounds(self) -> Bounds | None:
        """The weight range and the maximum degree, if known."""
        return None

    def positions(self) -> Floats | None:
        """The coordinates, even if they must be read first."""
        return self.coordinates

    def degrees(self) -> Ints:
        """Each vertex's degree, for the limit `busiest`. No learner sees them."""
        raise InputError(f"busiest=N needs the graph itself, and {self.origin} only answers queries. Use from=N.")

    def fingerprint(self) -> str | None:
        """A digest that changes when the edges do, if one can be had."""
        return None

    def properties_fingerprint(self) -> str:
        """A digest that changes when the properties of an edge do, for an oracle that tells them."""
        raise NotImplementedError

    def vertex_data(self) -> bytes:
        """Whatever tells which vertices these are, beyond their names. A journal is refused if it differs."""
        return b""

    def check_unchanged(self) -> None:
        """Raise if the graph is known to have changed since the session began."""

    def warnings(self) -> list[str]:
        """Sentences on what was noticed during the latest run, which a reader of the result should know."""
        return []

    def is_held_in(self, database: "Database") -> bool:
        """Whether its graph may be in there, so that no result may be."""
        return False

    def lacking(self, method: str) -> str:
        """What to tell a user whose run needs a method that this oracle lacks."""
        return f"{self.origin} answers no `{method}`. Choose another --interface or --algorithm."

    def own_query(self, name: str, given: Query) -> Callable[..., Any]:
        """What answers a query that the user defines, and that is counted under this name."""
        raise InputError(
            f"{self.origin} cannot answer the query {name}. Use a graph in a file, or for Neo4j write it as "
            f"{name}.cypher and pass --statements."
        )

    def blank_graph(self, *, by_pairs: bool) -> Graph:
        """A graph of the vertices alone, with all that is known of where they came from. No learner sees it.

        A run that goes `by_pairs` finds only the lightest edge of each pair.
        """
        provenance = Provenance(name=self.origin, stated_unit=self.measure)
        return Graph(self.vertices, Edges.none(), coordinates=self.coordinates, provenance=provenance)

    def distance(self, u: Hashable, v: Hashable, threshold: float = 0.0) -> float:
        """The length of a shortest path over edges of at least `threshold`; `math.inf` if there is none."""
        return float(self.ask(DistanceQueries(self._numbers([u]), self._numbers([v]), threshold))[0])

    def weight(self, u: Hashable, v: Hashable, threshold: float = 0.0) -> float:
        """The weight of edge uv; 0.0 if there is none of at least `threshold`."""
        return float(self.ask(WeightQueries(self._numbers([u]), self._numbers([v]), threshold))[0])

    def connected(self, u: Hashable, others: Collection[Hashable], threshold: float = 0.0) -> bool:
        """Whether edges of at least `threshold` lead from u to any of `others`."""
        batch = ConnectedQueries(
            self._numbers([u]), self._numbers(others), np.array([0]), np.array([len(others)]), threshold
        )
        return bool(self.ask(batch)[0])

    def count(self, u: Hashable, others: Collection[Hashable]) -> int:
        """How many of `others` are joined to u, either way."""
        order = np.unique(self._numbers(others))
        return int(self.ask(CountQueries(self._numbers([u]), order, np.array([0]), np.array([len(order)])))[0])

    def relationships(self, u: Hashable, v: Hashable) -> list[tuple[Hashable, Hashable, str | None, float]]:
        """Every relationship between u and v, either way, as its source, target, type and weight."""
        ends = np.sort(self._numbers([u, v]))
        batch = RelationshipQueries(ends[:1], ends[1:], AnswerInterner())
        found = batch.interner.relationships[int(self.oriented(True).ask(batch)[0])]
        low, high = (self.vertices[end] for end in ends)
        return [(low, high, name, weight) if leaves else (high, low, name, weight) for leaves, name, weight, _ in found]

    def path(self, u: Hashable, v: Hashable) -> list[tuple[Hashable, Hashable, float]] | None:
        """The edges of one shortest path from u to v, each with its weight; None if there is no path."""
        batch = PathQueries(self._numbers([u]), self._numbers([v]), AnswerInterner(), self.directed)
        return batch.readable(self.ask(batch), self.vertices)[0]

    @cached_property
    def _number(self) -> dict[Hashable, int]:
        return {key: index for index, key in enumerate(self.vertices)}

    def _numbers(self, keys: Collection[Hashable]) -> Ints:
        try:
            return np.array([self._number[key] for key in keys], np.int64)
        except KeyError as error:
            raise InputError(f"{error.args[0]!r} is not one of the oracle's vertices.") from None
