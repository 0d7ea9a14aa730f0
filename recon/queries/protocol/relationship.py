"""The fourth query, of a directed run: every relationship between two vertices."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Index, Ints, pair_ends
from recon.queries.protocol.batch import Catalog, Filing, Keys, PairBatch

Relationship = tuple[bool, str | None, float]
"""Whether it leaves the lower of its two vertices, its type and its weight."""


@dataclass(frozen=True, eq=False)
class Between(PairBatch):
    """Those between us[i] and vs[i], either way, as the number of their tuple in the `catalog`. No u exceeds its v."""

    kind = "relationship"
    method = "relationships"
    handler = "_between"
    code = 3
    journal_format = 2

    us: Ints
    vs: Ints
    catalog: Catalog

    @property
    def thresholds(self) -> Floats:
        return np.broadcast_to(np.float64(0), len(self.us))

    def __getitem__(self, which: Index) -> "Between":
        return Between(self.us[which], self.vs[which], self.catalog)

    def answers(self, found: Iterable[tuple[int, bool, str | None, float]]) -> Floats:
        """From each relationship of the batch, after the position of its query."""
        by_query = defaultdict(list)
        for position, leaves, type_, weight in found:
            by_query[position].append((leaves, type_, weight))
        answers = np.zeros(len(self.us))
        answers[list(by_query)] = [_number(relationships, self.catalog) for relationships in by_query.values()]
        return answers

    def trivial(self) -> Bools:
        """A vertex may have loops."""
        return np.zeros(len(self.us), np.bool_)

    def testable(self, answers: Floats) -> Bools:
        """The `Describer` holds each to its edge as it comes."""
        return np.zeros(len(self.us), np.bool_)

    @classmethod
    def again(cls, filing: Filing, catalog: Catalog) -> "Between":
        return cls(*pair_ends(filing.keys), catalog)

    @classmethod
    def encode(cls, filing: Filing, facts: Floats, catalog: Catalog) -> tuple[int, bytes]:
        """The body is JSON that lists the keys and then each pair's relationships. The count is its length."""
        body = json.dumps([filing.keys.tolist(), [catalog.entries[int(number)] for number in facts.tolist()]]).encode()
        return len(body), body

    @classmethod
    def body_size(cls, count: int) -> int:
        return count

    @classmethod
    def decode(cls, shelf: float, count: int, body: bytes, catalog: Catalog) -> tuple[Keys, Floats]:
        keys, lists = json.loads(body)
        numbers = [_number(map(tuple, relationships), catalog) for relationships in lists]
        return np.array(keys, cls.key_type), np.array(numbers, np.float64)


def _number(relationships: Iterable[Relationship], catalog: Catalog) -> int:
    return catalog.number(tuple(sorted(relationships, key=lambda each: (each[0], each[1] or "", each[2]))))
