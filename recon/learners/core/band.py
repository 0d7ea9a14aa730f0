"""Decide, by estimated cost, how many rows to ask and which band of weights to settle in this layer."""

import sys
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import sample_open_pairs
from recon.learners.core.row import Row
from recon.learners.core.rows import add_far_row
from recon.learners.core.tuning import LAYER, MOST_AT_ONCE, PRECISION, ROW_GAIN, SMALL
from recon.numeric.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Band:
    top: float
    """The next threshold."""
    unfinished: Bools
    """The components that settle only what is lighter than `top`. The others settle everything."""
    costs: Floats
    """The queries that each component is expected to take from here on."""


class _Top(NamedTuple):
    """It takes about so many `bands` like the one up to `threshold` to reach `goal`."""

    threshold: float
    goal: float
    bands: float


def plan_band(known: Knowledge) -> Band:
    """Add rows to each component for as long as they pay, and choose the band that is cheapest then. Where most edges
    are known from the start, rows must beat the first plans, which then hold and gain far more."""
    gain = ROW_GAIN**2 if known.confirmed else ROW_GAIN
    outlook = _Outlook(known)
    band, spent = outlook.cheapest(), known.sizes().astype(np.float64)
    paying, gains = outlook.has_ceilings & (spent > SMALL), np.zeros(known.size)
    while (paying := paying & (band.costs > gain * spent)).any():
        if not known.allowance.covers(2 * len(known.members(paying))):
            break
        spent = add_far_row(known, paying)
        closed = outlook.narrow(known.rows[-1])
        before, band = band, outlook.cheapest()
        # Rows differ by luck, so one poor row does not end a run of good ones. Nor do too many pairs to list.
        gains = np.maximum(before.costs - band.costs, closed) + gains / 2
        paying &= gains > np.where(band.costs > MOST_AT_ONCE, 1, gain) * 2 * spent
    return band


class _Outlook:
    """What each band would cost, judged by a sample of the open pairs. Its arrays go by component label."""

    def __init__(self, known: Knowledge) -> None:
        self._known = known
        self._sample, self._scale = sample_open_pairs(known)
        self._tops = _tops(known) if known.has_layers else []
        self.has_ceilings = self._count(np.flatnonzero(np.isfinite(known.ceiling))) > 0
        """Tiny and dense components have none. They get no rows, and are finished at once."""

    def narrow(self, row: Row) -> Floats:
        """Take in a row. Returns the pairs that it closed in the narrowest bands. Rows close these first, so such
        bands may be on their way to being the cheapest while rows still do little for the others."""
        top, _, bands = min(self._tops, default=_Top(np.inf, np.inf, 1))
        before = bands * self._sampled_below(top)
        self._sample = self._sample.narrowed(row).under(self._known.ceiling)
        return (before - bands * self._sampled_below(top)) * self._scale

    def cheapest(self) -> Band:
        known = self._known
        finishing, sizes = self._count(self._sample.us) * self._scale, known.sizes()
        best = Band(np.inf, np.zeros(known.size, np.bool_), finishing)
        for top, goal, bands in self._tops:
            now = self._sampled_below(top) * self._scale
            carried = self._count(known.vertices[known.ceiling[known.vertices] > goal])
            costs = np.where(self.has_ceilings, bands * now + LAYER * ((bands - 1) * sizes + carried), np.inf)
            band = Band(top, costs < finishing, np.minimum(costs, finishing))
            if band.costs.sum() < best.costs.sum():
                best = band
        return best

    def _sampled_below(self, top: float) -> Floats:
        return self._count(self._sample.us[self._sample.floors < top])

    def _count(self, vertices: Ints) -> Floats:
        return np.bincount(self._known.component[vertices], minlength=self._known.size).astype(np.float64)


def _tops(known: Knowledge) -> list[_Top]:
    """The thresholds worth weighing."""
    ceilings, edges = known.ceiling[known.vertices], known.edges.layer(known.threshold)
    weights = np.concatenate([ceilings[np.isfinite(ceilings)], edges.weights])
    if not len(weights):
        return []
    # A wide band takes in half of these, or three quarters, and so on.
    wide = np.sort(weights)[len(weights) - 1 - (len(weights) >> np.arange(1, len(weights).bit_length() + 1))]
    wide = np.unique(np.maximum(np.nextafter(wide, np.inf), PRECISION * known.threshold)).tolist()
    tops = [_Top(top, top, 1) for top in wide]
    # In a small world, most edges weigh more than most gaps. Rows then help only in a narrower band.
    low, high = np.log(max(known.threshold, weights.min())), np.log(min(wide[0], sys.float_info.max))
    bands = PRECISION
    while (step := (high - low) / bands) >= np.log(PRECISION):
        tops.append(_Top(float(np.exp(low + step)), wide[0], bands))
        bands *= PRECISION
    return tops
