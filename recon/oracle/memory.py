"""Answers kept in sorted arrays, so that millions are stored and looked up at once."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from recon.numeric.arrays import Floats, Index, Ints, find, pair_keys
from recon.oracle.protocol import Batch, Distances, Escapes, Kind, Reaches, Weights

Keys = NDArray[Any]
SET_KEY = np.dtype("S32")
ORDERED = -1.0
"""The shelf of the distances that follow arcs. They have no thresholds."""


@dataclass(frozen=True, eq=False)
class Filing:
    """Where a batch's answers are kept: a shelf, and a key on it for each query. Equal queries get equal keys."""

    kind: Kind
    layer: float
    """Distances have a shelf for each threshold. The other kinds have one each, at 0."""
    keys: Keys

    def __getitem__(self, which: Index) -> "Filing":
        return Filing(self.kind, self.layer, self.keys[which])


class Memory:
    def __init__(self, size: int) -> None:
        self._size = size
        self._shelves: dict[tuple[Kind, float], _Shelf] = defaultdict(_Shelf)

    def filing(self, batch: Batch) -> Filing:
        if isinstance(batch, Reaches | Escapes):
            return Filing(batch.kind, 0.0, _set_keys(batch, self._size))
        if isinstance(batch, Distances):
            return Filing(
                batch.kind,
                ORDERED if batch.directed else batch.threshold,
                pair_keys(batch.us, batch.vs, batch.directed),
            )
        return Filing(batch.kind, 0.0, pair_keys(batch.us, batch.vs))

    def recall(self, batch: Batch, filing: Filing) -> Floats:
        """The answers that follow from what is stored, and NaN for the rest."""
        facts = self._shelves[filing.kind, filing.layer].get(filing.keys)
        if not isinstance(batch, Weights):
            return facts
        # A weight answers for every layer; an absence, for its own layer and those above.
        return np.where(
            facts >= batch.thresholds, np.maximum(facts, 0), np.where(-facts <= batch.thresholds, 0, np.nan)
        )

    def store(self, filing: Filing, facts: Floats) -> None:
        self._shelves[filing.kind, filing.layer].put(filing.keys, facts)


def as_facts(batch: Batch, answers: Floats) -> Floats:
    """Answers in the form that is stored: "no edge in layer t" becomes -t."""
    return np.where(answers > 0, answers, -batch.thresholds) if isinstance(batch, Weights) else answers


class _Shelf:
    """A map held as sorted runs, each less than half the length of the one before. The newest entry for a key wins."""

    def __init__(self) -> None:
        self._runs: list[tuple[Keys, Floats]] = []

    def get(self, keys: Keys) -> Floats:
        found = np.full(len(keys), np.nan)
        for stored, values in self._runs:
            place = find(keys, stored)
            found[place >= 0] = values[place[place >= 0]]
        return found

    def put(self, keys: Keys, values: Floats) -> None:
        if not len(keys):
            return
        while self._runs and len(self._runs[-1][0]) <= 2 * len(keys):
            older_keys, older_values = self._runs.pop()
            keys, values = np.concatenate([keys, older_keys]), np.concatenate([values, older_values])
        order = np.argsort(keys, kind="stable")
        self._runs.append((keys[order], values[order]))


def _set_keys(batch: Reaches | Escapes, size: int) -> Keys:
    """u, the threshold, and a 128-bit digest of the set: the sum of its members' tags. Journals store these."""
    sums = np.zeros((len(batch.order) + 1, 2), np.uint64)
    np.cumsum(_tags(batch.order), axis=0, out=sums[1:])
    digests = sums[batch.stops] - sums[batch.starts]
    if isinstance(batch, Escapes):
        digests = _tags(np.arange(size)).sum(axis=0) - digests
    columns = [batch.us.astype(np.uint64), np.ascontiguousarray(batch.thresholds).view(np.uint64), digests]
    return np.column_stack(columns).astype("<u8").view(SET_KEY).ravel()


def _tags(vertices: Ints) -> NDArray[np.uint64]:
    """Two well-mixed words for each vertex, by the SplitMix64 function."""
    words = (vertices[:, None] * 2 + [1, 2]).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        words = (words ^ words >> np.uint64(shift)) * np.uint64(factor)
    return np.asarray(words ^ words >> np.uint64(31))
