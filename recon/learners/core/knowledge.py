"""Which pairs are still open, and the interval of weights that is left for each."""

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints, among
from recon.graph.numeric.edges import Edges
from recon.learners.core.allowance import Allowance
from recon.learners.core.prober import Prober


class Knowledge:
    """The invariant: an edge that the prober does not know yet joins two of the embedding's `vertices` that share a
    component, is not `settled`, and weighs from its lower bound up to, but not including, the `ceiling` of either end.
    """

    def __init__(self, prober: Prober, allowance: Allowance | None = None) -> None:
        self.prober = prober
        self.embedding = prober.embedding
        self.allowance = allowance or Allowance.unlimited(prober.oracle)
        self.ceiling = np.full(self.embedding.size, np.inf)
        self.has_most_edges = False
        """Whether most edges were known from the start. Plans then hold, and repay more care."""
        self._settled = np.zeros(0, np.int64)

    def lower_bounds(self, us: Ints, vs: Ints) -> Floats:
        return self.embedding.lower_bounds(us, vs, self.prober.threshold)

    def settled(self, us: Ints, vs: Ints) -> Bools:
        return among(self.embedding.keys(us, vs), self._settled)

    def settle(self, us: Ints, vs: Ints, lower_bounds: Floats, *, may_recur: bool = True) -> Edges:
        """Ask about open pairs directly, and return the edges among them.

        Pairs that cannot come up again are remembered nowhere, so that a hub's millions take no memory.
        """
        found = self.prober.settle(us, vs, lower_bounds, final=not may_recur)
        if may_recur:
            self.mark_settled(np.sort(self.embedding.keys(us, vs)))
        return found

    def mark_settled(self, pairs: Ints) -> None:
        self._settled = np.sort(np.concatenate([self._settled, pairs]), kind="stable")

    def cap(self, vertices: Ints, ceilings: Floats | float) -> None:
        self.ceiling[vertices] = ceilings
