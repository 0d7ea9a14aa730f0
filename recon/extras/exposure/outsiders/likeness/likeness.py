"""What the rows say of pairs that may never have been asked: near vertices have like rows."""

import numpy as np
from scipy.spatial import KDTree

from recon.extras.exposure.outsiders.likeness.answers import RoughAnswers
from recon.extras.exposure.outsiders.likeness.blur import Blur
from recon.graph.numeric.arrays import Floats, Ints
from recon.queries.protocol import TOLERANCE

NO_PATH_FACTOR = 1.5
"""An infinite entry counts as this many times the longest answer."""
MEAN_GAP = 0.8
"""A row's gap on a map, as a share of the distance, on average."""
GAP_BY_NOISE = 0.6
"""Two entries of one true length differ by about this share of the most noise that each may have."""
SURE = 1.4
"""A gap bounds the distance from below once this many deviations of each entry are taken off it."""
ALIKE = 12
"""The number of alike vertices that are listed for each vertex. Each row adds one."""
DIMENSIONS = 8
"""A k-d tree is slow in more, so the rows are projected onto their principal axes."""
JITTER = 1e-3
"""The random amount that breaks ties, in usual edges."""


class Likeness:
    """How alike the rows of two vertices are, and which are the most alike of each."""

    def __init__(self, answers: RoughAnswers, blur: Blur, unit: float, rng: np.random.Generator) -> None:
        self.blur = blur
        self.unit = unit
        """The length of a usual edge."""
        self._directed = answers.directed
        sides = [row.out for row in answers.rows] + [row.back for row in answers.rows if answers.directed]
        self._signs = np.where(np.arange(len(sides)) < len(answers.rows), 1.0, -1.0)
        self.entries = np.minimum(np.column_stack(sides), NO_PATH_FACTOR * answers.longest)
        """A row for each vertex."""
        self._doubts = SURE * blur.deviation(self.entries)
        self._gaps_by_noise = GAP_BY_NOISE * blur.noise * self.entries
        # Noise grows with the distance, so far entries are drawn together until it is alike everywhere.
        knee = max(unit, blur.step) / max(blur.noise, TOLERANCE)
        self._points = knee * np.arcsinh(self.entries / knee) / unit
        remoteness = self._points.mean(axis=1)
        self.remoteness = (remoteness - remoteness.mean()) / (remoteness.std() or 1.0)
        self.alike = self._most_alike(ALIKE + len(answers.rows), rng)
        """A row for each vertex, the most alike first."""

    def unlikeness(self, us: Ints, vs: Ints) -> Floats:
        """How unlike the rows of each pair are, in usual edges. The mean over the rows averages the blur away, which
        the widest gap does not."""
        return np.asarray(np.sqrt(np.square(self._points[us] - self._points[vs]).mean(axis=1)))

    def lower_bounds(self, us: Ints, vs: Ints) -> Floats:
        rises = (self.entries[vs] - self.entries[us]) * self._signs
        gaps = rises if self._directed else np.abs(rises)
        return np.asarray((gaps - self._doubts[us] - self._doubts[vs]).max(axis=1, initial=0.0))

    def lengths(self, us: Ints, vs: Ints) -> Floats:
        """The likeliest, by the rows alone."""
        gaps = np.abs(self.entries[us] - self.entries[vs]) - self._gaps_by_noise[us]
        return np.asarray(np.maximum(gaps.mean(axis=1) / MEAN_GAP, self.lower_bounds(us, vs)))

    def _most_alike(self, count: int, rng: np.random.Generator) -> Ints:
        points = self._points - self._points.mean(axis=0)
        axes = np.linalg.eigh(points.T @ points)[1][:, -DIMENSIONS:]
        points = points @ axes
        points += rng.normal(0, JITTER, points.shape)
        ranks = np.arange(2, min(count + 1, len(points)) + 1)  # The first is the vertex itself.
        return np.asarray(KDTree(points).query(points, ranks, eps=1)[1], np.int64)
