"""Refuses answers that no graph could give."""

import numpy as np

from recon.base.errors import OracleError
from recon.numeric.arrays import Floats
from recon.oracle.protocol import Batch, Between, Distances, Weights
from recon.oracle.source import Source


class Guard:
    def __init__(self, source: Source, rounding: float = 0.0) -> None:
        self._source, self._rounding = source, rounding

    def ask(self, batch: Batch) -> Floats:
        answers = self._source.ask(batch)
        if isinstance(batch, Between):
            return answers
        if self._rounding:  # A short distance may be rounded down to nothing.
            answers = np.where(answers == 0, self._rounding / 2, answers)
        in_layer = (answers > 0) & (answers >= batch.thresholds)
        if isinstance(batch, Distances):
            valid, rule = (
                in_layer | (batch.us == batch.vs),
                "A distance is positive and at least the threshold, or math.inf",
            )
        elif isinstance(batch, Weights):
            valid = (answers == 0) | in_layer & np.isfinite(answers)
            rule = "A weight is finite and at least the threshold, or 0.0"
        else:
            valid, rule = (answers == 0) | (answers == 1), "The answer is True or False"
        if not valid.all():
            index = int(np.argmin(valid))
            query = describe(batch, index, self._source)
            raise OracleError(f"The oracle answered {answers[index]} to {query}. {rule}: correct the oracle.")
        return answers


def describe(batch: Batch, index: int, source: Source) -> str:
    """One query of a batch, written as the call that a user's oracle receives."""
    u, threshold = source.vertices[batch.us[index]], float(batch.thresholds[index])
    if isinstance(batch, Distances | Weights):
        return f"{batch.kind}({u!r}, {source.vertices[batch.vs[index]]!r}, {threshold!r})"
    return f"connected({u!r}, others, {threshold!r})"
