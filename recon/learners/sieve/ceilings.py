"""Ceilings: for each vertex, a weight that none of its unknown edges reaches."""

import sys

import numpy as np

from recon.learners.core.knowledge import Knowledge
from recon.learners.core.tuning import PRECISION, SAMPLE, SMALL
from recon.numeric.arrays import Bools, Floats, Ints, best_of_each
from recon.numeric.edges import Edges
from recon.oracle.protocol import Escapes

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
    edges, heaviest = known.edges.arcs(), np.zeros(known.size)
    np.maximum.at(heaviest, edges.us, edges.weights)
    _cap_couples(known, members, edges, heaviest)
    rest = members[np.isinf(known.ceiling[members])]
    likely = edges.weights
    if len(known.edges) < SAMPLE:  # So few are no guide, as the first ones found may all be heavy.
        few, rest = np.split(rest, [SMALL])
        _search(known, few, heaviest[few], likely, closely=True)
        likely = known.ceiling[few]
    sample, rest = np.split(rest, [2 * SAMPLE])  # It shows the others where ceilings lie.
    _search(known, sample, heaviest[sample], likely)
    _search(known, rest, heaviest[rest], known.ceiling[sample])


def _cap_couples(known: Knowledge, members: Ints, edges: Edges, heaviest: Floats) -> None:
    """Two vertices that share their heaviest edge are asked as one, and get a ceiling below that edge."""
    partner, second = np.full(known.size, -1), np.zeros(known.size)
    tops = best_of_each(edges.us, edges.weights)
    partner[edges.us[tops]] = edges.vs[tops]
    np.maximum.at(second, np.delete(edges.us, tops), np.delete(edges.weights, tops))
    us = members[(partner[members] > members) & (partner[partner[members]] == members)]
    above = np.nextafter(np.maximum(second[us], second[partner[us]]), np.inf)
    worthwhile = (above <= heaviest[us]) & (above > np.nextafter(0, 1))
    us, above = us[worthwhile], above[worthwhile]
    couples, starts = np.column_stack([us, partner[us]]), 2 * np.arange(len(us))
    closed = known.oracle.ask(Escapes(couples.ravel(), starts, starts + 2, above)) == 0
    known.cap(couples[closed], above[closed, None])


def _search(known: Knowledge, vertices: Ints, heaviest: Floats, likely: Floats, closely: bool = False) -> None:
    """Narrow each vertex's bracket: some edge of it has `reached` one weight, and none reaches its `ceiling`."""
    reached, ceiling, gallops = heaviest.copy(), np.full(len(vertices), np.inf), np.zeros(len(vertices), np.int64)
    likely = np.nextafter(np.sort(likely[np.isfinite(likely)]), np.inf) if np.isfinite(likely).any() else np.ones(1)
    # The lower half leave few pairs open, so they are not worth telling apart.
    light = 0.0 if closely else likely[len(likely) // 2]
    unsure, is_first = np.arange(len(vertices)), True
    while len(unsure):
        low, high = reached[unsure], ceiling[unsure]
        trial = _middle_of(likely, low, high)
        blind = np.isnan(trial)
        trial[blind] = _gallop_or_bisect(low, high, gallops[unsure])[blind]
        gallops[unsure] += blind
        if is_first:
            trial, is_first = np.where(low > 0, np.nextafter(low, np.inf), trial), False
        trial = np.clip(trial, _LEAST, _LARGEST)
        escapes = known.oracle.ask(Escapes.alone(vertices[unsure], trial)) > 0
        reached[unsure[escapes]], ceiling[unsure[~escapes]] = trial[escapes], trial[~escapes]
        known.cap(vertices, ceiling)
        wide = ceiling / PRECISION > np.maximum(reached, light)
        unsure = np.flatnonzero(wide & (reached < _LARGEST) & (ceiling > _LEAST))


def _middle_of(likely: Floats, low: Floats, high: Floats) -> Floats:
    """The middle one of the sorted `likely` values that lie well inside each bracket, or NaN where none does."""
    margin = np.sqrt(PRECISION)
    first, last = np.searchsorted(likely, low * margin, "right"), np.searchsorted(likely, high / margin)
    return np.where(first < last, np.append(likely, 0)[(first + last) // 2], np.nan)


def _gallop_or_bisect(low: Floats, high: Floats, gallops: Ints) -> Floats:
    """Ever longer steps toward an open side of a bracket, and the geometric middle of a closed one."""
    with np.errstate(over="ignore", invalid="ignore"):
        step = np.minimum(2.0**2.0 ** np.maximum(gallops - 1, 0), _LARGEST)
        middle: Floats = np.sqrt(low) * np.sqrt(high)
        return np.where(np.isinf(high), low * step, np.where(low == 0, high / step, middle))
