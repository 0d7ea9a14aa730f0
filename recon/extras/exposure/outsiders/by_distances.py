"""What the short outsiders of distances share."""

from abc import abstractmethod

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import TOLERANCE, Edges
from recon.learners.core.learner import Learner, LearnerResult
from recon.queries.protocol import DistanceQueries


class ByDistances(Learner):
    """An outsider whose claims follow from its distances alone, so that they can be told after any number of
    answers."""

    @abstractmethod
    def ask_all(self) -> None:
        """Ask every query that the outsider wants."""

    @abstractmethod
    def claims(self, answers: Edges) -> Edges:
        """The likeliest edges."""

    def learn(self) -> LearnerResult:
        self.ask_all()
        return LearnerResult(self.so_far())

    def so_far(self, query_index: int | None = None) -> Edges:
        return self.claims(self.task.distances(query_index))

    def ask(self, us: Ints, vs: Ints) -> Floats:
        return self.task.oracle.ask(DistanceQueries(us, vs, 0.0, directed=self.task.allowed.directed))

    def bounds(self, answers: Floats) -> tuple[Floats, Floats]:
        """The least and the most that each distance can be, under the limits."""
        limits = self.task.allowed.limits
        rounding = self.task.terms.resolution or 0.0
        noise = limits.noise or TOLERANCE
        capped = np.minimum(answers, limits.cap or np.inf)
        lower = np.maximum(capped - rounding, 0) / (1 + noise)
        upper = np.where(capped == limits.cap, np.inf, (capped + rounding) / (1 - noise))
        return lower, upper

    def ask_rows(self) -> None:
        """The distances from each origin to everyone."""
        everyone = np.arange(self.task.size)
        for origin in self.task.allowed.origins:
            self.ask(np.full(len(everyone), origin), everyone)

    def rows(self, answers: Edges) -> tuple[Ints, Floats]:
        """The origins whose rows are whole by now, and those rows."""
        origins = np.array(self.task.allowed.origins, np.int64)
        place = np.full(self.task.size, -1)
        place[origins] = np.arange(len(origins))
        arcs = answers.arcs()
        arcs = arcs[place[arcs.us] >= 0]
        table = np.full((len(origins), self.task.size), np.nan)
        table[place[arcs.us], arcs.vs] = arcs.weights
        table[place[origins], origins] = 0.0
        is_whole = ~np.isnan(table).any(axis=1)
        return origins[is_whole], table[is_whole]
