"""The fourth query, of a directed run: every relationship between two vertices."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, pair_ends
from recon.queries.protocol.batch import Filing, Keys, PairBatch
from recon.queries.protocol.catalog import Catalog


@dataclass(eq=False)
class Between(PairBatch):
    """Those between us[i] and vs[i], either way, as the number of their tuple in the `catalog`. No u exceeds its v."""

    kind = "relationship"
    method = "relationships"
    handler = "answer_between"
    code = 3
    journal_format = 2

    catalog: Catalog

    def answers(self, found: Iterable[tuple[int, bool, str | None, float]]) -> Floats:
        """From each relationship of the batch, after the position of its query."""
        by_query = defaultdict(list)
        for position, leaves, type_, weight in found:
            by_query[position].append((leaves, type_, weight))
        answers = np.zeros(len(self.us))
        answers[list(by_query)] = [self.catalog.number(relationships) for relationships in by_query.values()]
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
        lists = [catalog.relationships[int(number)] for number in facts.tolist()]
        body = json.dumps([filing.keys.tolist(), lists]).encode()
        return len(body), body

    @classmethod
    def body_size(cls, count: int) -> int:
        return count

    @classmethod
    def decode(cls, shelf: float, count: int, body: bytes, catalog: Catalog) -> tuple[Keys, Floats]:
        keys, lists = json.loads(body)
        numbers = [catalog.number(map(tuple, relationships)) for relationships in lists]
        return np.array(keys, cls.key_type), np.array(numbers, np.float64)
