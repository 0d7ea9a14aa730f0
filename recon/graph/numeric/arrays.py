"""Array types, and the few idioms that numpy lacks."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
SmallInts = NDArray[np.int32]
Indices = NDArray[np.uint32]
"""Unsigned positions, for kernels, which index faster by numbers that cannot be negative."""
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Index = Ints | Bools | slice


def spans(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every position of every range [start, stop), after the number of the range that it belongs to.

    >>> [part.tolist() for part in spans(np.array([5, 0]), np.array([7, 1]))]
    [[0, 0, 1], [5, 6, 0]]
    """
    lengths = stops - starts
    owners = np.repeat(np.arange(len(starts)), lengths)
    return owners, np.arange(len(owners)) + (stops - np.cumsum(lengths))[owners]


def runs(labels: NDArray[Any]) -> tuple[Ints, Ints, Ints]:
    """An order that brings equal labels together, and where each run of them starts and stops in it."""
    order = np.argsort(labels, kind="stable")
    ordered = labels[order]
    edges = np.flatnonzero(np.r_[True, ordered[1:] != ordered[:-1], True]) if len(order) else np.zeros(1, np.int64)
    return order, edges[:-1], edges[1:]


def groups(labels: NDArray[Any]) -> Iterator[Ints]:
    """The positions of each label, lowest label first."""
    order, starts, stops = runs(labels)
    for start, stop in zip(starts.tolist(), stops.tolist(), strict=True):
        yield order[start:stop]


def best_of_each(labels: Ints, scores: NDArray[Any]) -> Ints:
    """For each label, lowest first, the position of its highest score."""
    order = np.argsort(-scores, kind="stable")
    return order[np.unique(labels[order], return_index=True)[1]]


def first_of_each(labels: Ints) -> Ints:
    """The position at which each label first occurs, in rising order.

    >>> first_of_each(np.array([7, 7, 3, 7])).tolist()
    [0, 2]
    """
    return np.sort(np.unique(labels, return_index=True)[1])


def distinct(*parts: Ints) -> Ints:
    """The values of these arrays, sorted and each once. `np.unique` hashes integers, which takes several times as
    long."""
    values = np.sort(np.concatenate(parts, axis=None))
    return values[np.diff(values, prepend=values[:1] - 1) > 0]


def highest(scores: Floats | Ints, count: int) -> Ints:
    """The positions of the `count` highest scores, in rising order of position. Among equals the first are taken."""
    if len(scores) <= count:
        return np.arange(len(scores))
    bar = np.partition(scores, -count)[-count]
    above = np.flatnonzero(scores > bar)
    return np.sort(np.r_[above, np.flatnonzero(scores == bar)[: count - len(above)]])


def pair_keys(us: Ints, vs: Ints, directed: bool = False) -> Ints:
    """One integer for each pair of vertices. Unless `directed`, uv and vu get the same."""
    return np.asarray(us << 32 | vs if directed else np.minimum(us, vs) << 32 | np.maximum(us, vs))


def pair_ends(keys: Ints) -> tuple[Ints, Ints]:
    """The inverse of `pair_keys`. Of an unordered pair the lower vertex comes first."""
    return keys >> 32, keys & 0xFFFFFFFF


def find(values: NDArray[Any], ordered: NDArray[Any]) -> Ints:
    """The first position of each value in a sorted array, or -1.

    >>> find(np.array([7, 4, 3]), np.array([3, 5, 7])).tolist()
    [2, -1, 0]
    """
    found = np.full(len(values), -1)
    if len(ordered):
        order = _worth_seeking(values, ordered)
        sought = values[order]
        positions = np.minimum(np.searchsorted(ordered, sought), len(ordered) - 1)
        found[order] = np.where(ordered[positions] == sought, positions, -1)
    return found


def _worth_seeking(values: NDArray[Any], ordered: NDArray[Any]) -> Ints:
    """The positions of the values that are worth a search, in the order of their values: such searches stay in the
    processor's cache. Where few of many integers can be there, a table of remainders rules out most of the others."""
    if values.dtype.kind != "i" or len(values) < 2 * len(ordered):
        return np.argsort(values)
    table = np.zeros(16 * len(ordered) + 1, np.bool_)
    table[ordered % len(table)] = True
    maybe = np.flatnonzero(table[values - values // len(table) * len(table)])  # Thrice as fast as `%`.
    return maybe[np.argsort(values[maybe])]


def values_at(keys: Ints, ordered: Ints, values: Floats, absent: float) -> Floats:
    """Look up keys in a sorted array, which has one of `values` beside each entry.

    >>> values_at(np.array([7, 4]), np.array([3, 7]), np.array([0.5, 2.0]), absent=np.inf).tolist()
    [2.0, inf]
    """
    at = find(keys, ordered)
    return np.where(at >= 0, values[at], absent) if len(values) else np.full(len(at), absent)


def among(values: Ints, ordered: Ints) -> Bools:
    """`np.isin` for a second array that is sorted already."""
    return find(values, ordered) >= 0


def scrambled(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Steele, Lea and Flood's SplitMix64, which scatters neighboring numbers evenly. Journals depend on it."""
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        words = (words ^ words >> np.uint64(shift)) * np.uint64(factor)
    return np.asarray(words ^ words >> np.uint64(31))


def slices(length: int, size: int) -> Iterator[slice]:
    """Cut 0..length into pieces of at most `size`."""
    return (slice(start, min(start + size, length)) for start in range(0, length, size))
