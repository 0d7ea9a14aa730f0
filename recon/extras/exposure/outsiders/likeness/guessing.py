"""Guessing proper: rows place the vertices, and rounds of likely pairs find the edges."""

from collections import deque

import numpy as np

from recon.extras.exposure.outsiders.likeness.answers import RoughAnswers
from recon.extras.exposure.outsiders.likeness.blur import Blur, measure_blur
from recon.extras.exposure.outsiders.likeness.candidates import CandidateChooser
from recon.extras.exposure.outsiders.likeness.claims import Claims
from recon.extras.exposure.outsiders.likeness.likeness import Likeness
from recon.graph.numeric.arrays import Bools, Ints, among
from recon.graph.numeric.distance_row import DistanceRow
from recon.graph.numeric.edges import Edges
from recon.queries.protocol import BatchOracle, DistanceQueries

FIRST_ROWS = 3
MOST_ROWS = 48
MORE_ROWS = 1 / 6
"""Rows come one at a time, and later by this share of those so far, as all claims are then judged anew."""
GOOD_YIELD = 0.2
ROW_SHARE = 0.4
ROW_SHARE_IN_A_SMALL_WORLD = 0.3
"""The share of all queries that rows may get, while a smaller share of a round's pairs are hits."""
SMALL_WORLD = 12
"""The longest answer, in usual edges, up to which the row of a hub tells more than one from the rim."""
ROUND = 1 / 8
GROWTH = 0.05
"""A round asks that share of a query for each vertex, or this share of the queries so far if that is more."""
QUIET = 0.003
PATIENCE = 1 / 4
LEAST_PATIENCE = 6
"""The run ends when that share of its queries, and this many a vertex, have changed a `QUIET` share of the claims."""
BLURRIER = 1.3
STALE = 1.1
"""The rows are weighed anew, and all pairs judged again, when the blur turns out to be `BLURRIER` times what it seemed,
or the answers have grown `STALE` times. A pair that was explained early may have been so by a poor witness."""


class Guessing:
    """What it knows is held in values that are replaced and never changed, so a shallow copy stays as it was."""

    def __init__(self, oracle: BatchOracle, size: int, rng: np.random.Generator, directed: bool) -> None:
        self._oracle = oracle
        self._rng = rng
        self._answers = RoughAnswers.none(size, directed)
        self._claims = Claims.none(directed)
        self._likeness: Likeness | None = None
        self._answers_when_weighed = 0

    def learn(self, earlier: Edges) -> Edges:
        """The `earlier` answers are paid for already. The first row is that of which they have the most."""
        size = self._answers.size
        self._answers = self._answers.with_new(earlier.simple())
        self._take_in(self._ask_row(int(np.bincount(earlier.us, minlength=size).argmax())), has_new_row=True)
        chooser = CandidateChooser(size, self._answers.directed, self._rng)
        history: deque[tuple[int, Ints]] = deque()
        share_of_hits = 1.0
        while not self._has_settled(history):
            if self._wants_row(share_of_hits):
                self._add_rows()
                continue
            hits = self._ask_round(chooser)
            if not len(hits):  # No pair was left to ask.
                break
            share_of_hits = float(hits.mean())
        return self._claims.edges

    def so_far(self, asked: Edges) -> Edges:
        """The claims so far. `asked` includes the answers of the last batch, which the budget cut short."""
        fresh = self._answers.by_pair.new_among(asked)
        if self._likeness is None or not len(fresh):
            return self._claims.edges
        return self._claims.revised(self._answers.with_new(fresh), self._likeness, fresh, anew=False).edges

    def _wants_row(self, share_of_hits: float) -> bool:
        answers = self._answers
        rows = len(answers.rows)
        if rows >= min(MOST_ROWS, answers.size):
            return False
        spent_on_rows = rows * answers.size * (1 + answers.directed)
        share = ROW_SHARE_IN_A_SMALL_WORLD if self._is_small_world() else ROW_SHARE
        return rows < FIRST_ROWS or (share_of_hits < GOOD_YIELD and spent_on_rows < share * len(answers))

    def _is_small_world(self) -> bool:
        return self._claims.are_equal and self._answers.longest < SMALL_WORLD * self._unit()

    def _next_landmark(self) -> int:
        answers = self._answers
        if self._is_small_world() and len(answers.rows) >= FIRST_ROWS:
            scores = self._claims.edges.degrees(answers.size).astype(np.float64)
        else:
            scores = np.min([np.minimum(row.out, row.back) for row in answers.rows], axis=0)
            is_reached = np.isfinite(scores)  # A row from a small island would tell next to nothing.
            scores[~is_reached] = np.median(scores[is_reached])
        scores[list(answers.landmarks)] = -np.inf
        return int(self._rng.choice(np.flatnonzero(scores == scores.max())))

    def _add_rows(self) -> None:
        so_far = len(self._answers.rows)
        count = min(1 + int(MORE_ROWS * so_far), self._answers.size - so_far)
        self._take_in(Edges.join([self._ask_row(self._next_landmark()) for _ in range(count)]), has_new_row=True)

    def _ask_row(self, landmark: int) -> Edges:
        everyone = np.arange(self._answers.size)
        here = np.full(len(everyone), landmark)
        out = self._ask(here, everyone)
        back = self._ask(everyone, here) if self._answers.directed else out
        self._answers = self._answers.with_row(landmark, DistanceRow(out.weights, back.weights))
        return Edges.join([out, back])

    def _ask_round(self, chooser: CandidateChooser) -> Bools:
        """Ask one round, and return which of its pairs were hits."""
        assert self._likeness is not None
        count = 1 + int(max(ROUND * self._answers.size, GROWTH * len(self._answers)))
        us, vs = chooser.choose(self._answers, self._likeness, self._claims, count, is_map=not self._is_small_world())
        if not len(us):
            return np.zeros(0, np.bool_)
        asked = self._ask(us, vs)
        self._take_in(asked, has_new_row=False)
        claims = self._claims
        is_promising = among(asked.pairs, claims.unexplained.pairs) & (asked.weights <= claims.one_step)
        hits = among(asked.pairs, claims.edges.pairs) | is_promising
        chooser.learn(us, vs, hits)
        return hits

    def _ask(self, us: Ints, vs: Ints) -> Edges:
        directed = self._answers.directed
        return Edges(us, vs, self._oracle.ask(DistanceQueries(us, vs, 0.0, directed=directed)), directed)

    def _take_in(self, asked: Edges, *, has_new_row: bool) -> None:
        fresh = self._answers.by_pair.new_among(asked)
        self._answers = self._answers.with_new(fresh)
        blur = measure_blur(self._answers)
        anew = has_new_row or self._is_outdated(blur)
        if anew:
            self._likeness = Likeness(self._answers, blur, self._unit(), self._rng)
            self._answers_when_weighed = len(self._answers)
        assert self._likeness is not None
        self._claims = self._claims.revised(self._answers, self._likeness, fresh, anew=anew)

    def _is_outdated(self, blur: Blur) -> bool:
        if self._likeness is None or len(self._answers) > STALE * self._answers_when_weighed:
            return True
        return bool(np.greater(blur, BLURRIER * np.array(self._likeness.blur)).any())

    def _unit(self) -> float:
        """The length of a usual edge: the median claim, or before there is any, the landmarks' least answer."""
        claimed = self._claims.edges.weights
        nearest = [np.partition(row.out, 1)[1] for row in self._answers.rows]
        return min(float(np.median(claimed if len(claimed) else nearest)), self._answers.longest) or 1.0

    def _has_settled(self, history: deque[tuple[int, Ints]]) -> bool:
        """Whether the claims have stopped changing. `history` has earlier claims, each with the number of queries by
        then."""
        asked = len(self._answers)
        claimed = self._claims.edges.pairs
        history.append((asked, claimed))
        long_ago = asked - max(PATIENCE * asked, LEAST_PATIENCE * self._answers.size)
        while len(history) > 1 and history[1][0] < long_ago:
            history.popleft()
        then, claimed_then = history[0]
        changed = int((~among(claimed, claimed_then)).sum())
        # Where hardly any pair has a path, the first claim may be long in coming.
        return then < long_ago and len(claimed) > 0 and changed <= QUIET * len(claimed)
