"""How the sieve asks: distances within its present layer, and weights to settle a pair."""

import numpy as np

from recon.base.errors import OracleError
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.learners.core.brute_force import ask_edges
from recon.learners.core.prober import Prober
from recon.queries.protocol import BatchOracle, DistanceQueries, WeightQueries


class LayerProber(Prober):
    """The sieve's `Prober`, which asks within the current layer."""

    has_layers = True

    def __init__(self, oracle: BatchOracle, size: int, rng: np.random.Generator, directed: bool = False) -> None:
        super().__init__(oracle, size, rng, directed)
        self.edges = Edges.none(directed)
        """The edges found in all layers so far. Each was confirmed by a weight query."""

    def known_edges(self) -> Edges:
        return self.edges.layer(self.threshold) if self.threshold else self.edges

    def ask(self, us: Ints, vs: Ints) -> Floats:
        return self.oracle.ask(DistanceQueries(us, vs, self.threshold))

    def distances(self, us: Ints, vs: Ints) -> Edges:
        distances = self.ask(us, vs)
        if np.isinf(distances).any():
            raise OracleError(
                "The oracle found no path between two vertices that its earlier answers connect. "
                "The graph changed during the run, or the oracle is inconsistent. Correct that and run again."
            )
        return Edges(us, vs, distances)

    def settle(self, us: Ints, vs: Ints, lower_bounds: Floats, *, final: bool) -> Edges:
        """Ask these pairs for their weights.

        Asking in the layer of the lower bound spares `WithoutWeight` the climb to it.
        """
        found = ask_edges(self.oracle, WeightQueries(us, vs, lower_bounds, final=final))
        self.edges = Edges.join([self.edges, found.simple()])
        return found

    def rise(self, threshold: float, vertices: Ints) -> None:
        """Move up to a layer with these vertices, once all that is lighter is settled."""
        self.threshold = threshold
        self.embedding.enter_layer(vertices)
