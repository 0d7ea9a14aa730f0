"""Plain distances show the *backbone*: each edge that is the only shortest path between its ends."""

import logging
from typing import NamedTuple

import numpy as np

from recon.base.errors import InputError, NoMetric
from recon.learners.backbone.chart import Chart
from recon.learners.backbone.checking import certain_links, check_links
from recon.learners.backbone.components import find_components
from recon.learners.backbone.discovery import discover, link_parents
from recon.learners.backbone.neighbors import link_neighbors
from recon.learners.backbone.proof import equal_weight, find_all_up_to
from recon.learners.backbone.sample import draw, sample_size, unasked_pairs
from recon.learners.core.row import NO_PATH
from recon.learners.core.rows import add_row
from recon.model.guarantee import DistanceTerms, Guarantee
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

    def learn(self, expected: Edges | None = None) -> Finding:
        """Pairs that are `expected` to be edges are asked first."""
        chart, most = self._chart, self._terms.max_weight
        if expected is not None:
            chart.link(chart.distances(expected.us, expected.vs))
            chart.prune()
        if chart.size:
            find_components(chart)
        if not len(chart.vertices):
            return Finding(chart.edges, Guarantee("exact"))  # No pair has a distance, so none has an edge.

        unit = equal_weight(chart)
        if unit is not None and unit == (most or unit):
            if chart.directed:
                discover(chart)
            self._find_all_up_to(unit, guess=not chart.directed)
        else:
            discover(chart)
            if most is None or chart.resolution:
                if chart.directed:  # Misses were kept out of the links, and ties may have left some that are no arcs.
                    self._explain_all_answers()
                link_neighbors(chart)
            else:
                self._find_all_up_to(most, guess=False)
        if most is not None and self._is_sharp():
            self._require_explained(most)
            return Finding(chart.edges, Guarantee("exact" if (chart.edges.weights == most).all() else "backbone"))
        if most is not None:
            log.warning("Rounding could hide an edge, so the maximum weight proves nothing. A sample closes the run.")
        return self._close_by_sample()

    def so_far(self) -> Edges:
        """The edges that are certain, for when a budget ends the run."""
        return certain_links(self._chart)

    def _find_all_up_to(self, weight: float, *, guess: bool) -> None:
        chart = self._chart
        find_all_up_to(chart, weight, guess=guess)
        chart.prune()
        if self._is_sharp():  # Every edge on a link this short is known, and would have explained it.
            chart.confirm(chart.edges[chart.edges.weights <= weight * (1 + chart.tolerance)])

    def _is_sharp(self) -> bool:
        """Whether rounding is far too small to hide a vertex on a link."""
        chart = self._chart
        return not chart.resolution and bool(chart.edges.weights.min(initial=np.inf) > 1000 * chart.slack)

    def _require_explained(self, most: float) -> None:
        chart = self._chart
        if not chart.is_checked(chart.edges).all() or chart.is_news(chart.asked).any():
            raise InputError(
                f"The distances need an edge heavier than {most:g}, which was given as the maximum weight. "
                "Raise --max-weight, or leave it out. A journal's answers stay good."
            )

    def _close_by_sample(self) -> Finding:
        chart, error, attempt = self._chart, self._terms.error, 0
        while True:
            self._explain_all_answers()
            count = sample_size(error, attempt := attempt + 1)
            if not (left := unasked_pairs(chart)):
                return Finding(chart.edges, Guarantee("backbone") if self._is_sharp() else self._sampled(0))
            sample = chart.distances(*draw(chart, count if left > 2 * count else left))
            self._require_no_longer(sample)
            if left > 2 * count:
                if not len(wrong := sample[chart.is_news(sample)]):
                    return Finding(chart.edges, self._sampled(count))
                self._repair(wrong)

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

    def _sampled(self, count: int) -> Guarantee:
        return Guarantee("sampled", self._chart.resolution, count, self._terms.error)

    def _explain_all_answers(self) -> None:
        """Shortest first, since a few short links explain most of the long answers."""
        chart, tried = self._chart, np.zeros(0, np.int64)
        check_links(chart)
        while len(news := chart.asked[chart.is_news(chart.asked) & ~np.isin(chart.asked.pairs, tried)]):
            news = news[news.weights <= 1.5 * news.weights.min()]
            tried = np.r_[tried, chart.link(news).pairs, news.pairs]
            check_links(chart)

    def _repair(self, wrong: Edges) -> None:
        """A row from one end of a wrong pair shows the missing edge, and others that are like it."""
        chart = self._chart
        for source in wrong.us[:3]:
            add_row(chart, np.array([source]))
            link_parents(chart)
