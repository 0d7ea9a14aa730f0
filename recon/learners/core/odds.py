"""Chances, learned from a run's own hits and misses."""

import numpy as np
from scipy.special import expit

from recon.learners.core.tuning import DAMPING, MEMORY
from recon.numeric.arrays import Bools, Floats


class Odds:
    """A logistic model. It has a weight for each column of features, and is fitted anew as outcomes come back."""

    def __init__(self, weights: Floats) -> None:
        self._first, self._weights = weights, weights.copy()
        self._features, self._hits = np.zeros((0, len(weights))), np.zeros(0)

    def chances(self, features: Floats) -> Floats:
        return np.asarray(expit(np.einsum("ij,j->i", features, self._weights)))

    def learn(self, features: Floats, hits: Bools) -> None:
        self._features = features = np.concatenate([self._features[-MEMORY:], features[:MEMORY]])
        self._hits = np.append(self._hits[-MEMORY:], hits[:MEMORY])
        for _ in range(2):  # Newton's method, with a pull toward the first weights, and damped where the model is sure.
            chances = self.chances(features)
            curvature = (features.T * np.maximum(chances * (1 - chances), DAMPING)) @ features
            slope = features.T @ (self._hits - chances) - (self._weights - self._first)
            self._weights += np.linalg.solve(curvature + np.eye(len(slope)), slope)
