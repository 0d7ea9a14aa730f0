"""An outsider who guesses: the likeliest edges from distances, however they are blurred.

It first lets the exact learner try, since a limit may blur less than its owner thinks. Once the answers fit no graph,
it goes on by likeness and by witnesses, and claims what is likely.
"""

import copy
from dataclasses import replace
from typing import Self

import numpy as np

from recon.base.errors import Absorbed, HiddenCap, NoMetric
from recon.graph.guarantee import DistanceTerms
from recon.graph.numeric.edges import Edges
from recon.learners.backbone import Backbone
from recon.learners.core.learner import Finding, Learner, Task
from recon.learners.outsiders.blur import Blur
from recon.learners.outsiders.from_rows import FromRows
from recon.learners.outsiders.guessing import Guessing
from recon.learners.outsiders.sharpening import Lifter, Sharpener, Unpromising


class Guesser(Learner):
    def __init__(self, task: Task) -> None:
        super().__init__(task)
        size, rng = task.size, task.rng
        directed = task.interface.directed
        limits = task.interface.limits
        oracle = self._lifter = Lifter(task.oracle)
        self._sharpener = Sharpener(oracle, size, directed, Blur(limits.round or 0.0, limits.noise or 0.0))
        self._guessing = Guessing(oracle, size, rng, directed)
        self._stage: Backbone | Guessing | FromRows = Backbone(
            replace(task, oracle=self._sharpener, terms=DistanceTerms())
        )
        if task.interface.origins and size > 1:
            self._stage = FromRows(oracle, size, int(rng.integers(1 << 32)), directed, np.array(task.interface.origins))
        elif limits.cap and size > 1:
            self._stage = self._guessing

    def learn(self) -> Finding:
        if isinstance(self._stage, FromRows):
            return Finding(self._stage.learn())
        if isinstance(self._stage, Backbone):
            try:
                return Finding(self._stage.learn().edges)
            except (NoMetric, Absorbed, HiddenCap, Unpromising):
                self._stage = self._guessing
        return Finding(self._guessing.learn(self._sharpener.raw_answers()))

    def frozen(self) -> Self:
        twin = copy.copy(self)
        twin._lifter = copy.copy(self._lifter)
        twin._sharpener = copy.copy(self._sharpener)
        twin._stage = self._stage.frozen() if isinstance(self._stage, Backbone) else copy.copy(self._stage)
        return twin

    def so_far(self, moment: int | None = None) -> Edges:
        answers = self.task.distances(moment)
        answers = answers.weighing(self._lifter.lifted(answers.weights))
        if isinstance(self._stage, Backbone):
            return self._stage.certain_after(answers.weighing(self._sharpener.sharpened(answers.weights)))
        return self._stage.so_far(answers)
