"""Turns a user's object with three plain methods into a batch oracle."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import Any, Protocol

import numpy as np

from recon.base.errors import InputError, OracleError
from recon.model.graph import weight_fault
from recon.numeric.arrays import Floats
from recon.oracle.protocol import Between, Distances, Escapes, Reaches, Weights
from recon.oracle.source import Source


class DistanceOracle(Protocol):
    """What a user supplies for distances only. Other runs need `weight` and `connected` too, and directed ones
    `relationships`.

    A method's twin, such as `distance_batch`, is used where it exists: it takes a list of the plain method's argument
    tuples and returns the answers in order.
    """

    @property
    def vertices(self) -> Sequence[Hashable]: ...

    def distance(self, u: Any, v: Any, threshold: float, /) -> float: ...


def as_source(oracle: DistanceOracle) -> Source:
    return oracle if isinstance(oracle, Source) else Adapter(oracle)


class Adapter(Source):
    def __init__(self, plain: DistanceOracle) -> None:
        if not hasattr(plain, "vertices"):
            raise InputError(
                f"{type(plain).__name__} is not an oracle: it has no `vertices`. "
                "Wrap a networkx graph in recon.GraphOracle."
            )
        self._plain, self.origin = plain, f"an oracle of class {type(plain).__name__}"
        self.vertices, self.flattened = list(plain.vertices), hasattr(plain, "relationships")
        if len(self._number) < len(self.vertices):
            repeated = Counter(self.vertices).most_common(1)[0][0]
            raise InputError(f"The oracle lists vertex {repeated!r} more than once. List each vertex once.")
        batched = any(
            hasattr(plain, f"{method}_batch") for method in ("distance", "weight", "connected", "relationships")
        )
        self.batch_size = 4096 if batched else 256

    def require_relationships(self) -> None:
        if not (hasattr(self._plain, "relationships") or hasattr(self._plain, "relationships_batch")):
            raise InputError(
                "A directed run needs the oracle's method `relationships(u, v)`. Add it, or pass --distances-only "
                "(distances_only=True) if `distance` follows the arcs."
            )

    def _distances(self, batch: Distances) -> Floats:
        return self._call("distance", batch, [self.vertices[v] for v in batch.vs.tolist()])

    def _weights(self, batch: Weights) -> Floats:
        return self._call("weight", batch, [self.vertices[v] for v in batch.vs.tolist()])

    def _reaches(self, batch: Reaches) -> Floats:
        return self._call("connected", batch, self._views(batch))

    def _escapes(self, batch: Escapes) -> Floats:
        return self._call("connected", batch, self._views(batch))

    def _between(self, batch: Between) -> Floats:
        pairs = [
            (self.vertices[u], self.vertices[v]) for u, v in zip(batch.us.tolist(), batch.vs.tolist(), strict=True)
        ]
        answers = self._answers("relationships", pairs)
        return batch.answers(
            (position, *each) for position, pair in enumerate(pairs) for each in _relationships(pair, answers[position])
        )

    def _views(self, batch: Reaches | Escapes) -> list["_View"]:
        positions = np.full(len(self.vertices), -1)
        positions[batch.order] = np.arange(len(batch.order))
        return [
            _View(self, batch.order.data, positions.data, range(start, stop), outside=isinstance(batch, Escapes))
            for start, stop in zip(batch.starts.tolist(), batch.stops.tolist(), strict=True)
        ]

    def _call(self, method: str, batch: Distances | Weights | Reaches | Escapes, seconds: Sequence[object]) -> Floats:
        us = [self.vertices[u] for u in batch.us.tolist()]
        queries = list(zip(us, seconds, batch.thresholds.tolist(), strict=True))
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
        if many := getattr(self._plain, f"{method}_batch", None):
            answers = list(many(queries))
            self.round_trips += 1
            if len(answers) != len(queries):
                raise OracleError(f"{method}_batch gave {len(answers)} answers to {len(queries)} queries.")
        elif one := getattr(self._plain, method, None):
            answers = [one(*query) for query in queries]
            self.round_trips += len(queries)
        else:
            hint = ', or pass without={"weight"}' if method == "weight" else ""
            hint += "" if method == "distance" else ", or pass --distances-only (distances_only=True)"
            raise InputError(f"The oracle has no method `{method}`. Add it{hint}.")
        return answers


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


class _View(Collection[Hashable]):
    """The vertices inside or outside a slice of an order, with `in` and `len` in constant time."""

    def __init__(self, oracle: Adapter, order: Sequence[int], positions: Sequence[int], span: range, outside: bool):
        self._keys, self._number = oracle.vertices, oracle._number
        self._order, self._positions, self._span, self._outside = order, positions, span, outside

    def __contains__(self, key: object) -> bool:
        number = self._number.get(key)
        return number is not None and (self._positions[number] in self._span) != self._outside

    def __iter__(self) -> Iterator[Hashable]:
        if self._outside:
            return (key for key, place in zip(self._keys, self._positions, strict=True) if place not in self._span)
        return (self._keys[self._order[place]] for place in self._span)

    def __len__(self) -> int:
        return len(self._keys) - len(self._span) if self._outside else len(self._span)

    def __repr__(self) -> str:
        return f"<{len(self)} vertices>"
