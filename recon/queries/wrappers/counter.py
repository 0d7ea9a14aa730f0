"""Counts queries by kind and by layer."""

import collections
import math
from collections.abc import Collection
from dataclasses import dataclass, field

from recon.graph.numeric.arrays import Floats
from recon.queries.protocol import KINDS, Batch, BatchOracle

_ALWAYS_SHOWN = "distance", "weight", "component"


@dataclass(frozen=True)
class Counts:
    """A number of queries for each kind."""

    distance: int = 0
    weight: int = 0
    component: int = 0
    relationship: int = 0
    path: int = 0
    count: int = 0
    own: tuple[tuple[str, int], ...] = field(default=(), repr=False)
    """The user's own queries. The name of each is an attribute too."""

    def __getattr__(self, name: str) -> int:
        counts: dict[str, int] = dict(vars(self).get("own", ()))
        if name not in counts:
            raise AttributeError(f"No query is counted as {name!r}.")
        return counts[name]

    @property
    def total(self) -> int:
        return sum(getattr(self, kind) for kind in KINDS) + sum(count for _, count in self.own)

    def as_dict(self, directed: bool = False, kinds: Collection[str] = ()) -> dict[str, int]:
        """The paper's three, `relationship` if `directed`, any other that is in `kinds` or was asked, and the total."""
        shown = {*_ALWAYS_SHOWN, *kinds, *["relationship"] * directed}
        built_in = {kind: getattr(self, kind) for kind in KINDS if getattr(self, kind) or kind in shown}
        return built_in | dict(self.own) | {"total": self.total}


class Counter:
    """Counts what passes. Thresholds between the same two powers of two are counted as one layer, an octave."""

    def __init__(self, inner: BatchOracle) -> None:
        self._inner = inner
        self._tallies: dict[float, collections.Counter[str]] = collections.defaultdict(collections.Counter)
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
            self.lowest[octave] = min(lowest, self.lowest.get(octave, lowest))
            thresholds = higher
        return answers

    def counts(self, octave: float | None = None) -> Counts:
        """The counts of the queries whose thresholds lie in one octave, or of all."""
        tally = sum(self._tallies.values(), collections.Counter[str]()) if octave is None else self._tallies[octave]
        return Counts(**tally, own=())
