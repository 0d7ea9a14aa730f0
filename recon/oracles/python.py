"""Turns a user's object with plain methods into an oracle."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from typing import Any, Protocol

import numpy as np

from recon.base.errors import BadAnswer, InputError, OracleError
from recon.base.pace import RateLimiter
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Floats
from recon.graph.numeric.edges import Walks
from recon.graph.properties import NO_PROPERTIES
from recon.graph.weights import weight_fault
from recon.oracles.base import Oracle, Query
from recon.oracles.vertex_views import VertexSlice, WithoutVertex
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import (
    KINDS,
    ConnectedQueries,
    CountQueries,
    DistanceQueries,
    LeavesSetQueries,
    PathQueries,
    RelationshipQueries,
    WeightQueries,
)

_BATCH = 4096
_BATCH_OF_SINGLE_CALLS = 256


class UsersOracle(Protocol):
    """What a user supplies: `vertices`, and a method for each kind of query that is to be asked.

    A method's twin, such as `distance_batch`, is used where it exists: it takes a list of the plain method's argument
    tuples and returns the answers in order.
    """

    @property
    def vertices(self) -> Sequence[Hashable]: ...


def as_oracle(oracle: UsersOracle) -> Oracle:
    return oracle if isinstance(oracle, Oracle) else PythonOracle(oracle)


class PythonOracle(Oracle):
    """Answers queries by the methods of a user's object."""

    def __init__(self, oracle: UsersOracle) -> None:
        if not hasattr(oracle, "vertices"):
            raise InputError(
                f"{type(oracle).__name__} is not an oracle: it has no `vertices`. "
                "Wrap a networkx graph in recon.GraphOracle."
            )
        self._oracle = oracle
        self.pace = RateLimiter()
        self.origin = f"an oracle of class {type(oracle).__name__}"
        self.vertices = list(oracle.vertices)
        if len(self._number) < len(self.vertices):
            repeated = Counter(self.vertices).most_common(1)[0][0]
            raise InputError(f"The oracle lists vertex {repeated!r} more than once. List each vertex once.")
        batched = {name for name, kind in KINDS.items() if getattr(oracle, f"{kind.method}_batch", None)}
        kinds = tuple(name for name, kind in KINDS.items() if name in batched or getattr(oracle, kind.method, None))
        self.offers = AllowedQueries(kinds, thresholds=True)
        self.batch_size = _BATCH if batched else _BATCH_OF_SINGLE_CALLS

    def own_query(self, name: str, given: Query) -> Callable[..., Any]:
        method = getattr(self._oracle, name, None)
        if not callable(method):
            raise InputError(f"The oracle has no method `{name}`. For an oracle of your own, a query names one.")

        return partial(self._send, method)

    def _send(self, method: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Any:
        self.pace.wait()
        self.round_trips += 1
        return method(*arguments, **keywords)

    def blank_graph(self, *, by_pairs: bool) -> Graph:
        """A graph of the vertices alone. An oracle that tells relationships has a graph with direction and types."""
        graph = super().blank_graph(by_pairs=by_pairs)
        if not (by_pairs and "relationship" in self.offers.kinds):
            return graph
        return graph.noting_left_out(["types"] if self.directed else ["direction", "types"])

    def answer_distances(self, batch: DistanceQueries) -> Floats:
        return self._call("distance", batch, [self.vertices[v] for v in batch.vs.tolist()])

    def answer_weights(self, batch: WeightQueries) -> Floats:
        return self._call("weight", batch, [self.vertices[v] for v in batch.vs.tolist()])

    def answer_connected(self, batch: ConnectedQueries) -> Floats:
        return self._call("connected", batch, self._views(batch))

    def answer_leaves_set(self, batch: LeavesSetQueries) -> Floats:
        return self._call("connected", batch, self._views(batch))

    def answer_counts(self, batch: CountQueries) -> Floats:
        us = [self.vertices[u] for u in batch.us.tolist()]
        others = map(WithoutVertex, self._views(batch), us)
        return self._numeric_answers("count", list(zip(us, others, strict=True)))

    def answer_relationships(self, batch: RelationshipQueries) -> Floats:
        pairs = self._named(batch)
        answers = self._answers("relationships", pairs)
        return batch.answers(
            (position, *each, NO_PROPERTIES)
            for position, pair in enumerate(pairs)
            for each in _relationships(pair, answers[position])
        )

    def answer_paths(self, batch: PathQueries) -> Floats:
        pairs = self._named(batch)
        rows = []
        faults = {}
        for position, (pair, answer) in enumerate(zip(pairs, self._answers("path", pairs), strict=True)):
            try:
                rows += [(position, *step) for step in _steps(pair, answer, self._number)]
            except OracleError as fault:
                faults[position] = str(fault)
        try:
            answers = batch.answers(Walks.of_rows(rows), self.vertices)
        except BadAnswer as fault:
            fault.answers[list(faults)] = np.nan
            raise
        if faults:
            answers[list(faults)] = np.nan
            raise BadAnswer(faults[min(faults)], answers)
        return answers

    def _named(self, batch: RelationshipQueries | PathQueries) -> list[tuple[Hashable, Hashable]]:
        return [(self.vertices[u], self.vertices[v]) for u, v in zip(batch.us.tolist(), batch.vs.tolist(), strict=True)]

    def _views(self, batch: ConnectedQueries | LeavesSetQueries | CountQueries) -> list[VertexSlice]:
        positions = np.full(len(self.vertices), -1)
        positions[batch.order] = np.arange(len(batch.order))
        return [
            VertexSlice(
                self.vertices,
                self._number,
                batch.order.data,
                positions.data,
                range(start, stop),
                outside=isinstance(batch, LeavesSetQueries),
            )
            for start, stop in zip(batch.starts.tolist(), batch.stops.tolist(), strict=True)
        ]

    def _call(
        self,
        method: str,
        batch: DistanceQueries | WeightQueries | ConnectedQueries | LeavesSetQueries,
        seconds: Sequence[object],
    ) -> Floats:
        us = [self.vertices[u] for u in batch.us.tolist()]
        return self._numeric_answers(method, list(zip(us, seconds, batch.thresholds.tolist(), strict=True)))

    def _numeric_answers(self, method: str, queries: Sequence[tuple[Any, ...]]) -> Floats:
        answers = self._answers(method, queries)
        for query, answer in zip(queries, answers, strict=True):
            if not hasattr(answer, "__float__"):
                raise OracleError(f"The oracle's {method}{query!r} returned {answer!r}, which is not a number.")
        return np.array(answers, np.float64)

    def _answers(self, method: str, queries: Sequence[tuple[Any, ...]]) -> list[Any]:
        try:
            return self._ask(method, queries)
        except (Exception, SystemExit) as error:
            error.add_note(f"It was raised by `{method}` of {self.origin}.")
            raise

    def _ask(self, method: str, queries: Sequence[tuple[Any, ...]]) -> list[Any]:
        if many := getattr(self._oracle, f"{method}_batch", None):
            answers = list(self._send(many, queries))
            if len(answers) != len(queries):
                raise OracleError(f"{method}_batch gave {len(answers)} answers to {len(queries)} queries.")
        elif one := getattr(self._oracle, method, None):
            answers = [self._send(one, *query) for query in queries]
        else:
            raise InputError(self.lacking(method))
        return answers

    def lacking(self, method: str) -> str:
        ways_out = {
            "weight": ', or pass without={"weight"}, or pass --distances-only (distances_only=True)',
            "connected": ", or pass --distances-only (distances_only=True)",
            "count": ", or choose another --interface",
            "path": ", or choose another --interface",
            "relationships": ", or pass --distances-only (distances_only=True) if `distance` follows the arcs",
        }
        return f"The oracle has no method `{method}`. Add it{ways_out.get(method, '')}."


def _relationships(pair: tuple[Hashable, Hashable], answer: Any) -> list[tuple[bool, str | None, float]]:
    def refused(fault: str) -> OracleError:
        return OracleError(f"The oracle's relationships{pair!r} returned {answer!r:.200}, {fault}. Correct the oracle.")

    try:
        rows = [(source, target, type_, weight) for source, target, type_, weight in answer]
    except (TypeError, ValueError):
        raise refused("which is no list of (source, target, type, weight)") from None
    for source, target, type_, weight in rows:
        if pair not in ((source, target), (target, source)):
            raise refused("of which one has other ends")
        if not isinstance(type_, str | None):
            raise refused("of which one has a type that is neither text nor None")
        if fault := weight_fault(weight):
            raise refused(f"of which one has {fault}")
    return [(bool(source == pair[0]), type_ or None, float(weight)) for source, _, type_, weight in rows]


def _steps(
    pair: tuple[Hashable, Hashable], answer: Any, number: Mapping[Hashable, int]
) -> list[tuple[int, int, float]]:
    def refused(fault: str) -> OracleError:
        return OracleError(f"The oracle's path{pair!r} returned {answer!r:.400}, {fault}. Correct the oracle.")

    if answer is None:
        return []
    try:
        steps = [(u, v, weight) for u, v, weight in map(_not_text, answer) if u != v or weight != 0]
        strangers = [end for u, v, _ in steps for end in (u, v) if end not in number]
    except (TypeError, ValueError):
        raise refused("which is neither None nor a list of (from, to, weight)") from None
    if strangers:
        raise refused(f"which names {strangers[0]!r}, and that is not in `vertices`")
    here = pair[0]
    for u, v, weight in steps:
        if u != here:
            raise refused(f"which does not join its ends: from {here!r} it goes on at {u!r}")
        if u == v:
            raise refused(f"which has a step from {u!r} to itself")
        if fault := weight_fault(weight):
            raise refused(f"whose edge {u!r}–{v!r} has {fault}")
        here = v
    if here != pair[1]:
        raise refused(f"which does not join its ends: it stops at {here!r}. Where there is no path, return None")
    return [(number[u], number[v], float(weight)) for u, v, weight in steps]


def _not_text(step: Any) -> Any:
    """The step, unless it is text. A name of three letters would unpack as a step does."""
    return None if isinstance(step, str | bytes) else step
