"""What the shared code needs of a learner: a way to ask, and the edges that it has so far."""

from typing import Protocol

import numpy as np

from recon.graph.numeric.arrays import Bools, Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.learners.core.embedding import Embedding
from recon.queries.protocol import Oracle


class Prober(Protocol):
    oracle: Oracle
    embedding: Embedding
    rng: np.random.Generator
    threshold: float
    """That of the layer in which it asks."""
    has_layers: bool
    tolerance: float
    """The relative error of an answer, or of a sum along a path."""
    infers_rows: bool
    """Whether its answers are exact enough for some entries of a row to follow from others."""

    def known_edges(self) -> Edges:
        """Pairs that a path of just that weight is known to join, within the layer."""

    def ask(self, us: Ints, vs: Ints) -> Floats:
        """The distances of any pairs."""

    def distances(self, us: Ints, vs: Ints) -> Edges:
        """Those of pairs that share a component."""

    def settle(self, us: Ints, vs: Ints, lower_bounds: Floats, *, final: bool) -> Edges:
        """Ask about pairs directly, and return those that join the `known_edges`. `final` ones will not recur."""


class PlainProber(Prober, Protocol):
    """One that has no thresholds, and so knows an edge only as a shortest path."""

    resolution: float

    @property
    def slack(self) -> float:
        """How far the gap between two entries of a row may be from the truth."""

    def asked_pairs(self) -> Ints:
        """The sorted pairs within components whose distance is known."""

    def known_path(self, us: Ints, vs: Ints) -> Floats:
        """The length of the shortest path along the `known_edges`."""

    def try_pairs(self, us: Ints, vs: Ints) -> tuple[Bools, int]:
        """Ask about pairs. Returns which of them showed an edge to be missing, and how many edges that added."""
