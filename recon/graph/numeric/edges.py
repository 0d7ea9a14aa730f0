"""Weighted edges between numbered vertices: what learners return."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from recon.graph.numeric.arrays import Floats, Index, Ints, SmallInts, pair_ends, pair_keys, spans

TOLERANCE = 1e-7
"""The relative error to which distances are trusted, as two sums of the same path may differ in their last bits.
Summing ten million edges errs by at most a ninetieth of it."""


class Adjacency(NamedTuple):
    """The edges at vertex v are the entries from `offsets[v]` to `offsets[v + 1]`."""

    offsets: Ints
    neighbors: Ints
    weights: Floats

    def first_entries(self, vertices: Ints, most: int) -> tuple[Ints, Ints]:
        """Up to `most` entries of each of these vertices, each with the position of its vertex."""
        starts = self.offsets[vertices]
        return spans(starts, np.minimum(self.offsets[vertices + 1], starts + most))


class Ways(NamedTuple):
    """The edges that leave each vertex, and those that enter it. Without direction they are the same object."""

    forward: Adjacency
    backward: Adjacency

    def turned(self) -> "Ways":
        return Ways(self.backward, self.forward)


@dataclass(frozen=True, eq=False)
class Edges:
    """Edge i joins `us[i]` and `vs[i]` and weighs `weights[i]`. If `directed`, it leads from u to v."""

    us: Ints
    vs: Ints
    weights: Floats
    directed: bool = False

    @classmethod
    def none(cls, directed: bool = False) -> Self:
        return cls(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0), directed)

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
            any(part.directed for part in every),
        )

    def __len__(self) -> int:
        return len(self.us)

    def __getitem__(self, which: Index) -> "Edges":
        return Edges(self.us[which], self.vs[which], self.weights[which], self.directed)

    @property
    def pairs(self) -> Ints:
        return pair_keys(self.us, self.vs, self.directed)

    def simple(self) -> "Edges":
        """The edges, sorted by pair, without loops, and with only the lightest of parallel edges."""
        proper = self[self.us != self.vs]
        pairs, place = np.unique(proper.pairs, return_inverse=True)
        lightest = np.full(len(pairs), np.inf)
        np.minimum.at(lightest, place, proper.weights)
        return Edges(*pair_ends(pairs), lightest, self.directed)

    def layer(self, threshold: float) -> "Edges":
        return self[self.weights >= threshold]

    def with_weights(self, weights: Floats) -> "Edges":
        return Edges(self.us, self.vs, weights, self.directed)

    def turned(self) -> "Edges":
        return Edges(self.vs, self.us, self.weights, self.directed)

    def undirected(self) -> "Edges":
        return Edges(self.us, self.vs, self.weights)

    def arcs(self) -> "Edges":
        """Each way that an edge may be taken: all as they stand, and then, unless directed, all turned round."""
        if self.directed:
            return self
        return Edges(np.r_[self.us, self.vs], np.r_[self.vs, self.us], np.r_[self.weights, self.weights], True)

    def degrees(self, size: int) -> Ints:
        return np.bincount(self.us, minlength=size) + np.bincount(self.vs, minlength=size)

    def matrix(self, size: int) -> "csr_array[np.float64]":
        """The sparse matrix with one entry for each edge, from `us` to `vs`."""
        return csr_array((self.weights, (self.us.astype(np.int32), self.vs.astype(np.int32))), shape=(size, size))

    def entries(self, size: int) -> tuple[Ints, SmallInts]:
        """The offsets of an `Adjacency`, and the position of each of its entries in `arcs()`."""
        ends = np.concatenate([self.us] if self.directed else [self.us, self.vs], dtype=np.int32)
        positions = np.arange(len(ends), dtype=np.int32)
        lined = csr_array((positions, (ends, positions)), shape=(size, max(1, len(positions))))
        return lined.indptr.astype(np.int64), lined.data

    def adjacency(self, size: int) -> Adjacency:
        """The edges at each vertex. Parallel edges stay apart."""
        offsets, entries = self.entries(size)
        return Adjacency(offsets, np.r_[self.vs, self.us][entries], np.tile(self.weights, 2)[entries])

    def ways(self, size: int) -> Ways:
        forward = self.adjacency(size)
        return Ways(forward, self.turned().adjacency(size) if self.directed else forward)

    def components(self, size: int, *, strong: bool = False) -> Ints:
        """A label for each vertex, shared by exactly those that it is connected to: if `strong`, by a path each way."""
        return connected_components(self.matrix(size), strong and self.directed, "strong")[1].astype(np.int64)


class Walks(NamedTuple):
    """Paths, laid end to end. Step i leads from its u to its v, and is part of path `owners[i]`. The owners rise."""

    owners: Ints
    steps: Edges

    @classmethod
    def of_rows(cls, rows: list[tuple[int, int, int, float]]) -> "Walks":
        """The walks in rows that each hold a step's owner, its two ends and its weight."""
        table = np.array(rows, "i8,i8,i8,f8")
        return cls(table["f0"], Edges(table["f1"], table["f2"], table["f3"]))
