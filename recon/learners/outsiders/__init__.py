"""An outsider who guesses: the likeliest edges from distances, however they are blurred.

It first lets the exact learner try, since a limit may blur less than its owner thinks. Once the answers fit no graph,
it goes on by likeness and by witnesses, and claims what is likely.
"""

import copy

import numpy as np

from recon.base.errors import Absorbed, HiddenCap, NoMetric
from recon.graph.guarantee import DistanceTerms
from recon.graph.numeric.edges import Edges
from recon.learners.backbone import Backbone
from recon.learners.outsiders.blur import Blur
from recon.learners.outsiders.from_rows import FromRows
from recon.learners.outsiders.guessing import Guessing
from recon.learners.outsiders.sharpening import Lifter, Sharpener, Unpromising
from recon.queries.interface import Interface
from recon.queries.protocol import Oracle


class Guesser:
    def __init__(self, oracle: Oracle, size: int, rng: np.random.Generator, interface: Interface) -> None:
        directed = interface.directed
        limits = interface.limits
        oracle = self._lifter = Lifter(oracle)
        self._sharpener = Sharpener(oracle, size, directed, Blur(limits.round or 0.0, limits.noise or 0.0))
        self._guessing = Guessing(oracle, size, rng, directed)
        self._stage: Backbone | Guessing | FromRows = Backbone(
            self._sharpener, size, rng, DistanceTerms(), directed, may_be_capped=not interface.is_whole
        )
        if interface.origins and size > 1:
            self._stage = FromRows(oracle, size, int(rng.integers(1 << 32)), directed, np.array(interface.origins))
        elif limits.cap and size > 1:
            self._stage = self._guessing

    def learn(self) -> Edges:
        if isinstance(self._stage, FromRows):
            return self._stage.learn()
        if isinstance(self._stage, Backbone):
            try:
                return self._stage.learn().edges
            except (NoMetric, Absorbed, HiddenCap, Unpromising):
                self._stage = self._guessing
        return self._guessing.learn(self._sharpener.raw_answers())

    def frozen(self) -> "Guesser":
        """A twin that stays as this one is now. It is good for `so_far` only."""
        twin = copy.copy(self)
        twin._lifter = copy.copy(self._lifter)
        twin._sharpener = copy.copy(self._sharpener)
        twin._stage = self._stage.frozen() if isinstance(self._stage, Backbone) else copy.copy(self._stage)
        return twin

    def so_far(self, answers: Edges) -> Edges:
        """The best guess when a budget ends the run. `answers` include those of the last batch."""
        answers = answers.weighing(self._lifter.lifted(answers.weights))
        if isinstance(self._stage, Backbone):
            answers = answers.weighing(self._sharpener.sharpened(answers.weights))
        return self._stage.so_far(answers)
