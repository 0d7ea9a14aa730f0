"""Asks how the pairs that a learner finds are joined. The learner knows nothing of it."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np

from recon.base.errors import OracleError
from recon.graph.arcs import ArcRow, Arcs
from recon.graph.numeric.arrays import Floats, Ints, distinct, pair_ends, pair_keys, values_at
from recon.graph.numeric.edges import Edges
from recon.graph.properties import PropertyMap
from recon.queries.protocol import AnswerInterner, Batch, BatchOracle, RelationshipQueries, WeightQueries
from recon.queries.protocol.interner import Relationship

_LAG = 16
"""Pairs are fetched once they amount to one in this many of those fetched already, which keeps the calls few."""


class RelationshipFetcher:
    """A wrapper that fetches the relationships of each pair that is found. A directed run has no use for a pair without
    them, so enough of a budget is kept back for that."""

    def __init__(
        self,
        inner: BatchOracle,
        interner: AnswerInterner,
        names: Sequence[Hashable],
        left: Callable[[], int],
        spent: Callable[[], int],
    ) -> None:
        """`left` tells what the budget still allows, and `spent` how many answers have come."""
        self._inner = inner
        self._interner = interner
        self._names = names
        self._left = left
        self._spent = spent
        self._seen: set[int] = set()
        self._waiting: dict[int, tuple[float, int]] = {}
        """For each pair that was found and is not described yet: its weight, and the learner's answers by then."""
        self._described = 0
        self._rows: list[ArcRow] = []
        self._properties: list[PropertyMap] = []
        self._query_indexes: list[int] = []

    def ask(self, batch: Batch) -> Floats:
        if _LAG * len(self._waiting) > len(self._seen) or len(self._waiting) + 2 * len(batch.us) > self._left():
            self._describe_waiting()
        if not isinstance(batch, WeightQueries):
            return self._inner.ask(batch)
        if len(batch.us) > max(1, self._left() // 2):  # Every pair might be an edge, and need a second query.
            half = len(batch.us) // 2
            return np.concatenate([self.ask(replace(batch[:half], repeats=batch.repeats)), self.ask(batch[half:])])
        before = self._learned()
        answers = self._inner.ask(batch)
        edges, positions = batch.revealed(answers)
        self._note(edges, np.minimum(before + positions + 1, self._learned()))
        return answers

    def finish(self, edges: Edges) -> None:
        """Describe what is left of the learner's result, and then each vertex's loops."""
        self._note(edges, np.full(len(edges), self._learned()))
        self._describe_waiting()
        vertices = np.arange(len(self._names))
        self._describe(vertices, vertices, [(None, self._learned())] * len(vertices))

    def arcs(self) -> tuple[Arcs, Ints]:
        """The arcs fetched so far, and in rising order the budget that would have given each: it pays for the learner's
        answers up to that pair, and for describing the pairs up to that one."""
        properties = self._properties if self._interner.keeps_properties else None
        return Arcs.of(self._rows, properties), np.array(self._query_indexes, np.int64)

    def _learned(self) -> int:
        return self._spent() - self._described

    def _note(self, edges: Edges, query_indexes: Ints) -> None:
        for pair, weight, query_index in zip(
            edges.pairs.tolist(), edges.weights.tolist(), query_indexes.tolist(), strict=True
        ):
            if pair not in self._seen:
                self._waiting.setdefault(pair, (weight, query_index))
        self._seen.update(edges.pairs.tolist())

    def _describe_waiting(self) -> None:
        waiting = self._waiting
        self._waiting = {}
        self._describe(*pair_ends(np.array(list(waiting), np.int64)), list(waiting.values()))

    def _describe(self, us: Ints, vs: Ints, found: Sequence[tuple[float | None, int]]) -> None:
        done = 0
        while done < len(us):  # In pieces that the budget pays for whole, since the rest of a batch would be lost.
            some = slice(done, done + max(1, self._left()))
            numbers = self._inner.ask(RelationshipQueries(us[some], vs[some], self._interner)).astype(np.int64).tolist()
            for u, v, number, (lightest, query_index) in zip(
                us[some].tolist(), vs[some].tolist(), numbers, found[some], strict=True
            ):
                self._keep(u, v, self._interner.relationships[number], lightest, query_index)
            done += len(numbers)

    def _keep(
        self, u: int, v: int, relationships: Sequence[Relationship], lightest: float | None, query_index: int
    ) -> None:
        """Keep the relationships of one pair.

        `lightest` is the weight that the learner found for the pair, if it found any.
        """
        self._described += 1
        if lightest and min((weight for _, _, weight, _ in relationships), default=None) != lightest:
            raise OracleError(
                f"The edge {self._names[u]}–{self._names[v]} weighs {lightest}, but that is not "
                "the lightest of the relationships between them. The graph changed during the run, or the "
                "oracle is inconsistent. Correct that and run again, with a new journal."
            )
        for leaves, name, weight, properties in relationships:
            self._rows.append((u, v, name, weight) if leaves else (v, u, name, weight))
            self._properties.append(properties)
        self._query_indexes += [query_index + self._described] * len(relationships)


class WeightsFromRelationships(RelationshipFetcher):
    """A fetcher for a run without weight queries. It answers each by the pair's lightest relationship."""

    _lightest = Edges.none()

    def ask(self, batch: Batch) -> Floats:
        if not isinstance(batch, WeightQueries):
            return self._inner.ask(batch)
        pairs = pair_keys(batch.us, batch.vs)
        fresh = [pair for pair in distinct(pairs[~batch.trivial()]).tolist() if pair not in self._seen]
        self._seen.update(fresh)
        first_row = len(self._rows)
        self._describe(*pair_ends(np.array(fresh, np.int64)), [(None, self._learned())] * len(fresh))
        self._lightest = Edges.union([self._lightest, Arcs.of(self._rows[first_row:], None).edges.undirected()])
        return values_at(pairs, self._lightest.pairs, self._lightest.weights, 0.0)
