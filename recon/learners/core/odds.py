"""Chances, learned from a run's own hits and misses."""

import numpy as np
from scipy.special import expit

from recon.numeric.arrays import Bools, Floats

LIKELY = 0.15
"""A miss wastes at most a query, and a hit makes several pairs cheap to close. So this chance is worth taking."""
MEMORY = 3000
"""Only this many of the latest outcomes count, since the easy hits go first."""


class Odds:
    """A logistic model. It has a weight for each column of features, and is fitted anew as outcomes come back."""

    def __init__(self, weights: Floats) -> None:
        self._first, self._weights = weights, weights.copy()
        self._features, self._hits = np.zeros((0, len(weights))), np.zeros(0)

    def chances(self, features: Floats) -> Floats:
        return np.asarray(expit(np.einsum("ij,j->i", features, self._weights)))

    def learn(self, features: Floats, hits: Bools) -> None:
        self._features = features = np.r_[self._features[-MEMORY:], features[:MEMORY]]
        self._hits = np.r_[self._hits[-MEMORY:], hits[:MEMORY]]
        for _ in range(4):  # Newton's method, with a pull toward the first weights, and damped where the model is sure.
            chances = self.chances(features)
            curvature = (features.T * np.maximum(chances * (1 - chances), 0.03)) @ features
            slope = features.T @ (self._hits - chances) - (self._weights - self._first)
            self._weights += np.linalg.solve(curvature + np.eye(len(slope)), slope)
