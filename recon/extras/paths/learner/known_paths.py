"""What the paths that were asked have shown so far."""

from typing import NamedTuple

import numpy as np

from recon.extras.distances.learner.known import Known
from recon.graph.numeric.arrays import Bools, Floats, Ints, among, highest, slices
from recon.graph.numeric.distance_row import INFERRED
from recon.graph.numeric.edges import Edges, Walks
from recon.learners.core.learner import Task
from recon.queries.protocol import WITHHELD, PathQueries

SETTLED_HOPS = 4
"""A path settles the distance of every pair on it. Those up to this many edges apart are kept, as only near pairs are
ever asked again."""
CHECKED_EARLY = 64
"""The number of first paths that are tested for being the shortest, before much is spent on a guarantee."""
PATHS_AT_ONCE = 1024
"""A path may have hundreds of edges, so larger batches would take much memory."""


class SeenPaths(NamedTuple):
    lengths: Floats
    is_new: Bools
    """Whether each path had an edge that was not known before its batch."""


class KnownPaths(Known):
    """The `Prober` of the learner of paths. Unlike a distance, an answer leaves no edge in doubt."""

    by_paths = True

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.edges = Edges.none(task.allowed.directed)
        """Sorted by pair."""
        self.seem_shortest = True
        """Whether no path has yet been withheld, or been found longer than another."""
        self._interner = task.interner

    @property
    def slack(self) -> float:
        """How far a length may be from the truth, or a gap between two entries of a row."""
        return self.resolution + 2 * (INFERRED + 1) * self.tolerance * self._diameter

    def known_edges(self) -> Edges:
        return self.edges

    def ask(self, us: Ints, vs: Ints) -> Floats:
        return self.look(us, vs).lengths

    def settle(self, us: Ints, vs: Ints, lower_bounds: Floats, *, final: bool) -> Edges:
        answers = self.distances(us, vs)
        return answers[among(answers.pairs, self.edges.pairs)]

    def try_pairs(self, us: Ints, vs: Ints) -> tuple[Bools, int]:
        before = len(self.edges)
        seen = self.look(us, vs)
        self._compare(us, vs, seen.lengths)
        return seen.is_new, len(self.edges) - before

    def check_longest_paths(self) -> None:
        """Test the longest paths so far. If any is not the shortest, a long one is likely to be."""
        longest = self.log.finite[highest(self.log.finite.weights, CHECKED_EARLY)]
        self._compare(longest.us, longest.vs, longest.weights)

    def _compare(self, us: Ints, vs: Ints, lengths: Floats) -> None:
        """Notice an answer that is longer than the known path."""
        if (lengths > self.known_path(us, vs) + self.slack).any():
            self.seem_shortest = False

    def look(self, us: Ints, vs: Ints) -> SeenPaths:
        """Ask the paths of those pairs that no earlier path has settled."""
        seen = SeenPaths(self.log.recall(us, vs), np.zeros(len(us), np.bool_))
        unknown = np.flatnonzero(np.isnan(seen.lengths))
        known_before = self.edges.pairs
        for piece in slices(len(unknown), PATHS_AT_ONCE):
            due = unknown[piece]
            batch = PathQueries(us[due], vs[due], self._interner, self.embedding.directed)
            answers = self.oracle.ask(batch)
            seen.lengths[due] = batch.lengths(answers)
            self._take_in(batch, answers, seen.lengths[due])
            walks = batch.walks(answers)
            is_fresh = ~among(self.embedding.keys(walks.steps.us, walks.steps.vs), known_before)
            seen.is_new[due[walks.owners[is_fresh]]] = True
            if self.seem_shortest:
                self._settle_pairs_on(walks)
        return seen

    def _take_in(self, batch: PathQueries, answers: Floats, lengths: Floats) -> None:
        edges, _ = batch.revealed(answers)
        if len(edges):
            self.edges = Edges.union([self.edges, edges])
        self.note(Edges.join([Edges(batch.us, batch.vs, lengths, batch.directed), edges]))
        if (answers == WITHHELD).any():
            self.seem_shortest = False

    def _settle_pairs_on(self, walks: Walks) -> None:
        steps = walks.steps
        lengths = steps.weights
        for more in range(1, SETTLED_HOPS):
            lengths = lengths[:-1] + steps.weights[more:]
            parts = Edges(steps.us[:-more], steps.vs[more:], lengths, self.embedding.directed)
            is_due = (walks.owners[:-more] == walks.owners[more:]) & np.isnan(self.log.recall(parts.us, parts.vs))
            self.log.note(parts[is_due])
