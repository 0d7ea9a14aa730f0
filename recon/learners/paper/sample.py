"""SAMPLE, as the paper describes it."""

import numpy as np

from recon.graph.numeric.arrays import Ints


def sample(candidates: Ints, expected: float, rng: np.random.Generator) -> Ints:
    """The paper's sample: each candidate with probability s/|W|, and so all if there are at most s = `expected`."""
    return candidates[rng.random(len(candidates)) * len(candidates) < expected]
