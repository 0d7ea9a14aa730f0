"""What plain distances have shown so far."""

import copy
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from scipy.spatial import KDTree

from recon.base.errors import NoMetric
from recon.learners.backbone.boxes import Boxes
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import count_open_pairs
from recon.learners.core.row import INFERRED, NO_PATH
from recon.numeric.arrays import Bools, Floats, Ints, among, find, pair_ends
from recon.numeric.edges import Edges
from recon.numeric.paths import distances_between, needed_edges
from recon.oracle.protocol import Distances, Oracle


class Chart(Knowledge):
    """Here `edges` are *links*: pairs whose distance was asked, and is shorter than any path along other links.

    A link is a path that exists. It is an edge of the hidden graph once it is checked that no vertex lies on it.
    """

    has_layers = False

    def __init__(self, oracle: Oracle, size: int, rng: np.random.Generator, resolution: float, directed: bool) -> None:
        # No pair is paid for twice, so no run exceeds all pairs, and the allowance has nothing to guard.
        super().__init__(oracle, size, rng, count_open_pairs, directed)
        self.allowance.earn(1 << 60)
        self.resolution = resolution
        self.sides = (False, True) if directed else (False,)
        """The values of `backward` that differ: without direction, looking back shows what looking ahead does."""
        self.wary = directed
        """While few edges are known, nearly any answer is news. Where most candidates for a parent are misses, as with
        direction, those would only slow every search as links. A wary search links none, and weighs its guesses."""
        self.tolerance = (size + 8) * sys.float_info.epsilon
        """A path has fewer edges than the graph has vertices, and each addition errs by half an epsilon."""
        self.infers_rows = not resolution
        self.cleared = np.zeros(0, np.int64)
        """The pairs whose rounded answers need not be doubted again."""
        self._longest_link = np.inf
        self._checked = np.zeros(0, np.int64)
        """The sorted pairs of the links that are edges."""
        self._asked, self._lately = Edges.none(directed), [Edges.none()]
        self._asked_keys = self._asked.pairs
        self._no_path = [np.zeros(0, np.int64)]
        """With direction, the pairs that were answered with infinity. They may lie within a component."""
        self._span = 0.0

    @property
    def asked(self) -> Edges:
        """Every finite answer, sorted by pair."""
        if self._lately:
            fresh, older, self._lately = Edges.union(self._lately), self._asked, []
            fresh = fresh[~among(fresh.pairs, self._asked_keys)]
            at = np.searchsorted(self._asked_keys, fresh.pairs)
            self._asked_keys = np.insert(self._asked_keys, at, fresh.pairs)
            self._asked = Edges(
                *pair_ends(self._asked_keys), np.insert(older.weights, at, fresh.weights), self.directed
            )
        return self._asked

    def frozen(self) -> "Chart":
        """A copy. It shares the arrays that are only ever replaced, and never written to."""
        twin = copy.copy(self)
        for name in "rows", "sources", "component", "_lately":
            setattr(twin, name, getattr(self, name).copy())
        return twin

    def asked_pairs(self) -> Ints:
        """Those within components, sorted."""
        self._no_path = [no_path := np.unique(np.concatenate(self._no_path))]
        us, vs = pair_ends(no_path)
        return np.sort(np.r_[self.asked.pairs, no_path[self.component[us] == self.component[vs]]], kind="stable")

    @property
    def slack(self) -> float:
        """How far the gap between two entries of a row may be from the truth."""
        return 2 * (self.resolution + (INFERRED + 1) * self.tolerance * self._span)

    def blur(self, lengths: Floats) -> Floats:
        """How far an answer may be from the truth."""
        return self.resolution + self.tolerance * lengths

    def ask(self, us: Ints, vs: Ints) -> Floats:
        answers = self.oracle.ask(Distances(us, vs, 0.0, directed=self.directed))
        finite = Edges(us, vs, answers, self.directed)[np.isfinite(answers)]
        if self.directed:
            self._no_path.append(self.keys(us, vs)[np.isinf(answers)])
        self._lately.append(finite)
        self._span = max(self._span, 2 * float(finite.weights.max(initial=0.0)))
        self._require_triangles(Edges(us, vs, answers))
        return answers

    def distances(self, us: Ints, vs: Ints) -> Edges:
        return Edges(us, vs, self.ask(us, vs), self.directed)

    def recall(self, us: Ints, vs: Ints) -> Floats:
        """NaN where the pair was not asked."""
        lengths = self.asked.weights
        at = find(self.keys(us, vs), self._asked_keys)
        return np.where(at >= 0, lengths[at], np.nan) if len(lengths) else np.full(len(at), np.nan)

    def gaps(self, us: Ints, vs: Ints) -> Floats:
        """The widest over the rows. Less `slack`, it is a floor for the distance."""
        widest = np.zeros(np.broadcast(us, vs).shape)
        for row in self.rows:
            np.maximum(widest, row.gaps(us, vs), out=widest)
        return widest

    def nearest(
        self, vertices: Ints, count: int, backward: bool = False, others: Ints | None = None
    ) -> Iterator[tuple[Ints, Ints]]:
        """Some of `vertices` at a time, and for each a row of the `others` with the narrowest gaps, nearest first.
        The gaps are those from the vertex, or if `backward` those to it."""
        others = self.vertices if others is None else others
        points, count = -self.points() if backward else self.points(), min(count + 1, len(others))
        index = Boxes(points[others]) if self.directed else KDTree(points[others], balanced_tree=False)
        for some in np.array_split(vertices, 1 + len(vertices) * count // (1 << 20)):
            if isinstance(index, Boxes):
                yield some, others[index.nearest(points[some], count)]
            else:
                yield some, others[index.query(points[some], np.arange(1, count + 1), p=np.inf)[1]]

    def around(self, links: Edges) -> Iterator[tuple[Ints, Ints]]:
        """Pieces of pairs of a link's position and a vertex, among which are all that lie on a link."""
        points, lengths = self.points(), links.weights[:, None]
        starts, ends = points[links.us], points[links.vs]
        if self.directed:
            reach = lengths + 4 * self.slack
            yield from (
                (which, self.vertices[found])
                for which, found in Boxes(points[self.vertices]).between(ends - reach, starts + reach)
            )
            return
        # In every row, such a vertex is within half the link's length of the midpoint of its ends.
        tree, radii = KDTree(points[self.vertices], balanced_tree=False), links.weights / 2 + 2 * self.slack
        for some in np.array_split(np.arange(len(links)), 1 + len(links) // 4096):
            balls = tree.query_ball_point((starts[some] + ends[some]) / 2, radii[some], p=np.inf)
            found = np.concatenate([np.zeros(0, np.int64), *balls]).astype(np.int64)
            yield np.repeat(some, [len(ball) for ball in balls]), self.vertices[found]

    def known(self, us: Ints, vs: Ints, sign: int = -1) -> Floats:
        """The least that the known path between each pair can measure, given rounding; with sign 1 the most,
        and with 0 what its links add up to."""
        links = self.edges
        weights = np.maximum(links.weights + sign * self.blur(links.weights), links.weights / 2)
        return distances_between(links.weighing(weights), self.size, us, vs)

    def is_news(self, answers: Edges) -> Bools:
        """Whether each is surely shorter than the known path, even if every link on that was rounded up."""
        return np.less(answers.weights + 2 * self.blur(answers.weights), self.known(answers.us, answers.vs))

    def link(self, answers: Edges) -> Edges:
        """Take those that are news as links, and return them."""
        answers = answers[(answers.weights <= self._longest_link) & np.isfinite(answers.weights)].simple()
        news = answers[self.is_news(answers)]
        self.edges = Edges.union([self.edges, news])
        return news

    def settle(self, us: Ints, vs: Ints, floors: Floats, *, may_recur: bool = True) -> Edges:
        self._remember(Edges.none(), self.keys(us, vs))
        return self.link(self.distances(us, vs))

    def prune(self, more: float = 0.0) -> None:
        """Drop the links that a path along shorter ones explains, to within rounding and so much `more`."""
        margins = 3 * self.blur(self.edges.weights) + more
        self.edges = self.edges[needed_edges(self.edges, self.size, margins)]

    def grow_wary(self) -> None:
        """The links that no row bears out stay answers."""
        self.wary, links = True, self.edges
        self.edges = links[links.weights <= self.gaps(links.us, links.vs) + 3 * self.slack]

    def drop(self, links: Edges) -> None:
        self.edges = self.edges[~among(self.edges.pairs, np.sort(links.pairs))]

    def confirm(self, links: Edges) -> None:
        """No vertex lies on these, so they are edges."""
        self.edges, self._checked = Edges.union([self.edges, links]), np.union1d(self._checked, links.pairs)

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
            us, vs, lengths = answers.us, answers.vs, np.minimum(answers.weights, NO_PATH)
            served = (source[us] >= 0) & (source[us] == source[vs])
            excess = np.maximum(row.gaps(us, vs) - lengths, lengths - row.back[us] - row.out[vs])
            # A few answers beyond the resolution do little harm, and a service that is no metric has far worse ones.
            if (wrong := served & (excess > 6 * self.slack)).any():
                at = int(np.argmax(np.where(wrong, excess, 0)))
                u, v, s = us[at], vs[at], source[us[at]]
                sides = [(s, u, row.out[u]), (s, v, row.out[v]), (u, s, row.back[u]), (v, s, row.back[v])]
                evidence = [(u, v, lengths[at]), *sides[: 4 if self.directed else 2]]
                raise NoMetric(
                    [(a, b, length if length < NO_PATH else np.inf) for a, b, length in evidence], excess[at]
                )
