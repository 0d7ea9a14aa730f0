"""The one rule by which distances close pairs. With `known` the length of a path that is known to exist,

    an edge uv weighs at least  q_d(a, b) - known(a, u) - known(v, b)

since a lighter one would give a shorter way from a to b. No query is asked here.
"""

from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Indices, Ints
from recon.graph.numeric.kernels import kernel, lean_helper
from recon.learners.core.search import Search, SearchGraph, degree, spread

SHAVE = 4
"""The tolerances that are taken off an answer, since rounding must never close a pair: one for each length in the rule,
and one for the subtraction."""


class PairIndex(NamedTuple):
    """Listed pairs. Those of vertex v are `pairs[offsets[v]:offsets[v + 1]]`, with the other ends in `partners`."""

    offsets: Indices
    partners: Indices
    pairs: Indices
    heads: int
    """With direction, the offset at which the pairs that enter a vertex are listed, after all those that leave one."""
    lower_bounds: Floats
    limits: Floats
    """Each pair's limit. A pair is open while its lower bound is below that."""
    least_limit: float
    tolerance: float
    """The relative error of an answer, or of a sum along a path."""


class DistanceAnswers(NamedTuple):
    """q_d(starts[i], ends[i]) is `lengths[i]`. They are sorted by start."""

    starts: Ints
    ends: Indices
    lengths: Floats


class Clues(NamedTuple):
    """Pair `pairs[i]`, as an edge, would explain why answer `answers[i]` is shorter than any known path."""

    answers: Indices
    pairs: Indices


@kernel
def apply(
    ways: tuple[SearchGraph, SearchGraph],
    index: PairIndex,
    answers: DistanceAnswers,
    reach: Floats,
    most_suspects: int,
    scratch: tuple[Search, Search],
) -> tuple[Bools, Indices, Indices, int]:
    """Raise the lower bounds by the answers, looking `reach[a]` steps around each start a.

    Returns which answers are shortcuts, shorter than any way that is known without them; the two arrays of `Clues` to
    those that have at most `most_suspects`; and the steps taken.
    """
    forward, backward = ways
    near, far = scratch
    anywhere = np.full(len(near.keys), np.inf)
    only_in_ball = np.full(len(near.keys), -np.inf)
    shortcuts = np.zeros(len(answers.starts), np.bool_)
    clues = np.empty((2, len(answers.starts) * max(0, most_suspects)), np.uint32)
    first = steps = count = 0
    while first < len(answers.starts):
        start = answers.starts[first]
        last = int(np.searchsorted(answers.starts, start, side="right"))

        # known(a, u) for the vertices u of a ball around the start. Each answer is a known path too.
        lengths = np.append(answers.lengths[first:last] * (1 + index.tolerance), 0.0)
        roots = np.append(answers.ends[first:last], np.uint32(start))
        ball, steps_near = spread(forward, roots, lengths, anywhere, np.inf, reach[start], near)
        clues_left = np.full(last - first, -1)
        for root in range(last - first):
            if near.keys[roots[root]] >= lengths[root]:
                shortcuts[first + root] = True
                clues_left[root] = most_suspects

        # The highest q_d(a, b) - known(v, b) for each v of the ball, negated so that a search can find it.
        shaved = answers.lengths[first:last] * (1 - SHAVE * index.tolerance)
        useless = 0.0 if clues_left.max() > 0 else index.least_limit
        only_in_ball[ball] = np.inf
        bounded, steps_far = spread(backward, roots[:-1], -shaved, only_in_ball, -useless, np.inf, far)

        found, scanned = _raise_bounds(index, ball, near, bounded, far, shaved, clues_left, clues[:, count:])
        for clue in range(count, count + found):
            if clues_left[clues[0, clue]] >= 0:
                clues[0, count] = first + clues[0, clue]
                clues[1, count] = clues[1, clue]
                count += 1

        only_in_ball[ball] = -np.inf
        near.keys[ball] = np.inf
        far.keys[bounded] = np.inf
        steps += steps_near + steps_far + scanned
        first = last
    return shortcuts, clues[0, :count].copy(), clues[1, :count].copy(), steps


@lean_helper
def _raise_bounds(
    index: PairIndex,
    ball: Indices,
    near: Search,
    bounded: Indices,
    far: Search,
    shaved: Floats,
    clues_left: Ints,
    clues: Indices,
) -> tuple[int, int]:
    """Raise the lower bounds of the pairs uv.

    Each u of `ball` is at most its key from the start, and each v of `bounded` at least minus its key.

    Where that leaves a lower bound, u is among the nearest or v among the farthest. So the two lists are worked off in
    turns until they meet, which spares most of the index. A bound too low to close any pair matters only as a clue,
    while its answer has some left. Returns the number of `clues` written, and the steps taken.
    """
    done_near = done_far = lead = steps = count = 0
    while done_near < len(ball) and done_far < len(bounded):
        u, v = ball[done_near], bounded[done_far]
        widest = -far.keys[v] - near.keys[u]
        if widest <= 0:
            break
        if widest < index.least_limit and clues_left[far.roots[v]] < 0:
            far.keys[v] = np.inf
            done_far += 1
            continue
        from_u = lead <= 0
        listed = np.int64(u) if from_u else v + index.heads
        own_key = near.keys[u] if from_u else far.keys[v]
        other_keys = far.keys if from_u else near.keys
        for entry in range(index.offsets[listed], index.offsets[listed + 1]):
            bound = -own_key - other_keys[index.partners[entry]]
            if bound > 0:
                pair = index.pairs[entry]
                root = far.roots[index.partners[entry] if from_u else v]
                wanted = bound >= index.least_limit or clues_left[root] >= 0
                if wanted and _raise_bound(index, pair, bound, shaved[root]):
                    clues_left[root] -= 1
                    if clues_left[root] >= 0:
                        clues[0, count] = root
                        clues[1, count] = pair
                        count += 1
        taken = 1 + degree(index.offsets, listed)
        if from_u:
            near.keys[u] = np.inf
            done_near += 1
            lead += taken
        else:
            far.keys[v] = np.inf
            done_far += 1
            lead -= taken
        steps += taken
    return count, steps


@lean_helper
def _raise_bound(index: PairIndex, pair: int, bound: float, answer: float) -> bool:
    """Raise a pair's lower bound. Returns whether it could still be an edge of just that weight, and explain the
    answer."""
    index.lower_bounds[pair] = max(index.lower_bounds[pair], bound)
    return bool(index.lower_bounds[pair] < min(index.limits[pair], bound + 2 * SHAVE * index.tolerance * answer))
