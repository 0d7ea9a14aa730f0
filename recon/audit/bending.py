"""How far a limit bends the answer that an honest user gets."""

from typing import NamedTuple

import numpy as np

from recon.graph.graph import Graph
from recon.queries.limits import Limits
from recon.queries.protocol import TOLERANCE, Distances
from recon.queries.wrappers.limits import blurred
from recon.sources.memory import GraphOracle

STARTS = 30
ENDS = 100
"""The honest user asks from so many random vertices to so many others each."""


class Bend(NamedTuple):
    """Over random pairs that have a path. An error is a share of the true distance."""

    changed: float
    """The share of the answers that differ at all."""
    median: float
    worst_tenth: float
    """A tenth of the answers err by this much or more."""


def bend(graph: Graph, limits: Limits) -> Bend:
    rng = np.random.default_rng(0)
    us = np.repeat(rng.integers(len(graph), size=STARTS), ENDS)
    batch = Distances(us, rng.integers(len(graph), size=len(us)), 0.0, directed=graph.directed)
    oracle = GraphOracle(graph).oriented(graph.directed)
    true = oracle.ask(batch)
    has_path = np.isfinite(true) & (true > 0)
    if not has_path.any():
        return Bend(0.0, 0.0, 0.0)
    errors = np.abs(blurred(oracle, limits, len(graph), seed=0).ask(batch)[has_path] / true[has_path] - 1)
    return Bend(float((errors > TOLERANCE).mean()), float(np.median(errors)), float(np.quantile(errors, 0.9)))
