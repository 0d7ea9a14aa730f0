"""Chances, learned from a run's own hits and misses."""

import numpy as np
from scipy.special import expit

from recon.graph.numeric.arrays import Bools, Floats

MEMORY = 3000
"""Only this many of the latest outcomes teach the model, since the easy hits go first."""
DAMPING = 0.03
"""The least doubt that the fit grants an outcome. Without it, one surprise would throw the coefficients far off."""
NEWTON_STEPS = 2
"""Each fit starts from the one before, so few are needed."""


class LogisticModel:
    """It has a coefficient for each column of features, and is fitted anew as outcomes come back."""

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
        """Newton's method, with a pull toward the prior."""
        self._features = np.concatenate([self._features[-self._memory :], features[: self._memory]])
        self._hits = np.append(self._hits[-self._memory :], hits[: self._memory])
        for _ in range(NEWTON_STEPS):
            chances = self.chances(self._features)
            doubts = np.maximum(chances * (1 - chances), DAMPING)
            curvature = (self._features.T * doubts) @ self._features
            slope = self._features.T @ (self._hits - chances) - (self._coefficients - self._prior)
            self._coefficients += np.linalg.solve(curvature + np.eye(len(slope)), slope)
