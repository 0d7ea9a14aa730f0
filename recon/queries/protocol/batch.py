"""What every kind of query tells the wrappers, so that they need not know the kinds."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from recon.base.errors import OracleError
from recon.graph.numeric.arrays import Bools, Floats, Index, Ints, pair_keys
from recon.graph.numeric.edges import Edges
from recon.queries.protocol.interner import AnswerInterner

KeyArray = NDArray[Any]
VertexNames = Sequence[Hashable]


@dataclass(frozen=True, eq=False)
class CacheKeys:
    """Where a batch's answers are kept: a partition of the cache, and a key in it for each query. Equal queries get
    equal keys."""

    kind: str
    cache_partition: float
    keys: KeyArray

    def __getitem__(self, which: Index) -> "CacheKeys":
        return CacheKeys(self.kind, self.cache_partition, self.keys[which])


class Batch(ABC):
    """Queries of one kind. Each has one number for an answer, which is NaN only where a budget left it unanswered."""

    kind: ClassVar[str]
    """The name under which such queries are counted, and by which an `AllowedQueries` offers it."""
    method: ClassVar[str]
    """The method of a user's oracle that answers one."""
    handler: ClassVar[str]
    """The method of a `Oracle`, or of its engine, that answers a batch."""
    code: ClassVar[int]
    """The number of its records in a journal."""
    journal_format: ClassVar[int] = 1
    """The first format of journal that can hold this kind of query."""
    key_type: ClassVar[np.dtype[Any]] = np.dtype("<i8")

    columns: ClassVar[tuple[str, ...]]
    """The fields that may have an entry for each query."""

    us: Ints
    threshold: float | Floats = 0.0
    """The threshold: one for all queries, or one for each."""
    repeats = 0
    """The paper's algorithms ask many queries over and over. A batch lists each once, and counts the rest here."""
    final = False
    """The asker will never ask these again, so no cache need remember them."""

    @property
    def thresholds(self) -> Floats:
        return np.broadcast_to(np.asarray(self.threshold, np.float64), len(self.us))

    def __getitem__(self, which: Index) -> Self:
        piece = copy.copy(self)
        piece.repeats = 0
        for name in self.columns:
            if isinstance(column := getattr(self, name), np.ndarray):
                setattr(piece, name, column[which])
        return piece

    @abstractmethod
    def cache_keys(self, size: int) -> CacheKeys:
        """Where the answers are kept. `size` is the number of vertices."""

    @abstractmethod
    def spelled(self, index: int, names: VertexNames) -> str:
        """One query, written as the call that a user's oracle receives."""

    def trivial(self) -> Bools:
        """Which queries have the answer 0 in any graph, and so cost nothing."""
        return np.zeros(len(self.us), np.bool_)

    def to_cached(self, answers: Floats) -> Floats:
        """The answers in the form that is stored under their keys."""
        return answers

    def from_cached(self, cached: Floats) -> Floats:
        """The answers that follow from what is stored, and NaN for the rest."""
        return cached

    def checked(self, answers: Floats, names: VertexNames, resolution: float) -> Floats:
        """The answers, unless one is impossible in any graph."""
        return answers

    def revealed(self, answers: Floats) -> tuple[Edges, Ints]:
        """The edges that single answers prove, and for each the position of its answer."""
        return Edges.none(), np.zeros(0, np.int64)

    def lengths(self, answers: Floats) -> Floats | None:
        """The distances that the answers give, if they are of that sort."""
        return None

    def readable(self, answers: Floats, names: VertexNames) -> list[Any]:
        """The answers as the method of a user's oracle returns them."""
        return list(answers.tolist())

    def testable(self, answers: Floats) -> Bools:
        """Which answers the recovered graph is to be held to."""
        return ~np.isnan(answers)

    def agree(self, answers: Floats, others: Floats, margin: float = 0.0) -> Bools:
        """Which pairs of answers could both be true of one graph, if lengths may be off by `margin`."""
        return np.equal(answers, others)

    @classmethod
    def again(cls, cache_keys: CacheKeys, interner: AnswerInterner) -> "Batch | None":
        """The queries that have these keys, if the keys tell them."""
        return None

    @classmethod
    def encode(cls, cache_keys: CacheKeys, cached: Floats, interner: AnswerInterner) -> tuple[int, bytes]:
        """The count and the body of a journal's record."""
        return len(cached), cache_keys.keys.astype(cls.key_type).tobytes() + cached.astype("<f8").tobytes()

    @classmethod
    def body_size(cls, count: int) -> int:
        return count * (cls.key_type.itemsize + 8)

    @classmethod
    def decode(
        cls, cache_partition: float, count: int, body: bytes, interner: AnswerInterner
    ) -> tuple[KeyArray, Floats]:
        return np.frombuffer(body, cls.key_type, count), np.frombuffer(body, "<f8", -1, count * cls.key_type.itemsize)

    def _require(self, valid: Bools, answers: Floats, names: VertexNames, rule: str) -> None:
        if not valid.all():
            index = int(np.argmin(valid))
            query = self.spelled(index, names)
            raise OracleError(f"The oracle answered {answers[index]} to {query}. {rule}: correct the oracle.")


@dataclass(eq=False)
class PairBatch(Batch):
    """Queries about pairs. Query i is about `us[i]` and `vs[i]`."""

    columns = "us", "vs", "threshold"

    us: Ints
    vs: Ints

    def cache_keys(self, size: int) -> CacheKeys:
        return CacheKeys(self.kind, 0.0, pair_keys(self.us, self.vs))

    def spelled(self, index: int, names: VertexNames) -> str:
        return f"{self.method}({names[self.us[index]]!r}, {names[self.vs[index]]!r}, {float(self.thresholds[index])!r})"

    def trivial(self) -> Bools:
        return np.equal(self.us, self.vs)
