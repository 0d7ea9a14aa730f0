"""Weight queries answered from thresholded distances."""

import numpy as np

from recon.graph.numeric.arrays import Floats
from recon.queries.protocol import Batch, BatchOracle, DistanceQueries, WeightQueries

_RUNGS_PER_OCTAVE = 4


class WithoutWeight:
    """A wrapper that answers weight queries from distances.

    Let d = q_d(u, v, t). If d is infinite, layer t has no edge uv. If d < 2t, the path is one edge of weight d.
    Otherwise an edge uv would weigh at least d, so t may rise to d, which at least doubles it.

    t rises only to the rung below d, so that a batch shares a few layers instead of needing one for each pair.
    """

    def __init__(self, inner: BatchOracle) -> None:
        self._inner = inner

    def ask(self, batch: Batch) -> Floats:
        if not isinstance(batch, WeightQueries) or not len(batch.us):
            return self._inner.ask(batch)
        weights = np.zeros(len(batch.us))
        asked = batch.thresholds
        layers = asked.copy() if asked.min() == asked.max() else _rung_below(asked)
        while (threshold := float(layers.min())) < np.inf:
            due = np.flatnonzero(layers == threshold)
            distances = self._inner.ask(DistanceQueries(batch.us[due], batch.vs[due], threshold))
            direct = (distances < 2 * threshold) | (distances == 0)
            weights[due[direct]] = distances[direct]
            layers[due] = np.where(direct, np.inf, np.maximum(_rung_below(distances), 2 * threshold))
        return np.where(weights >= asked, weights, 0.0)


def _rung_below(values: Floats) -> Floats:
    """Each value with all but its leading bits cleared. Zero and infinity stay as they are."""
    fractions, exponents = np.frexp(values)
    return np.asarray(np.ldexp(np.floor(fractions * 2 * _RUNGS_PER_OCTAVE) / (2 * _RUNGS_PER_OCTAVE), exponents))
