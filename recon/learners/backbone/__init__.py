"""Plain distances show the *backbone*: each edge that is the only shortest path between its ends."""

import copy
import logging
import sys
from typing import NamedTuple

import numpy as np

from recon.base.errors import Absorbed, NoMetric, TooHeavy
from recon.learners.backbone.chart import Chart
from recon.learners.backbone.checking import certain_links, check_links, explain_answers, reinstate
from recon.learners.backbone.components import find_components
from recon.learners.backbone.discovery import discover, link_parents
from recon.learners.backbone.neighbors import link_neighbors
from recon.learners.backbone.proof import equal_weight, find_all_up_to
from recon.learners.backbone.sample import draw, sample_size, tolerance, unasked_pairs
from recon.learners.core.row import NO_PATH
from recon.learners.core.rows import add_row
from recon.model.guarantee import DistanceTerms, Guarantee, GuaranteeName
from recon.numeric.arrays import among
from recon.numeric.edges import Edges
from recon.oracle.protocol import Oracle

log = logging.getLogger("recon")


class Finding(NamedTuple):
    edges: Edges
    guarantee: Guarantee


class Backbone:
    def __init__(
        self, oracle: Oracle, size: int, rng: np.random.Generator, terms: DistanceTerms, directed: bool = False
    ) -> None:
        self._chart, self._terms = Chart(oracle, size, rng, terms.resolution or 0.0, directed), terms
        self._expected = Edges.none(directed)

    def learn(self, expected: Edges | None = None) -> Finding:
        """Pairs that are `expected` to be edges are asked first."""
        chart, most = self._chart, self._terms.max_weight
        if expected is not None:
            self._expected = chart.distances(expected.us, expected.vs)
            chart.link(self._expected)
            chart.prune()
        if chart.size:
            find_components(chart)
        if not len(chart.vertices):
            return self._finding("exact")  # No pair has a distance, so none has an edge.
        self._search()
        if most is not None and self._is_sharp():
            self._require_explained(most)
            return self._finding("exact" if (chart.edges.weights == most).all() else "backbone", max_weight=most)
        if most is not None:
            log.warning("Rounding could hide an edge, so the maximum weight proves nothing. A sample closes the run.")
        return self._close_by_sample()

    def frozen(self) -> "Backbone":
        """A twin that stays as this one is now. It is good for `so_far` only."""
        twin = copy.copy(self)
        twin._chart = self._chart.frozen()
        return twin

    def so_far(self, answers: Edges) -> Edges:
        """The edges that are certain, for when a budget ends the run. `answers` include those of the last batch."""
        chart = self._chart
        last = answers[~among(answers.pairs, chart.asked.pairs) & np.isfinite(answers.weights)]
        is_row = min(len(np.unique(last.us)), len(np.unique(last.vs))) <= len(chart.rows)
        usual = chart.edges if len(chart.edges) or is_row else last  # The first parents show the weights themselves.
        heaviest = equal_weight(chart) or np.quantile(np.append(usual.weights, 0), 0.9)
        chart.link(answers[answers.weights <= heaviest])
        return certain_links(chart)

    def _search(self) -> None:
        chart, most, unit = self._chart, self._terms.max_weight, equal_weight(self._chart)
        if unit is not None and unit == (most or unit):
            if chart.directed:
                discover(chart)
            self._find_all_up_to(unit, guess=not chart.directed)
            return
        discover(chart)
        if chart.wary:  # Misses were kept out of the links, and ties may have left some that are no edges.
            explain_answers(chart)
        if most is None or chart.resolution:
            link_neighbors(chart)
        else:
            self._find_all_up_to(most, guess=False)

    def _find_all_up_to(self, weight: float, *, guess: bool) -> None:
        chart = self._chart
        find_all_up_to(chart, weight, guess=guess)
        chart.prune(chart.slack)
        if self._is_sharp():  # Every edge on a link this short is known, and would have explained it.
            chart.confirm(chart.edges[chart.edges.weights <= weight * (1 + chart.tolerance)])

    def _is_sharp(self) -> bool:
        """Whether rounding is far too small to hide a vertex on a link."""
        chart = self._chart
        return not chart.resolution and bool(chart.edges.weights.min(initial=np.inf) > 1000 * chart.slack)

    def _require_explained(self, most: float) -> None:
        chart, limit = self._chart, most * (1 + self._chart.tolerance)
        news = chart.asked[chart.is_news(chart.asked)]
        if (chart.edges.weights <= limit).all() and len(chart.link(news[news.weights <= limit])):
            check_links(chart)  # These save so little that the rows could not tell them from ties.
        unexplained = news.weights + chart.slack < chart.known(news.us, news.vs)
        if (chart.edges.weights > limit).any() or unexplained.any():
            raise TooHeavy(most)

    def _close_by_sample(self) -> Finding:
        chart, error, attempt = self._chart, self._terms.error, 0
        explain_answers(chart)
        while left := unasked_pairs(chart):
            count, before = sample_size(error, attempt := attempt + 1), chart.edges
            sample = chart.distances(*draw(chart, count if left > 2 * count else left))
            self._require_no_longer(sample)
            if left > 2 * count and len(wrong := sample[chart.is_news(sample)]):
                self._repair(wrong)
            elif left > 2 * count and not chart.resolution:
                return self._finding("sampled", sample)
            explain_answers(chart)
            if left > 2 * count and not len(wrong) and np.array_equal(before.pairs, chart.edges.pairs):
                return self._finding("sampled", sample)
        return self._finding("backbone" if self._is_sharp() else "sampled")

    def _require_no_longer(self, answers: Edges) -> None:
        """No distance exceeds a known path."""
        chart = self._chart
        excess = np.minimum(answers.weights, NO_PATH) - chart.known(answers.us, answers.vs, sign=1)
        if (excess > 6 * chart.slack).any():
            u, v, length = (each[excess.argmax()] for each in (answers.us, answers.vs, answers.weights))
            # Somewhere along that path is a triangle that does not close, and a row from one end comes upon it.
            add_row(chart, np.array([u]), infer=False)
            chart.distances(chart.edges.us, chart.edges.vs)
            raise NoMetric([(u, v, length)], excess.max())

    def _repair(self, wrong: Edges) -> None:
        """A row from one end of a wrong pair shows the missing edge, and others that are like it."""
        chart = self._chart
        for source in wrong.us[:3]:
            add_row(chart, np.array([source]))
            link_parents(chart)

    def _finding(self, name: GuaranteeName, sample: Edges | None = None, max_weight: float | None = None) -> Finding:
        chart, error = self._chart, self._terms.error
        guarantee = Guarantee(name, max_weight=max_weight, symmetric=not chart.directed)
        if name == "sampled":
            if chart.resolution:
                reinstate(chart, self._expected)
            self._require_no_absorption()
            numbers = chart.resolution, len(sample or ()), error, tolerance(chart, sample, error)
            guarantee = Guarantee(name, *numbers, symmetric=not chart.directed)
        return Finding(chart.edges, guarantee)

    def _require_no_absorption(self) -> None:
        """If a light edge adds nothing to a heavy one beside it, no answer tells at which of its ends that lies."""
        links, lightest = self._chart.edges, np.full(self._chart.size, np.inf)
        np.minimum.at(lightest, np.r_[links.us, links.vs], np.tile(links.weights, 2))
        beside = np.minimum(lightest[links.us], lightest[links.vs])
        lost = beside <= 4 * sys.float_info.epsilon * links.weights
        if not self._chart.resolution and lost.any():
            raise Absorbed(beside[lost][0], links.weights[lost][0])
