"""The fourth query, of a directed run: every relationship between two vertices."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, pair_ends
from recon.graph.properties import NO_PROPERTIES, PropertyMap
from recon.graph.values import from_json, to_json
from recon.queries.protocol.batch import CacheKeys, KeyArray, PairBatch
from recon.queries.protocol.interner import AnswerInterner, Relationship


@dataclass(eq=False)
class RelationshipQueries(PairBatch):
    """Asks for the relationships between us[i] and vs[i], either way. An answer is the number of their tuple in the
    `interner`. No u exceeds its v."""

    kind = "relationship"
    method = "relationships"
    handler = "answer_relationships"
    code = 3
    journal_format = 2

    interner: AnswerInterner

    def answers(self, found: Iterable[tuple[int, bool, str | None, float, PropertyMap]]) -> Floats:
        """The answers, from each relationship that was found, paired with the position of its query."""
        by_query = defaultdict(list)
        for position, leaves, type_, weight, properties in found:
            by_query[position].append((leaves, type_, weight, properties))
        answers = np.zeros(len(self.us))
        answers[list(by_query)] = [self.interner.number(relationships) for relationships in by_query.values()]
        return answers

    def trivial(self) -> Bools:
        """No relationship query is trivial, since a vertex may have loops."""
        return np.zeros(len(self.us), np.bool_)

    def testable(self, answers: Floats) -> Bools:
        """No answer is left to test, since the `RelationshipFetcher` holds each to its edge as it comes."""
        return np.zeros(len(self.us), np.bool_)

    @classmethod
    def again(cls, cache_keys: CacheKeys, interner: AnswerInterner) -> "RelationshipQueries":
        return cls(*pair_ends(cache_keys.keys), interner)

    @classmethod
    def encode(cls, cache_keys: CacheKeys, cached: Floats, interner: AnswerInterner) -> tuple[int, bytes]:
        """The body is JSON that lists the keys and then each pair's relationships. The count is its length."""
        answers = (interner.relationships[int(number)] for number in cached.tolist())
        lists = [list(map(_as_json, relationships)) for relationships in answers]
        body = json.dumps([cache_keys.keys.tolist(), lists]).encode()
        return len(body), body

    @classmethod
    def body_size(cls, count: int) -> int:
        return count

    @classmethod
    def decode(
        cls, cache_partition: float, count: int, body: bytes, interner: AnswerInterner
    ) -> tuple[KeyArray, Floats]:
        keys, lists = json.loads(body)
        numbers = [interner.number(map(_from_json, relationships)) for relationships in lists]
        return np.array(keys, cls.key_type), np.array(numbers, np.float64)


def _as_json(relationship: Relationship) -> list[Any]:
    """The properties come last, if there are any."""
    *plain, properties = relationship
    return [*plain, to_json(properties)] if properties else plain


def _from_json(fields: list[Any]) -> Relationship:
    leaves, type_, weight, *rest = fields
    properties = {name: from_json(value) for name, value in rest[0].items()} if rest else NO_PROPERTIES
    return leaves, type_, weight, properties
