"""Where blurred answers still fix the true distances, an exact learner may ask through this and lose nothing."""

import sys

import numpy as np

from recon.extras.exposure.outsiders.likeness.blur import Blur
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.queries.protocol import TOLERANCE, Batch, BatchOracle, DistanceQueries

MOST_HOPS = 8
"""The least of the first answers may be this many edges long."""
TESTED = 12
"""The number of the first landmark's nearest vertices that are asked about each other."""
TRIAL_ROWS = 3
MOSTLY = 0.75
"""The share of answers that say "no path", early in a run, from which a proof would take about all pairs."""

NOTHING = sys.float_info.min
"""Given this for a resolution, the wrappers let an answer of 0 pass, as one no larger than this."""
LIFTED = 0.25


class ExactLearningHopeless(Exception):
    """An exact learner would get nowhere with these answers."""


class Sharpener:
    """Takes a small blur off the answers where all edges weigh the same, so that each distance is a whole multiple."""

    def __init__(self, inner: BatchOracle, size: int, directed: bool, declared: Blur) -> None:
        self._inner = inner
        self._size = size
        self._directed = directed
        self._declared = declared
        self._weight: float | None = None
        """The weight to whose multiples answers are put back, or 0 to leave them. The first batch decides."""
        self._raw: list[Edges] = []
        self._is_tested = False
        self._count = 0
        self._without_path = 0

    def ask(self, batch: Batch) -> Floats:
        assert isinstance(batch, DistanceQueries)
        lengths = self._inner.ask(batch)
        self._raw.append(Edges(batch.us, batch.vs, lengths, self._directed))
        self._count += len(lengths)
        self._without_path += int(np.isinf(lengths).sum())
        if self._count > TRIAL_ROWS * self._size and self._without_path > MOSTLY * self._count:
            raise ExactLearningHopeless
        telling = lengths[np.isfinite(lengths) & (lengths > 0)]
        if self._weight is None and len(np.unique(telling)) > 1:
            self._weight = self._common_weight(telling)
            if self._declared.noise and not self._weight:
                raise ExactLearningHopeless
        if self._weight and not self._are_multiples(telling, self._weight):
            raise ExactLearningHopeless
        if self._declared.step and not (self._weight or self._is_tested) and self._count >= self._size - 1:
            self._is_tested = True
            self._require_triangles_among(np.unique(batch.vs[np.argsort(lengths, kind="stable")[:TESTED]]))
        return self.sharpened(lengths)

    def sharpened(self, lengths: Floats) -> Floats:
        if not self._weight:
            return lengths
        return np.where(lengths > 0, np.maximum(np.round(lengths / self._weight), 1) * self._weight, 0.0)

    def raw_answers(self) -> Edges:
        return Edges.join([Edges.none(self._directed), *self._raw])

    def _require_triangles_among(self, near: Ints) -> None:
        """Rounding may change nothing. If it does, a small table shows that long before the exact learner would."""
        us, vs = np.nonzero(~np.eye(len(near), dtype=np.bool_))
        table = np.zeros((len(near), len(near)))
        table[us, vs] = self._inner.ask(DistanceQueries(near[us], near[vs], 0.0, directed=self._directed))
        self._raw.append(Edges(near[us], near[vs], table[us, vs], self._directed))
        through_a_third = (table[:, :, None] + table[None]).min(axis=1, initial=np.inf)
        if (table > through_a_third * (1 + TOLERANCE)).any():
            raise ExactLearningHopeless

    def _common_weight(self, lengths: Floats) -> float:
        """The largest that has a multiple within the declared blur of each length, and clearly only one. Or else 0."""
        errors = self._errors(lengths)
        if not errors.any():
            return 0.0
        for hops in range(1, MOST_HOPS + 1):
            weight = lengths.min() / hops
            for most in np.sort(lengths):  # Each longer one makes the weight more exact for the next.
                shorter = lengths[lengths <= most]
                weight = shorter.sum() / np.round(shorter / weight).sum()
            if self._are_multiples(lengths, weight) and np.median(errors) < weight / 5:
                return float(weight)
        return 0.0

    def _errors(self, lengths: Floats) -> Floats:
        return self._declared.step / 2 + self._declared.noise * lengths

    def _are_multiples(self, lengths: Floats, weight: float) -> bool:
        """The weight is only an estimate, so each length gets as much again as the blur may have moved it."""
        strays = np.abs(lengths - np.round(lengths / weight) * weight)
        return bool((strays <= 2 * self._errors(lengths)).all())


class ZeroDistanceWrapper:
    """A service may round a short distance down to nothing without saying so. That is lifted to a share of the least
    other answer, as an edge must weigh something."""

    def __init__(self, inner: BatchOracle) -> None:
        self._inner = inner
        self._floor = 0.0

    def ask(self, batch: Batch) -> Floats:
        return self.lifted(self._inner.ask(batch))

    def lifted(self, lengths: Floats) -> Floats:
        is_nothing = (lengths > 0) & (lengths <= NOTHING)
        if is_nothing.any() and not self._floor:
            others = lengths[np.isfinite(lengths) & (lengths > NOTHING)]
            self._floor = LIFTED * (float(others.min()) if len(others) else 1.0)
        return np.where(is_nothing, self._floor, lengths)
