"""Dijkstra's algorithm over known paths, as the kernels of the rule need it."""

from typing import Any, NamedTuple

import numpy as np

from recon.learners.core.tuning import VISIT
from recon.numeric.arrays import Floats, Ints, Places
from recon.numeric.edges import Edges
from recon.numeric.kernels import helper, kernel, lean_helper


class Paths(NamedTuple):
    """The edges that leave vertex v, or that enter it, are the entries from `offsets[v]` to `offsets[v + 1]`."""

    offsets: Places
    neighbors: Places
    weights: Floats
    lightest: float


class Search(NamedTuple):
    """Room for one search at a time. `keys` are infinite outside the vertices that it has `reached`."""

    keys: Floats
    roots: Places
    """The position of the root from which each vertex has its key."""
    reached: Places
    line: Places
    """The part of the frontier that lightest edges led to. It comes in order, so equal weights need no heap."""
    heap: Places
    """The rest of it. `heapq` would take twice as long, as it sifts on through equal keys."""
    positions: Places


def both_ways(edges: Edges, size: int) -> tuple[Paths, Paths]:
    """Forward and backward. Without direction they are the same."""
    heads = size if edges.directed else 0
    offsets, neighbors, positions = by_vertex(edges.us, edges.vs, size, heads)
    rest = neighbors, edges.weights.take(positions), edges.weights.min(initial=np.inf)
    return Paths(offsets[: size + 1], *rest), Paths(offsets[heads:], *rest)


@kernel
def by_vertex(us: Ints, vs: Ints, size: int, heads: int) -> tuple[Places, Places, Places]:
    """Lists each pair uv under u, and under v plus `heads`. Returns where each list starts, and for every entry the
    other end and the position of the pair."""
    offsets = np.zeros(size + heads + 1, np.uint32)
    for pair in range(len(us)):
        offsets[us[pair] + 1] += 1
        offsets[vs[pair] + heads + 1] += 1
    for listed in range(size + heads):
        offsets[listed + 1] += offsets[listed]
    free, others, positions = offsets.copy(), np.empty(2 * len(us), np.uint32), np.empty(2 * len(us), np.uint32)
    for pair in range(len(us)):
        for listed, other in (us[pair], vs[pair]), (vs[pair] + heads, us[pair]):
            others[free[listed]], positions[free[listed]] = other, pair
            free[listed] += 1
    return offsets, others, positions


def new_search(size: int) -> Search:
    return Search(np.full(size, np.inf), *(np.zeros(size, np.uint32) for _ in Search._fields[1:]))


@kernel
def spread_all(paths: Paths, roots: Ints, keys: Floats, cutoff: float, search: Search) -> Floats:
    """For each vertex, the least of a root's key plus the way from that root, if that is below `cutoff`."""
    spread(paths, roots.astype(np.uint32), keys, np.full(len(search.keys), np.inf), cutoff, np.inf, search)
    return search.keys


@helper
def spread(
    paths: Paths, roots: Places, keys: Floats, cutoff: Floats, radius: float, most: float, search: Search
) -> tuple[Places, int]:
    """From roots that start with `keys`, to vertices whose key stays below their `cutoff` and below `radius`, for
    about `most` steps. Returns the vertices reached, nearest first and the roots among them, and the steps taken."""
    count, steps = _spread(paths, roots, keys, cutoff, radius, most, search)
    return search.reached[:count], steps


@lean_helper
def _spread(
    paths: Paths, roots: Places, keys: Floats, cutoff: Floats, radius: float, most: float, search: Search
) -> tuple[int, int]:
    (offsets, neighbors, weights, lightest), (best, origins, reached, line, heap, positions) = paths, search
    waiting = front = back = count = steps = 0
    for position in range(len(roots)):
        root = roots[position]
        if keys[position] < min(best[root], cutoff[root], radius):
            waiting = _lower(best, heap, positions, waiting, root, keys[position])
            origins[root] = position
    while waiting or front < back:
        if front < back and not (waiting and best[heap[0]] < best[line[front]]):
            vertex, front = line[front], front + 1
        else:
            vertex, waiting = heap[0], waiting - 1
            _sink(best, heap, positions, waiting)
        key, origin = best[vertex], origins[vertex]
        if steps >= most and roots[origin] != vertex:
            best[vertex] = np.inf
            continue
        reached[count] = vertex
        count += 1
        if steps >= most or key + lightest >= radius:
            continue
        steps += VISIT + degree(offsets, vertex)
        for entry in range(offsets[vertex], offsets[vertex + 1]):
            neighbor, through = neighbors[entry], key + weights[entry]
            if through < best[neighbor] and through < radius and through < cutoff[neighbor]:
                origins[neighbor] = origin
                if weights[entry] == lightest and best[neighbor] == np.inf:
                    best[neighbor], line[back] = through, neighbor
                    back += 1
                else:
                    waiting = _lower(best, heap, positions, waiting, neighbor, through)
    return count, steps


@lean_helper
def degree(offsets: Places, vertex: int | np.integer[Any]) -> int:
    return int(np.int64(offsets[vertex + 1] - offsets[vertex]))


@lean_helper
def _lower(keys: Floats, heap: Places, positions: Places, length: int, vertex: int, key: float) -> int:
    """Give a vertex a lower key, and a place in the heap if it had none. Returns the heap's length."""
    place = length if keys[vertex] == np.inf else int(positions[vertex])
    length += int(place == length)
    while place and keys[heap[(place - 1) >> 1]] > key:
        heap[place] = heap[(place - 1) >> 1]
        positions[heap[place]] = place
        place = (place - 1) >> 1
    keys[vertex], heap[place], positions[vertex] = key, vertex, place
    return length


@lean_helper
def _sink(keys: Floats, heap: Places, positions: Places, length: int) -> None:
    """Fill the top of the heap with the vertex just past its end."""
    vertex, place = heap[length], 0
    while 2 * place + 1 < length:
        child = 2 * place + 1
        if child + 1 < length and keys[heap[child + 1]] < keys[heap[child]]:
            child += 1
        if keys[heap[child]] >= keys[vertex]:
            break
        heap[place] = heap[child]
        positions[heap[place]] = place
        place = child
    heap[place], positions[vertex] = vertex, place
