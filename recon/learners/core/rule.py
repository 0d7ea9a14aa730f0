"""The one rule by which distances close pairs. With `known` the length of a path that is known to exist,

    an edge uv weighs at least  q_d(a, b) - known(a, u) - known(v, b)

since a lighter one would give a shorter way from a to b. No query is asked here.
"""

from typing import NamedTuple

import numpy as np

from recon.learners.core.search import Paths, Search, degree, spread
from recon.numeric.arrays import Bools, Floats, Ints, Places
from recon.numeric.kernels import kernel, lean_helper

SHAVE = 4
"""Rounding must never close a pair, so an answer first loses this many tolerances: one for each length in the rule,
and one for the subtraction."""


class Table(NamedTuple):
    """Listed pairs. Those of vertex v are `pairs[offsets[v]:offsets[v + 1]]`, with the other ends in `partners`."""

    offsets: Places
    partners: Places
    pairs: Places
    heads: int
    """With direction, those are the pairs that leave v, and those that enter it are listed as for v plus this."""
    floors: Floats
    limits: Floats
    """A pair is open while its floor is below its limit."""
    least_limit: float
    tolerance: float
    """The relative error of an answer, or of a sum along a path."""


class Clues(NamedTuple):
    """Pair `pairs[i]`, as an edge, would explain why answer `answers[i]` is shorter than any known path."""

    answers: Places
    pairs: Places


@kernel
def apply(
    ways: tuple[Paths, Paths],
    table: Table,
    asked: tuple[Ints, Places, Floats],
    reach: Floats,
    most_suspects: int,
    room: tuple[Search, Search],
) -> tuple[Bools, Places, Places, int]:
    """Raise the floors by the answers `asked`, which are sorted by source, looking `reach[source]` steps around each.

    Returns which answers are shortcuts, shorter than any way that is known without them; the two arrays of `Clues` to
    those that have at most `most_suspects`; and the steps taken.
    """
    (sources, targets, answers), (near, far) = asked, room
    anywhere, in_ball = np.full(len(near.keys), np.inf), np.full(len(near.keys), -np.inf)
    shortcuts = np.zeros(len(sources), np.bool_)
    clues = np.empty((2, len(sources) * max(0, most_suspects)), np.uint32)
    first = steps = count = 0
    while first < len(sources):
        source = sources[first]
        last = int(np.searchsorted(sources, source, side="right"))
        lengths = np.append(answers[first:last] * (1 + table.tolerance), 0.0)
        roots = np.append(targets[first:last], np.uint32(source))
        ball, taken = spread(ways[0], roots, lengths, anywhere, np.inf, reach[source], near)
        allowed = np.full(last - first, -1)
        for root in range(last - first):
            if near.keys[roots[root]] >= lengths[root]:
                shortcuts[first + root], allowed[root] = True, most_suspects
        least = answers[first:last] * (1 - SHAVE * table.tolerance)
        in_ball[ball], useless = np.inf, 0.0 if allowed.max() > 0 else table.least_limit
        bounded, more = spread(ways[1], roots[:-1], -least, in_ball, -useless, np.inf, far)
        found, scanned = _raise_floors(table, ball, near, bounded, far, least, allowed, clues[:, count:])
        for clue in range(count, count + found):
            if allowed[clues[0, clue]] >= 0:
                clues[0, count], clues[1, count] = first + clues[0, clue], clues[1, clue]
                count += 1
        in_ball[ball], near.keys[ball], far.keys[bounded] = -np.inf, np.inf, np.inf
        first, steps = last, steps + taken + more + scanned
    return shortcuts, clues[0, :count].copy(), clues[1, :count].copy(), steps


@lean_helper
def _raise_floors(
    table: Table, ball: Places, near: Search, bounded: Places, far: Search, least: Floats, allowed: Ints, clues: Places
) -> tuple[int, int]:
    """Each u of `ball` is at most its key from the source, and each v of `bounded` at least minus its key.

    Where that leaves a floor, u is among the nearest or v among the farthest. So the two lists are worked off in
    turns until they meet, which spares most of the table. A floor too low to close any pair matters only as a clue,
    while its answer is `allowed` more of them. Returns the number of `clues` written, and the steps taken.
    """
    us = vs = lead = steps = count = 0
    while us < len(ball) and vs < len(bounded):
        u, v = ball[us], bounded[vs]
        widest = -far.keys[v] - near.keys[u]
        if widest <= 0:
            break
        if widest < table.least_limit and allowed[far.roots[v]] < 0:
            far.keys[v], vs = np.inf, vs + 1
            continue
        from_u = lead <= 0
        listed = np.int64(u) if from_u else v + table.heads
        own, others = (near.keys[u], far.keys) if from_u else (far.keys[v], near.keys)
        for entry in range(table.offsets[listed], table.offsets[listed + 1]):
            floor = -own - others[table.partners[entry]]
            if floor > 0:
                pair, root = table.pairs[entry], far.roots[table.partners[entry] if from_u else v]
                wanted = floor >= table.least_limit or allowed[root] >= 0
                if wanted and _raise_floor(table, pair, floor, least[root]):
                    allowed[root] -= 1
                    if allowed[root] >= 0:
                        clues[0, count], clues[1, count], count = root, pair, count + 1
        taken = 1 + degree(table.offsets, listed)
        if from_u:
            near.keys[u], us, lead = np.inf, us + 1, lead + taken
        else:
            far.keys[v], vs, lead = np.inf, vs + 1, lead - taken
        steps += taken
    return count, steps


@lean_helper
def _raise_floor(table: Table, pair: int, floor: float, answer: float) -> bool:
    """Returns whether the pair could still be an edge of just that weight, and so explain the answer."""
    table.floors[pair] = max(table.floors[pair], floor)
    return bool(table.floors[pair] < min(table.limits[pair], floor + 2 * SHAVE * table.tolerance * answer))
