"""Decide, by estimated cost, how many rows to ask and which band of weights to settle in this layer."""

import logging
import sys
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recon.base import progress
from recon.learners.core.close_points import MOST_AT_ONCE
from recon.learners.core.closing.planner import worth
from recon.learners.core.knowledge import SMALL, Knowledge
from recon.learners.core.open_pairs import Pairs, sample_open_pairs
from recon.learners.core.rows import add_far_row
from recon.numeric.arrays import Bools, Floats, Ints

CARRY = 6.0
"""What a vertex that is carried past a wide band is expected to cost in the layers above, counted in open pairs."""
LAYER = 4.0
"""What one more layer costs each vertex: a split and a few rows."""
ROW_GAIN = 10.0
"""The pairs that a whole row must close for each query, to beat the other ways of closing them."""
LEAST_SHARE = 0.4
"""A band is wide if it takes in this share of the layer's known weights and ceilings."""
LEAST_RISE = 1.3
"""A band's top is at least this many times its floor, so that the layers end."""
log = logging.getLogger("recon")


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


def plan_band(known: Knowledge, *, confirmed: bool = False) -> Band:
    """Add rows to each component for as long as they pay, and choose the band that is cheapest then. Where most edges
    are `confirmed` from the start, rows must beat the first planned queries, which gain more the better the plan."""
    gain = max(ROW_GAIN, worth(known) / 600) if confirmed else ROW_GAIN
    sample, scale = sample_open_pairs(known)
    tops = _tops(known) if known.has_layers else []
    # Tiny and dense components have no ceilings. They get no rows, and are finished at once.
    has_ceilings = np.bincount(known.component, np.isfinite(known.ceiling), known.size) > 0
    band = _cheapest(known, sample, scale, tops, has_ceilings)
    spent = known.sizes().astype(np.float64)
    paying, gains = has_ceilings & (spent > SMALL), np.zeros(known.size)
    while (paying := paying & (band.costs > gain * spent)).any():
        if not known.allowance.covers(2 * len(known.members(paying))):
            break
        spent, narrowest = add_far_row(known, paying), _narrowest(known, sample, tops)
        sample = sample.narrowed(known.rows[-1]).under(known.ceiling)
        before, band = band, _cheapest(known, sample, scale, tops, has_ceilings)
        # Rows differ by luck, so one poor row does not end a run of good ones. Nor do too many pairs to list.
        narrow_gains = (narrowest - _narrowest(known, sample, tops)) * scale
        gains = np.maximum(before.costs - band.costs, narrow_gains) + gains / 3
        paying &= gains > np.where(band.costs > MOST_AT_ONCE, 1, 1.5 * gain) * spent
    return band


def _narrowest(known: Knowledge, sample: Pairs, tops: list[_Top]) -> Floats:
    """The sampled pairs that the narrowest bands leave to each component. Rows close these first, so such bands may
    be on their way to being the cheapest while rows still do little for the others."""
    top, _, bands = min(tops, default=_Top(np.inf, np.inf, 1))
    return bands * np.bincount(known.component[sample.us[sample.floors < top]], minlength=known.size).astype(np.float64)


def _cheapest(known: Knowledge, sample: Pairs, scale: Floats, tops: list[_Top], may_rise: Bools) -> Band:
    def count(vertices: Ints) -> Floats:
        return np.bincount(known.component[vertices], minlength=known.size).astype(np.float64)

    finishing, sizes = count(sample.us) * scale, known.sizes()
    best = Band(np.inf, np.zeros(known.size, np.bool_), finishing)
    ceilings = known.ceiling[known.vertices]
    for top, goal, bands in tops:
        now = count(sample.us[sample.floors < top]) * scale
        costs = bands * now + (bands - 1) * LAYER * sizes + CARRY * count(known.vertices[ceilings > goal])
        costs = np.where(may_rise, costs, np.inf)
        band = Band(top, costs < finishing, np.minimum(costs, finishing))
        if band.costs.sum() < best.costs.sum():
            best = band
    return best


def _tops(known: Knowledge) -> list[_Top]:
    """The thresholds worth weighing."""
    ceilings, edges = known.ceiling[known.vertices], known.edges.layer(known.threshold)
    weights = np.concatenate([ceilings[np.isfinite(ceilings)], edges.weights])
    if not len(weights):
        return []
    shares = 1 - (1 - LEAST_SHARE) * 0.7 ** np.arange(16)
    wide = np.nextafter(np.quantile(weights[:: 1 + len(weights) // 10_000], shares, method="lower"), np.inf)
    wide = np.unique(np.maximum(wide, LEAST_RISE * known.threshold)).tolist()
    tops = [_Top(top, top, 1) for top in wide]
    # In a small world, most edges weigh more than most gaps. Rows then help only in a narrower band.
    low, high = np.log(max(known.threshold, weights.min())), np.log(min(wide[0], sys.float_info.max))
    for bands in 2 ** np.arange(0.5, 10, 0.5):
        if (step := (high - low) / bands) >= np.log(LEAST_RISE):
            tops.append(_Top(float(np.exp(low + step)), wide[0], bands))
    return tops


def announce(known: Knowledge, band: Band) -> None:
    """Plans close some of the pairs that rows leave, but none of those between the leaves of a hub."""
    progress.foresee((left := band.costs.sum()) / 2)
    if not known.threshold and left > max(2e6, 50 * known.size):
        log.warning(
            "Distances tell about %s pairs apart poorly, as happens among the neighbors of a hub. "
            "Expect %s to %s more queries. --budget sets a limit, and with --journal a run can go on later.",
            *(f"{float(f'{count:.2g}'):,.0f}" for count in (left, left / 5, left)),
        )
