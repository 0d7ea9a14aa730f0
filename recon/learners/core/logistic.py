"""Chances, learned from a run's own hits and misses."""

import numpy as np
from scipy.special import expit

from recon.graph.numeric.arrays import Bools, Floats

MEMORY = 3000
"""The number of latest outcomes that teach the model. Older ones mislead, since the easy hits go first."""
DAMPING = 0.03
"""The least doubt that the fit grants an outcome. Without it, one surprise would throw the coefficients far off."""
NEWTON_STEPS = 2
"""The steps of Newton's method in one fit. Each fit starts from the one before, so few are needed."""
STEPS_FROM_NOTHING = 12


class LogisticModel:
    """A logistic regression with a coefficient for each feature, which is fitted anew as outcomes come back."""

    def __init__(self, prior: Floats, memory: int = MEMORY) -> None:
        self._memory = memory
        self._prior = prior
        self._coefficients = prior.copy()
        self._features = np.zeros((0, len(prior)))
        self._hits = np.zeros(0)

    def chances(self, features: Floats) -> Floats:
        return np.asarray(expit(self.log_odds(features)))

    def log_odds(self, features: Floats) -> Floats:
        return np.asarray(np.einsum("ij,j->i", features, self._coefficients))

    def learn(self, features: Floats, hits: Bools) -> None:
        self._features = np.concatenate([self._features[-self._memory :], features[: self._memory]])
        self._hits = np.append(self._hits[-self._memory :], hits[: self._memory])
        for _ in range(NEWTON_STEPS):
            self._coefficients += _newton_step(self._features, self._hits, self._coefficients, self._prior, DAMPING)


def fitted(features: Floats, hits: Bools) -> Floats:
    """The coefficients for outcomes that are all known at once."""
    prior = np.zeros(features.shape[1])
    coefficients = prior.copy()
    for _ in range(STEPS_FROM_NOTHING):
        coefficients += _newton_step(features, hits, coefficients, prior, damping=0.0)
    return coefficients


def _newton_step(features: Floats, hits: Floats | Bools, coefficients: Floats, prior: Floats, damping: float) -> Floats:
    """One step of Newton's method, with a pull toward the prior."""
    chances = expit(np.einsum("ij,j->i", features, coefficients))
    curvature = (features.T * np.maximum(chances * (1 - chances), damping)) @ features
    slope = features.T @ (hits - chances) - (coefficients - prior)
    return np.asarray(np.linalg.solve(curvature + np.eye(len(slope)), slope))
