"""The counted queries as plain methods, which is all that a user's own learner is given."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from numbers import Real
from types import SimpleNamespace
from typing import Any

import numpy as np

from recon.base.errors import InputError
from recon.numeric.arrays import Floats, Ints, groups
from recon.oracle.protocol import Batch, Distances, Escapes, Oracle, Reaches, Weights

Queries = Iterable[Sequence[Any]]
"""Each is u, then v or a collection of vertices, and then perhaps a threshold."""


class Facade:
    def __init__(self, inner: Oracle, vertices: Sequence[Hashable], *, plain: bool, directed: bool) -> None:
        """With `plain`, there are distances only, and these follow the arcs if `directed`."""
        self._inner, self._plain, self._directed = inner, plain, plain and directed
        self._numbers = {key: number for number, key in enumerate(vertices)}
        self.interruption: Exception | None = None
        """What the budget or the source raised. It stands, even if the learner catches it."""

    def for_learner(self) -> SimpleNamespace:
        """Functions, and not methods, so that no attribute leads back to the source."""
        kinds: dict[str, Callable[[Queries], list[Any]]]
        kinds = {"distance": self._distances, "weight": self._weights, "connected": self._connected}
        methods: dict[str, Any] = {}
        for name, answer in kinds.items():
            methods[name], methods[f"{name}_batch"] = _one_and_many(answer)
        return SimpleNamespace(vertices=list(self._numbers), **methods)

    def _distances(self, queries: Queries) -> list[float]:
        us, others, thresholds = self._columns(queries)
        vs, answers = self._numbered(others), np.zeros(len(us))
        if thresholds.any():
            self._require_more("a threshold above 0")
        for some in groups(thresholds):
            threshold = float(thresholds[some[0]])
            answers[some] = self._ask(Distances(us[some], vs[some], threshold, directed=self._directed))
        return list(answers.tolist())

    def _weights(self, queries: Queries) -> list[float]:
        self._require_more("`weight`")
        us, others, thresholds = self._columns(queries)
        return list(self._ask(Weights(us, self._numbered(others), thresholds)).tolist())

    def _connected(self, queries: Queries) -> list[bool]:
        self._require_more("`connected`")
        us, collections, thresholds = self._columns(queries)
        answers, escapes, alike = np.zeros(len(us)), [], defaultdict(list)
        for position, (u, others) in enumerate(zip(us.tolist(), collections, strict=True)):
            members = np.unique(self._numbered(others))
            if u in members:
                answers[position] = 1
            elif 0 < len(members) == len(self._numbers) - 1:
                escapes.append(position)
            elif len(members):
                alike[members.tobytes(), float(thresholds[position])].append(position)
        if escapes:
            answers[escapes] = self._ask(Escapes.alone(us[escapes], thresholds[escapes]))
        for (packed, threshold), some in alike.items():
            order = np.frombuffer(packed, np.int64)
            starts, stops = np.zeros(len(some), np.int64), np.full(len(some), len(order))
            answers[some] = self._ask(Reaches(us[some], order, starts, stops, threshold))
        return list((answers > 0).tolist())

    def _ask(self, batch: Batch) -> Floats:
        try:
            return self._inner.ask(batch)
        except Exception as error:
            self.interruption = self.interruption or error
            raise

    def _columns(self, queries: Queries) -> tuple[Ints, list[Any], Floats]:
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

    def _require_more(self, what: str) -> None:
        if self._plain:
            raise InputError(
                f"The learner used {what}, but this run has plain distances only. Leave out --distances-only, or "
                "ask nothing but distance(u, v, 0.0)."
            )


def _one_and_many(answer: Callable[[Queries], list[Any]]) -> tuple[Callable[..., Any], Callable[..., Any]]:
    def one(u: Hashable, other: Any, threshold: float = 0.0) -> Any:
        return answer([(u, other, threshold)])[0]

    def many(queries: Queries) -> list[Any]:
        return answer(queries)

    return one, many
