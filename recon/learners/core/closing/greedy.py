"""Choose the queries that would close the most pairs, if no way is shorter than the known one. None is asked here."""

from typing import NamedTuple

import numpy as np

from recon.learners.core.rule import SHAVE, Table
from recon.learners.core.search import VISIT, Search, spread
from recon.numeric.arrays import Bools, Floats, Ints
from recon.numeric.edges import Adjacency, Ways
from recon.numeric.kernels import helper, kernel, lean_helper

LEAST_REACH = 512.0
"""The steps of the first search from a source: about a hundred vertices of a road map."""


class Terms(NamedTuple):
    least_gain: float
    """The pairs that a query must close, beyond those that earlier ones do."""
    effort: float
    """The steps after which no further source is tried."""
    width: int
    """The most targets weighed for one source."""


class Notes(NamedTuple):
    """For each vertex as a source, kept from one call to the next."""

    promise: Floats
    """The most that one query from it closed when it was last tried. That seldom grows."""
    reach: Floats
    """The steps of a search from it that covers its queries."""


class _Needs(NamedTuple):
    """An open pair uv closes once v is shown to be its `distance` from the source. A linked list for each v."""

    first: Ints
    least: Floats
    following: Ints
    distance: Floats
    promised: Bools
    """The pairs that a query chosen already will close."""


@kernel
def choose(
    ways: Ways, table: Table, seeds: Ints, terms: Terms, notes: Notes, room: tuple[Search, ...]
) -> tuple[Ints, Ints, Floats, int]:
    """Each row of `seeds` is a source to try, and a vertex that its search must pass.

    Around a source, each vertex is `hoped` to be as far as its known path. Open pairs become needs: distances that
    would close them. The targets whose answers would meet the most needs are taken.

    Returns the sources, the targets (each source's best first), the answers expected, and the steps taken.
    """
    paths, back = ways
    near, useful, size, count = room[0], room[1], len(room[0].keys), len(table.floors)
    anywhere, cutoff, tried = np.full(size, np.inf), np.full(size, -np.inf), np.zeros(size, np.bool_)
    needs = _Needs(
        np.full(size, -1), np.full(size, np.inf), np.empty(count, np.int64), np.empty(count), np.zeros(count, np.bool_)
    )
    hoped = np.zeros(size)
    sources, ends, expected, steps = [0][:0], [0][:0], [0.0][:0], 0
    for seed in range(len(seeds)):
        source = seeds[seed, 0]
        if steps > terms.effort or tried[source] or notes.promise[source] < terms.least_gain:
            continue
        ball, reach, taken = _ball(paths, source, seeds[seed, 1], anywhere, near)
        tried[source], notes.reach[source] = True, max(notes.reach[source], 2 * reach)
        hoped[ball] = cutoff[ball] = near.keys[ball] * (1 - SHAVE * table.tolerance)
        steps += taken + _list_needs(table, ball, near.keys, hoped, 2 * taken, needs)
        targets, taken = _useful_targets(paths, ball, needs, cutoff, useful)
        weighed = _likeliest(back, targets, hoped, cutoff, terms.width)
        best, notes.promise[source], more = _best_targets(back, weighed, hoped, cutoff, needs, terms, room[2])
        steps += taken + more
        for target in best:
            sources.append(source)
            ends.append(target)
            expected.append(near.keys[target])
        # Only what was touched is wiped, so that a source costs its surroundings and not the whole graph.
        cutoff[targets], needs.first[ball], hoped[ball] = -np.inf, -1, 0.0
        near.keys[ball] = needs.least[ball] = np.inf
    return np.array(sources, np.int64), np.array(ends, np.int64), np.array(expected, np.float64), steps


@helper
def _ball(paths: Adjacency, source: int, beyond: int, anywhere: Floats, near: Search) -> tuple[Ints, float, int]:
    """The vertices around a source, to somewhat past `beyond`; the steps that this allows; and the steps taken."""
    reach, steps, whole = LEAST_REACH, 0, len(paths.neighbors) + VISIT * len(anywhere)
    while True:
        ball, taken = spread(paths, np.full(1, source), np.zeros(1), anywhere, np.inf, reach, near)
        steps += taken
        if taken < reach or near.keys[beyond] < near.keys[ball[-1]]:
            return ball, reach, steps
        near.keys[ball], reach = np.inf, 4 * reach if 64 * reach < whole else np.inf


@lean_helper
def _list_needs(table: Table, ball: Ints, distances: Floats, hoped: Floats, most: float, needs: _Needs) -> int:
    """Those of the nearest u, which are the easiest to meet, for about `most` steps. Returns the steps taken."""
    steps = 0
    for u in ball:
        if steps > most:
            break
        steps += table.offsets[u + 1] - table.offsets[u]
        for entry in range(table.offsets[u], table.offsets[u + 1]):
            v = table.partners[entry]
            if distances[u] < hoped[v]:
                pair = table.pairs[entry]
                distance = distances[u] + table.limits[pair]
                if distance < hoped[v] and table.floors[pair] < table.limits[pair] and not needs.promised[pair]:
                    needs.following[pair], needs.distance[pair] = needs.first[v], distance
                    needs.first[v], needs.least[v] = pair, min(needs.least[v], distance)
    return steps


@helper
def _useful_targets(paths: Adjacency, ball: Ints, needs: _Needs, cutoff: Floats, useful: Search) -> tuple[Ints, int]:
    """A target can help only where its distance, handed down, still meets a need. Returns those that can, and the
    steps taken. `cutoff` holds the hoped distances, and is left with minus the least that is of use at each."""
    targets, steps = spread(paths, ball, needs.least[ball], cutoff, np.inf, np.inf, useful)
    cutoff[ball] = -np.inf
    cutoff[targets] = -useful.keys[targets]
    useful.keys[targets] = np.inf
    return targets, steps


@helper
def _likeliest(back: Adjacency, targets: Ints, hoped: Floats, cutoff: Floats, most: int) -> Ints:
    """Those with much distance to spare, and many edges to hand it down."""
    prospects = (hoped[targets] + cutoff[targets]) * (back.offsets[targets + 1] - back.offsets[targets])
    return targets[np.argsort(-prospects, kind="mergesort")[:most]]


@helper
def _best_targets(
    paths: Adjacency, targets: Ints, hoped: Floats, cutoff: Floats, needs: _Needs, terms: Terms, far: Search
) -> tuple[Ints, float, int]:
    """Weigh all by a short search, and then take them, best first, if they still gain enough after the earlier ones.
    Returns those taken, the highest gain, and the steps."""
    gains, order, steps = np.zeros(len(targets)), np.arange(len(targets)), 0
    for taking in (False, True):
        for index in order:
            if taking and gains[index] < terms.least_gain:
                break
            target, most = targets[index : index + 1], np.inf if taking else 5 * VISIT * terms.least_gain
            served, taken = spread(paths, target, -hoped[target], cutoff, np.inf, most, far)
            gains[index], scanned = _meet_needs(needs, served, far.keys, False)
            steps += taken + scanned
            if taking and gains[index] >= terms.least_gain:
                _meet_needs(needs, served, far.keys, True)
                cutoff[served] = far.keys[served]
            far.keys[served] = np.inf
        if not taking:
            order = np.argsort(-gains, kind="mergesort")
    return targets[order[gains[order] >= terms.least_gain]], gains.max() if len(gains) else 0.0, steps


@lean_helper
def _meet_needs(needs: _Needs, served: Ints, keys: Floats, promising: bool) -> tuple[int, int]:
    """How many more pairs close if each vertex `served` is at least minus its key away, and the steps taken."""
    gain = steps = 0
    for v in served:
        pair = needs.first[v]
        while pair >= 0:
            if needs.distance[pair] < -keys[v] and not needs.promised[pair]:
                gain += 1
                needs.promised[pair] = promising
            pair = needs.following[pair]
            steps += 1
    return gain, steps
