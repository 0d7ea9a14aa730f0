"""Choose the queries that would close the most pairs, if no way is shorter than the known one. None is asked here."""

from typing import NamedTuple

import numpy as np

from recon.learners.core.rule import SHAVE, Table
from recon.learners.core.search import Paths, Search, degree, spread
from recon.learners.core.tuning import LEAST_REACH, PATIENCE, VISIT
from recon.numeric.arrays import Floats, Ints, Places
from recon.numeric.kernels import helper, kernel, lean_helper


class Terms(NamedTuple):
    least_gain: int
    """The pairs that a query must close, beyond those that earlier ones do."""
    effort: float
    """The steps after which no further source is tried."""


class Notes(NamedTuple):
    """For each vertex as a source, kept from one call to the next."""

    promise: Floats
    """The most that one more query from it would have closed when it was last tried. That seldom grows."""
    reach: Floats
    """The steps of a search from it that covers its queries."""


class _Ball(NamedTuple):
    """What is worked out for each vertex v around one source."""

    hoped: Floats
    """Its distance, if that is its known path."""
    first_need: Ints
    need_count: Floats
    least_need: Floats
    cutoff: Floats
    """Minus the least distance that, shown for v, would help to meet a need."""
    score: Floats
    behind: Floats


class _Needs(NamedTuple):
    """Need i is that open pair `pair[i]` closes once its far end is shown to be `distance[i]` from the source.
    Those of one vertex are a linked list."""

    following: Ints
    distance: Floats
    pair: Places
    limits: Floats
    """For each pair of the table; but infinite if it is closed, or if a query chosen already will close it."""


@kernel
def choose(
    ways: tuple[Paths, Paths],
    shortcuts: Paths,
    table: Table,
    seeds: Ints,
    terms: Terms,
    notes: Notes,
    room: tuple[Search, Search],
) -> tuple[Ints, Ints, int]:
    """Each row of `seeds` is a source to try, and a vertex that must lie in the nearer half of its search. Around a
    source, open pairs become needs, and the targets whose answers would meet the most needs are taken.

    A seed whose search falls short is passed over and doubles the `reach`, and one that is served halves it. So the
    reach follows the usual seed, and the few far ones cannot use up the round, or have the oracle search far.

    Returns the sources, the targets and the steps taken.
    """
    (near, spare), size, count = room, len(notes.promise), len(table.floors)
    limits = table.limits.copy()
    for pair in range(count):
        if table.floors[pair] >= limits[pair]:
            limits[pair] = np.inf
    needs = _Needs(np.empty(count, np.int64), np.empty(count), np.empty(count, np.uint32), limits)
    blank, anywhere, tried = np.empty(size), np.full(size, np.inf), np.zeros(size, np.bool_)
    ball = _Ball(blank, np.empty(size, np.int64), blank.copy(), blank.copy(), blank.copy(), blank.copy(), blank.copy())
    _wipe(np.arange(size).astype(np.uint32), near, ball)
    sources, targets, steps, reach = [0][:0], [0][:0], 0, LEAST_REACH
    for seed in range(len(seeds)):
        source, beyond = seeds[seed, 0], seeds[seed, 1]
        if steps > terms.effort or tried[source] or notes.promise[source] < terms.least_gain:
            continue
        members, searched = _around(ways[0], shortcuts, source, reach, anywhere, near)
        if searched >= reach and near.keys[beyond] >= near.keys[members[len(members) // 2]]:
            near.keys[members], steps, reach = np.inf, steps + searched, 2 * reach
            continue
        tried[source], notes.reach[source] = True, max(notes.reach[source], 2 * reach)
        steps += searched + _list_needs(table, members, near.keys, 2 * searched + count // VISIT, ball, needs)
        steps += _find_cutoffs(ways[0], members, ball, spare) + _score(ways[0], members, near.keys, ball)
        taken, notes.promise[source], weighed = _take_targets(ways[1], members, terms.least_gain, ball, needs, spare)
        steps += weighed
        for target in taken:
            sources.append(source)
            targets.append(int(np.int64(target)))
        _wipe(members, near, ball)
        reach = max(LEAST_REACH, reach / 2)
    return np.array(sources, np.int64), np.array(targets, np.int64), steps


@lean_helper
def _wipe(members: Places, near: Search, ball: _Ball) -> None:
    """Only what was touched, so that a source costs its surroundings and not the whole graph."""
    for v in members:
        ball.hoped[v] = ball.need_count[v] = ball.score[v] = ball.behind[v] = 0.0
        near.keys[v] = ball.least_need[v] = np.inf
        ball.cutoff[v], ball.first_need[v] = -np.inf, -1


@helper
def _around(
    paths: Paths, shortcuts: Paths, source: int, reach: float, anywhere: Floats, near: Search
) -> tuple[Places, int]:
    """The vertices within about `reach` steps of a source, nearest first, and the steps taken."""
    own = slice(shortcuts.offsets[source], shortcuts.offsets[source + 1])
    roots, keys = np.append(shortcuts.neighbors[own], np.uint32(source)), np.append(shortcuts.weights[own], 0.0)
    return spread(paths, roots, keys, anywhere, np.inf, reach, near)


@lean_helper
def _list_needs(table: Table, members: Places, distances: Floats, most: int, ball: _Ball, needs: _Needs) -> int:
    """Those of the nearest u, which are the easiest to meet, for about `most` steps. Returns the steps taken."""
    hoped, steps, count = ball.hoped, 0, 0
    for v in members:
        hoped[v] = distances[v] * (1 - SHAVE * table.tolerance)
    for u in members:
        least = distances[u] + table.least_limit
        if steps > most or least >= hoped[members[-1]]:
            break
        steps += degree(table.offsets, u)
        for entry in range(table.offsets[u], table.offsets[u + 1]):
            v = table.partners[entry]
            if least >= hoped[v]:
                continue
            distance = distances[u] + needs.limits[table.pairs[entry]]
            if distance < hoped[v]:
                needs.following[count], needs.distance[count] = ball.first_need[v], distance
                needs.pair[count], ball.first_need[v], count = table.pairs[entry], count, count + 1
                ball.need_count[v], ball.least_need[v] = ball.need_count[v] + 1, min(ball.least_need[v], distance)
    return steps + count * VISIT // 2


@helper
def _find_cutoffs(paths: Paths, members: Places, ball: _Ball, search: Search) -> int:
    """A distance helps only if, handed back along a known path, it still meets a need. Returns the steps taken."""
    farthest = ball.hoped[members[-1]]
    useful, steps = spread(paths, members, ball.least_need[members], ball.hoped, farthest, np.inf, search)
    for v in useful:
        ball.cutoff[v], search.keys[v] = -search.keys[v], np.inf
    return steps


@lean_helper
def _score(paths: Paths, members: Places, distances: Floats, ball: _Ball) -> int:
    """Roughly the needs that each target would meet: its own, its neighbors', and those `behind` it on one path.
    Returns the steps taken."""
    steps = 0
    for v in members:
        own, least = ball.need_count[v], ball.least_need[v]
        so_far = own + ball.behind[v]
        if not so_far:
            continue
        ball.score[v] += so_far
        steps += VISIT + degree(paths.offsets, v)
        for entry in range(paths.offsets[v], paths.offsets[v + 1]):
            target, weight = paths.neighbors[entry], paths.weights[entry]
            if distances[v] + weight == distances[target]:
                ball.score[target] += own
                ball.behind[target] = max(ball.behind[target], so_far)
            elif ball.hoped[target] - weight > least:
                ball.score[target] += own * (ball.hoped[target] - weight - least) / (ball.hoped[v] - least)
    return steps


@helper
def _take_targets(
    back: Paths, members: Places, least_gain: int, ball: _Ball, needs: _Needs, far: Search
) -> tuple[Places, int, int]:
    """By falling score, each that gains enough after the earlier ones, until too many do not.
    Returns those taken, the highest gain of the others, and the steps."""
    ranked = members[ball.score[members] >= least_gain / 2]
    ranked = ranked[np.argsort(-ball.score[ranked], kind="mergesort")]
    count, promise, steps = 0, 0, VISIT * len(ranked)
    for index in range(len(ranked)):
        if index - count > PATIENCE * (1 + count):
            break
        target = ranked[index : index + 1]
        served, searched = spread(back, target, -ball.hoped[target], ball.cutoff, np.inf, np.inf, far)
        gain, scanned = _meet_needs(served, far.keys, False, ball, needs)
        if gain >= least_gain:
            _meet_needs(served, far.keys, True, ball, needs)
            ranked[count], count = target[0], count + 1
        else:
            promise = max(promise, gain)
        far.keys[served], steps = np.inf, steps + searched + scanned
    return ranked[:count], promise, steps


@lean_helper
def _meet_needs(served: Places, keys: Floats, for_good: bool, ball: _Ball, needs: _Needs) -> tuple[int, int]:
    """How many more pairs close if each vertex `served` is at least minus its key away, and the steps taken."""
    gain = steps = 0
    for v in served:
        need = ball.first_need[v]
        while need >= 0:
            if needs.distance[need] < -keys[v]:
                gain += 1
                if for_good:
                    needs.distance[need] = needs.limits[needs.pair[need]] = np.inf
            need, steps = needs.following[need], steps + 1
        if for_good:
            ball.cutoff[v] = keys[v]
    return gain, steps
