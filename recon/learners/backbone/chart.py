"""What plain distances have shown so far."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from scipy.spatial import KDTree

from recon.base.errors import NoMetric
from recon.learners.core.knowledge import INFERRED, Knowledge
from recon.learners.core.open_pairs import count_open_pairs
from recon.numeric.arrays import Bools, Floats, Ints, among, find, pair_keys
from recon.numeric.edges import Edges
from recon.numeric.paths import distances_between, needed_edges
from recon.oracle.protocol import Distances, Oracle


class Chart(Knowledge):
    """Here `edges` are *links*: pairs whose distance was asked, and is shorter than any path along other links.

    A link is a path that exists. It is an edge of the hidden graph once it is checked that no vertex lies on it.
    """

    has_layers = False

    def __init__(self, oracle: Oracle, size: int, rng: np.random.Generator, resolution: float) -> None:
        # No pair is paid for twice, so no run exceeds all pairs, and the allowance has nothing to guard.
        super().__init__(oracle, size, rng, count_open_pairs)
        self.allowance.earn(1 << 60)
        self.resolution = resolution
        self.tolerance = (size + 8) * sys.float_info.epsilon
        """A path has fewer edges than the graph has vertices, and each addition errs by half an epsilon."""
        self.infers_rows = not resolution
        self._longest_link = np.inf
        self._checked = np.zeros(0, np.int64)
        """The sorted pairs of the links that are edges."""
        self._asked, self._lately = Edges.none(), [Edges.none()]
        self._span = 0.0

    @property
    def asked(self) -> Edges:
        """Every finite answer, sorted by pair."""
        if self._lately:
            self._asked, self._lately = Edges.union([self._asked, *self._lately]), []
        return self._asked

    @property
    def slack(self) -> float:
        """How far the gap between two entries of a row may be from the truth."""
        return 2 * (self.resolution + (INFERRED + 1) * self.tolerance * self._span)

    def blur(self, lengths: Floats) -> Floats:
        """How far an answer may be from the truth."""
        return self.resolution + self.tolerance * lengths

    def ask(self, us: Ints, vs: Ints) -> Floats:
        answers = self.oracle.ask(Distances(us, vs, 0.0))
        finite = Edges(us, vs, answers)[np.isfinite(answers)]
        self._lately.append(finite)
        self._span = max(self._span, 2 * float(finite.weights.max(initial=0.0)))
        self._require_triangles(Edges(us, vs, answers))
        return answers

    def distances(self, us: Ints, vs: Ints) -> Edges:
        return Edges(us, vs, self.ask(us, vs))

    def recall(self, us: Ints, vs: Ints) -> Floats:
        """NaN where the pair was not asked."""
        return np.append(self.asked.weights, np.nan)[find(pair_keys(us, vs), self.asked.pairs)]

    def gaps(self, us: Ints, vs: Ints) -> Floats:
        """The widest over the rows. Less `slack`, it is a floor for the distance."""
        widest = np.zeros(np.broadcast(us, vs).shape)
        for row in self.rows:
            np.maximum(widest, np.abs(row[us] - row[vs]), out=widest)
        return widest

    def points(self) -> Floats:
        """The rows as coordinates, with the components far apart."""
        return np.column_stack([*self.rows, self.component * (2 * self._span + 1)])

    def nearest(self, vertices: Ints, count: int) -> Iterator[tuple[Ints, Ints]]:
        """Some of `vertices` at a time, and for each a row of the others with the narrowest gaps, nearest first."""
        points, count = self.points(), min(count + 1, len(self.vertices))
        tree = KDTree(points[self.vertices], balanced_tree=False)
        for some in np.array_split(vertices, 1 + len(vertices) * count // (1 << 20)):
            yield some, self.vertices[tree.query(points[some], np.arange(1, count + 1), p=np.inf)[1]]

    def known(self, us: Ints, vs: Ints, sign: int = -1) -> Floats:
        """The least that the known path between each pair can measure, given rounding; with sign 1, the most."""
        links = self.edges
        weights = np.maximum(links.weights + sign * self.blur(links.weights), links.weights / 2)
        return distances_between(Edges(links.us, links.vs, weights), self.size, us, vs)

    def is_news(self, answers: Edges) -> Bools:
        """Whether each is shorter than the known path."""
        return np.less(answers.weights + 2 * self.blur(answers.weights), self.known(answers.us, answers.vs))

    def link(self, answers: Edges) -> Edges:
        """Take those that are news as links, and return them."""
        answers = answers[(answers.weights <= self._longest_link) & np.isfinite(answers.weights)].simple()
        news = answers[self.is_news(answers)]
        self.edges = Edges.union([self.edges, news])
        return news

    def settle(self, us: Ints, vs: Ints, floors: Floats, *, may_recur: bool = True) -> Edges:
        self._remember(Edges.none(), pair_keys(us, vs))
        return self.link(self.distances(us, vs))

    def prune(self) -> None:
        """Drop the links that a path along shorter ones explains."""
        margins = 3 * self.blur(self.edges.weights) + (0 if self.resolution else self.slack)
        self.edges = self.edges[needed_edges(self.edges, self.size, margins)]

    def drop(self, links: Edges) -> None:
        self.edges = self.edges[~among(self.edges.pairs, np.sort(links.pairs))]

    def confirm(self, links: Edges) -> None:
        """No vertex lies on these, so they are edges."""
        self._checked = np.union1d(self._checked, links.pairs)

    @contextmanager
    def seeking_up_to(self, weight: float) -> Iterator[None]:
        """Meanwhile no heavier pair is open, and none becomes a link."""
        self._longest_link = weight * (1 + self.tolerance)
        self.ceiling.fill(np.nextafter(self._longest_link, np.inf))
        yield
        self._longest_link = np.inf

    def is_checked(self, links: Edges) -> Bools:
        return among(links.pairs, self._checked)

    def _require_triangles(self, answers: Edges) -> None:
        """Each answer must fit the two entries of every row that serves its ends."""
        for row, source in zip(self.rows, self.sources, strict=True):
            us, vs, lengths = answers.us, answers.vs, answers.weights
            served = (source[us] >= 0) & (source[us] == source[vs])
            excess = np.maximum(np.abs(row[us] - row[vs]) - lengths, lengths - row[us] - row[vs])
            # A few answers beyond the resolution do little harm, and a service that is no metric has far worse ones.
            if (wrong := served & (excess > 6 * self.slack)).any():
                at = int(np.argmax(np.where(wrong, excess, 0)))
                u, v, s = us[at], vs[at], source[us[at]]
                raise NoMetric([(u, v, lengths[at]), (s, u, row[u]), (s, v, row[v])], excess[at])
