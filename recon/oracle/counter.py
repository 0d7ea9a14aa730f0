"""Counts queries by type and by layer."""

import collections
import math
from dataclasses import dataclass

from recon.numeric.arrays import Floats
from recon.oracle.protocol import Batch, Kind, Oracle


@dataclass(frozen=True)
class Counts:
    distance: int = 0
    weight: int = 0
    component: int = 0
    relationship: int = 0

    @property
    def total(self) -> int:
        return self.distance + self.weight + self.component + self.relationship

    def as_dict(self, directed: bool = False) -> dict[str, int]:
        """Only a directed run has the fourth kind."""
        kinds = {kind: count for kind, count in vars(self).items() if kind != "relationship" or directed or count}
        return kinds | {"total": self.total}


class Counter:
    """Counts what passes. Thresholds between the same two powers of two are counted as one layer, an octave."""

    def __init__(self, inner: Oracle) -> None:
        self._inner = inner
        self._tallies: dict[float, collections.Counter[Kind]] = collections.defaultdict(collections.Counter)
        self.lowest: dict[float, float] = {}
        """The lowest threshold asked in each octave."""

    def ask(self, batch: Batch) -> Floats:
        answers = self._inner.ask(batch)
        thresholds = batch.thresholds
        while len(thresholds):
            lowest = float(thresholds.min())
            octave = math.ldexp(0.5, math.frexp(lowest)[1]) if lowest else 0.0
            higher = thresholds[thresholds >= 2 * octave if lowest else thresholds > 0]
            # A batch with repeats has one threshold.
            self._tallies[octave][batch.kind] += len(thresholds) - len(higher) + batch.repeats
            self.lowest[octave], thresholds = min(lowest, self.lowest.get(octave, lowest)), higher
        return answers

    def counts(self, octave: float | None = None) -> Counts:
        tally = sum(self._tallies.values(), collections.Counter[Kind]()) if octave is None else self._tallies[octave]
        return Counts(tally["distance"], tally["weight"], tally["component"], tally["relationship"])
