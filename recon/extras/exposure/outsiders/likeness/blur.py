"""How far the answers stray from a metric. It is measured, since a limit may blur less than it seems to, or more."""

from typing import NamedTuple

import numpy as np

from recon.extras.exposure.outsiders.likeness.answers import RoughAnswers
from recon.graph.numeric.arrays import Floats
from recon.queries.protocol import TOLERANCE

PAIRS_TESTED = 2000
"""The number of near pairs that make enough flat triangles with each row to show the blur."""
WORST_BUT = 0.98
"""The noise is taken from this quantile of the broken triangles, so that a few wild answers do not set it."""

NOISE_UNSEEN = 1.2
"""Three errors are seldom all at their worst, so the noise is this many times what triangles show."""
LEVEL = 1.15
MOST_NOISE = 0.25
"""The most noise that is allowed for. With more, a level would reach from one edge to two."""


class Blur(NamedTuple):
    """The rounding and the noise that the answers seem to have."""

    step: float = 0.0
    """Answers seem to be rounded to multiples of this."""
    noise: float = 0.0
    """The share by which the answers seem to be off, before they are rounded."""

    def deviation(self, lengths: Floats) -> Floats:
        """The standard deviation of an answer, if both errors are spread evenly."""
        return np.sqrt(self.step**2 / 12 + (max(self.noise, TOLERANCE) * lengths) ** 2 / 3)

    @property
    def level_width(self) -> float:
        """Answers within this factor of each other are taken to be of one true length."""
        noise = min(self.noise * NOISE_UNSEEN, MOST_NOISE)
        return LEVEL * (1 + noise) / (1 - noise)


def measure_blur(answers: RoughAnswers) -> Blur:
    """How blurred the answers are.

    Where no triangle is broken, the answers are as good as the true distances, even if they lie on a grid.
    """
    near = answers.near[:: 1 + len(answers.near) // PAIRS_TESTED]
    excesses = []
    perimeters = []
    for row in answers.rows:
        for farther, nearer in (row.out[near.vs], row.out[near.us]), (row.back[near.us], row.back[near.vs]):
            is_finite = np.isfinite(farther + nearer)
            excesses.append(farther[is_finite] - nearer[is_finite] - near.weights[is_finite])
            perimeters.append((farther + nearer + near.weights)[is_finite])
    excess = np.concatenate([np.zeros(0), *excesses])
    perimeter = np.concatenate([np.zeros(0), *perimeters])
    if not (excess > TOLERANCE * perimeter).any():
        return Blur()
    step = _step(answers)
    shares = (excess - 1.5 * step) / perimeter  # Each of three sides may be off by half a step.
    broken = shares[shares > TOLERANCE]
    return Blur(step, float(np.quantile(broken, WORST_BUT)) if len(broken) else 0.0)


def _step(answers: RoughAnswers) -> float:
    """The usual space between one answer and the next larger one."""
    lengths = np.concatenate([answers.near.weights, answers.rows[0].out])
    levels = np.unique(lengths[np.isfinite(lengths)])
    return float(np.quantile(np.diff(levels), 0.5, method="higher")) if len(levels) > 1 else 0.0
