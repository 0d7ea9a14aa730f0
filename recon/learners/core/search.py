"""Dijkstra's algorithm over known edges, as the kernels of the rule need it.

The work of a kernel is counted in *steps*, so that no decision depends on the clock.
"""

from typing import Any, NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Floats, Indices, Ints
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.kernels import helper, kernel, lean_helper

VISIT = 8
"""The steps that a search takes at a vertex. Along an edge it takes one."""


class SearchGraph(NamedTuple):
    """The edges that leave vertex v, or that enter it, are the entries from `offsets[v]` to `offsets[v + 1]`."""

    offsets: Indices
    neighbors: Indices
    weights: Floats
    lightest: float


class Search(NamedTuple):
    """Scratch space for one search at a time. `keys` are infinite outside the vertices that it has `reached`."""

    keys: Floats
    roots: Indices
    """The position of the root from which each vertex has its key."""
    reached: Indices
    queue: Indices
    """The part of the frontier that lightest edges led to. It comes in order, so equal weights need no heap."""
    heap: Indices
    """The rest of the frontier. `heapq` would take twice as long, as it sifts on through equal keys."""
    positions: Indices
    """Where each vertex is in the heap."""


def both_ways(edges: Edges, size: int) -> tuple[SearchGraph, SearchGraph]:
    """The edges as a graph to search forward, and one to search backward. Without direction they are the same."""
    heads = size if edges.directed else 0
    offsets, neighbors, positions = by_vertex(edges.us, edges.vs, size, heads)
    weights = edges.weights.take(positions)
    lightest = edges.weights.min(initial=np.inf)
    forward = SearchGraph(offsets[: size + 1], neighbors, weights, lightest)
    return forward, forward._replace(offsets=offsets[heads:])


@kernel
def by_vertex(us: Ints, vs: Ints, size: int, heads: int) -> tuple[Indices, Indices, Indices]:
    """Lists each pair uv under u, and under v plus `heads`. Returns where each list starts, and for every entry the
    other end and the position of the pair."""
    offsets = np.zeros(size + heads + 1, np.uint32)
    for pair in range(len(us)):
        offsets[us[pair] + 1] += 1
        offsets[vs[pair] + heads + 1] += 1
    for listed in range(size + heads):
        offsets[listed + 1] += offsets[listed]
    free = offsets.copy()
    others = np.empty(2 * len(us), np.uint32)
    positions = np.empty(2 * len(us), np.uint32)
    for pair in range(len(us)):
        for listed, other in (us[pair], vs[pair]), (vs[pair] + heads, us[pair]):
            others[free[listed]] = other
            positions[free[listed]] = pair
            free[listed] += 1
    return offsets, others, positions


def new_search(size: int) -> Search:
    return Search(np.full(size, np.inf), *(np.zeros(size, np.uint32) for _ in Search._fields[1:]))


@kernel
def spread_all(graph: SearchGraph, roots: Ints, keys: Floats, cutoff: float, search: Search) -> Floats:
    """For each vertex, the least of a root's key plus the way from that root, if that is below `cutoff`."""
    spread(graph, roots.astype(np.uint32), keys, np.full(len(search.keys), np.inf), cutoff, np.inf, search)
    return search.keys


@helper
def spread(
    graph: SearchGraph, roots: Indices, keys: Floats, cutoff: Floats, radius: float, most: float, search: Search
) -> tuple[Indices, int]:
    """Search from roots that start with `keys`, to vertices whose key stays below their `cutoff` and below `radius`,
    for about `most` steps. Returns the vertices reached, nearest first and the roots among them, and the steps
    taken."""
    count, steps = _spread(graph, roots, keys, cutoff, radius, most, search)
    return search.reached[:count], steps


@lean_helper
def _spread(
    graph: SearchGraph, roots: Indices, keys: Floats, cutoff: Floats, radius: float, most: float, search: Search
) -> tuple[int, int]:
    offsets, neighbors, weights, lightest = graph
    best, origins, reached, queue, heap, positions = search
    in_heap = front = back = count = steps = 0
    for position in range(len(roots)):
        root = roots[position]
        if keys[position] < min(best[root], cutoff[root], radius):
            in_heap = _lower(best, heap, positions, in_heap, root, keys[position])
            origins[root] = position
    while in_heap or front < back:
        if front < back and not (in_heap and best[heap[0]] < best[queue[front]]):
            vertex = queue[front]
            front += 1
        else:
            vertex = heap[0]
            in_heap -= 1
            _sink(best, heap, positions, in_heap)
        key = best[vertex]
        origin = origins[vertex]
        if steps >= most and roots[origin] != vertex:
            best[vertex] = np.inf
            continue
        reached[count] = vertex
        count += 1
        if steps >= most or key + lightest >= radius:
            continue
        steps += VISIT + degree(offsets, vertex)
        for entry in range(offsets[vertex], offsets[vertex + 1]):
            neighbor = neighbors[entry]
            through = key + weights[entry]
            if through < best[neighbor] and through < radius and through < cutoff[neighbor]:
                origins[neighbor] = origin
                if weights[entry] == lightest and best[neighbor] == np.inf:
                    best[neighbor] = through
                    queue[back] = neighbor
                    back += 1
                else:
                    in_heap = _lower(best, heap, positions, in_heap, neighbor, through)
    return count, steps


@lean_helper
def degree(offsets: Indices, vertex: int | np.integer[Any]) -> int:
    return int(np.int64(offsets[vertex + 1] - offsets[vertex]))


@lean_helper
def _lower(keys: Floats, heap: Indices, positions: Indices, length: int, vertex: int, key: float) -> int:
    """Give a vertex a lower key, and a place in the heap if it had none. Returns the heap's length."""
    place = length if keys[vertex] == np.inf else int(positions[vertex])
    length += int(place == length)
    while place and keys[heap[(place - 1) >> 1]] > key:
        heap[place] = heap[(place - 1) >> 1]
        positions[heap[place]] = place
        place = (place - 1) >> 1
    keys[vertex] = key
    heap[place] = vertex
    positions[vertex] = place
    return length


@lean_helper
def _sink(keys: Floats, heap: Indices, positions: Indices, length: int) -> None:
    """Fill the top of the heap with the vertex just past its end."""
    vertex = heap[length]
    place = 0
    while 2 * place + 1 < length:
        child = 2 * place + 1
        if child + 1 < length and keys[heap[child + 1]] < keys[heap[child]]:
            child += 1
        if keys[heap[child]] >= keys[vertex]:
            break
        heap[place] = heap[child]
        positions[heap[place]] = place
        place = child
    heap[place] = vertex
    positions[vertex] = place
