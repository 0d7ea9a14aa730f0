"""Keeps every answer of a run, to tell what was found when, and to check the result against them all."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.queries.protocol import Batch, BatchOracle
from recon.queries.protocol.batch import PairBatch


class Transcript:
    """A wrapper that keeps every answer. A *query index* is the number of answers that had come by some point of the
    run."""

    def __init__(self, inner: BatchOracle) -> None:
        self._inner = inner
        self._entries: list[tuple[Batch, Floats]] = []
        self._revealed: list[Edges] = []
        self._query_indexes = [np.zeros(0, np.int64)]
        self._length = 0
        self.on_asking: Callable[[int], None] = lambda count: None
        """A callback that is told how many queries are about to be asked."""

    def ask(self, batch: Batch) -> Floats:
        self.on_asking(len(batch.us))
        answers = self._inner.ask(batch)
        answered = ~np.isnan(answers)
        edges, positions = batch.revealed(answers)
        self._revealed.append(edges)
        self._query_indexes.append(self._length + np.cumsum(answered)[positions])
        self._length += int(np.count_nonzero(answered))
        kept = batch.testable(answers)
        if kept.any():
            self._entries.append((batch, answers) if kept.all() else (batch[kept], answers[kept]))
        return answers

    def __len__(self) -> int:
        return self._length

    def count_untracked_query(self) -> None:
        """Count a query whose answer is not kept here."""
        self.on_asking(1)
        self._length += 1

    def kinds_that_found(self) -> set[str]:
        """The kinds of query that gave an answer other than "nothing", which is 0 or infinity."""
        return {batch.kind for batch, answers in self._entries if ((answers > 0) & (answers < np.inf)).any()}

    def revealed_edges(self, directed: bool = False) -> tuple[Edges, Ints]:
        """The edges that single answers revealed, and for each the query index at which one first did."""
        edges = Edges.join([Edges.none(directed), *self._revealed])
        _, firsts = np.unique(edges.pairs, return_index=True)
        return edges.simple(), np.concatenate(self._query_indexes)[firsts]

    def distances(self, directed: bool) -> Edges:
        """For a run without thresholds: every length, in order, with its pair the way round that it was asked."""
        parts = [Edges.none(directed)]
        for batch, answers in self._entries:
            if isinstance(batch, PairBatch) and (lengths := batch.lengths(answers)) is not None:
                parts.append(Edges(batch.us, batch.vs, lengths))
        return Edges.join(parts)

    def padded(self, query_indexes: Ints, count: int) -> Ints:
        """Exactly `count` query indexes. An edge that was never asked about has none, and counts as known at the
        end."""
        return np.append(query_indexes, np.full(count, len(self)))[:count]

    def contradiction(self, recovered: BatchOracle, names: Sequence[Hashable]) -> str | None:
        """A sentence on an answer that the hidden graph gave and the recovered one does not. It costs no query."""
        for batch, answers in self._entries:
            due = recovered.ask(batch)
            agree = batch.agree(answers, due)
            if not agree.all():
                index = int(np.argmin(agree))
                return (
                    f"The oracle answered {answers[index]} to {batch.spelled(index, names)}, but the edges "
                    f"recovered from its answers give {due[index]}."
                )
        return None
