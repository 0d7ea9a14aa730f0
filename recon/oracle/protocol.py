"""All that a learner may ask. Vertices are 0..n-1, and queries travel in batches."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, Literal, Protocol

import numpy as np

from recon.base.errors import InputError
from recon.numeric.arrays import Floats, Index, Ints

Kind = Literal["distance", "weight", "component", "relationship"]

# Two sums of the same path may differ in their last bits, so distances are trusted to this relative error only.
# Summing ten million edges errs by at most a ninetieth of it.
TOLERANCE = 1e-7


@dataclass(frozen=True, eq=False)
class Distances:
    """q_d(us[i], vs[i], threshold): a length, or infinity. Cheapest when few vertices fill `us`."""

    kind: ClassVar[Kind] = "distance"
    us: Ints
    vs: Ints
    threshold: float
    repeats: int = 0
    """The paper's algorithms ask many queries over and over. A batch lists each once, and counts the rest here."""
    directed: bool = False
    """Paths follow the arcs, from `us` to `vs`."""

    @property
    def thresholds(self) -> Floats:
        return np.broadcast_to(np.float64(self.threshold), len(self.us))

    def __getitem__(self, which: Index) -> "Distances":
        return Distances(self.us[which], self.vs[which], self.threshold, directed=self.directed)


@dataclass(frozen=True, eq=False)
class Weights:
    """q_w(us[i], vs[i], thresholds[i]): a weight, or 0."""

    kind: ClassVar[Kind] = "weight"
    us: Ints
    vs: Ints
    thresholds: Floats
    repeats: int = 0
    final: bool = False
    """The asker will never ask these pairs again, so no wrapper need remember those that are no edges."""

    @classmethod
    def at(cls, us: Ints, vs: Ints, threshold: float, repeats: int = 0) -> "Weights":
        return cls(us, vs, np.broadcast_to(np.float64(threshold), len(us)), repeats)

    def __getitem__(self, which: Index) -> "Weights":
        return Weights(self.us[which], self.vs[which], self.thresholds[which], final=self.final)


@dataclass(frozen=True, eq=False)
class Reaches:
    """q_c(us[i], order[starts[i]:stops[i]], threshold): 1 or 0. No slice holds its own u."""

    kind: ClassVar[Kind] = "component"
    repeats: ClassVar[int] = 0
    us: Ints
    order: Ints
    starts: Ints
    stops: Ints
    threshold: float

    @property
    def thresholds(self) -> Floats:
        return np.broadcast_to(np.float64(self.threshold), len(self.us))

    def __getitem__(self, which: Index) -> "Reaches":
        return Reaches(self.us[which], self.order, self.starts[which], self.stops[which], self.threshold)


@dataclass(frozen=True, eq=False)
class Escapes:
    """q_c(u, everyone outside the cluster order[starts[i]:stops[i]], thresholds[i]), u being its first vertex.

    The asker must know that each cluster is connected within its layer, as a single vertex always is. The query then
    means "does an edge of the layer leave the cluster?", which an oracle can answer without a search.
    """

    kind: ClassVar[Kind] = "component"
    repeats: ClassVar[int] = 0
    order: Ints
    starts: Ints
    stops: Ints
    thresholds: Floats

    @classmethod
    def alone(cls, us: Ints, thresholds: Floats) -> "Escapes":
        """q_c(u, everyone but u, t)."""
        return cls(us, np.arange(len(us)), np.arange(len(us)) + 1, thresholds)

    @property
    def us(self) -> Ints:
        return self.order[self.starts]

    def __getitem__(self, which: Index) -> "Escapes":
        return Escapes(self.order, self.starts[which], self.stops[which], self.thresholds[which])


Bundle = tuple[tuple[bool, str | None, float], ...]
"""The relationships between two vertices: whether each leaves the lower vertex, its type and its weight."""


class Catalog:
    """Numbers the bundles, so that an answer about relationships is a number like any other. 0 stands for none."""

    def __init__(self) -> None:
        self.bundles: list[Bundle] = [()]
        self._numbers: dict[Bundle, int] = {(): 0}

    def number(self, relationships: Iterable[tuple[bool, str | None, float]]) -> int:
        bundle = tuple(sorted(relationships, key=lambda each: (each[0], each[1] or "", each[2])))
        if (number := self._numbers.setdefault(bundle, len(self.bundles))) == len(self.bundles):
            self.bundles.append(bundle)
        return number


@dataclass(frozen=True, eq=False)
class Between:
    """Every relationship between us[i] and vs[i], either way, as a number of the `catalog`. No u exceeds its v."""

    kind: ClassVar[Kind] = "relationship"
    repeats: ClassVar[int] = 0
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
        bundles, answers = defaultdict(list), np.zeros(len(self.us))
        for position, leaves, type_, weight in found:
            bundles[position].append((leaves, type_, weight))
        answers[list(bundles)] = [self.catalog.number(bundle) for bundle in bundles.values()]
        return answers


Batch = Distances | Weights | Reaches | Escapes | Between


class Oracle(Protocol):
    def ask(self, batch: Batch) -> Floats:
        """One answer for each query of the batch."""


@dataclass(frozen=True)
class Bounds:
    """What the paper grants its algorithms: a range that holds every weight, and a limit on the degree."""

    min_weight: float
    max_weight: float
    max_degree: int

    def __post_init__(self) -> None:
        if not 0 < self.min_weight <= self.max_weight < math.inf or self.max_degree < 0:
            raise InputError(f"{self} is impossible: it needs 0 < min_weight <= max_weight < inf and max_degree >= 0.")

    def require_to_hold(self, actual: "Bounds | None") -> None:
        """Raise if a graph is known to have weights outside these bounds, which would make a learner miss edges."""
        if not actual or not actual.max_degree:
            return
        if actual.min_weight < self.min_weight or actual.max_weight > self.max_weight:
            raise InputError(f"{self} misses weights of the graph, which has {actual}. Widen the bounds.")
