"""How the search among near pairs goes where answers are paths."""

import math
from functools import partial

import numpy as np

from recon.extras.distances.learner.neighbors import MISSED, ROUNDS_PER_PASS, ExtraFeature, NearPairTactics
from recon.extras.paths.learner.known_paths import KnownPaths
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.paths import distances_between

PRIOR = np.array([-1.0, -0.5, 0.3, 0, 0, 0, -1.0])
"""An edge that saves much has lain on some path already. So a long detour counts for less than with distances."""
USUAL_HOPS = 4
HOPS_PRIOR = -3.0
"""An edge that no path has used mostly closes a short cycle. So a pair is likelier if fewer than the usual number of
known edges lie between its ends."""
WINDOW = 1500, 10_000
"""The search ends when a query for each vertex has found next to nothing. That is judged by at least and at most so
many queries."""
MOST_PER_VERTEX = 4
"""The queries per vertex that cover all likely pairs of a small graph, which bounds the window."""
MISSED_IF_INEXACT = 0.005
"""Paths that are rounded, or not the shortest, avoid some edges anyway. The search then ends at this share."""


def tactics_for_paths(known: KnownPaths) -> NearPairTactics:
    size = len(known.embedding.vertices)
    a_pass = max(size, min(WINDOW[0], MOST_PER_VERTEX * size))
    round_size = max(1, a_pass // ROUNDS_PER_PASS)
    patience = min(ROUNDS_PER_PASS, math.ceil(WINDOW[1] / round_size))
    missed = MISSED if known.seem_shortest and not known.resolution else MISSED_IF_INEXACT
    clues = [ExtraFeature(partial(_hops, known), HOPS_PRIOR)]
    return NearPairTactics(PRIOR, round_size, patience, missed * patience / ROUNDS_PER_PASS, clues)


def _hops(known: KnownPaths, us: Ints, vs: Ints) -> Floats:
    """Direction is ignored, so the way back along a known arc comes first."""
    size = known.embedding.size
    unweighted = known.edges.undirected().with_weights(np.ones(len(known.edges)))
    hops = np.minimum(distances_between(unweighted, size, us, vs), size)
    return np.log(hops / USUAL_HOPS)
