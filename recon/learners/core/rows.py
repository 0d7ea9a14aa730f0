"""Asks rows: the distances from one landmark to all of its component."""

import math
import sys

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints, best_of_each
from recon.graph.numeric.distance_row import GAP_ERROR, INFERRED, NO_PATH, DistanceRow
from recon.graph.numeric.edges import Edges
from recon.learners.core.prober import Prober
from recon.learners.core.rule import SHAVE
from recon.learners.core.search import both_ways, new_search, spread_all

FEWEST_ROWS = 3
"""The number of rows that place a vertex of a flat map."""
INFERENCE_TURNS = 5
"""The round trips that may go into inferring a row. After these, the rest of it is asked outright."""


def add_far_row(prober: Prober, components: Bools) -> Floats:
    """A row in each of `components`, from its vertex farthest from the earlier landmarks. Returns as `add_row` does."""
    embedding = prober.embedding
    members = embedding.members(components)
    labels = embedding.component[members]
    scores = _farness(embedding.to_landmark[members])
    # With direction, a few vertices have no round trip to any landmark. A row from there would be half empty.
    apart = np.isinf(scores)
    are_few = 2 * np.bincount(labels, apart) < np.bincount(labels)
    scores[apart & are_few[labels]] = 0
    return add_row(prober, members[best_of_each(labels, scores)])


def outlying(prober: Prober, start: int) -> int:
    """A vertex near the rim of this one's component, by a small sample. A row from there is a better coordinate."""
    embedding = prober.embedding
    members = embedding.vertices[embedding.component[embedding.vertices] == embedding.component[start]]
    sample = np.append(prober.rng.choice(members, 2 * math.isqrt(len(members))), start)
    starts = np.full(len(sample), start)
    distances = prober.ask(starts, sample)
    if embedding.directed:
        distances = distances + prober.ask(sample, starts)
    return int(sample[np.argmax(_farness(np.where(np.isfinite(distances), distances, 0.0)))])


def _farness(distances: Floats) -> Floats:
    """The farther a landmark the better, but not from behind a very heavy edge: what is allowed for rounding would
    swallow the gaps of its row."""
    usual = distances[np.isfinite(distances) & (distances > 0)]
    median = np.median(usual) if len(usual) else 0.0
    quartile = np.median(usual[usual <= median]) if len(usual) else 0.0
    spread = median - quartile or median
    too_far = np.isfinite(distances) & (distances > quartile + spread / math.sqrt(GAP_ERROR))
    return np.where(too_far, sys.float_info.min, distances)


def add_row(prober: Prober, landmarks: Ints, *, infer: bool = True) -> Floats:
    """Add one row, with each landmark serving its own component. Returns the queries asked, by component."""
    embedding = prober.embedding
    if not len(landmarks):
        return np.zeros(embedding.size)
    by_component = np.full(embedding.size, -1)
    by_component[embedding.component[landmarks]] = landmarks
    serving = by_component[embedding.component]
    sides = [_RowDirection(prober, landmarks, serving, backward=False).filled(infer)]
    if embedding.directed:
        sides.append(_RowDirection(prober, landmarks, serving, backward=True).filled(infer))
    row = DistanceRow(out=sides[0].entries, back=sides[-1].entries)
    reached = sides[0].asked[row.out[sides[0].asked] < NO_PATH]
    embedding.keep_row(row, serving, Edges(serving[reached], reached, row.out[reached], embedding.directed))
    asked = np.concatenate([side.asked for side in sides])
    return np.bincount(embedding.component[asked], minlength=embedding.size).astype(np.float64)


def ask_from(prober: Prober, origin: int) -> None:
    """The distances from one vertex to all others, but for those that follow from the rest. No row is kept."""
    _RowDirection(prober, np.array([origin]), np.full(prober.embedding.size, origin), backward=False).filled(infer=True)


class _RowDirection:
    """The distances from the landmarks, or if `backward` to them. An entry is NaN until it is known."""

    def __init__(self, prober: Prober, landmarks: Ints, serving: Ints, *, backward: bool) -> None:
        embedding = prober.embedding
        self._prober = prober
        self._landmarks = landmarks
        self._serving = serving
        self._backward = backward
        self._members = embedding.vertices[serving[embedding.vertices] >= 0]
        self.asked = landmarks[:0]
        self.entries = np.zeros(embedding.size)
        self.entries[self._members] = np.nan
        self.entries[landmarks] = 0.0

    def filled(self, infer: bool) -> "_RowDirection":
        embedding = self._prober.embedding
        if embedding.directed:  # Earlier rows show most of the paths that do not exist.
            cut_off = embedding.lower_bounds(*self._pairs(self._members)) > NO_PATH / 2
            self.entries[self._members[cut_off]] = NO_PATH
        if infer and self._prober.infers_rows and len(self._prober.known_edges()) > len(self._members) / 2:
            self._infer()
        self._ask(np.ones(embedding.size, np.bool_))
        return self

    def _infer(self) -> None:
        """Known paths bound an entry from above, and the rule bounds it from below. Where the two meet, it is known.

        An answer at the end of a path tells the most, so ends are asked first.
        """
        size = len(self.entries)
        tolerance = self._prober.tolerance
        for turn in range(INFERENCE_TURNS):
            edges = self._prober.known_edges()  # An answer that is a path may have added some.
            edges = edges.turned() if self._backward else edges
            forward, back = both_ways(edges, size)
            arcs = edges.arcs()
            answered = np.r_[self._landmarks, self.asked]
            roots = answered[self.entries[answered] < NO_PATH]
            most = spread_all(forward, roots, self.entries[roots], np.inf, new_search(size))
            shaved = self.entries[roots] * (SHAVE * tolerance - 1)
            least = -spread_all(back, roots, shaved, 0.0, new_search(size))
            met = np.isnan(self.entries) & (least >= most * (1 - INFERRED * tolerance))
            self.entries[met] = most[met]
            if np.isnan(self.entries).sum() ** 2 <= len(self._members):
                return
            if turn % 2 == 0:
                self._ask(self._peaks(most, arcs))
            else:  # An end may be nearer than its known path. The lower bound dips where the shortcut comes out.
                self._ask(np.isfinite(least) & self._peaks(-least, arcs.turned()))

    def _peaks(self, values: Floats, arcs: Edges) -> Bools:
        """The vertices whose value no unknown neighbor exceeds by the whole edge between them."""
        here, there = values[arcs.us], values[arcs.vs]
        rounding = (SHAVE + 1) * self._prober.tolerance * np.abs(there)
        onward = np.isnan(self.entries[arcs.vs]) & (there > here) & (there + rounding >= here + arcs.weights)
        return np.equal(np.bincount(arcs.us[onward], minlength=len(values)), 0)

    def _ask(self, wanted: Bools) -> None:
        targets = self._members[(wanted & np.isnan(self.entries))[self._members]]
        self.entries[targets] = np.minimum(self._prober.distances(*self._pairs(targets)).weights, NO_PATH)
        self.asked = np.r_[self.asked, targets]

    def _pairs(self, vertices: Ints) -> tuple[Ints, Ints]:
        landmarks = self._serving[vertices]
        return (vertices, landmarks) if self._backward else (landmarks, vertices)
