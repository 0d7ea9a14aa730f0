"""The outsider who may ask any pair, and knows no coordinates: near vertices have like rows.

It first lets the exact learner try, since a limit may blur less than its owner thinks. Once the answers fit no graph,
it goes on by likeness and by witnesses, and claims what is likely.
"""

import copy
from dataclasses import replace
from typing import Self

from recon.extras.distances.errors import EdgeLostInRounding, HiddenCap, NoMetric
from recon.extras.distances.learner import Backbone
from recon.extras.exposure.outsiders.likeness.blur import Blur
from recon.extras.exposure.outsiders.likeness.guessing import Guessing
from recon.extras.exposure.outsiders.likeness.sharpening import ExactLearningHopeless, Sharpener, ZeroDistanceWrapper
from recon.graph.guarantee import DistanceTerms
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Learner, LearnerResult, Task


class ByLikeness(Learner):
    """An outsider that asks the pairs whose rows are most alike."""

    needs = "distances", "any pair"

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        size, rng = task.size, task.rng
        directed = task.allowed.directed
        limits = task.allowed.limits
        oracle = self._lifter = ZeroDistanceWrapper(task.oracle)
        self._sharpener = Sharpener(oracle, size, directed, Blur(limits.round or 0.0, limits.noise or 0.0))
        self._guessing = Guessing(oracle, size, rng, directed)
        self._stage: Backbone | Guessing = Backbone(replace(task, oracle=self._sharpener, terms=DistanceTerms()))
        if limits.cap and size > 1:
            self._stage = self._guessing

    def learn(self) -> LearnerResult:
        if isinstance(self._stage, Backbone):
            try:
                return LearnerResult(self._stage.learn().edges)
            except (NoMetric, EdgeLostInRounding, HiddenCap, ExactLearningHopeless):
                self._stage = self._guessing
        return LearnerResult(self._guessing.learn(self._sharpener.raw_answers()))

    def frozen(self) -> Self:
        twin = copy.copy(self)
        twin._lifter = copy.copy(self._lifter)
        twin._sharpener = copy.copy(self._sharpener)
        twin._stage = self._stage.frozen() if isinstance(self._stage, Backbone) else copy.copy(self._stage)
        return twin

    def so_far(self, query_index: int | None = None) -> Edges:
        answers = self.task.distances(query_index)
        answers = answers.with_weights(self._lifter.lifted(answers.weights))
        if isinstance(self._stage, Backbone):
            return self._stage.certain_after(answers.with_weights(self._sharpener.sharpened(answers.weights)))
        return self._stage.so_far(answers)
