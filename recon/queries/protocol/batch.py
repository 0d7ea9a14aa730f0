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
from recon.queries.protocol.catalog import Catalog

Keys = NDArray[Any]
Names = Sequence[Hashable]


@dataclass(frozen=True, eq=False)
class Filing:
    """Where a batch's answers are kept: a shelf, and a key on it for each query. Equal queries get equal keys."""

    kind: str
    shelf: float
    keys: Keys

    def __getitem__(self, which: Index) -> "Filing":
        return Filing(self.kind, self.shelf, self.keys[which])


class Batch(ABC):
    """Queries of one kind. Each has one number for an answer, which is NaN only where a budget left it unanswered."""

    kind: ClassVar[str]
    """The name under which it is counted, and by which an `Interface` offers it."""
    method: ClassVar[str]
    """The method of a user's oracle that answers one."""
    handler: ClassVar[str]
    """The method of a `Source`, or of its engine, that answers a batch."""
    code: ClassVar[int]
    """The number of its records in a journal."""
    journal_format: ClassVar[int] = 1
    """The first that can hold it."""
    key_type: ClassVar[np.dtype[Any]] = np.dtype("<i8")

    columns: ClassVar[tuple[str, ...]]
    """The fields that may have an entry for each query."""

    us: Ints
    threshold: float | Floats = 0.0
    """One for all queries, or one for each."""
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
    def filing(self, size: int) -> Filing:
        """`size` is the number of vertices."""

    @abstractmethod
    def spelled(self, index: int, names: Names) -> str:
        """One query, written as the call that a user's oracle receives."""

    def trivial(self) -> Bools:
        """Which have the answer 0 in any graph, and so cost nothing."""
        return np.zeros(len(self.us), np.bool_)

    def as_facts(self, answers: Floats) -> Floats:
        """The answers in the form that is stored under their keys."""
        return answers

    def from_facts(self, facts: Floats) -> Floats:
        """The answers that follow from what is stored, and NaN for the rest."""
        return facts

    def checked(self, answers: Floats, names: Names, resolution: float) -> Floats:
        """The answers, unless one is impossible in any graph."""
        return answers

    def revealed(self, answers: Floats) -> tuple[Edges, Ints]:
        """The edges that single answers prove, and for each the position of its answer."""
        return Edges.none(), np.zeros(0, np.int64)

    def lengths(self, answers: Floats) -> Floats | None:
        """The distances that the answers give, if they are of that sort."""
        return None

    def readable(self, answers: Floats, names: Names) -> list[Any]:
        """The answers as the method of a user's oracle returns them."""
        return list(answers.tolist())

    def testable(self, answers: Floats) -> Bools:
        """Which answers the recovered graph is to be held to."""
        return ~np.isnan(answers)

    def agree(self, answers: Floats, others: Floats, margin: float = 0.0) -> Bools:
        """Which could both be true of one graph, if lengths may be off by `margin`."""
        return np.equal(answers, others)

    @classmethod
    def again(cls, filing: Filing, catalog: Catalog) -> "Batch | None":
        """The queries that have these keys, if the keys tell them."""
        return None

    @classmethod
    def encode(cls, filing: Filing, facts: Floats, catalog: Catalog) -> tuple[int, bytes]:
        """The count and the body of a journal's record."""
        return len(facts), filing.keys.astype(cls.key_type).tobytes() + facts.astype("<f8").tobytes()

    @classmethod
    def body_size(cls, count: int) -> int:
        return count * (cls.key_type.itemsize + 8)

    @classmethod
    def decode(cls, shelf: float, count: int, body: bytes, catalog: Catalog) -> tuple[Keys, Floats]:
        return np.frombuffer(body, cls.key_type, count), np.frombuffer(body, "<f8", -1, count * cls.key_type.itemsize)

    def _require(self, valid: Bools, answers: Floats, names: Names, rule: str) -> None:
        if not valid.all():
            index = int(np.argmin(valid))
            query = self.spelled(index, names)
            raise OracleError(f"The oracle answered {answers[index]} to {query}. {rule}: correct the oracle.")


@dataclass(eq=False)
class PairBatch(Batch):
    """Query i is about `us[i]` and `vs[i]`."""

    columns = "us", "vs", "threshold"

    us: Ints
    vs: Ints

    def filing(self, size: int) -> Filing:
        return Filing(self.kind, 0.0, pair_keys(self.us, self.vs))

    def spelled(self, index: int, names: Names) -> str:
        return f"{self.method}({names[self.us[index]]!r}, {names[self.vs[index]]!r}, {float(self.thresholds[index])!r})"

    def trivial(self) -> Bools:
        return np.equal(self.us, self.vs)
