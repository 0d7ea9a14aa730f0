"""Weighted edges between numbered vertices: what learners return."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from recon.numeric.arrays import Floats, Index, Ints, SmallInts, pair_ends, pair_keys


class Adjacency(NamedTuple):
    """The edges at vertex v are the entries from `offsets[v]` to `offsets[v + 1]`."""

    offsets: Ints
    neighbors: Ints
    weights: Floats


@dataclass(frozen=True, eq=False)
class Edges:
    """Edge i joins `us[i]` and `vs[i]` and weighs `weights[i]`."""

    us: Ints
    vs: Ints
    weights: Floats

    @classmethod
    def none(cls) -> Self:
        return cls(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))

    @classmethod
    def union(cls, parts: Iterable["Edges"]) -> "Edges":
        return cls.join(parts).simple()

    @classmethod
    def join(cls, parts: Iterable["Edges"]) -> "Edges":
        every = [cls.none(), *parts]
        return cls(
            np.concatenate([part.us for part in every]),
            np.concatenate([part.vs for part in every]),
            np.concatenate([part.weights for part in every]),
        )

    def __len__(self) -> int:
        return len(self.us)

    def __getitem__(self, which: Index) -> "Edges":
        return Edges(self.us[which], self.vs[which], self.weights[which])

    @property
    def pairs(self) -> Ints:
        return pair_keys(self.us, self.vs)

    def simple(self) -> "Edges":
        """Sorted by pair, without loops, and with only the lightest of parallel edges."""
        proper = self[self.us != self.vs]
        pairs, place = np.unique(proper.pairs, return_inverse=True)
        lightest = np.full(len(pairs), np.inf)
        np.minimum.at(lightest, place, proper.weights)
        return Edges(*pair_ends(pairs), lightest)

    def layer(self, threshold: float) -> "Edges":
        return self[self.weights >= threshold]

    def both_ways(self) -> "Edges":
        return Edges(np.r_[self.us, self.vs], np.r_[self.vs, self.us], np.r_[self.weights, self.weights])

    def degrees(self, size: int) -> Ints:
        return np.bincount(self.us, minlength=size) + np.bincount(self.vs, minlength=size)

    def matrix(self, size: int) -> "csr_array[np.float64]":
        """The sparse matrix with one entry for each edge, from `us` to `vs`."""
        return csr_array((self.weights, (self.us.astype(np.int32), self.vs.astype(np.int32))), shape=(size, size))

    def entries(self, size: int) -> tuple[Ints, SmallInts]:
        """The offsets of an `Adjacency`, and the position of each of its entries in `both_ways()`."""
        positions = np.arange(2 * len(self), dtype=np.int32)
        ends = np.concatenate([self.us, self.vs], dtype=np.int32)
        lined = csr_array((positions, (ends, positions)), shape=(size, max(1, len(positions))))
        return lined.indptr.astype(np.int64), lined.data

    def adjacency(self, size: int) -> Adjacency:
        """Parallel edges stay apart."""
        offsets, entries = self.entries(size)
        return Adjacency(offsets, np.r_[self.vs, self.us][entries], np.tile(self.weights, 2)[entries])

    def components(self, size: int) -> Ints:
        """A label for each vertex, shared by exactly those that it is connected to."""
        return connected_components(self.matrix(size), directed=False)[1].astype(np.int64)
