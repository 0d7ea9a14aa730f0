"""The outsider who works under a cap, and maps one ball of near vertices after another."""

import numpy as np

from recon.extras.exposure.outsiders.by_distances import ByDistances
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.paths import needed_edges

TRIAL = 0.1
"""A center first asks this share of the others. If none is near, its ball is small, and waits for the large ones."""
FEWEST_TRIES = 6
MOST_TRIES = 32
"""A vertex seeks its parent among this many of those that are next nearer to the center. The first few are all
asked, since they show the edges that are on no way from there."""


class ByBalls(ByDistances):
    """An outsider that covers the graph with balls of the cap's radius, and finds parents within each."""

    needs = "distances", "any pair", "a cap"

    def ask_all(self) -> None:
        """A vertex that no ball holds asks all the others that none holds."""
        waiting = self.task.rng.permutation(self.task.size)
        is_put_off = np.zeros(self.task.size, np.bool_)
        while len(waiting) > 1:
            center, others = waiting[0], waiting[1:]
            some = self.task.rng.permutation(others)[: 1 + int(TRIAL * len(others))]
            if not is_put_off[center] and np.isinf(self.bounds(self.ask(np.full(len(some), center), some))[1]).all():
                is_put_off[center] = True
                waiting = np.append(others, center)
                continue
            depths = self.ask(np.full(len(others), center), others)
            is_inside = np.isfinite(self.bounds(depths)[1])
            order = np.argsort(depths[is_inside], kind="stable")
            self._find_parents(others[is_inside][order], depths[is_inside][order])
            waiting = others[~is_inside]

    def _find_parents(self, members: Ints, depths: Floats) -> None:
        """The members come nearest first. A parent is an earlier one that lies on the way from the center."""
        least, most = self.bounds(depths)
        orphans = np.arange(1, len(members))
        for back in range(1, MOST_TRIES + 1):
            if not len(orphans := orphans[orphans >= back]):
                return
            steps, _ = self.bounds(self.ask(members[orphans - back], members[orphans]))
            orphans = orphans[(least[orphans - back] + steps > most[orphans]) | (back < FEWEST_TRIES)]

    def claims(self, answers: Edges) -> Edges:
        """The answers below the cap that no others explain."""
        near = answers[np.isfinite(self.bounds(answers.weights)[1])].simple()
        least, most = self.bounds(near.weights)
        return near[needed_edges(near, self.task.size, most - least)]
