"""What the learners of plain distances and of paths both keep, and the guarantees that both give."""

import sys
from abc import abstractmethod

import numpy as np

from recon.extras.distances import margins
from recon.extras.distances.learner.answer_log import AnswerLog
from recon.graph.guarantee import Guarantee, GuaranteeName
from recon.graph.numeric.arrays import Bools, Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.paths import distances_between
from recon.learners.core.learner import Task
from recon.learners.core.prober import Prober

_SPARE_ADDITIONS = 8
"""The additions that recon itself makes with a length, beyond those along its path."""


class Known(Prober):
    """A prober that has no thresholds, and so knows an edge only as a shortest path."""

    by_paths = False

    def __init__(self, task: Task) -> None:
        directed = task.allowed.directed
        super().__init__(task.oracle, task.size, task.rng, directed)
        self.terms = task.terms
        self.resolution = task.terms.resolution or 0.0
        self.log = AnswerLog(directed)
        self.tolerance = (task.size + _SPARE_ADDITIONS) * sys.float_info.epsilon
        """A path has fewer edges than the graph has vertices, and each addition errs by half an epsilon."""
        self._diameter = 0.0
        """An estimate of the longest distance: twice the longest answer."""

    @property
    @abstractmethod
    def slack(self) -> float:
        """How far the gap between two entries of a row may be from the truth."""

    @abstractmethod
    def try_pairs(self, us: Ints, vs: Ints) -> tuple[Bools, int]:
        """Ask about pairs. Returns which of them showed an edge to be missing, and how many edges that added."""

    def known_path(self, us: Ints, vs: Ints) -> Floats:
        """The length of the shortest path along the known edges."""
        return distances_between(self.known_edges(), self.embedding.size, us, vs)

    def is_sharp(self) -> bool:
        """Whether rounding is far too small to hide an edge, or a vertex on one."""
        lightest = self.known_edges().weights.min(initial=np.inf)
        return not self.resolution and bool(lightest > margins.SHARP * self.slack)

    def note(self, answers: Edges) -> None:
        self.log.note(answers)
        lengths: Floats = answers.weights[np.isfinite(answers.weights)]
        self._diameter = max(self._diameter, 2 * float(lengths.max(initial=0.0)))

    def asked_pairs(self) -> Ints:
        """The pairs within components whose distance is known, sorted."""
        return self.log.pairs_within(self.embedding.component)

    def proved(self, name: GuaranteeName, max_weight: float | None = None) -> Guarantee:
        return Guarantee(name, max_weight=max_weight, symmetric=not self.embedding.directed, paths=self.by_paths)

    def proved_up_to(self, max_weight: float) -> Guarantee:
        """The guarantee that there is no further edge up to this weight.

        If every edge has the maximum weight, none can hide behind a path.
        """
        return self.proved("exact" if (self.known_edges().weights == max_weight).all() else "backbone", max_weight)

    def sampled(self, count: int, tolerance: float) -> Guarantee:
        numbers = self.resolution, count, self.terms.error, tolerance
        return Guarantee("sampled", *numbers, symmetric=not self.embedding.directed, paths=self.by_paths)
