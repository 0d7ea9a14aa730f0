"""Plain distances show the *backbone*: each edge that is the only shortest path between its ends.

The learner finds the components, and then the edges along the shortest paths of a few rows. With a maximum weight it
proves that it has all others too. Without one it searches among near pairs, and a random sample closes the run.
"""

import copy
import logging
import sys
from typing import Self

import numpy as np

from recon.extras.distances import margins
from recon.extras.distances.errors import EdgeLostInRounding, NoMetric, TooHeavy
from recon.extras.distances.learner.caps import may_be_capped, probe_for_cap
from recon.extras.distances.learner.checking import certain_edges, check_candidates, confirm_edges_among
from recon.extras.distances.learner.components import find_components
from recon.extras.distances.learner.discovery import ask_ways_back, discover
from recon.extras.distances.learner.explaining import Explainer
from recon.extras.distances.learner.known_distances import KnownDistances
from recon.extras.distances.learner.neighbors import search_near_pairs, tactics_for_distances
from recon.extras.distances.learner.proof import equal_weight, find_all_up_to
from recon.extras.distances.learner.sample import closing_samples, tolerance
from recon.extras.distances.learner.short_cycles import rows_are_often_infinite, search_short_cycles
from recon.graph.guarantee import Guarantee
from recon.graph.numeric.arrays import among
from recon.graph.numeric.distance_row import NO_PATH
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Learner, LearnerResult, Task
from recon.learners.core.rows import add_row

STRETCH = 4
"""After the near pairs, the way back is asked wherever it might be an arc of up to this many times the length."""
USUAL_WEIGHTS = 0.9
"""The quantile of the known weights up to which answers are checked for being edges, when a budget ends the run."""
ABSORBED = 4 * sys.float_info.epsilon
"""A weight below this share of another changes at most the last two bits of their sum, which two ways of adding up the
same path may do as well."""
log = logging.getLogger("recon")


class Backbone(Learner):
    """The learner of plain distances. It finds the edges that are the only shortest path between their ends."""

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self._known = KnownDistances(task)
        self._explainer = Explainer(self._known)
        self._terms = task.terms
        self._may_be_capped = not task.allowed.is_whole
        self._expected = Edges.none(task.allowed.directed)

    def learn(self) -> LearnerResult:
        guarantee = self._learn(self.task.expected)
        edges = self._known.candidates
        is_in_doubt = self._require_no_cap(edges) and not self._vouches_for_longest_answer()
        if is_in_doubt and guarantee.name != "sampled":
            guarantee = self._known.sampled(count=0, tolerance=0.0)
        return LearnerResult(edges, guarantee)

    def _require_no_cap(self, edges: Edges) -> bool:
        """Raises if these seem to be the far pairs of a capped service. If some of them may be, it returns True."""
        may_refuse = not self._vouches_for_longest_answer()
        return self._may_be_capped and may_be_capped(self._known, edges, may_refuse=may_refuse)

    def _vouches_for_longest_answer(self) -> bool:
        """Whether the user has said that an edge may be that long."""
        return bool((self._known.log.finite.weights <= (self._terms.max_weight or 0.0)).all())

    def _learn(self, expected: Edges | None) -> Guarantee:
        known = self._known
        max_weight = self._terms.max_weight
        if expected is not None:
            self._expected = known.distances(expected.us, expected.vs)
            known.propose(self._expected)
            known.prune()
        if known.embedding.size:
            find_components(known)
        if not len(known.embedding.vertices):
            return known.proved("exact")  # No pair has a distance, so none has an edge.
        if self._may_be_capped and not self._vouches_for_longest_answer():
            probe_for_cap(known)
        self._search()
        if max_weight is not None and known.is_sharp():
            self._require_explained(max_weight)
            return known.proved_up_to(max_weight)
        if max_weight is not None:
            log.warning("Rounding could hide an edge, so the maximum weight proves nothing. A sample closes the run.")
        return self._close_by_sample()

    def frozen(self) -> Self:
        twin = copy.copy(self)
        twin._known = self._known.frozen()
        return twin

    def so_far(self, query_index: int | None = None) -> Edges:
        edges = self.certain_after(self.task.distances(query_index))
        self._require_no_cap(edges)
        return edges

    def certain_after(self, answers: Edges) -> Edges:
        """The edges that are certain. `answers` include those of a last batch that the budget cut short."""
        known = self._known
        last = answers[~among(answers.pairs, known.log.finite.pairs) & np.isfinite(answers.weights)]
        is_row = min(len(np.unique(last.us)), len(np.unique(last.vs))) <= len(known.embedding.rows)
        usual = known.candidates if len(known.candidates) or is_row else last  # The first parents show the weights.
        heaviest = equal_weight(known) or np.quantile(np.append(usual.weights, 0), USUAL_WEIGHTS)
        known.propose(answers[answers.weights <= heaviest])
        return certain_edges(known)

    def _search(self) -> None:
        known = self._known
        max_weight = self._terms.max_weight
        directed = known.embedding.directed
        unit = equal_weight(known)
        if max_weight not in (None, unit):
            unit = None
        if directed or unit is None:
            discover(known, before_proof=unit is not None or max_weight is not None)
        if unit is not None and not self._is_proof_wasted(unit):
            self._find_all_up_to(unit, from_scratch=not directed)
            return
        if known.strict:  # Misses were kept out of the candidates, and ties may have left some that are no edges.
            self._explainer.explain()
        if max_weight is None or known.resolution:
            known.prune()
            if rows_are_often_infinite(known.embedding):
                search_short_cycles(known)
            search_near_pairs(known, tactics_for_distances(known))
            if directed:
                ask_ways_back(known, STRETCH)
        else:
            self._find_all_up_to(max_weight, from_scratch=False)

    def _is_proof_wasted(self, unit: float) -> bool:
        """Whole weights may look equal in a row. Finding all that weigh one `unit` is then of little use, and where the
        rows are often infinite it costs more than the rest of the run."""
        known = self._known
        if self._terms.max_weight is not None or not rows_are_often_infinite(known.embedding):
            return False
        return 2 * int((known.candidates.weights > unit * (1 + known.tolerance)).sum()) > len(known.candidates)

    def _find_all_up_to(self, weight: float, *, from_scratch: bool) -> None:
        known = self._known
        find_all_up_to(known, weight, from_scratch=from_scratch)
        known.prune(known.slack)
        if known.is_sharp():  # Every edge on a candidate this short is known, and would have explained it.
            known.confirm(known.candidates[known.candidates.weights <= weight * (1 + known.tolerance)])

    def _require_explained(self, max_weight: float) -> None:
        known = self._known
        limit = max_weight * (1 + known.tolerance)
        shortcuts = known.log.finite[known.is_shortcut(known.log.finite)]
        if (known.candidates.weights <= limit).all() and len(known.propose(shortcuts[shortcuts.weights <= limit])):
            check_candidates(known)  # These save so little that the rows could not tell them from ties.
        unexplained = shortcuts.weights + known.slack < known.known_path(shortcuts.us, shortcuts.vs)
        if (known.candidates.weights > limit).any() or unexplained.any():
            raise TooHeavy(max_weight)

    def _close_by_sample(self) -> Guarantee:
        """Draw ever larger samples, until one agrees with the graph or no pair is left."""
        known = self._known
        self._explainer.explain()
        for us, vs, is_sample in closing_samples(known, self._terms.error):
            answers = known.distances(us, vs)
            self._require_no_longer(answers)
            if not is_sample:
                self._explainer.explain()
            elif self._agrees_with(answers):
                return self._sampled(answers)
        return known.proved("backbone") if known.is_sharp() else self._sampled(None)

    def _agrees_with(self, sample: Edges) -> bool:
        """Whether the sample shows no edge to be missing. Those that it does show are found."""
        known = self._known
        has_shortcut = known.is_shortcut(sample).any()
        if not has_shortcut and not known.resolution:
            return True
        before = known.candidates.pairs
        self._explainer.explain()
        return not has_shortcut and np.array_equal(before, known.candidates.pairs)

    def _require_no_longer(self, answers: Edges) -> None:
        """Raise if a distance exceeds a known path."""
        known = self._known
        excess = np.minimum(answers.weights, NO_PATH) - known.known_path(answers.us, answers.vs, rounded=1)
        if (excess > margins.NO_METRIC * known.slack).any():
            at = excess.argmax()
            # Somewhere along that path is a triangle that does not close, and a row from one end comes upon it.
            add_row(known, np.array([answers.us[at]]), infer=False)
            known.distances(known.candidates.us, known.candidates.vs)
            raise NoMetric([(answers.us[at], answers.vs[at], answers.weights[at])], excess[at])

    def _sampled(self, sample: Edges | None) -> Guarantee:
        known = self._known
        if known.resolution:
            self._reinstate_expected()
        else:
            self._require_no_absorption()
        return known.sampled(len(sample or ()), tolerance(known, sample, self._terms.error))

    def _reinstate_expected(self) -> None:
        """Restore the expected edges that only seem to be explained.

        With rounded answers, a known path may seem to explain an edge although no vertex lies on it. Whether it does
        depends on which edges were found. An expected edge is held to the one rule that a found edge passed.
        """
        expected = self._expected
        dropped = expected[np.isfinite(expected.weights) & ~among(expected.pairs, self._known.candidates.pairs)]
        confirm_edges_among(self._known, dropped)

    def _require_no_absorption(self) -> None:
        """Raise if rounding has swallowed an edge.

        If a light edge adds nothing to a heavy one beside it, no answer tells at which of its ends that lies.
        """
        edges = self._known.candidates
        lightest = np.full(self._known.embedding.size, np.inf)
        np.minimum.at(lightest, np.r_[edges.us, edges.vs], np.tile(edges.weights, 2))
        beside = np.minimum(lightest[edges.us], lightest[edges.vs])
        lost = beside <= ABSORBED * edges.weights
        if lost.any():
            raise EdgeLostInRounding(beside[lost][0], edges.weights[lost][0])
