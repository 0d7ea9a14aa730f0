"""Ceilings: for each vertex, a weight that none of its unknown edges reaches."""

import sys

import numpy as np

from recon.learners.core.knowledge import PRECISION, SMALL, Knowledge
from recon.learners.core.odds import LIKELY
from recon.numeric.arrays import Bools, Floats, Ints, best_of_each
from recon.oracle.protocol import Escapes

SAMPLE = 32
"""These go first, and show the others where ceilings lie."""
_STEPS = np.array([2, 2, 4, 16, 256, 1e5, 1e10, 1e20, 1e40, 1e100])
"""Short at first, yet across any range of weights in a dozen."""
_LEAST, _LARGEST = sys.float_info.min, sys.float_info.max


def find_ceilings(known: Knowledge, components: Bools) -> None:
    """In a small graph they come in instalments, each paid for by the pairs that the earlier ones closed."""
    members = known.members(components)
    while len(members):
        known.allowance.covers(SMALL * len(members))
        some, members = np.split(members, [max(1, known.allowance.left() // SMALL)])
        _find(known, some[np.isinf(known.ceiling[some])])


def _find(known: Knowledge, members: Ints) -> None:
    """The heaviest known edge of a vertex is often its heaviest of all, and one query then proves it."""
    edges = known.edges.arcs()
    tops = best_of_each(edges.us, edges.weights)
    partner, heaviest, second = np.full(known.size, -1), np.zeros(known.size), np.zeros(known.size)
    partner[edges.us[tops]], heaviest[edges.us[tops]] = edges.vs[tops], edges.weights[tops]
    np.maximum.at(second, np.delete(edges.us, tops), np.delete(edges.weights, tops))

    # Two vertices that share their heaviest edge are asked as one, and get a ceiling below that edge.
    us = members[(partner[members] > members) & (partner[partner[members]] == members)]
    above = np.nextafter(np.maximum(second[us], second[partner[us]]), np.inf)
    worthwhile = (above <= heaviest[us]) & (above > np.nextafter(0, 1))
    us, above = us[worthwhile], above[worthwhile]
    couples, starts = np.column_stack([us, partner[us]]), 2 * np.arange(len(us))
    closed = known.oracle.ask(Escapes(couples.ravel(), starts, starts + 2, above)) == 0
    known.cap(couples[closed], above[closed, None])

    rest = members[np.isinf(known.ceiling[members])]
    sample, rest = np.split(rest, [SAMPLE if len(rest) > 3 * SAMPLE else len(rest)])
    _search(known, sample, heaviest[sample], np.sort(edges.weights), from_heaviest=True)
    if len(rest):
        tight = np.mean(known.ceiling[sample] <= np.nextafter(heaviest[sample], np.inf))
        _search(known, rest, heaviest[rest], np.sort(known.ceiling[sample]), from_heaviest=bool(tight > LIKELY))


def _search(known: Knowledge, vertices: Ints, heaviest: Floats, likely: Floats, *, from_heaviest: bool) -> None:
    """Narrow each vertex's bracket: some edge of it has `reached` one weight, and none reaches its `ceiling`."""
    reached, ceiling, gallops = heaviest.copy(), np.full(len(vertices), np.inf), np.zeros(len(vertices), np.int64)
    likely = np.nextafter(likely[np.isfinite(likely)], np.inf) if np.isfinite(likely).any() else np.ones(1)
    # The lower half leave few pairs open, so they are not worth telling apart.
    light = likely[len(likely) // 2]
    unsure = np.arange(len(vertices))
    while len(unsure):
        low, high = reached[unsure], ceiling[unsure]
        trial = _middle_of(likely, low, high)
        blind = np.isnan(trial)
        trial[blind] = _gallop_or_bisect(low, high, gallops[unsure])[blind]
        gallops[unsure] += blind
        if from_heaviest:
            trial, from_heaviest = np.where(low > 0, np.nextafter(low, np.inf), trial), False
        trial = np.clip(trial, _LEAST, _LARGEST)
        escapes = known.oracle.ask(Escapes.alone(vertices[unsure], trial)) > 0
        reached[unsure[escapes]], ceiling[unsure[~escapes]] = trial[escapes], trial[~escapes]
        known.cap(vertices, ceiling)
        wide = ceiling / PRECISION > np.maximum(reached, light)
        unsure = np.flatnonzero(wide & (reached < _LARGEST) & (ceiling > _LEAST))


def _middle_of(likely: Floats, low: Floats, high: Floats) -> Floats:
    """The middle one of the sorted `likely` values that lie well inside each bracket, or NaN where none does."""
    margin = PRECISION**0.5
    first, last = np.searchsorted(likely, low * margin, "right"), np.searchsorted(likely, high / margin)
    return np.where(first < last, np.append(likely, 0)[(first + last) // 2], np.nan)


def _gallop_or_bisect(low: Floats, high: Floats, gallops: Ints) -> Floats:
    """Ever longer steps toward an open side of a bracket, and the geometric middle of a closed one."""
    step = _STEPS[np.minimum(gallops, len(_STEPS) - 1)]
    with np.errstate(over="ignore", invalid="ignore"):
        middle: Floats = np.sqrt(low) * np.sqrt(high)
        return np.where(np.isinf(high), low * step, np.where(low == 0, high / step, middle))
