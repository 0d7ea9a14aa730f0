"""What plain distances have shown so far."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from recon.extras.distances import margins
from recon.extras.distances.errors import NoMetric
from recon.extras.distances.learner.known import Known
from recon.graph.numeric.arrays import Bools, Floats, Ints, among
from recon.graph.numeric.distance_row import INFERRED, NO_PATH
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.paths import distances_between, needed_edges
from recon.learners.core.learner import Task
from recon.queries.protocol import DistanceQueries


class KnownDistances(Known):
    """The backbone learner's `Prober`.

    A *candidate edge* is a pair whose distance was asked, and is shorter than any path along other candidates. It is a
    path that exists, and it is an edge of the hidden graph once it is checked that no vertex lies on it.
    """

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.candidates = Edges.none(task.allowed.directed)
        self.infers_rows = not self.resolution
        self.strict = task.allowed.directed
        """Whether the learner takes only the answers that a row bears out. While few edges are known, nearly any answer
        is a shortcut, and where most tries for a parent miss, as with direction, those would only slow every search."""
        self._longest_candidate = np.inf
        self._checked = np.zeros(0, np.int64)
        """The sorted pairs of the candidates that are edges."""

    @property
    def slack(self) -> float:
        return 2 * (self.resolution + (INFERRED + 1) * self.tolerance * self._diameter)

    def error(self, lengths: Floats) -> Floats:
        """How far an answer may be from the truth."""
        return self.resolution + self.tolerance * lengths

    def known_edges(self) -> Edges:
        return self.candidates

    def ask(self, us: Ints, vs: Ints) -> Floats:
        directed = self.embedding.directed
        lengths = self.oracle.ask(DistanceQueries(us, vs, 0.0, directed=directed))
        answers = Edges(us, vs, lengths, directed)
        self.note(answers)
        self._require_triangles(answers)
        return lengths

    def settle(self, us: Ints, vs: Ints, lower_bounds: Floats, *, final: bool) -> Edges:
        return self.propose(self.distances(us, vs))

    def try_pairs(self, us: Ints, vs: Ints) -> tuple[Bools, int]:
        answers = self.distances(us, vs)
        hits = among(answers.pairs, self.propose(answers).pairs)
        if hits.any():
            self.prune()  # Several pairs may show one missing edge.
        return hits, int(among(answers.pairs[hits], self.candidates.pairs).sum())

    def known_path(self, us: Ints, vs: Ints, rounded: int = -1) -> Floats:
        """The length of the shortest path along candidates: with each `rounded` down (-1), up (1) or not at all (0)."""
        weights = self.candidates.weights
        weights = np.maximum(weights + rounded * self.error(weights), weights / 2)
        return distances_between(self.candidates.with_weights(weights), self.embedding.size, us, vs)

    def is_shortcut(self, answers: Edges) -> Bools:
        """Whether each is surely shorter than the known path, even if every candidate on that was rounded up."""
        longest = answers.weights + margins.SHORTCUT * self.error(answers.weights)
        return np.less(longest, self.known_path(answers.us, answers.vs))

    def propose(self, answers: Edges) -> Edges:
        """Take those that are shortcuts as candidates, and return them."""
        answers = answers[(answers.weights <= self._longest_candidate) & np.isfinite(answers.weights)].simple()
        shortcuts = answers[self.is_shortcut(answers)]
        self.candidates = Edges.union([self.candidates, shortcuts])
        return shortcuts

    def prune(self, more: float = 0.0) -> None:
        """Drop the candidates that a path along shorter ones explains, to within rounding and by `more`."""
        allowed = margins.WHOLE_AND_PARTS * self.error(self.candidates.weights) + more
        self.candidates = self.candidates[needed_edges(self.candidates, self.embedding.size, allowed)]

    def grow_strict(self) -> None:
        """The candidates that no row bears out stay mere answers."""
        self.strict = True
        gaps = self.embedding.gaps(self.candidates.us, self.candidates.vs)
        self.candidates = self.candidates[self.candidates.weights <= gaps + margins.BORNE_OUT * self.slack]

    def drop(self, candidates: Edges) -> None:
        self.candidates = self.candidates[~among(self.candidates.pairs, np.sort(candidates.pairs))]

    def confirm(self, edges: Edges) -> None:
        """Take these for edges, as no vertex lies on them."""
        self.candidates = Edges.union([self.candidates, edges])
        self._checked = np.union1d(self._checked, edges.pairs)

    def unchecked(self) -> Edges:
        """The candidates that may still have a vertex on them."""
        return self.candidates[~among(self.candidates.pairs, self._checked)]

    @contextmanager
    def seeking_up_to(self, weight: float) -> Iterator[float]:
        """Meanwhile no longer answer becomes a candidate. It yields the ceiling that this amounts to."""
        self._longest_candidate = weight * (1 + self.tolerance)
        yield float(np.nextafter(self._longest_candidate, np.inf))
        self._longest_candidate = np.inf

    def frozen(self) -> "KnownDistances":
        """A copy. It shares the arrays that are only ever replaced, and never written to."""
        twin = copy.copy(self)
        twin.embedding = self.embedding.frozen()
        twin.log = self.log.frozen()
        return twin

    def _require_triangles(self, answers: Edges) -> None:
        """Raise unless each answer fits the two entries of every row that serves its ends."""
        us, vs = answers.us, answers.vs
        lengths = np.minimum(answers.weights, NO_PATH)
        for row, landmark in zip(self.embedding.rows, self.embedding.landmarks, strict=True):
            served = (landmark[us] >= 0) & (landmark[us] == landmark[vs])
            too_short = row.gaps(us, vs) - lengths
            too_long = lengths - row.back[us] - row.out[vs]
            excess = np.where(served, np.maximum(too_short, too_long), 0)
            if (excess > margins.NO_METRIC * self.slack).any():
                at = int(np.argmax(excess))
                u, v = us[at], vs[at]
                s = landmark[u]
                evidence = [(u, v, lengths[at]), (s, u, row.out[u]), (s, v, row.out[v])]
                if self.embedding.directed:
                    evidence += [(u, s, row.back[u]), (v, s, row.back[v])]
                raise NoMetric([(a, b, d if d < NO_PATH else np.inf) for a, b, d in evidence], excess[at])
