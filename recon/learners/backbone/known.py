"""What the learners of plain distances and of paths both keep, and the guarantees that both give."""

import sys

import numpy as np

from recon.graph.guarantee import Guarantee, GuaranteeName
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.learners.backbone.answer_log import AnswerLog
from recon.learners.core.embedding import Embedding
from recon.learners.core.learner import Task

_SPARE_ADDITIONS = 8
"""Those that recon itself makes with a length, beyond the additions along its path."""


class Known:
    """The state of a `PlainProber`."""

    threshold = 0.0
    has_layers = False
    by_paths = False

    def __init__(self, task: Task) -> None:
        directed = task.interface.directed
        self.oracle = task.oracle
        self.rng = task.rng
        self.terms = task.terms
        self.resolution = task.terms.resolution or 0.0
        self.embedding = Embedding(task.size, task.rng, directed)
        self.log = AnswerLog(directed)
        self.tolerance = (task.size + _SPARE_ADDITIONS) * sys.float_info.epsilon
        """A path has fewer edges than the graph has vertices, and each addition errs by half an epsilon."""
        self._diameter = 0.0
        """No distance seems longer: it is twice the longest answer."""

    def note(self, answers: Edges) -> None:
        self.log.note(answers)
        lengths: Floats = answers.weights[np.isfinite(answers.weights)]
        self._diameter = max(self._diameter, 2 * float(lengths.max(initial=0.0)))

    def asked_pairs(self) -> Ints:
        """Those within components whose distance is known, sorted."""
        return self.log.pairs_within(self.embedding.component)

    def proved(self, name: GuaranteeName, max_weight: float | None = None) -> Guarantee:
        return Guarantee(name, max_weight=max_weight, symmetric=not self.embedding.directed, paths=self.by_paths)

    def proved_up_to(self, edges: Edges, max_weight: float) -> Guarantee:
        """If every edge has the maximum weight, none can hide behind a path."""
        return self.proved("exact" if (edges.weights == max_weight).all() else "backbone", max_weight)

    def sampled(self, count: int, tolerance: float) -> Guarantee:
        numbers = self.resolution, count, self.terms.error, tolerance
        return Guarantee("sampled", *numbers, symmetric=not self.embedding.directed, paths=self.by_paths)
