"""Asks how the pairs that a learner finds are joined. The learner knows nothing of it."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np

from recon.base.errors import OracleError
from recon.model.arcs import Arcs, Row
from recon.numeric.arrays import Floats, Ints, pair_ends
from recon.numeric.edges import Edges
from recon.oracle.protocol import Batch, Between, Catalog, Oracle, Weights

_LAG = 16
"""Pairs wait until they are one in so many of those described, which keeps the calls few."""


class Describer:
    """A pair is worth nothing to a directed run until it is described, so enough of a budget is kept back for that."""

    def __init__(
        self,
        inner: Oracle,
        catalog: Catalog,
        names: Sequence[Hashable],
        left: Callable[[], int],
        spent: Callable[[], int],
    ) -> None:
        """`left` tells what the budget still allows, and `spent` how many answers have come."""
        self._inner, self._catalog, self._names, self._left, self._spent = inner, catalog, names, left, spent
        self._seen: set[int] = set()
        self._waiting: dict[int, float] = {}
        """The weight of each pair that was found and is not described yet."""
        self._rows: list[Row] = []
        self._moments: list[int] = []

    def ask(self, batch: Batch) -> Floats:
        if _LAG * len(self._waiting) > len(self._seen) or len(self._waiting) + 2 * len(batch.us) > self._left():
            self._describe_waiting()
        if not isinstance(batch, Weights):
            return self._inner.ask(batch)
        if len(batch.us) > max(1, self._left() // 2):  # Every pair might be an edge, and need a second query.
            half = len(batch.us) // 2
            return np.concatenate([self.ask(replace(batch[:half], repeats=batch.repeats)), self.ask(batch[half:])])
        answers = self._inner.ask(batch)
        self._note(Edges(batch.us, batch.vs, answers)[answers > 0])
        return answers

    def finish(self, edges: Edges) -> None:
        """Describe what is left of the learner's result, and then each vertex's loops."""
        self._note(edges)
        self._describe_waiting()
        vertices = np.arange(len(self._names))
        self._describe(vertices, vertices, None)

    def arcs(self) -> tuple[Arcs, Ints]:
        """Those so far, and in rising order the number of answers after which each was known."""
        return Arcs.of(self._rows), np.array(self._moments, np.int64)

    def _note(self, edges: Edges) -> None:
        found = zip(edges.pairs.tolist(), edges.weights.tolist(), strict=True)
        self._waiting |= {pair: weight for pair, weight in found if pair not in self._seen}
        self._seen.update(edges.pairs.tolist())

    def _describe_waiting(self) -> None:
        waiting, self._waiting = self._waiting, {}
        self._describe(*pair_ends(np.array(list(waiting), np.int64)), list(waiting.values()))

    def _describe(self, us: Ints, vs: Ints, lightest: list[float] | None) -> None:
        done = 0
        while done < len(us):  # In pieces that the budget pays for whole, since the rest of a batch would be lost.
            some, before = slice(done, done + max(1, self._left())), self._spent()
            numbers = self._inner.ask(Between(us[some], vs[some], self._catalog)).astype(np.int64).tolist()
            for count, (u, v, number) in enumerate(zip(us[some].tolist(), vs[some].tolist(), numbers, strict=True)):
                bundle = self._catalog.bundles[number]
                if lightest and min((each[2] for each in bundle), default=None) != lightest[done + count]:
                    raise OracleError(
                        f"The edge {self._names[u]}–{self._names[v]} weighs {lightest[done + count]}, but that is not "
                        "the lightest of the relationships between them. The graph changed during the run, or the "
                        "oracle is inconsistent. Correct that and run again, with a new journal."
                    )
                self._rows += [(u, v, name, w) if leaves else (v, u, name, w) for leaves, name, w in bundle]
                self._moments += [before + count + 1] * len(bundle)
            done += len(numbers)
