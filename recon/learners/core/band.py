"""Decide, by estimated cost, how many rows to ask and which band of weights to settle in this layer."""

import logging
import sys
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recon.base import progress
from recon.graph.numeric.arrays import Bools, Floats, Ints
from recon.graph.numeric.distance_row import DistanceRow
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import MOST_AT_ONCE, sample_open_pairs
from recon.learners.core.rows import add_far_row

ROW_GAIN = 10.0
"""The pairs that a whole row must close for each query, to beat the other ways of closing them."""
ROW_GAIN_BESIDE_PLANS = 100.0
"""`ROW_GAIN` where most edges are known from the start. The first plans then hold, and gain far more."""
LAYER_COST = 4.0
"""What one more layer costs each vertex in queries: a split and a few rows."""
NARROWEST_BAND = 1.5
"""The least ratio of a threshold to the one before. Closer weights are not worth a layer of their own."""
BAND_COUNT_STEP = 1.5
"""The ratio between the numbers of narrow bands that are tried, when a wide band is to be cut."""
WARN_PAIRS = 2e6
WARN_PAIRS_PER_VERTEX = 50
"""The user is told if the first band leaves more pairs open than both of these."""
log = logging.getLogger("recon")


@dataclass(frozen=True, eq=False)
class Band:
    """The edges from one threshold up to the next. The arrays have an entry for each component."""

    top: float
    """The next threshold."""
    unfinished: Bools
    """The components that settle only what is lighter than `top`. The others settle everything."""
    costs: Floats
    """The queries that each component is expected to take from here on."""

    @property
    def expected_queries(self) -> float:
        """About half of the cost, since plans close some of the pairs that rows leave open."""
        return float(self.costs.sum()) / 2


class _BandTop(NamedTuple):
    """A choice of where a band ends. About `bands` like the one up to `threshold` are needed to reach `goal`."""

    threshold: float
    goal: float
    bands: float


def plan_band(known: Knowledge) -> Band:
    """Add rows to each component for as long as they pay, and choose the band that is cheapest then."""
    embedding = known.embedding
    least_gain = ROW_GAIN_BESIDE_PLANS if known.has_most_edges else ROW_GAIN
    outlook = _CostOutlook(known)
    band = outlook.cheapest()
    row_costs = embedding.sizes().astype(np.float64)
    paying = outlook.has_ceilings & embedding.large_components()
    gains = np.zeros(embedding.size)
    while True:
        paying &= band.costs > least_gain * row_costs
        if not paying.any() or not known.allowance.covers(2 * len(embedding.members(paying))):
            break
        row_costs = add_far_row(known.prober, paying)
        closed = outlook.narrow(embedding.rows[-1])
        costs_before = band.costs
        band = outlook.cheapest()
        # Rows differ by luck, so one poor row does not end a run of good ones. The halves add up to twice the usual.
        gains = np.maximum(costs_before - band.costs, closed) + gains / 2
        # While there are too many pairs to list, any gain is worth having.
        paying &= gains > np.where(band.costs > MOST_AT_ONCE, 1, least_gain) * 2 * row_costs
    return band


def announce(known: Knowledge, band: Band) -> None:
    """Tell the progress bar the likely number of queries, and warn if that is large."""
    left = band.costs.sum()
    progress.set_expected_total(band.expected_queries)
    if not known.prober.threshold and left > max(WARN_PAIRS, WARN_PAIRS_PER_VERTEX * known.embedding.size):
        log.warning(
            "Distances tell about %s pairs apart poorly, as happens among the neighbors of a hub. "
            "Expect %s to %s more queries. --budget sets a limit, and with --journal a run can go on later.",
            *(f"{float(f'{count:.2g}'):,.0f}" for count in (left, left / 5, left)),
        )


class _CostOutlook:
    """What each band would cost, judged by a sample of the open pairs. Its arrays go by component."""

    def __init__(self, known: Knowledge) -> None:
        self._ceiling = known.ceiling
        self._embedding = known.embedding
        self._sample, self._scale = sample_open_pairs(known)
        self._tops = _tops(known) if known.prober.has_layers else []
        self.has_ceilings = self._count(np.flatnonzero(np.isfinite(known.ceiling))) > 0
        """Whether each component has ceilings. Tiny and dense ones have none, get no rows, and are finished at once."""

    def narrow(self, row: DistanceRow) -> Floats:
        """Take in a row. Returns the pairs that it closed in the narrowest bands. Rows close these first, so such
        bands may be on their way to being the cheapest while rows still do little for the others."""
        narrowest = min(self._tops, default=_BandTop(np.inf, np.inf, 1))
        before = narrowest.bands * self._sampled_below(narrowest.threshold)
        self._sample = self._sample.narrowed(row).under(self._ceiling)
        after = narrowest.bands * self._sampled_below(narrowest.threshold)
        return (before - after) * self._scale

    def cheapest(self) -> Band:
        vertices = self._embedding.vertices
        sizes = self._embedding.sizes()
        finishing = self._count(self._sample.us) * self._scale
        best = Band(np.inf, np.zeros(self._embedding.size, np.bool_), finishing)
        for top in self._tops:
            open_now = self._sampled_below(top.threshold) * self._scale
            carried = self._count(vertices[self._ceiling[vertices] > top.goal])
            layered = top.bands * open_now + LAYER_COST * ((top.bands - 1) * sizes + carried)
            costs = np.where(self.has_ceilings, layered, np.inf)
            band = Band(top.threshold, costs < finishing, np.minimum(costs, finishing))
            if band.costs.sum() < best.costs.sum():
                best = band
        return best

    def _sampled_below(self, top: float) -> Floats:
        return self._count(self._sample.us[self._sample.lower_bounds < top])

    def _count(self, vertices: Ints) -> Floats:
        return np.bincount(self._embedding.component[vertices], minlength=self._embedding.size).astype(np.float64)


def _tops(known: Knowledge) -> list[_BandTop]:
    """The thresholds worth weighing."""
    threshold = known.prober.threshold
    ceilings = known.ceiling[known.embedding.vertices]
    weights = np.sort(np.concatenate([ceilings[np.isfinite(ceilings)], known.prober.known_edges().weights]))
    if not len(weights):
        return []
    # A wide band takes in half of these, or three quarters, and so on.
    left_out = len(weights) >> np.arange(1, len(weights).bit_length() + 1)
    heaviest_inside = weights[len(weights) - 1 - left_out]
    wide = np.unique(np.maximum(np.nextafter(heaviest_inside, np.inf), NARROWEST_BAND * threshold)).tolist()
    tops = [_BandTop(top, top, 1) for top in wide]
    # In a small world, most edges weigh more than most gaps. Rows then help only in a narrower band.
    low = np.log(max(threshold, weights[0]))
    high = np.log(min(wide[0], sys.float_info.max))
    bands = BAND_COUNT_STEP
    while (step := (high - low) / bands) >= np.log(NARROWEST_BAND):
        tops.append(_BandTop(float(np.exp(low + step)), wide[0], bands))
        bands *= BAND_COUNT_STEP
    return tops
