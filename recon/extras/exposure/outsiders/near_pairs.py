"""The outsider who knows the map, and asks the pairs that lie near one another on it."""

import numpy as np

from recon.extras.exposure.outsiders.by_distances import ByDistances
from recon.extras.exposure.outsiders.proximity import near_pairs
from recon.extras.exposure.outsiders.trees import ByTrees
from recon.graph.numeric.arrays import Bools, Floats, values_at
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.paths import needed_edges
from recon.learners.core.learner import Task

FAR_PAIRS = 16
"""The number of random pairs that tell the weight of a metre, where rounding may blur all near ones."""
ROUNDS = 8
"""The number of rounds. After each, more is known of which pairs are sure to be over the cap."""
SHARP = 2
TELLING = 4
"""An answer whose bounds are within the first factor gives the length. Within the second, it can still explain a pair
away. Beyond that, the map knows better."""
PLAUSIBLE = 3
"""The number of pairs for each vertex that may be claimed from the map alone, the least crowded first."""
DETOUR = 4
"""An edge is at most this many times as long, for its straight line, as the usual one."""


class ByNearPairs(ByDistances):
    """An outsider that asks the distances of vertices that lie near each other on the map."""

    needs = "distances", "coordinates"
    stretch = 1.12
    """Where the answers leave it open, a pair is no edge if other claims give a path at most this many times as
    long."""

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        near = near_pairs(task.positions, directed=task.allowed.directed)
        least_crowded_first = np.argsort(-near.circle, kind="stable")
        self._pairs = near.pairs[least_crowded_first]
        self._is_likely = near.has_empty_circle()[least_crowded_first]

    def ask_all(self) -> None:
        limits = self.task.allowed.limits
        if self.task.allowed.origins:
            self.ask_rows()
            return
        if limits.round and self.task.size:
            self.ask(*self.task.rng.integers(self.task.size, size=(2, FAR_PAIRS)))
        for some in np.array_split(np.arange(len(self._pairs)), ROUNDS):
            pairs = self._pairs[some]
            pairs = pairs[self._scale(self.task.distances(None)) * pairs.weights < (limits.cap or np.inf)]
            self.ask(pairs.us, pairs.vs)

    def claims(self, answers: Edges) -> Edges:
        spanner = self._spanner(answers.simple())
        if self.task.allowed.origins and not self.task.allowed.limits.blur:
            return Edges.union([spanner, ByTrees(self.task).claims(answers)])
        return spanner

    def _spanner(self, answers: Edges) -> Edges:
        """Each pair that may be an edge, unless shorter ones join its ends about as well."""
        straight = (self._scale(answers) or 1.0) * self._pairs.weights
        given = values_at(self._pairs.pairs, answers.pairs, answers.weights, np.nan)
        lower, upper = self.bounds(given)
        is_over_cap = np.isinf(upper) & (lower > straight)
        is_answered = np.isfinite(upper)
        lower = np.fmax(lower, np.maximum(straight, self._gaps(answers)))
        upper = np.where(is_answered, np.maximum(upper, lower), np.inf)
        is_sharp = upper < SHARP * lower
        lengths = np.where(is_sharp, (lower + upper) / 2, lower)

        is_telling = upper < TELLING * lower
        is_plausible = np.arange(len(lengths)) < PLAUSIBLE * self.task.size * (1 + answers.directed)
        kept = (
            (self._is_likely | is_telling | (is_answered & is_plausible))
            & ~is_over_cap
            & self._is_direct(lengths / straight)
        )
        goes_by_answer = is_sharp | (~self._is_likely & is_telling)
        # Two legs may each be rounded up, and only a likely pair gets the benefit of that doubt.
        doubt = np.where(self._is_likely, 0.0, 2 * (self.task.terms.resolution or 0.0))
        longest_path = np.where(goes_by_answer, upper + doubt, self.stretch * lengths)
        candidates = self._pairs.with_weights(lengths)[kept]
        return candidates[needed_edges(candidates, self.task.size, longest_path[kept] - candidates.weights)]

    def _is_direct(self, detours: Floats) -> Bools:
        usual = detours[self._is_likely & np.isfinite(detours)]
        return detours < DETOUR * (np.median(usual) if len(usual) else 1.0)

    def _scale(self, answers: Edges) -> float:
        """The most that a metre can weigh, if no answer is shorter than its straight line. It is 0 until one tells."""
        positions = self.task.positions
        straight = np.linalg.norm(positions[answers.us] - positions[answers.vs], axis=1)
        _, upper = self.bounds(answers.weights)
        telling = np.isfinite(upper) & (straight > 0)
        return float((upper[telling] / straight[telling]).min()) if telling.any() else 0.0

    def _gaps(self, answers: Edges) -> Floats:
        """The lower bound that the origins' rows give each pair."""
        us, vs = self._pairs.us, self._pairs.vs
        gaps = np.zeros(len(us))
        for lower, upper in zip(*self.bounds(self.rows(answers)[1]), strict=True):
            with np.errstate(invalid="ignore"):  # Two vertices without a path from the origin have no gap.
                gaps = np.fmax(gaps, lower[vs] - upper[us])
                gaps = gaps if self._pairs.directed else np.fmax(gaps, lower[us] - upper[vs])
        return gaps


class ByNearPairsCautiously(ByNearPairs):
    """An outsider that claims less than `ByNearPairs`, and so still counts where that claims too much."""

    stretch = 1.5
