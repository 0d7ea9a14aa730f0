"""Guessing where each query must start at one of a few origins. Their rows are then all that there is to ask."""

import numpy as np

from recon.graph.numeric.arrays import Ints, among
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.row import Row
from recon.learners.outsiders.answers import NEAREST, Answers, nearest_of_each
from recon.learners.outsiders.blur import Blur, measure_blur
from recon.learners.outsiders.claims import Claims
from recon.learners.outsiders.guessing import MOST_ROWS, usual_edge
from recon.learners.outsiders.likeness import Likeness
from recon.learners.outsiders.witnesses import judge
from recon.queries.protocol import Distances, Oracle

ROW_ERROR = 0.3
"""The rows alone tell a length to about this share of it."""
TIE_BREAK = 0.01
"""In usual edges. It also keeps a length above 0."""
SUREST = 2
"""Of the pairs that only the rows suggest, each vertex keeps so many, or with direction one each way."""
NEIGHBOR = 1.9
"""A vertex within so many times the distance to the nearest is all but sure to be a neighbor."""


class FromRows:
    def __init__(self, oracle: Oracle, size: int, seed: int, directed: bool, origins: Ints) -> None:
        self._oracle = oracle
        self._size = size
        self._seed = seed
        self._directed = directed
        self._origins = origins

    def learn(self) -> Edges:
        everyone = np.arange(self._size)
        rows = []
        for origin in self._origins.tolist():
            batch = Distances(np.full(self._size, origin), everyone, 0.0, directed=self._directed)
            rows.append(Edges(batch.us, everyone, self._oracle.ask(batch), self._directed))
        return self.so_far(Edges.join(rows))

    def so_far(self, asked: Edges) -> Edges:
        """The origins' own edges, and those that like rows suggest between vertices that were never asked."""
        asked = asked.simple()
        answers = self._with_rows(Answers.none(self._size, self._directed).with_new(asked))
        if not answers.rows:
            return asked[:0]
        nothing = Claims.none(self._directed)
        rng = np.random.default_rng(self._seed)
        likeness = Likeness(answers, measure_blur(answers), usual_edge(answers, nothing), rng)
        claims = nothing.revised(answers, likeness, asked, anew=True)
        own = claims.edges if claims.are_equal else self._nearest_of_origins(asked[asked.weights < answers.highest])
        if not _rows_tell_neighbors(answers, likeness):
            return own
        guessed = _by_likeness(answers, likeness)
        if claims.are_equal:
            guessed = guessed[~among(guessed.pairs, answers.sorted_keys)]
        return Edges.union([own, guessed])

    def _with_rows(self, answers: Answers) -> Answers:
        """Those that are whole. With direction nothing is known of the way back, so that side is level."""
        everyone = np.arange(self._size)
        for origin in self._origins[:MOST_ROWS].tolist():
            out = answers.recall(np.full(self._size, origin), everyone)
            out[origin] = 0.0
            if not np.isnan(out).any():
                answers = answers.with_row(origin, Row(out, np.zeros(self._size) if self._directed else out))
        return answers

    def _nearest_of_origins(self, asked: Edges) -> Edges:
        leaving = asked.arcs()
        leaving = leaving[among(leaving.us, np.sort(self._origins))]
        nearest = np.full(self._size, np.inf)
        np.minimum.at(nearest, leaving.us, leaving.weights)
        close = leaving[leaving.weights < NEIGHBOR * nearest[leaving.us]]
        return Edges(close.us, close.vs, close.weights, self._directed).simple()


def _rows_tell_neighbors(answers: Answers, likeness: Likeness) -> bool:
    """Whether, for most landmarks, the vertex that the other rows put nearest is in fact one of its nearest few."""
    hits = 0
    for number, (landmark, row) in enumerate(zip(answers.landmarks, answers.rows, strict=True)):
        others = np.delete(likeness.entries, number, axis=1)
        unlikeness = np.square(others - others[landmark]).sum(axis=1)
        unlikeness[landmark] = np.inf
        hits += bool(np.count_nonzero(row.out <= row.out[unlikeness.argmin()]) <= NEAREST)
    return 2 * hits >= len(answers.rows) > 1


def _by_likeness(answers: Answers, likeness: Likeness) -> Edges:
    """The lengths that the rows suggest stand in for answers, and are judged as rough ones."""
    us = np.repeat(np.arange(answers.size), likeness.alike.shape[1])
    vs = likeness.alike.ravel()
    asked = answers.recall(us, vs)
    by_rows = likeness.lengths(us, vs) + TIE_BREAK * likeness.unit * (1 + likeness.unlikeness(us, vs))
    lengths = np.where(np.isnan(asked), by_rows, asked)
    suggested = nearest_of_each(Edges(us, vs, lengths, answers.directed).simple(), answers.size, NEAREST)
    suggested = suggested[suggested.weights < answers.highest]
    stand_ins = Answers.none(answers.size, answers.directed).with_new(suggested)
    verdict = judge(suggested, stand_ins, likeness.blurred(Blur(noise=ROW_ERROR)))
    return nearest_of_each(verdict.unexplained[~verdict.is_doubted], answers.size, 1 if answers.directed else SUREST)
