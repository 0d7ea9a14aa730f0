"""Shortest paths in a graph in memory."""

from heapq import heappop, heappush

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints
from recon.graph.numeric.edges import Adjacency, Edges, Walks, Ways
from recon.graph.numeric.kernels import helper, kernel, lean_helper

Heap = list[tuple[float, int]]


def distances_between(edges: Edges, size: int, us: Ints, vs: Ints) -> Floats:
    """The distance of each pair. Each pair is searched from the end that more pairs share."""
    ways, component = edges.ways(size), edges.components(size)
    if edges.directed:
        return directed_distances(ways, component, us, vs)
    counts = np.bincount(np.r_[us, vs], minlength=size)
    sources = np.where(counts[us] >= counts[vs], us, vs)
    return distances_within(ways, component, sources, us + vs - sources)


def directed_distances(ways: Ways, component: Ints, us: Ints, vs: Ints, horizon: float = np.inf) -> Floats:
    answers, back = np.empty(len(us)), shares_target(us, vs)
    answers[~back] = distances_within(ways, component, us[~back], vs[~back], horizon)
    answers[back] = distances_within(ways.turned(), component, vs[back], us[back], horizon)
    return answers


def shares_target(us: Ints, vs: Ints) -> Bools:
    """Which ordered pairs share their target with more others than their source, and so are best searched backward."""
    return np.asarray(np.bincount(vs)[vs] > np.bincount(us)[us])


def distances_within(ways: Ways, component: Ints, us: Ints, vs: Ints, horizon: float = np.inf) -> Floats:
    """The distance of each pair. One beyond the `horizon` may come out too long."""
    answers = np.full(len(us), np.inf)
    joined = _joined_by_source(component, us, vs)
    answers[joined], _ = _from_both_ends(ways.forward, ways.backward, us[joined], vs[joined], horizon, False)
    return answers


def shortest_paths(ways: Ways, component: Ints, us: Ints, vs: Ints) -> Walks:
    """A shortest path for each pair that has any. Each is searched from the end that more pairs share."""
    back = shares_target(us, vs)
    ahead = _walks(ways, component, us, vs, np.flatnonzero(~back))
    behind = _walks(ways.turned(), component, vs, us, np.flatnonzero(back))
    owners = np.r_[ahead.owners, behind.owners[::-1]]
    order = np.argsort(owners, kind="stable")
    return Walks(owners[order], Edges.join([ahead.steps, behind.steps.turned()[::-1]])[order])


def _walks(ways: Ways, component: Ints, us: Ints, vs: Ints, which: Ints) -> Walks:
    """The shortest paths of the pairs in `which`. The owners come in no order, but the steps of each stay together."""
    joined = which[_joined_by_source(component, us[which], vs[which])]
    _, steps = _from_both_ends(ways.forward, ways.backward, us[joined], vs[joined], np.inf, True)
    pairs, tails, heads, entries = steps.reshape(-1, 4).T
    # An entry of the backward search is marked by its sign.
    weights = np.r_[ways.forward.weights, ways.backward.weights[::-1]][entries]
    return Walks(joined[pairs], Edges(tails, heads, weights, directed=True))


def _joined_by_source(component: Ints, us: Ints, vs: Ints) -> Ints:
    joined = np.flatnonzero(component[us] == component[vs])
    return joined[np.argsort(us[joined], kind="stable")]


def needed_edges(edges: Edges, size: int, margins: Floats) -> Bools:
    """Which edges are left when each in turn, heaviest first, is dropped if a path exceeds it by its margin at most."""
    offsets, entries = edges.entries(size)
    order = np.argsort(-edges.weights, kind="stable")
    numbers = entries.astype(np.int64) % max(1, len(edges))
    graph = Adjacency(offsets, np.r_[edges.vs, edges.us][entries], edges.weights[numbers])
    degrees = np.diff(offsets)
    turned = (degrees[edges.us] > degrees[edges.vs]) & (not edges.directed)  # The end with fewer edges searches less.
    sources = np.where(turned, edges.vs, edges.us)
    return _needed(graph, numbers, (sources, edges.us + edges.vs - sources, edges.weights + margins), order)


@kernel
def _needed(graph: Adjacency, numbers: Ints, edges: tuple[Ints, Ints, Floats], order: Ints) -> Bools:
    us, vs, bounds = edges
    kept = np.ones(len(order), np.bool_)
    best = np.full(len(graph.offsets) - 1, np.inf)
    lightest = graph.weights.min() if len(order) else 0.0
    for edge in order:
        source = us[edge]
        target = vs[edge]
        kept[edge] = False
        heap = [(0.0, source)]
        seen = [source]
        best[source] = 0.0
        while heap and best[target] == np.inf:
            distance, vertex = heappop(heap)
            if distance > best[vertex]:
                continue
            for entry in range(graph.offsets[vertex], graph.offsets[vertex + 1]):
                neighbor, through = graph.neighbors[entry], distance + graph.weights[entry]
                if through <= bounds[edge] and through < best[neighbor] and kept[numbers[entry]]:
                    best[neighbor] = through
                    seen.append(neighbor)
                    if through + lightest <= bounds[edge]:
                        heappush(heap, (through, neighbor))
        kept[edge] = best[target] == np.inf
        for vertex in seen:
            best[vertex] = np.inf
    return kept


@kernel
def _from_both_ends(
    graph: Adjacency, turned: Adjacency, sources: Ints, targets: Ints, horizon: float, trace: bool
) -> tuple[Floats, Ints]:
    """The distances of pairs that are sorted by source. `turned` has the edges that enter each vertex.

    The targets of one source share the search from it, which goes as far as all of theirs together. So a row is one
    plain search, and a lone pair in a small world takes two small balls instead of most of the graph.

    With `trace`, it also returns four numbers for each step of each path: the pair's position, the step's two ends,
    and its entry in `graph`, or else the complement of its entry in `turned`.
    """
    size = len(graph.offsets) - 1
    lightest = graph.weights.min() if len(graph.weights) else 0.0
    ahead, behind = np.full(size, np.inf), np.full(size, np.inf)
    way_there = np.zeros(size if trace else 0, np.int64)
    way_back = np.zeros(size, np.int64)
    answers = np.empty(len(sources))
    steps = [0][:0]  # An empty list, whose type numba can tell.
    first = 0
    while first < len(sources):
        source = sources[first]
        last = first
        while last < len(sources) and sources[last] == source:
            last += 1
        forward = [(0.0, source)]
        seen_ahead = [source]
        ahead[source] = 0.0
        lead = 0
        for pair in range(first, last):
            target = targets[pair]
            if not forward or ahead[target] <= forward[0][0] + lightest:
                answers[pair] = ahead[target]
                if trace and answers[pair] < np.inf:
                    _trace(graph, way_there, source, target, pair, steps)
                continue
            backward = [(0.0, target)]
            seen_behind = [target]
            behind[target] = 0.0
            best, meeting = ahead[target], target
            # A path that neither side has seen has a vertex to come in each, and an edge between them.
            while forward and backward and forward[0][0] + backward[0][0] + lightest < min(best, horizon):
                cost_ahead = _degree(graph, forward[0][1])
                cost_behind = _degree(turned, backward[0][1])
                shared = last - pair
                if lead + cost_ahead <= cost_behind * shared:
                    lead += cost_ahead
                    best, meeting = _expand(graph, forward, ahead, seen_ahead, behind, best, meeting, way_there)
                else:
                    lead -= cost_behind * shared
                    best, meeting = _expand(turned, backward, behind, seen_behind, ahead, best, meeting, way_back)
            # Summed from the source on, so that the last bits do not depend on where the searches met.
            answers[pair] = ahead[meeting]
            if trace and answers[pair] < np.inf:
                _trace(graph, way_there, source, meeting, pair, steps)
            while meeting != target:
                entry = way_back[meeting]
                onward = np.searchsorted(turned.offsets, entry, side="right") - 1
                answers[pair] += turned.weights[entry]
                if trace:
                    steps.extend((pair, meeting, onward, ~entry))
                meeting = onward
            for vertex in seen_behind:
                behind[vertex] = np.inf
        for vertex in seen_ahead:
            ahead[vertex] = np.inf
        first = last
    return answers, np.array(steps, np.int64)


@helper
def _trace(graph: Adjacency, way_there: Ints, source: int, end: int, pair: int, steps: list[int]) -> None:
    """Append the steps from the source to a vertex that its search has reached."""
    vertices = [end]
    while vertices[-1] != source:
        vertices.append(int(np.searchsorted(graph.offsets, way_there[vertices[-1]], side="right") - 1))
    for at in range(len(vertices) - 1, 0, -1):
        steps.extend((pair, vertices[at], vertices[at - 1], way_there[vertices[at - 1]]))


@lean_helper
def _degree(graph: Adjacency, vertex: int) -> int:
    return int(graph.offsets[vertex + 1] - graph.offsets[vertex])


@helper
def _expand(
    graph: Adjacency, heap: Heap, own: Floats, seen: list[int], other: Floats, best: float, meeting: int, entries: Ints
) -> tuple[float, int]:
    """One step of Dijkstra's algorithm. Returns the shortest path so far, and where its two halves meet."""
    distance, vertex = heappop(heap)
    if distance == own[vertex]:
        for entry in range(graph.offsets[vertex], graph.offsets[vertex + 1]):
            neighbor, through = graph.neighbors[entry], distance + graph.weights[entry]
            if through < own[neighbor]:
                if own[neighbor] == np.inf:
                    seen.append(neighbor)
                own[neighbor] = through
                heappush(heap, (through, neighbor))
                if len(entries):
                    entries[neighbor] = entry
                if through + other[neighbor] < best:
                    best, meeting = through + other[neighbor], neighbor
    return best, meeting
