"""Chooses the pairs to ask: a pool from several sources, ranked by a model that learns from the run's own hits."""

import numpy as np

from recon.extras.exposure.outsiders.likeness.answers import RoughAnswers
from recon.extras.exposure.outsiders.likeness.claims import Claims
from recon.extras.exposure.outsiders.likeness.features import PRIOR, describe
from recon.extras.exposure.outsiders.likeness.likeness import Likeness
from recon.graph.numeric.arrays import Bools, Floats, Ints, among, distinct, first_of_each, pair_ends
from recon.graph.numeric.edges import Adjacency
from recon.learners.core.logistic import LogisticModel

POOL = 3
"""The pairs that each way of finding candidates puts forward, as a multiple of those that a round asks."""
MOST_ALIKE = 4
IN_TURN = 0.5
"""The share of a round that goes to the most alike pairs of each vertex, while some are not asked yet."""
MEMORY = 10_000
"""The outcomes that teach the model. Hits may be rare, so it needs many."""
LEEWAY = 0.7
"""How far a feature's log-odds are expected to be from its prior."""
CONSTANT = 3.0
"""`LEEWAY` for the constant term, the chance of a hit as such, which is hardly known."""


class CandidateChooser:
    """Chooses the pairs to ask next, by a model of the run's own hits."""

    def __init__(self, size: int, directed: bool, rng: np.random.Generator) -> None:
        self._rng = rng
        self._model = LogisticModel(np.r_[np.array(list(PRIOR.values())) / LEEWAY, 0.0], MEMORY)
        self._misses = np.zeros((1 + directed, size))
        self._center: Floats | None = None
        """The features of the first pairs taken. They are measured from there, so that a round of misses lowers the
        constant, and does not turn the prior round."""
        self._taken = np.zeros((0, len(PRIOR) + 1))

    def choose(
        self, answers: RoughAnswers, likeness: Likeness, claims: Claims, count: int, *, is_map: bool
    ) -> tuple[Ints, Ints]:
        """The pairs to ask next.

        On a map, a share of the round goes to each vertex's most alike in turn, whatever the model thinks.
        """
        in_turn = _most_alike_not_asked(answers, likeness, self._rng)
        us, vs = self._pool(answers, likeness, claims, in_turn, POOL * count)
        if not len(us):
            return us, vs
        features = describe(us, vs, answers, likeness, claims, self._misses)
        is_due = np.isin(answers.keys(us, vs), in_turn[: int(IN_TURN * count) if is_map else 0])
        taken = np.lexsort((-self._model.log_odds(self._scaled(features)), ~is_due))[:count]
        if self._center is None:
            self._center = features[taken].mean(axis=0)
        self._taken = self._scaled(features[taken])
        return us[taken], vs[taken]

    def learn(self, us: Ints, vs: Ints, hits: Bools) -> None:
        """Train the model on the outcomes of the pairs that were chosen last."""
        self._model.learn(self._taken, hits)
        np.add.at(self._misses[0], us[~hits], 1)
        np.add.at(self._misses[-1], vs[~hits], 1)

    def _scaled(self, features: Floats) -> Floats:
        centered = features if self._center is None else features - self._center
        return np.column_stack([LEEWAY * centered, np.full(len(features), CONSTANT)])

    def _pool(
        self, answers: RoughAnswers, likeness: Likeness, claims: Claims, in_turn: Ints, count: int
    ) -> tuple[Ints, Ints]:
        """Pairs that were not asked yet, in random order."""
        rng = self._rng

        def alike(vertices: Ints) -> Ints:
            return np.asarray(likeness.alike[vertices, rng.integers(likeness.alike.shape[1], size=count)])

        anyone = rng.integers(answers.size, size=count)
        sources = [(anyone, rng.integers(answers.size, size=count)), (anyone, alike(anyone))]
        if len(claims.edges):
            arcs = claims.edges.arcs()
            tails = rng.choice(arcs.us, count)  # A hub is drawn as often as it has edges.
            heads = rng.choice(arcs.vs, count)
            claimed = claims.edges.undirected().adjacency(answers.size)
            sources += [
                (tails, heads),
                (anyone, heads),
                (tails, self._walk(tails, claimed, claimed)),
                (heads, self._walk(heads, claimed, claimed, claimed)),
                (anyone, self._walk(anyone, answers.near_ways, claimed)),
                (tails, alike(self._walk(tails, claimed))),
            ]
            sources += [(heads, self._walk(heads, claimed))] if answers.directed else []
        us, vs = map(np.concatenate, zip(*sources, strict=True))
        doubts = rng.permutation(claims.doubts)[: POOL * count]
        keys = distinct(in_turn[:count], doubts, answers.keys(us, vs), answers.keys(vs, us))
        us, vs = pair_ends(rng.permutation(keys))
        is_fresh = (us != vs) & np.isnan(answers.by_pair.recall(us, vs))
        return us[is_fresh], vs[is_fresh]

    def _walk(self, vertices: Ints, *steps: Adjacency) -> Ints:
        """Where a random walk from each vertex ends. One that has no way on stays."""
        for ways in steps:
            degrees = np.diff(ways.offsets)[vertices]
            entries = ways.offsets[vertices] + (self._rng.random(len(vertices)) * degrees).astype(np.int64)
            vertices = np.where(degrees > 0, np.append(ways.neighbors, 0)[entries], vertices)
        return vertices


def _most_alike_not_asked(answers: RoughAnswers, likeness: Likeness, rng: np.random.Generator) -> Ints:
    """The unasked pairs of alike vertices: every vertex's first, then every vertex's second, and so on."""
    vertices = rng.permutation(answers.size)
    keys = answers.keys(vertices[None], likeness.alike[vertices, :MOST_ALIKE].T).ravel()
    keys = keys[first_of_each(keys)]
    return keys[~among(keys, answers.by_pair.pairs)]
