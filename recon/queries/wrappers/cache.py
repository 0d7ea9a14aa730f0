"""Never pay twice for an answer."""

from collections import defaultdict

import numpy as np

from recon.graph.numeric.arrays import Floats, find
from recon.queries.protocol import Batch, BatchOracle, CacheKeys
from recon.queries.protocol.batch import KeyArray


class Cache:
    """Passes on only the queries whose answers are not known yet, each once."""

    def __init__(self, inner: BatchOracle, size: int) -> None:
        self._inner = inner
        self._size = size
        self._memory = AnswerStore()

    def ask(self, batch: Batch) -> Floats:
        if batch.final and not (self._memory.holds(batch.kind) or batch.trivial().any()):
            return self._inner.ask(batch[:])
        cache_keys = batch.cache_keys(self._size)
        answers = self._memory.recall(batch, cache_keys)
        answers[batch.trivial()] = 0.0
        unknown = np.flatnonzero(np.isnan(answers))
        if batch.final:
            answers[unknown] = self._inner.ask(batch[unknown])
        elif len(unknown):
            # Of the queries that share a key, the one with the lowest threshold answers them all.
            by_threshold = unknown[np.argsort(batch.thresholds[unknown], kind="stable")]
            _, firsts = np.unique(cache_keys.keys[by_threshold], return_index=True)
            fresh = np.sort(by_threshold[firsts])
            answers[fresh] = self._inner.ask(batch[fresh])
            self._memory.store(cache_keys[fresh], batch[fresh].to_cached(answers[fresh]))
            repeated = np.flatnonzero(np.isnan(answers))
            answers[repeated] = self._memory.recall(batch[repeated], cache_keys[repeated])
        return answers


class AnswerStore:
    """Answers kept in sorted arrays, so that millions are stored and looked up at once."""

    def __init__(self) -> None:
        self._partitions: dict[tuple[str, float], _SortedRuns] = defaultdict(_SortedRuns)

    def holds(self, kind: str) -> bool:
        """Whether any answer of this kind may be stored."""
        return any(kind == each for each, _ in self._partitions)

    def recall(self, batch: Batch, cache_keys: CacheKeys) -> Floats:
        """The answers that follow from what is stored, and NaN for the rest."""
        return batch.from_cached(self._partitions[cache_keys.kind, cache_keys.cache_partition].get(cache_keys.keys))

    def store(self, cache_keys: CacheKeys, cached: Floats) -> None:
        self._partitions[cache_keys.kind, cache_keys.cache_partition].put(cache_keys.keys, cached)


class _SortedRuns:
    """A map held as sorted runs, each less than half the length of the one before. The newest entry for a key wins."""

    def __init__(self) -> None:
        self._runs: list[tuple[KeyArray, Floats]] = []

    def get(self, keys: KeyArray) -> Floats:
        found = np.full(len(keys), np.nan)
        for stored, values in self._runs:
            place = find(keys, stored)
            found[place >= 0] = values[place[place >= 0]]
        return found

    def put(self, keys: KeyArray, values: Floats) -> None:
        if not len(keys):
            return
        while self._runs and len(self._runs[-1][0]) <= 2 * len(keys):
            older_keys, older_values = self._runs.pop()
            keys = np.concatenate([keys, older_keys])
            values = np.concatenate([values, older_values])
        order = np.argsort(keys, kind="stable")
        self._runs.append((keys[order], values[order]))
