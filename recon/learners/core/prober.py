"""What the shared code needs of a learner: a way to ask, and the edges that it has so far."""

from abc import ABC, abstractmethod

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import TOLERANCE, Edges
from recon.learners.core.embedding import Embedding
from recon.queries.protocol import BatchOracle


class Prober(ABC):
    """A learner's means of asking the oracle, together with the edges that it has found."""

    threshold = 0.0
    """The threshold of the layer in which the prober asks."""
    has_layers = False
    tolerance = TOLERANCE
    """The relative error of an answer, or of a sum along a path."""
    infers_rows = True
    """Whether its answers are exact enough for some entries of a row to follow from others."""

    def __init__(self, oracle: BatchOracle, size: int, rng: np.random.Generator, directed: bool = False) -> None:
        self.oracle = oracle
        self.rng = rng
        self.embedding = Embedding(size, rng, directed)

    @abstractmethod
    def known_edges(self) -> Edges:
        """Pairs that a path of just that weight is known to join, within the layer."""

    @abstractmethod
    def ask(self, us: Ints, vs: Ints) -> Floats:
        """The distances of any pairs."""

    def distances(self, us: Ints, vs: Ints) -> Edges:
        """Ask the distances of pairs that share a component."""
        return Edges(us, vs, self.ask(us, vs), self.embedding.directed)

    @abstractmethod
    def settle(self, us: Ints, vs: Ints, lower_bounds: Floats, *, final: bool) -> Edges:
        """Ask about pairs directly, and return those that join the `known_edges`. `final` ones will not recur."""
