"""The one rule by which distances close pairs. With `known` the length of a path that is known to exist,

    an edge uv weighs at least  q_d(a, b) - known(a, u) - known(v, b)

since a lighter one would give a shorter way from a to b. No query is asked here.
"""

from typing import NamedTuple

import numpy as np

from recon.learners.core.search import Search, spread
from recon.numeric.arrays import Bools, Floats, Ints, SmallInts
from recon.numeric.edges import Ways
from recon.numeric.kernels import helper, kernel

SHAVE = 4
"""Rounding must never close a pair, so an answer first loses this many tolerances: one for each length in the rule,
and one for the subtraction."""


class Table(NamedTuple):
    """Listed pairs. Those of vertex v are `pairs[offsets[v]:offsets[v + 1]]`, with the other ends in `partners`."""

    offsets: Ints
    partners: SmallInts
    pairs: SmallInts
    heads: int
    """With direction, those are the pairs that leave v, and those that enter it are listed as for v plus this."""
    floors: Floats
    limits: Floats
    """A pair is open while its floor is below its limit."""
    tolerance: float
    """The relative error of an answer, or of a sum along a path."""


class Clues(NamedTuple):
    """Pair `pairs[i]`, as an edge, would explain why answer `answers[i]` is shorter than any known path."""

    answers: Ints
    pairs: Ints


@kernel
def apply(
    paths: Ways,
    table: Table,
    asked: tuple[Ints, Ints, Floats],
    reach: Floats,
    most_suspects: int,
    room: tuple[Search, ...],
) -> tuple[Bools, Ints, Ints, int]:
    """Raise the floors by the answers `asked`, which are sorted by source, looking `reach[source]` steps around each.

    Returns which answers are shortcuts, shorter than any way that is known without them; the two arrays of `Clues` to
    those that have at most `most_suspects`; and the steps taken.
    """
    (sources, targets, answers), near, far = asked, room[0], room[1]
    anywhere, in_ball = np.full(len(near.keys), np.inf), np.full(len(near.keys), -np.inf)
    shortcuts = np.zeros(len(sources), np.bool_)
    clues, suspected = [0][:0], [0][:0]
    first = steps = 0
    while first < len(sources):
        source = sources[first]
        last = int(np.searchsorted(sources, source, side="right"))
        lengths = np.append(answers[first:last] * (1 + table.tolerance), 0.0)
        roots = np.append(targets[first:last], source)
        ball, taken = spread(paths.forward, roots, lengths, anywhere, lengths.max(), reach[source], near)
        for answer in range(first, last):
            shortcuts[answer] = near.keys[targets[answer]] >= lengths[answer - first]
        in_ball[ball] = 0.0
        least = answers[first:last] * (1 - SHAVE * table.tolerance)
        bounded, more = spread(paths.backward, targets[first:last], -least, in_ball, np.inf, np.inf, far)
        allowed = np.where(shortcuts[first:last], most_suspects, -1)
        roots, pairs, scanned = _raise_floors(table, ball, near, bounded, far, least, allowed)
        for clue in range(len(roots)):
            clues.append(first + roots[clue])
            suspected.append(pairs[clue])
        in_ball[ball], near.keys[ball], far.keys[bounded] = -np.inf, np.inf, np.inf
        first, steps = last, steps + taken + more + scanned
    return shortcuts, np.array(clues, np.int64), np.array(suspected, np.int64), steps


@helper
def _raise_floors(
    table: Table, ball: Ints, near: Search, bounded: Ints, far: Search, least: Floats, allowed: Ints
) -> tuple[Ints, Ints, int]:
    """Each u of `ball` is at most its key from the source, and each v of `bounded` at least minus its key.

    Where that leaves a floor, u is among the nearest or v among the farthest. So the two lists are worked off in
    turns until they meet, which spares most of the table. Returns the clues to the answers that have no more than
    they are `allowed`, and the steps taken.
    """
    roots, pairs = [0][:0], [0][:0]
    us = vs = lead = steps = 0
    while us < len(ball) and vs < len(bounded) and near.keys[ball[us]] < -far.keys[bounded[vs]]:
        from_u = lead <= 0
        end = ball[us] if from_u else bounded[vs]
        listed = end if from_u else end + table.heads
        count = 1 + table.offsets[listed + 1] - table.offsets[listed]
        if from_u:
            us, lead = us + 1, lead + count
        else:
            vs, lead = vs + 1, lead - count
        steps += count
        for entry in range(table.offsets[listed], table.offsets[listed + 1]):
            u = end if from_u else table.partners[entry]
            v = table.partners[entry] if from_u else end
            floor = -far.keys[v] - near.keys[u]
            if floor > 0:
                pair, root = table.pairs[entry], far.roots[v]
                table.floors[pair] = max(table.floors[pair], floor)
                fits = table.floors[pair] < min(table.limits[pair], floor + 2 * SHAVE * table.tolerance * least[root])
                if fits and allowed[root] >= 0:
                    allowed[root] -= 1
                    roots.append(root)
                    pairs.append(pair)
        (near if from_u else far).keys[end] = np.inf
    kept = allowed[np.array(roots, np.int64)] >= 0
    return np.array(roots, np.int64)[kept], np.array(pairs, np.int64)[kept], steps
