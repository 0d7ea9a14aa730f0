"""The counted queries as plain methods, which is all that a user's own learner is given."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from numbers import Real
from types import SimpleNamespace
from typing import Any

import numpy as np

from recon.base.errors import InputError, UnsupportedQuery
from recon.graph.numeric.arrays import Floats, Ints, groups
from recon.learners.core.learner import Task
from recon.queries.protocol import (
    KINDS,
    Batch,
    Bounds,
    ConnectedQueries,
    CountQueries,
    DistanceQueries,
    LeavesSetQueries,
    PathQueries,
    WeightQueries,
)
from recon.run.interfaces import interface_of

QueryTuples = Iterable[Sequence[Any]]
"""Queries as a user's learner writes them: u, then v or a collection of vertices, and then perhaps a threshold."""


class LearnerOracle:
    """The oracle as a user's own learner sees it, with vertices by their keys."""

    def __init__(self, task: Task, grant: Callable[[], Bounds]) -> None:
        self._inner = task.oracle
        self._own = task.own
        self._interner = task.interner
        self._allowed = task.allowed
        self._names = task.names
        self._coordinates = task.coordinates
        self._numbers = {key: number for number, key in enumerate(task.names)}
        self._grant = grant
        self.interruption: Exception | None = None
        """What the budget or the oracle raised. It stands, even if the learner catches it."""

    def for_learner(self) -> SimpleNamespace:
        """The queries as functions, and not methods, so that no attribute leads back to the oracle."""
        kinds: dict[str, Callable[[QueryTuples], list[Any]]]
        kinds = {"distance": self._distances, "weight": self._weights, "connected": self._connected}
        methods: dict[str, Any] = {}
        if "path" in self._allowed.kinds:
            kinds["path"] = self._paths
        for name, answer in kinds.items():
            methods[name], methods[f"{name}_batch"] = _one_and_many(answer)
        if "count" in self._allowed.kinds:
            methods["count"], methods["count_batch"] = _one_and_many(self._counts)
        methods |= {name: self._own_query(name) for name in self._own}

        def bounds() -> Bounds:
            return self._grant()

        origins = [self._names[origin] for origin in self._allowed.origins] or list(self._numbers)
        positions = None
        if self._coordinates is not None:
            positions = dict(zip(self._names, map(tuple, self._coordinates.tolist()), strict=True))
        return SimpleNamespace(
            vertices=list(self._numbers), origins=origins, positions=positions, bounds=bounds, **methods
        )

    def _own_query(self, name: str) -> Callable[..., Any]:
        def ask(*arguments: Any, **keywords: Any) -> Any:
            with self._noting_interruptions():
                return self._own[name](*arguments, **keywords)

        return ask

    def _distances(self, queries: QueryTuples) -> list[float]:
        if "distance" not in self._allowed.kinds:
            self._require_composite("`distance`")
        us, others, thresholds = self._columns(queries)
        vs = self._numbered(others)
        answers = np.zeros(len(us))
        if thresholds.any():
            self._require_composite("a threshold above 0")
        for some in groups(thresholds):
            threshold = float(thresholds[some[0]])
            answers[some] = self._ask(
                DistanceQueries(us[some], vs[some], threshold, directed=self._allowed.follows_arcs)
            )
        return list(answers.tolist())

    def _weights(self, queries: QueryTuples) -> list[float]:
        if not self._allowed.finds_pairs:
            self._require_composite("`weight`")
        us, others, thresholds = self._columns(queries)
        if thresholds.any():
            self._require_composite("a threshold above 0")
        return list(self._ask(WeightQueries(us, self._numbered(others), thresholds)).tolist())

    def _connected(self, queries: QueryTuples) -> list[bool]:
        self._require_composite("`connected`")
        us, collections, thresholds = self._columns(queries)
        answers = np.zeros(len(us))
        escapes = []
        alike = defaultdict(list)
        for position, (u, others) in enumerate(zip(us.tolist(), collections, strict=True)):
            members = np.unique(self._numbered(others))
            if u in members:
                answers[position] = 1
            elif 0 < len(members) == len(self._numbers) - 1:
                escapes.append(position)
            elif len(members):
                alike[members.tobytes(), float(thresholds[position])].append(position)
        if escapes:
            answers[escapes] = self._ask(LeavesSetQueries.alone(us[escapes], thresholds[escapes]))
        for (packed, threshold), some in alike.items():
            order = np.frombuffer(packed, np.int64)
            starts, stops = np.zeros(len(some), np.int64), np.full(len(some), len(order))
            answers[some] = self._ask(ConnectedQueries(us[some], order, starts, stops, threshold))
        return list((answers > 0).tolist())

    def _counts(self, queries: QueryTuples) -> list[int]:
        us, collections, thresholds = self._columns(queries)
        if thresholds.any():
            self._require_composite("a threshold above 0")
        answers = np.zeros(len(us), np.int64)
        alike = defaultdict(list)
        for position, (u, others) in enumerate(zip(us.tolist(), collections, strict=True)):
            alike[np.setdiff1d(self._numbered(others), u).tobytes()].append(position)
        for packed, some in alike.items():
            order = np.frombuffer(packed, np.int64)
            starts = np.zeros(len(some), np.int64)
            answers[some] = self._ask(CountQueries(us[some], order, starts, starts + len(order)))
        return list(answers.tolist())

    def _paths(self, queries: QueryTuples) -> list[Any]:
        us, others, thresholds = self._columns(queries)
        if thresholds.any():
            self._require_composite("a threshold above 0")
        batch = PathQueries(us, self._numbered(others), self._interner, self._allowed.follows_arcs)
        return batch.readable(self._ask(batch), self._names)

    def _ask(self, batch: Batch) -> Floats:
        with self._noting_interruptions():
            return self._inner.ask(batch)

    @contextmanager
    def _noting_interruptions(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.interruption = self.interruption or error
            raise

    def _columns(self, queries: QueryTuples) -> tuple[Ints, list[Any], Floats]:
        rows = [(*query, 0.0) if len(query) == 2 else query for query in queries]
        for row in rows:
            if len(row) != 3 or not (isinstance(row[2], Real) and 0 <= float(row[2]) < math.inf):
                raise InputError(
                    f"The learner asked {tuple(row)!r:.200}. A query is (u, v, threshold), or for `connected` "
                    "(u, others, threshold), with a finite threshold of 0 or more."
                )
        thresholds = np.array([row[2] for row in rows], np.float64)
        return self._numbered(row[0] for row in rows), [row[1] for row in rows], thresholds

    def _numbered(self, keys: Iterable[Hashable]) -> Ints:
        try:
            return np.fromiter((self._numbers[key] for key in keys), np.int64)
        except KeyError as error:
            raise InputError(f"The learner asked about {error.args[0]!r}, which is not in `vertices`.") from None

    def _require_composite(self, what: str) -> None:
        if self._allowed.thresholds and self._allowed.kinds:
            return
        interface = interface_of(self._allowed)
        if not self._allowed.kinds:
            has = "no query" if interface.queries.kinds else interface.description
            raise UnsupportedQuery(f"The learner used {what}, but this run has {has}. Add --interface.")
        methods = " and ".join(f"{KINDS[kind].method}(u, v)" for kind in self._allowed.kinds)
        raise UnsupportedQuery(
            f"The learner used {what}, but this run has {interface.description}. Choose another --interface, or ask "
            f"nothing but {methods}."
        )


def _one_and_many(answer: Callable[[QueryTuples], list[Any]]) -> tuple[Callable[..., Any], Callable[..., Any]]:
    def one(u: Hashable, other: Any, threshold: float = 0.0) -> Any:
        return answer([(u, other, threshold)])[0]

    def many(queries: QueryTuples) -> list[Any]:
        return answer(queries)

    return one, many
