"""How far a limit bends the answer that an honest user gets."""

from typing import NamedTuple

import numpy as np

from recon.extras.distances.blur import BlurringWrapper
from recon.graph.graph import Graph
from recon.oracles.memory import GraphOracle
from recon.queries.limits import Limits
from recon.queries.protocol import TOLERANCE, DistanceQueries

STARTS = 30
ENDS = 100
"""The honest user asks from this many random vertices to this many others each."""


class Distortion(NamedTuple):
    """How far limited answers are from the truth, over random pairs. An error is a share of the true distance."""

    changed: float
    """The share of the answers that differ at all, as "no path" does under a cap."""
    median: float
    worst_tenth: float
    """A tenth of the answers err by this much or more."""


def distortion(graph: Graph, limits: Limits) -> Distortion:
    rng = np.random.default_rng(0)
    us = np.repeat(rng.integers(len(graph), size=STARTS), ENDS)
    batch = DistanceQueries(us, rng.integers(len(graph), size=len(us)), 0.0, directed=graph.directed)
    oracle = GraphOracle(graph).oriented(graph.directed)
    true = oracle.ask(batch)
    given = BlurringWrapper(oracle, limits, seed=0).ask(batch)
    is_pair = batch.us != batch.vs
    differs = ~np.isclose(given, true, rtol=TOLERANCE, atol=0)
    has_path = np.isfinite(true) & is_pair
    errors = np.abs(given[has_path] / true[has_path] - 1) if has_path.any() else np.zeros(1)
    changed = float(differs[is_pair].sum() / max(1, is_pair.sum()))
    return Distortion(changed, float(np.median(errors)), float(np.quantile(errors, 0.9)))
