"""Choose the queries that would close the most pairs, if no way is shorter than the known one. None is asked here.

A query goes from a *start* to a *target*. Around one start, each open pair uv becomes a *need*: it closes once v is
shown to be so far from the start. An answer for a target shows that of the vertices on the known way there, too.
"""

from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Floats, Indices, Ints
from recon.graph.numeric.kernels import helper, kernel, lean_helper
from recon.learners.core.rule import SHAVE, PairIndex
from recon.learners.core.search import VISIT, Search, SearchGraph, degree, spread

LEAST_REACH = 512.0
"""The steps of the smallest search from a start: about fifty vertices of a road map."""
PATIENCE = 4
"""The targets that may prove poor for each that is taken, before a start is left."""
NEED_STEPS = 4
"""The steps that it takes to note a need."""
PAIRS_A_STEP = 8
"""Listing the needs of a start may take twice the steps of its search, and one more for so many listed pairs."""


class Goal(NamedTuple):
    least_gain: int
    """The pairs that a query must close, beyond those that earlier ones do."""
    effort: float
    """The steps after which no further start is tried."""


class Notes(NamedTuple):
    """For each vertex as a start, kept from one call to the next."""

    promise: Floats
    """The most that one more query from it would have closed when it was last tried. That seldom grows."""
    reach: Floats
    """The steps of a search from it that covers its queries."""


class _Ball(NamedTuple):
    """What is worked out for each vertex v around one start."""

    hoped: Floats
    """Its distance, if that is its known path."""
    first_need: Ints
    need_count: Floats
    least_need: Floats
    cutoff: Floats
    """Minus the least distance that, shown for v, would help to meet a need."""
    score: Floats
    behind: Floats
    """The needs of the vertices before it on one shortest path."""


class _Needs(NamedTuple):
    """Need i is that open pair `pair[i]` closes once its far end is shown to be `distance[i]` from the start.
    Those of one vertex are a linked list."""

    following: Ints
    distance: Floats
    pair: Indices
    limits: Floats
    """For each listed pair; but infinite if it is closed, or if a query chosen already will close it."""


@kernel
def choose(
    ways: tuple[SearchGraph, SearchGraph],
    shortcuts: SearchGraph,
    index: PairIndex,
    seeds: Ints,
    goal: Goal,
    notes: Notes,
    scratch: tuple[Search, Search],
) -> tuple[Ints, Ints, int]:
    """Each row of `seeds` is a start to try, and a vertex that must lie in the nearer half of its search. The targets
    whose answers would meet the most needs are taken.

    A seed whose search falls short is passed over and doubles the `reach`, and one that is served halves it. So the
    reach follows the usual seed, and the few far ones cannot use up the round, or have the oracle search far.

    Returns the starts, the targets and the steps taken.
    """
    forward, backward = ways
    near, spare = scratch
    size = len(notes.promise)
    needs = _no_needs(index)
    ball = _empty_ball(size, near)
    anywhere = np.full(size, np.inf)
    tried = np.zeros(size, np.bool_)
    starts = [0][:0]  # An empty list, whose type numba can tell.
    targets = [0][:0]
    steps = 0
    reach = LEAST_REACH
    for seed in range(len(seeds)):
        start, beyond = seeds[seed, 0], seeds[seed, 1]
        if steps > goal.effort or tried[start] or notes.promise[start] < goal.least_gain:
            continue
        members, searched = _around(forward, shortcuts, start, reach, anywhere, near)
        steps += searched
        if searched >= reach and near.keys[beyond] >= near.keys[members[len(members) // 2]]:
            near.keys[members] = np.inf
            reach *= 2
            continue
        tried[start] = True
        notes.reach[start] = max(notes.reach[start], 2 * reach)
        steps += _list_needs(index, members, near.keys, 2 * searched + len(index.limits) // PAIRS_A_STEP, ball, needs)
        steps += _find_cutoffs(forward, members, ball, spare)
        steps += _score(forward, members, near.keys, ball)
        taken, promise, weighed = _take_targets(backward, members, goal.least_gain, ball, needs, spare)
        notes.promise[start] = promise
        steps += weighed
        for target in taken:
            starts.append(start)
            targets.append(int(np.int64(target)))
        _wipe(members, near, ball)
        reach = max(LEAST_REACH, reach / 2)
    return np.array(starts, np.int64), np.array(targets, np.int64), steps


@helper
def _no_needs(index: PairIndex) -> _Needs:
    count = len(index.limits)
    limits = index.limits.copy()
    for pair in range(count):
        if index.lower_bounds[pair] >= limits[pair]:
            limits[pair] = np.inf
    return _Needs(np.empty(count, np.int64), np.empty(count), np.empty(count, np.uint32), limits)


@helper
def _empty_ball(size: int, near: Search) -> _Ball:
    blank = np.empty(size)
    ball = _Ball(blank, np.empty(size, np.int64), blank.copy(), blank.copy(), blank.copy(), blank.copy(), blank.copy())
    _wipe(np.arange(size).astype(np.uint32), near, ball)
    return ball


@lean_helper
def _wipe(members: Indices, near: Search, ball: _Ball) -> None:
    """Only what was touched, so that a start costs its surroundings and not the whole graph."""
    for v in members:
        ball.hoped[v] = ball.need_count[v] = ball.score[v] = ball.behind[v] = 0.0
        near.keys[v] = ball.least_need[v] = np.inf
        ball.cutoff[v] = -np.inf
        ball.first_need[v] = -1


@helper
def _around(
    graph: SearchGraph, shortcuts: SearchGraph, start: int, reach: float, anywhere: Floats, near: Search
) -> tuple[Indices, int]:
    """The vertices within about `reach` steps of a start, nearest first, and the steps taken."""
    own = slice(shortcuts.offsets[start], shortcuts.offsets[start + 1])
    roots = np.append(shortcuts.neighbors[own], np.uint32(start))
    keys = np.append(shortcuts.weights[own], 0.0)
    return spread(graph, roots, keys, anywhere, np.inf, reach, near)


@lean_helper
def _list_needs(index: PairIndex, members: Indices, distances: Floats, most: int, ball: _Ball, needs: _Needs) -> int:
    """Those of the nearest u, which are the easiest to meet, for about `most` steps. Returns the steps taken."""
    hoped = ball.hoped
    for v in members:
        hoped[v] = distances[v] * (1 - SHAVE * index.tolerance)
    steps = count = 0
    for u in members:
        least = distances[u] + index.least_limit
        if steps > most or least >= hoped[members[-1]]:
            break
        steps += degree(index.offsets, u)
        for entry in range(index.offsets[u], index.offsets[u + 1]):
            v = index.partners[entry]
            if least >= hoped[v]:
                continue
            distance = distances[u] + needs.limits[index.pairs[entry]]
            if distance < hoped[v]:
                needs.following[count] = ball.first_need[v]
                needs.distance[count] = distance
                needs.pair[count] = index.pairs[entry]
                ball.first_need[v] = count
                ball.need_count[v] += 1
                ball.least_need[v] = min(ball.least_need[v], distance)
                count += 1
    return steps + count * NEED_STEPS


@helper
def _find_cutoffs(graph: SearchGraph, members: Indices, ball: _Ball, search: Search) -> int:
    """A distance helps only if, handed back along a known path, it still meets a need. Returns the steps taken."""
    farthest = ball.hoped[members[-1]]
    useful, steps = spread(graph, members, ball.least_need[members], ball.hoped, farthest, np.inf, search)
    for v in useful:
        ball.cutoff[v] = -search.keys[v]
        search.keys[v] = np.inf
    return steps


@lean_helper
def _score(graph: SearchGraph, members: Indices, distances: Floats, ball: _Ball) -> int:
    """Roughly the needs that each target would meet: its own, its neighbors', and those `behind` it on one path.
    Returns the steps taken."""
    steps = 0
    for v in members:
        own = ball.need_count[v]
        least = ball.least_need[v]
        so_far = own + ball.behind[v]
        if not so_far:
            continue
        ball.score[v] += so_far
        steps += VISIT + degree(graph.offsets, v)
        for entry in range(graph.offsets[v], graph.offsets[v + 1]):
            target = graph.neighbors[entry]
            weight = graph.weights[entry]
            if distances[v] + weight == distances[target]:
                ball.score[target] += own
                ball.behind[target] = max(ball.behind[target], so_far)
            elif ball.hoped[target] - weight > least:
                ball.score[target] += own * (ball.hoped[target] - weight - least) / (ball.hoped[v] - least)
    return steps


@helper
def _take_targets(
    backward: SearchGraph, members: Indices, least_gain: int, ball: _Ball, needs: _Needs, far: Search
) -> tuple[Indices, int, int]:
    """By falling score, each that gains enough after the earlier ones, until too many do not.
    Returns those taken, the highest gain of the others, and the steps."""
    ranked = members[ball.score[members] >= least_gain / 2]
    ranked = ranked[np.argsort(-ball.score[ranked], kind="mergesort")]
    count = promise = 0
    steps = VISIT * len(ranked)
    for rank in range(len(ranked)):
        if rank - count > PATIENCE * (1 + count):
            break
        target = ranked[rank : rank + 1]
        served, searched = spread(backward, target, -ball.hoped[target], ball.cutoff, np.inf, np.inf, far)
        gain, scanned = _meet_needs(served, far.keys, False, ball, needs)
        if gain >= least_gain:
            _meet_needs(served, far.keys, True, ball, needs)
            ranked[count] = target[0]
            count += 1
        else:
            promise = max(promise, gain)
        far.keys[served] = np.inf
        steps += searched + scanned
    return ranked[:count], promise, steps


@lean_helper
def _meet_needs(served: Indices, keys: Floats, for_good: bool, ball: _Ball, needs: _Needs) -> tuple[int, int]:
    """How many more pairs close if each vertex `served` is at least minus its key away, and the steps taken."""
    gain = steps = 0
    for v in served:
        need = ball.first_need[v]
        while need >= 0:
            if needs.distance[need] < -keys[v]:
                gain += 1
                if for_good:
                    needs.distance[need] = needs.limits[needs.pair[need]] = np.inf
            need = needs.following[need]
            steps += 1
        if for_good:
            ball.cutoff[v] = keys[v]
    return gain, steps
