"""Count queries in plain read-only Cypher. The server answers each one, and sends no edge."""

from functools import cached_property
from itertools import chain

import numpy as np

from recon.base.errors import GraphChanged
from recon.graph.numeric.arrays import Floats, Ints, spans
from recon.oracles.neo4j.subgraph import Subgraph
from recon.queries.protocol import CountQueries

_FEW_RANGES = 8
"""The most ranges of one vertex that are each tested against all its neighbors. More are sorted in among them."""


class CountEngine:
    """A slice of the vertices in the order of their ids travels as two ids. Any other set travels as a list."""

    def __init__(self, subgraph: Subgraph) -> None:
        self._subgraph = subgraph
        self._ids = subgraph.ids

    @cached_property
    def _ids_in_order(self) -> "np.ndarray[tuple[int], np.dtype[np.object_]]":
        return np.asarray(self._ids[self._subgraph.id_order])

    def answer_counts(self, batch: CountQueries) -> Floats:
        if not np.array_equal(batch.order, self._subgraph.id_order):
            return self._among_lists(batch)
        answers = np.zeros(len(batch.us))
        sizes = np.diff(_groups(batch))
        is_one_of_few = np.repeat(sizes <= _FEW_RANGES, sizes)
        for statement, chosen in ("count_few_ranges", is_one_of_few), ("count_many_ranges", ~is_one_of_few):
            if chosen.any():
                answers[chosen] = self._among_ranges(f"oracle/{statement}", batch[chosen])
        return answers

    def _among_ranges(self, statement: str, batch: CountQueries) -> Floats:
        offsets = _groups(batch)
        answered, counts = self._subgraph.one(
            statement,
            sources=self._ids[batch.us[offsets[:-1]]].tolist(),
            offsets=offsets.tolist(),
            firsts=self._ids_in_order[batch.starts].tolist(),
            lasts=self._ids_in_order[batch.stops - 1].tolist(),
        )
        if len(answered) < len(offsets) - 1:  # A node is gone.
            raise GraphChanged
        answers = np.zeros(len(batch.us))
        answers[spans(offsets[:-1][answered], offsets[1:][answered])[1]] = list(chain.from_iterable(counts))
        return answers

    def _among_lists(self, batch: CountQueries) -> Floats:
        slices = zip(batch.starts.tolist(), batch.stops.tolist(), strict=True)
        others = [self._ids[batch.order[start:stop]].tolist() for start, stop in slices]
        answered, counts = self._subgraph.one("oracle/count_lists", sources=self._ids[batch.us].tolist(), others=others)
        answers = np.zeros(len(batch.us))
        answers[answered] = counts
        return answers


def _groups(batch: CountQueries) -> Ints:
    """Offsets that cut the batch into groups. The ranges of a group are of one vertex, disjoint and in rising order."""
    continues = (batch.us[1:] == batch.us[:-1]) & (batch.starts[1:] >= batch.stops[:-1])
    return np.flatnonzero(np.r_[True, ~continues, True])
