"""Find every edge of the backbone up to a given weight, by the sieve's rule."""

import numpy as np

from recon.extras.distances.learner.known import Known
from recon.extras.distances.learner.known_distances import KnownDistances
from recon.learners.core.band import announce, plan_band
from recon.learners.core.closing import close
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.open_pairs import list_open_pairs
from recon.learners.core.parents import find_parents

WHOLE_MULTIPLE = 4
"""The tolerances within which a quotient counts as whole. Each of its two terms may be off by one, and this is twice
that."""
GAPLESS = 0.9
"""The least share of the multiples up to the longest distance that occur if all weights are equal."""


def equal_weight(known: KnownDistances) -> float | None:
    """The weight of which every distance so far is a whole multiple, if the first row suggests one."""
    distances = known.log.finite.weights
    if known.resolution or not len(distances):
        return None
    with np.errstate(over="ignore", invalid="ignore"):
        hops = distances / distances.min()
        whole = np.abs(hops - np.round(hops)) <= WHOLE_MULTIPLE * known.tolerance * hops
    # Whole weights are multiples of 1 too, but they leave gaps, or go on for far more steps than a path has edges.
    gapless = len(np.unique(np.round(hops))) >= GAPLESS * hops.max()
    return float(distances.min()) if whole.all() and gapless else None


def find_all_up_to(known: KnownDistances, weight: float, *, from_scratch: bool) -> None:
    """Ask until each pair is answered, or is shown to be no edge lighter than both `weight` and its known path.

    `from_scratch` means that the parents were not sought yet. It is for equal weights, where no known path is as short
    as an edge.
    """
    embedding = known.embedding
    with known.seeking_up_to(weight) as ceiling:
        known.propose(known.log.finite)
        intervals = Knowledge(known)
        intervals.cap(np.arange(embedding.size), ceiling)
        intervals.has_most_edges = len(known.candidates) > len(embedding.vertices) / (2 if from_scratch else 1)
        if from_scratch:
            find_parents(intervals, embedding.large_components())
        close_below(intervals, None if from_scratch else known)
        # A pair that was asked on the way may have closed by its own answer.
        known.propose(known.log.finite)


def close_below(intervals: Knowledge, known: Known | None) -> None:
    """Settle every open pair. With `known`, one also closes once its lower bound meets its known path."""
    announce(intervals, plan_band(intervals))
    for pairs in list_open_pairs(intervals, intervals.ceiling):
        limits = pairs.limits(intervals.ceiling)
        if known:
            limits = np.minimum(limits, known.known_path(pairs.us, pairs.vs) - known.slack)
        is_open = pairs.lower_bounds < limits
        close(intervals, pairs[is_open], limits[is_open])
