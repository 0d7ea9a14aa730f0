"""Ceilings: for each vertex, a weight that none of its unknown edges reaches."""

import sys

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints, best_of_each
from recon.graph.numeric.edges import Edges
from recon.learners.core.knowledge import Knowledge
from recon.queries.protocol import LeavesSetQueries

PRECISION = 1.5
"""The factor within which a ceiling is close enough to a vertex's heaviest edge."""
QUERIES_PER_CEILING = 8
"""The queries that are set aside for each vertex's ceiling. Most need one."""
ENOUGH_EDGES = 32
"""The fewest known edges that guide the search for ceilings. The first ones found may all be heavy."""
PILOTS = 8
"""The number of vertices that are searched closely, to guide the others where no weights are known."""
SCOUTS = 64
"""The number of vertices that go first, and show the others where ceilings lie."""
_LEAST = sys.float_info.min
_LARGEST = sys.float_info.max


def find_ceilings(known: Knowledge, components: Bools) -> None:
    """Find a ceiling for each vertex.

    In a small graph they come in instalments, each paid for by the pairs that the earlier ones closed.
    """
    waiting = known.embedding.members(components)
    while len(waiting):
        known.allowance.covers(QUERIES_PER_CEILING * len(waiting))  # This finds what room there is.
        some, waiting = np.split(waiting, [max(1, known.allowance.left() // QUERIES_PER_CEILING)])
        _find(known, some[np.isinf(known.ceiling[some])])


def _find(known: Knowledge, members: Ints) -> None:
    """Find the ceilings of these vertices.

    The heaviest known edge of a vertex is often its heaviest of all, and one query then proves it.
    """
    edges = known.prober.known_edges()
    arcs = edges.arcs()
    heaviest = np.zeros(known.embedding.size)
    np.maximum.at(heaviest, arcs.us, arcs.weights)
    _cap_couples(known, members, arcs, heaviest)
    rest = members[np.isinf(known.ceiling[members])]
    likely = arcs.weights
    if len(edges) < ENOUGH_EDGES:
        pilots, rest = np.split(rest, [PILOTS])
        _search(known, pilots, heaviest[pilots], likely, closely=True)
        likely = known.ceiling[pilots]
    scouts, rest = np.split(rest, [SCOUTS])
    _search(known, scouts, heaviest[scouts], likely)
    _search(known, rest, heaviest[rest], known.ceiling[scouts])


def _cap_couples(known: Knowledge, members: Ints, arcs: Edges, heaviest: Floats) -> None:
    """Give a ceiling to two vertices that share their heaviest edge. They are asked as one, for a ceiling below it."""
    tops = best_of_each(arcs.us, arcs.weights)
    partner = np.full(len(heaviest), -1)
    partner[arcs.us[tops]] = arcs.vs[tops]
    second_heaviest = np.zeros(len(heaviest))
    np.maximum.at(second_heaviest, np.delete(arcs.us, tops), np.delete(arcs.weights, tops))

    us = members[(partner[members] > members) & (partner[partner[members]] == members)]
    trials = np.nextafter(np.maximum(second_heaviest[us], second_heaviest[partner[us]]), np.inf)
    worthwhile = (trials <= heaviest[us]) & (trials > np.nextafter(0, 1))
    couples = np.column_stack([us, partner[us]])[worthwhile]
    trials = trials[worthwhile]
    starts = 2 * np.arange(len(couples))
    capped = known.prober.oracle.ask(LeavesSetQueries(couples[:, 0], couples.ravel(), starts, starts + 2, trials)) == 0
    known.cap(couples[capped], trials[capped, None])


def _search(known: Knowledge, vertices: Ints, heaviest: Floats, likely: Floats, closely: bool = False) -> None:
    """Narrow each vertex's bracket: some edge of it has `reached` one weight, and none reaches its `ceiling`."""
    reached = heaviest.copy()
    ceiling = np.full(len(vertices), np.inf)
    gallops = np.zeros(len(vertices), np.int64)
    likely = likely[np.isfinite(likely)]
    likely = np.nextafter(np.sort(likely), np.inf) if len(likely) else np.ones(1)
    # Ceilings in the lower half leave few pairs open, so they are not worth telling apart.
    light = 0.0 if closely else likely[len(likely) // 2]
    unsure = np.arange(len(vertices))
    is_first_round = True
    while len(unsure):
        low, high = reached[unsure], ceiling[unsure]
        trial = _middle_of(likely, low, high)
        blind = np.isnan(trial)
        trial[blind] = _gallop_or_bisect(low, high, gallops[unsure])[blind]
        gallops[unsure] += blind
        if is_first_round:
            trial = np.where(low > 0, np.nextafter(low, np.inf), trial)
            is_first_round = False
        trial = np.clip(trial, _LEAST, _LARGEST)
        escapes = known.prober.oracle.ask(LeavesSetQueries.alone(vertices[unsure], trial)) > 0
        reached[unsure[escapes]] = trial[escapes]
        ceiling[unsure[~escapes]] = trial[~escapes]
        known.cap(vertices, ceiling)
        wide = ceiling / PRECISION > np.maximum(reached, light)
        unsure = np.flatnonzero(wide & (reached < _LARGEST) & (ceiling > _LEAST))


def _middle_of(likely: Floats, low: Floats, high: Floats) -> Floats:
    """The middle one of the sorted `likely` values that lie well inside each bracket, or NaN where none does."""
    margin = np.sqrt(PRECISION)
    first = np.searchsorted(likely, low * margin, "right")
    last = np.searchsorted(likely, high / margin)
    return np.where(first < last, np.append(likely, 0)[(first + last) // 2], np.nan)


def _gallop_or_bisect(low: Floats, high: Floats, gallops: Ints) -> Floats:
    """Ever longer steps toward an open side of a bracket, and the geometric middle of a closed one."""
    with np.errstate(over="ignore", invalid="ignore"):
        step = np.minimum(2.0**2.0 ** np.maximum(gallops - 1, 0), _LARGEST)
        middle: Floats = np.sqrt(low) * np.sqrt(high)
        return np.where(np.isinf(high), low * step, np.where(low == 0, high / step, middle))
