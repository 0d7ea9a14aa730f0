"""Dijkstra's algorithm over known paths, as the kernels of the rule need it."""

from typing import NamedTuple

import numpy as np

from recon.numeric.arrays import Floats, Ints
from recon.numeric.edges import Adjacency
from recon.numeric.kernels import helper, kernel, lean_helper

VISIT = 8
"""Work is counted in steps, so that it does not depend on the clock. An edge takes one, and a vertex this many."""


class Search(NamedTuple):
    """Room for one search at a time. `keys` are infinite outside the vertices that it has `reached`."""

    keys: Floats
    roots: Ints
    """The position of the root from which each vertex has its key."""
    reached: Ints
    heap: Ints
    """The frontier. `heapq` would take twice as long, as it sifts on through equal keys."""
    positions: Ints


def new_search(size: int) -> Search:
    return Search(np.full(size, np.inf), *np.zeros((4, size), np.int64))


@kernel
def spread_all(paths: Adjacency, roots: Ints, keys: Floats, cutoff: float, search: Search) -> Floats:
    """For each vertex, the least of a root's key plus the way from that root, if that is below `cutoff`."""
    spread(paths, roots, keys, np.full(len(search.keys), cutoff), np.inf, np.inf, search)
    return search.keys


@helper
def spread(
    paths: Adjacency, roots: Ints, keys: Floats, cutoff: Floats, radius: float, most: float, search: Search
) -> tuple[Ints, int]:
    """From roots that start with `keys`, to vertices whose key stays below their `cutoff` and within `radius`, for
    about `most` steps. Returns the vertices reached, nearest first and the roots among them, and the steps taken."""
    (offsets, neighbors, weights), (best, origins, reached, heap, positions) = paths, search
    waiting = count = steps = 0
    for position in range(len(roots)):
        root = roots[position]
        if keys[position] < min(best[root], cutoff[root]):
            waiting = _lower(best, heap, positions, waiting, root, keys[position])
            origins[root] = position
    while waiting:
        vertex, waiting = heap[0], waiting - 1
        if steps >= most and len(roots) == 1:
            best[heap[: waiting + 1]] = np.inf
            break
        _sink(best, heap, positions, waiting)
        if steps >= most and roots[origins[vertex]] != vertex:
            best[vertex] = np.inf
            continue
        reached[count] = vertex
        count += 1
        if steps < most:
            steps += VISIT + offsets[vertex + 1] - offsets[vertex]
            for entry in range(offsets[vertex], offsets[vertex + 1]):
                neighbor, through = neighbors[entry], best[vertex] + weights[entry]
                if through < best[neighbor] and through <= radius and through < cutoff[neighbor]:
                    waiting = _lower(best, heap, positions, waiting, neighbor, through)
                    origins[neighbor] = origins[vertex]
    return reached[:count], steps


@lean_helper
def _lower(keys: Floats, heap: Ints, positions: Ints, length: int, vertex: int, key: float) -> int:
    """Give a vertex a lower key, and a place in the heap if it had none. Returns the heap's length."""
    place = length if keys[vertex] == np.inf else positions[vertex]
    length += int(place == length)
    while place and keys[heap[(place - 1) >> 1]] > key:
        heap[place] = heap[(place - 1) >> 1]
        positions[heap[place]] = place
        place = (place - 1) >> 1
    keys[vertex], heap[place], positions[vertex] = key, vertex, place
    return length


@lean_helper
def _sink(keys: Floats, heap: Ints, positions: Ints, length: int) -> None:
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
