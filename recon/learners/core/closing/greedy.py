"""Chooses the distance queries that are likely to close the most open pairs. No query is asked here.

A pair uv is closed once its distance is known to reach its limit. By the triangle inequality, a vertex s shows that
if d(s, v) >= d(s, u) + limit. The known edges bound d(s, u) from above, so the pair closes as soon as an answer shows
that v is far enough from s. That least distance of v is the pair's *requirement*, seen from the *start* s.

One answer can meet many requirements. If the *target* t is as far from s as the known edges suggest, then each
vertex v is at least d(s, t) - (the known path from v to t) away. So for each start, `choose`:

1. searches the known edges around the start, which gives the distance to expect of each vertex;
2. lists the requirements that these expected distances would meet;
3. scores each vertex, roughly, by the requirements that it would meet as a target;
4. takes targets by falling score, each only if it still closes enough pairs after those taken before it.

Work is counted in the *steps* of `search.py`, and not in seconds, so that a seed always gives the same queries.
"""

from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Floats, Indices, Ints
from recon.graph.numeric.kernels import helper, kernel, lean_helper
from recon.learners.core.rule import SHAVE, PairIndex
from recon.learners.core.search import VISIT, Search, SearchGraph, degree, spread

LEAST_SEARCH_STEPS = 512.0
"""The steps of the smallest search from a start: about fifty vertices of a road map."""
PATIENCE = 4
"""The number of targets that may prove poor, for each that is taken, before a start is left."""
STEPS_PER_REQUIREMENT = 4
"""The steps that it takes to list one requirement."""
PAIRS_PER_EXTRA_STEP = 8
"""Listing a start's requirements may take twice the steps of its search, and one more for this many listed pairs."""


class Goal(NamedTuple):
    """What one call of `choose` is to achieve, and at what cost."""

    least_gain: int
    """The number of pairs that a query must close, beyond those that earlier queries close."""
    most_steps: float
    """The steps after which no further start is tried."""


class StartHistory(NamedTuple):
    """What is known of each vertex as a start. It is kept from one call of `choose` to the next."""

    best_gain_left: Floats
    """The most pairs that one more query from the vertex would have closed when it was last tried. It seldom grows."""
    search_steps: Floats
    """The steps of a search from the vertex that covers all its queries."""


class _Neighborhood(NamedTuple):
    """Arrays over all vertices, which are filled for those around the current start."""

    expected: Floats
    """The vertex's distance from the start, if no path is shorter than the known one."""
    first_requirement: Ints
    """The head of the vertex's linked list in `_Requirements`, or -1."""
    requirement_count: Floats
    least_requirement: Floats
    cutoff: Floats
    """Minus the least distance that would help to meet a requirement, if it were shown for the vertex."""
    score: Floats
    """Roughly the number of requirements that the vertex would meet as a target."""
    count_on_path: Floats
    """The number of requirements of the vertices before it on one shortest path from the start."""


class _Requirements(NamedTuple):
    """Requirement i says that open pair `pair[i]` closes once its far end is shown to be `distance[i]` away."""

    following: Ints
    """The next requirement of the same vertex, or -1."""
    distance: Floats
    pair: Indices
    limits: Floats
    """The limit of each listed pair. It is infinite if the pair is closed, or if a chosen query will close it."""


@kernel
def choose(
    ways: tuple[SearchGraph, SearchGraph],
    shortcuts: SearchGraph,
    index: PairIndex,
    candidates: Ints,
    goal: Goal,
    history: StartHistory,
    scratch: tuple[Search, Search],
) -> tuple[Ints, Ints, int]:
    """The starts and targets of the queries to ask, and the steps that it took to choose them.

    `ways` are the known edges, forward and backward. Each row of `candidates` is a start to try, and a partner of an
    open pair that must lie in the nearer half of the search from that start.

    A candidate whose search falls short is passed over, and doubles the size of the next search. One that is served
    halves it. So the size follows the usual candidate, and the few far ones cannot use up the round.
    """
    forward, backward = ways
    from_start, spare = scratch
    size = len(history.best_gain_left)
    requirements = _no_requirements(index)
    around = _empty_neighborhood(size, from_start)
    no_cutoff = np.full(size, np.inf)
    is_tried = np.zeros(size, np.bool_)
    starts = [0][:0]  # An empty list, whose type numba can tell.
    targets = [0][:0]
    steps = 0
    search_steps = LEAST_SEARCH_STEPS
    for row in range(len(candidates)):
        start = candidates[row, 0]
        partner = candidates[row, 1]
        if steps > goal.most_steps or is_tried[start] or history.best_gain_left[start] < goal.least_gain:
            continue

        members, searched = _search_around(forward, shortcuts, start, search_steps, no_cutoff, from_start)
        steps += searched
        distances = from_start.keys
        if searched >= search_steps and distances[partner] >= distances[members[len(members) // 2]]:
            distances[members] = np.inf
            search_steps *= 2
            continue
        is_tried[start] = True
        history.search_steps[start] = max(history.search_steps[start], 2 * search_steps)

        most_listing_steps = 2 * searched + len(index.limits) // PAIRS_PER_EXTRA_STEP
        steps += _list_requirements(index, members, distances, most_listing_steps, around, requirements)
        steps += _find_cutoffs(forward, members, around, spare)
        steps += _score_targets(forward, members, distances, around)
        taken, gain_left, weighed = _take_targets(backward, members, goal.least_gain, around, requirements, spare)
        history.best_gain_left[start] = gain_left
        steps += weighed
        for target in taken:
            starts.append(start)
            targets.append(int(np.int64(target)))

        _reset(members, from_start, around)
        search_steps = max(LEAST_SEARCH_STEPS, search_steps / 2)
    return np.array(starts, np.int64), np.array(targets, np.int64), steps


@helper
def _no_requirements(index: PairIndex) -> _Requirements:
    """Room for one requirement of each listed pair."""
    count = len(index.limits)
    limits = index.limits.copy()
    for pair in range(count):
        if index.lower_bounds[pair] >= limits[pair]:
            limits[pair] = np.inf
    return _Requirements(np.empty(count, np.int64), np.empty(count), np.empty(count, np.uint32), limits)


@helper
def _empty_neighborhood(size: int, from_start: Search) -> _Neighborhood:
    around = _Neighborhood(
        expected=np.empty(size),
        first_requirement=np.empty(size, np.int64),
        requirement_count=np.empty(size),
        least_requirement=np.empty(size),
        cutoff=np.empty(size),
        score=np.empty(size),
        count_on_path=np.empty(size),
    )
    _reset(np.arange(size).astype(np.uint32), from_start, around)
    return around


@lean_helper
def _reset(members: Indices, from_start: Search, around: _Neighborhood) -> None:
    """Clear the entries of these vertices only, so that a start costs its surroundings and not the whole graph."""
    for v in members:
        from_start.keys[v] = np.inf
        around.expected[v] = 0.0
        around.first_requirement[v] = -1
        around.requirement_count[v] = 0.0
        around.least_requirement[v] = np.inf
        around.cutoff[v] = -np.inf
        around.score[v] = 0.0
        around.count_on_path[v] = 0.0


@helper
def _search_around(
    graph: SearchGraph, shortcuts: SearchGraph, start: int, most_steps: float, no_cutoff: Floats, from_start: Search
) -> tuple[Indices, int]:
    """The vertices that a search from the start finds in about `most_steps`, nearest first, and the steps taken.

    The search also sets out from the ends of the start's shortcuts, which are answers shorter than any known path.
    """
    own = slice(shortcuts.offsets[start], shortcuts.offsets[start + 1])
    roots = np.append(shortcuts.neighbors[own], np.uint32(start))
    keys = np.append(shortcuts.weights[own], 0.0)
    return spread(graph, roots, keys, no_cutoff, np.inf, most_steps, from_start)


@lean_helper
def _list_requirements(
    index: PairIndex,
    members: Indices,
    distances: Floats,
    most_steps: int,
    around: _Neighborhood,
    requirements: _Requirements,
) -> int:
    """List the requirements that the expected distances would meet. Returns the steps taken.

    The pairs uv with the nearest u come first, since theirs are the easiest to meet.
    """
    expected = around.expected
    for v in members:
        expected[v] = distances[v] * (1 - SHAVE * index.tolerance)
    steps = 0
    count = 0
    for u in members:
        least = distances[u] + index.least_limit
        if steps > most_steps or least >= expected[members[-1]]:
            break
        steps += degree(index.offsets, u)
        for entry in range(index.offsets[u], index.offsets[u + 1]):
            v = index.partners[entry]
            if least >= expected[v]:
                continue
            required = distances[u] + requirements.limits[index.pairs[entry]]
            if required < expected[v]:
                requirements.following[count] = around.first_requirement[v]
                requirements.distance[count] = required
                requirements.pair[count] = index.pairs[entry]
                around.first_requirement[v] = count
                around.requirement_count[v] += 1
                around.least_requirement[v] = min(around.least_requirement[v], required)
                count += 1
    return steps + count * STEPS_PER_REQUIREMENT


@helper
def _find_cutoffs(graph: SearchGraph, members: Indices, around: _Neighborhood, search: Search) -> int:
    """Set where a search back from a target may stop, as no requirement can be met beyond. Returns the steps taken."""
    farthest = around.expected[members[-1]]
    least = around.least_requirement[members]
    useful, steps = spread(graph, members, least, around.expected, farthest, np.inf, search)
    for v in useful:
        around.cutoff[v] = -search.keys[v]
        search.keys[v] = np.inf
    return steps


@lean_helper
def _score_targets(graph: SearchGraph, members: Indices, distances: Floats, around: _Neighborhood) -> int:
    """Score each vertex by its own requirements, its neighbors' and those on one path to it. Returns the steps."""
    steps = 0
    for v in members:
        own = around.requirement_count[v]
        least = around.least_requirement[v]
        so_far = own + around.count_on_path[v]
        if not so_far:
            continue
        around.score[v] += so_far
        steps += VISIT + degree(graph.offsets, v)
        for entry in range(graph.offsets[v], graph.offsets[v + 1]):
            target = graph.neighbors[entry]
            weight = graph.weights[entry]
            shown = around.expected[target] - weight  # What the target's answer would show of v's distance.
            if distances[v] + weight == distances[target]:
                around.score[target] += own
                around.count_on_path[target] = max(around.count_on_path[target], so_far)
            elif shown > least:
                around.score[target] += own * (shown - least) / (around.expected[v] - least)
    return steps


@helper
def _take_targets(
    backward: SearchGraph,
    members: Indices,
    least_gain: int,
    around: _Neighborhood,
    requirements: _Requirements,
    from_target: Search,
) -> tuple[Indices, int, int]:
    """Take each target that gains enough after the earlier ones, by falling score, until too many do not.

    Returns the targets taken, the highest gain of the others, and the steps.
    """
    ranked = members[around.score[members] >= least_gain / 2]
    ranked = ranked[np.argsort(-around.score[ranked], kind="mergesort")]
    taken = 0
    best_gain_left = 0
    steps = VISIT * len(ranked)
    for rank in range(len(ranked)):
        if rank - taken > PATIENCE * (1 + taken):
            break
        # A search finds least keys and the greatest distances are wanted, so the keys are distances negated.
        target = ranked[rank : rank + 1]
        served, searched = spread(
            backward, target, -around.expected[target], around.cutoff, np.inf, np.inf, from_target
        )
        gain, scanned = _meet_requirements(served, from_target.keys, False, around, requirements)
        if gain >= least_gain:
            _meet_requirements(served, from_target.keys, True, around, requirements)
            ranked[taken] = target[0]
            taken += 1
        else:
            best_gain_left = max(best_gain_left, gain)
        from_target.keys[served] = np.inf
        steps += searched + scanned
    return ranked[:taken], best_gain_left, steps


@lean_helper
def _meet_requirements(
    served: Indices, keys: Floats, strike_off: bool, around: _Neighborhood, requirements: _Requirements
) -> tuple[int, int]:
    """The number of further pairs that close if each vertex v `served` is at least -keys[v] away, and the steps.

    With `strike_off`, the requirements that are met no longer count for later targets.
    """
    gain = 0
    steps = 0
    for v in served:
        requirement = around.first_requirement[v]
        while requirement >= 0:
            if requirements.distance[requirement] < -keys[v]:
                gain += 1
                if strike_off:
                    requirements.distance[requirement] = np.inf
                    requirements.limits[requirements.pair[requirement]] = np.inf
            requirement = requirements.following[requirement]
            steps += 1
        if strike_off:
            around.cutoff[v] = keys[v]
    return gain, steps
