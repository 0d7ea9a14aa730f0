"""The path query: one shortest path between two vertices, with the weight of each edge."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from recon.base.errors import BadAnswer
from recon.graph.numeric.arrays import Bools, Floats, Ints, pair_ends, pair_keys
from recon.graph.numeric.edges import TOLERANCE, Edges, Walks
from recon.queries.protocol.batch import Filing, Keys, Names, PairBatch
from recon.queries.protocol.catalog import STEP, WITHHELD, Catalog
from recon.queries.protocol.distance import ORDERED

_LAST_BITS = 1e-14
"""A weight may be the difference of two running totals, and is then off by the last bits of its path's length."""
_ARC = np.dtype([("u", "<i4"), ("v", "<i4"), ("weight", "<f8")])


@dataclass(eq=False)
class Paths(PairBatch):
    """path(us[i], vs[i]). An answer is `NONE`, `WITHHELD`, or the number under which the `catalog` has the path.

    Without direction, uv and vu are one query, so its path may run either way.
    """

    kind = method = "path"
    handler = "answer_paths"
    code = 6
    journal_format = 3

    catalog: Catalog
    directed: bool = False

    def filing(self, size: int) -> Filing:
        return Filing(self.kind, ORDERED if self.directed else 0.0, pair_keys(self.us, self.vs, self.directed))

    def spelled(self, index: int, names: Names) -> str:
        return f"path({names[self.us[index]]!r}, {names[self.vs[index]]!r})"

    def answers(self, walks: Walks, names: Names, *, parallel_edges: bool = False) -> Floats:
        """For a source, from the paths that it found. With `parallel_edges`, a pair may come with several weights."""
        shelf = self.catalog.paths
        steps = Edges(walks.steps.us, walks.steps.vs, walks.steps.weights, self.directed)
        numbers = shelf.numbers_of(steps)
        totals = np.bincount(walks.owners, steps.weights)[walks.owners]
        leeway = 0.0 if parallel_edges else TOLERANCE * steps.weights + _LAST_BITS * totals
        differ = np.flatnonzero(np.abs(shelf.arcs.weights[numbers] - steps.weights) > leeway)
        earlier = shelf.arcs.weights[numbers[differ]]
        if len(differ):
            numbers[differ] = shelf.add(Edges(steps.us, steps.vs, steps.weights, directed=True)[differ])
        answers = shelf.keep(walks.owners, numbers, len(self.us))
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
        """For a learner: the paths themselves."""
        shelf = self.catalog.paths
        owners, numbers = shelf.steps(answers)
        return Walks(owners, shelf.arcs[numbers])

    def lengths(self, answers: Floats) -> Floats:
        lengths = self.catalog.paths.lengths
        found = np.array([lengths[number] for number in answers.astype(np.int64).tolist()], np.float64)
        return np.where(self.trivial(), 0.0, found)

    def readable(self, answers: Floats, names: Names) -> list[list[tuple[Hashable, Hashable, float]] | None]:
        shelf = self.catalog.paths
        paths: list[list[tuple[Hashable, Hashable, float]] | None] = []
        for u, v, number in zip(self.us.tolist(), self.vs.tolist(), answers.astype(np.int64).tolist(), strict=True):
            steps = shelf.arcs[shelf.paths[number]]
            if len(steps) and steps.us[0] != u:
                steps = steps.turned()[::-1]
            rows = zip(steps.us.tolist(), steps.vs.tolist(), steps.weights.tolist(), strict=True)
            paths.append([(names[a], names[b], weight) for a, b, weight in rows] if len(steps) or u == v else None)
        return paths

    def revealed(self, answers: Floats) -> tuple[Edges, Ints]:
        shelf = self.catalog.paths
        owners, numbers = shelf.steps(answers)
        first_owner = np.full(len(shelf.arcs), len(answers))
        np.minimum.at(first_owner, numbers, owners)
        seen = np.flatnonzero(first_owner < len(answers))
        seen = seen[np.argsort(first_owner[seen], kind="stable")]
        arcs = shelf.arcs[seen]
        return (arcs if self.directed else arcs.undirected()), first_owner[seen]

    def testable(self, answers: Floats) -> Bools:
        return ~np.isnan(answers) & np.not_equal(answers, WITHHELD)

    def agree(self, answers: Floats, others: Floats, margin: float = 0.0) -> Bools:
        """Where paths tie, any one may come back."""
        return np.isclose(self.lengths(answers), self.lengths(others), rtol=TOLERANCE, atol=margin)

    @classmethod
    def again(cls, filing: Filing, catalog: Catalog) -> "Paths":
        return cls(*pair_ends(filing.keys), catalog, directed=filing.shelf == ORDERED)

    @classmethod
    def encode(cls, filing: Filing, facts: Floats, catalog: Catalog) -> tuple[int, bytes]:
        """The body holds the number of queries and of distinct arcs; the keys; each path's number of steps, or -1 if it
        was withheld; the arcs; and for each step the position of its arc. The count is the body's length."""
        shelf = catalog.paths
        owners, numbers = shelf.steps(facts)
        used, positions = np.unique(numbers, return_inverse=True)
        arcs = np.empty(len(used), _ARC)
        arcs["u"], arcs["v"] = shelf.arcs.us[used], shelf.arcs.vs[used]
        arcs["weight"] = shelf.arcs.weights[used]
        hops = np.where(facts == WITHHELD, -1, np.bincount(owners, minlength=len(facts)))
        sizes = np.array([len(facts), len(arcs)], STEP)
        parts = sizes, filing.keys.astype(cls.key_type), hops.astype(STEP), arcs, positions.astype(STEP)
        body = b"".join(part.tobytes() for part in parts)
        return len(body), body

    @classmethod
    def body_size(cls, count: int) -> int:
        return count

    @classmethod
    def decode(cls, shelf: float, count: int, body: bytes, catalog: Catalog) -> tuple[Keys, Floats]:
        sizes = np.frombuffer(body, STEP, 2)
        keys = np.frombuffer(body, cls.key_type, sizes[0], sizes.nbytes)
        hops = np.frombuffer(body, STEP, sizes[0], sizes.nbytes + keys.nbytes)
        arcs = np.frombuffer(body, _ARC, sizes[1], sizes.nbytes + keys.nbytes + hops.nbytes)
        steps = arcs[np.frombuffer(body, STEP, -1, sizes.nbytes + keys.nbytes + hops.nbytes + arcs.nbytes)]
        owners = np.repeat(np.arange(len(keys)), np.maximum(hops, 0))
        walks = Walks(owners, Edges(steps["u"].astype(np.int64), steps["v"].astype(np.int64), steps["weight"].copy()))
        answers = cls.again(Filing(cls.kind, shelf, keys), catalog).answers(walks, (), parallel_edges=True)
        return keys, np.where(hops < 0, WITHHELD, answers)
