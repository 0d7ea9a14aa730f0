"""The path query: one shortest path between two vertices, with the weight of each edge."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from recon.base.errors import BadAnswer
from recon.graph.numeric.arrays import Bools, Floats, Ints, pair_ends, pair_keys
from recon.graph.numeric.edges import TOLERANCE, Edges, Walks
from recon.queries.protocol.batch import CacheKeys, KeyArray, PairBatch, VertexNames
from recon.queries.protocol.distance import ORDERED
from recon.queries.protocol.interner import STEP, WITHHELD, AnswerInterner

_LAST_BITS = 1e-14
"""The relative error that is allowed in a weight.

A weight may be the difference of two running totals, and is then off by the last bits of its path's length.
"""
_ARC = np.dtype([("u", "<i4"), ("v", "<i4"), ("weight", "<f8")])


@dataclass(eq=False)
class PathQueries(PairBatch):
    """path(us[i], vs[i]). An answer is `NONE`, `WITHHELD`, or the number under which the `interner` has the path.

    Without direction, uv and vu are one query, so its path may run either way.
    """

    kind = method = "path"
    handler = "answer_paths"
    code = 6
    journal_format = 3

    interner: AnswerInterner
    directed: bool = False

    def cache_keys(self, size: int) -> CacheKeys:
        return CacheKeys(self.kind, ORDERED if self.directed else 0.0, pair_keys(self.us, self.vs, self.directed))

    def spelled(self, index: int, names: VertexNames) -> str:
        return f"path({names[self.us[index]]!r}, {names[self.vs[index]]!r})"

    def answers(self, walks: Walks, names: VertexNames, *, parallel_edges: bool = False) -> Floats:
        """The answers that stand for the paths that an oracle found. With `parallel_edges`, a pair may come with
        several weights."""
        cache_partition = self.interner.paths
        steps = Edges(walks.steps.us, walks.steps.vs, walks.steps.weights, self.directed)
        numbers = cache_partition.numbers_of(steps)
        totals = np.bincount(walks.owners, steps.weights)[walks.owners]
        leeway = 0.0 if parallel_edges else TOLERANCE * steps.weights + _LAST_BITS * totals
        differ = np.flatnonzero(np.abs(cache_partition.arcs.weights[numbers] - steps.weights) > leeway)
        earlier = cache_partition.arcs.weights[numbers[differ]]
        if len(differ):
            numbers[differ] = cache_partition.add(Edges(steps.us, steps.vs, steps.weights, directed=True)[differ])
        answers = cache_partition.keep(walks.owners, numbers, len(self.us))
        if len(differ) and not parallel_edges:
            index = int(walks.owners[differ[0]])
            u, v = names[steps.us[differ[0]]], names[steps.vs[differ[0]]]
            path = self[index : index + 1].readable(answers[index : index + 1], names)[0]
            answers[walks.owners[differ]] = np.nan
            raise BadAnswer(
                f"The oracle's {self.spelled(index, names)} returned {path!r:.400}. That gives the edge {u!r}–{v!r} "
                f"the weight {steps.weights[differ[0]]}, and another answer gave it {earlier[0]}. Correct the oracle"
                + ("." if self.directed else ", or pass --directed if the two ways differ."),
                answers,
            )
        return answers

    def walks(self, answers: Floats) -> Walks:
        """The paths for which these answers stand."""
        cache_partition = self.interner.paths
        owners, numbers = cache_partition.steps(answers)
        return Walks(owners, cache_partition.arcs[numbers])

    def lengths(self, answers: Floats) -> Floats:
        lengths = self.interner.paths.lengths
        found = np.array([lengths[number] for number in answers.astype(np.int64).tolist()], np.float64)
        return np.where(self.trivial(), 0.0, found)

    def readable(self, answers: Floats, names: VertexNames) -> list[list[tuple[Hashable, Hashable, float]] | None]:
        cache_partition = self.interner.paths
        paths: list[list[tuple[Hashable, Hashable, float]] | None] = []
        for u, v, number in zip(self.us.tolist(), self.vs.tolist(), answers.astype(np.int64).tolist(), strict=True):
            steps = cache_partition.arcs[cache_partition.paths[number]]
            if len(steps) and steps.us[0] != u:
                steps = steps.turned()[::-1]
            rows = zip(steps.us.tolist(), steps.vs.tolist(), steps.weights.tolist(), strict=True)
            paths.append([(names[a], names[b], weight) for a, b, weight in rows] if len(steps) or u == v else None)
        return paths

    def revealed(self, answers: Floats) -> tuple[Edges, Ints]:
        cache_partition = self.interner.paths
        owners, numbers = cache_partition.steps(answers)
        first_owner = np.full(len(cache_partition.arcs), len(answers))
        np.minimum.at(first_owner, numbers, owners)
        seen = np.flatnonzero(first_owner < len(answers))
        seen = seen[np.argsort(first_owner[seen], kind="stable")]
        arcs = cache_partition.arcs[seen]
        return (arcs if self.directed else arcs.undirected()), first_owner[seen]

    def testable(self, answers: Floats) -> Bools:
        return ~np.isnan(answers) & np.not_equal(answers, WITHHELD)

    def agree(self, answers: Floats, others: Floats, margin: float = 0.0) -> Bools:
        """Whether each answer agrees with the other. Where paths tie, any one may come back."""
        return np.isclose(self.lengths(answers), self.lengths(others), rtol=TOLERANCE, atol=margin)

    @classmethod
    def again(cls, cache_keys: CacheKeys, interner: AnswerInterner) -> "PathQueries":
        return cls(*pair_ends(cache_keys.keys), interner, directed=cache_keys.cache_partition == ORDERED)

    @classmethod
    def encode(cls, cache_keys: CacheKeys, cached: Floats, interner: AnswerInterner) -> tuple[int, bytes]:
        """The body holds the number of queries and of distinct arcs; the keys; each path's number of steps, or -1 if it
        was withheld; the arcs; and for each step the position of its arc. The count is the body's length."""
        cache_partition = interner.paths
        owners, numbers = cache_partition.steps(cached)
        used, positions = np.unique(numbers, return_inverse=True)
        arcs = np.empty(len(used), _ARC)
        arcs["u"], arcs["v"] = cache_partition.arcs.us[used], cache_partition.arcs.vs[used]
        arcs["weight"] = cache_partition.arcs.weights[used]
        hops = np.where(cached == WITHHELD, -1, np.bincount(owners, minlength=len(cached)))
        sizes = np.array([len(cached), len(arcs)], STEP)
        parts = sizes, cache_keys.keys.astype(cls.key_type), hops.astype(STEP), arcs, positions.astype(STEP)
        body = b"".join(part.tobytes() for part in parts)
        return len(body), body

    @classmethod
    def body_size(cls, count: int) -> int:
        return count

    @classmethod
    def decode(
        cls, cache_partition: float, count: int, body: bytes, interner: AnswerInterner
    ) -> tuple[KeyArray, Floats]:
        sizes = np.frombuffer(body, STEP, 2)
        keys = np.frombuffer(body, cls.key_type, sizes[0], sizes.nbytes)
        hops = np.frombuffer(body, STEP, sizes[0], sizes.nbytes + keys.nbytes)
        arcs = np.frombuffer(body, _ARC, sizes[1], sizes.nbytes + keys.nbytes + hops.nbytes)
        steps = arcs[np.frombuffer(body, STEP, -1, sizes.nbytes + keys.nbytes + hops.nbytes + arcs.nbytes)]
        owners = np.repeat(np.arange(len(keys)), np.maximum(hops, 0))
        walks = Walks(owners, Edges(steps["u"].astype(np.int64), steps["v"].astype(np.int64), steps["weight"].copy()))
        answers = cls.again(CacheKeys(cls.kind, cache_partition, keys), interner).answers(
            walks, (), parallel_edges=True
        )
        return keys, np.where(hops < 0, WITHHELD, answers)
