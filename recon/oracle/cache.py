"""Never pay twice for an answer."""

import numpy as np

from recon.numeric.arrays import Floats
from recon.oracle.memory import Memory, as_facts
from recon.oracle.protocol import Batch, Distances, Oracle, Weights


class Cache:
    """Passes on only the queries whose answers are not known yet, each once."""

    def __init__(self, inner: Oracle, size: int) -> None:
        self._inner = inner
        self._memory = Memory(size)

    def ask(self, batch: Batch) -> Floats:
        filing = self._memory.filing(batch)
        answers = self._memory.recall(batch, filing)
        if isinstance(batch, Distances | Weights):
            answers[batch.us == batch.vs] = 0.0
        unknown = np.flatnonzero(np.isnan(answers))
        if isinstance(batch, Weights) and batch.final:
            answers[unknown] = self._inner.ask(batch[unknown])
        elif len(unknown):
            # Of one pair's weight queries, the lowest threshold answers them all.
            by_threshold = unknown[np.argsort(batch.thresholds[unknown], kind="stable")]
            fresh = np.sort(by_threshold[np.unique(filing.keys[by_threshold], return_index=True)[1]])
            answers[fresh] = self._inner.ask(batch[fresh])
            self._memory.store(filing[fresh], as_facts(batch[fresh], answers[fresh]))
            repeated = np.flatnonzero(np.isnan(answers))
            answers[repeated] = self._memory.recall(batch[repeated], filing[repeated])
        return answers
