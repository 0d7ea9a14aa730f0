"""Learns from paths: first most of the edges, then the rest, and then its guarantee.

Every edge of an answer is real, so what is left to do is finding the edges that no path has used yet, and knowing when
to stop. For that a path's length is a distance, and the backbone learner's rows, near pairs, proof and sample serve.
"""

import logging
from collections.abc import Sequence

import numpy as np

from recon.extras.distances.errors import TooHeavy
from recon.extras.distances.learner.components import find_components
from recon.extras.distances.learner.neighbors import search_near_pairs
from recon.extras.distances.learner.proof import close_below
from recon.extras.distances.learner.sample import closing_samples
from recon.extras.distances.learner.short_cycles import rows_are_often_infinite, search_short_cycles
from recon.extras.paths.learner.busy_ends import ask_between_busy_ends
from recon.extras.paths.learner.known_paths import KnownPaths
from recon.extras.paths.learner.spreading import spread_paths
from recon.extras.paths.learner.tactics import tactics_for_paths
from recon.graph.guarantee import SEEN, DistanceTerms, Guarantee
from recon.graph.numeric.arrays import among
from recon.graph.numeric.edges import Edges
from recon.learners.core.knowledge import Knowledge
from recon.learners.core.learner import Learner, LearnerResult
from recon.learners.core.rows import add_far_row, ask_from

ROWS = 4
"""The number of rows that place the vertices well enough to tell near pairs."""
ROWS_IF_SEEN = 2
"""The number of rows where no guarantee can come of the run, which is then kept cheaper."""
HARDLY_ANY = 0.2
"""The share of the first pairs that must have a path. Below it, a row would be nearly all infinite."""
log = logging.getLogger("recon")


class FromPaths(Learner):
    """The learner of paths."""

    def learn(self) -> LearnerResult:
        known = KnownPaths(self.task)
        if origins := self.task.allowed.origins:
            guarantee = _ask_trees(known, origins)
        else:
            guarantee = _learn(known, self.task.expected or known.edges)
        return LearnerResult(known.edges, guarantee)


def _learn(known: KnownPaths, expected: Edges) -> Guarantee:
    """Find the edges that paths show. Each of the `expected` edges, which may be none, is asked unless it is seen."""
    terms = known.terms
    share_with_path = spread_paths(known)
    if known.embedding.directed and share_with_path < HARDLY_ANY:
        ask_between_busy_ends(known)
    known.check_longest_paths()
    _place_vertices(known)

    proof_weight = _weight_to_prove(known, terms)
    if proof_weight is None and len(known.embedding.vertices):
        if rows_are_often_infinite(known.embedding):
            search_short_cycles(known)
        search_near_pairs(known, tactics_for_paths(known))
    unseen = expected[~among(expected.pairs, known.edges.pairs)]
    known.try_pairs(unseen.us, unseen.vs)
    if proof_weight is not None:
        _find_all_up_to(known, proof_weight)
    return _close(known, terms, is_proved=proof_weight is not None and proof_weight == terms.max_weight)


def _ask_trees(known: KnownPaths, origins: Sequence[int]) -> Guarantee:
    """Ask each origin's tree of shortest paths.

    Where each path must start at one of a few vertices, their trees of shortest paths are all that can be seen.
    """
    spread_paths(known, origins)
    for origin in origins:
        ask_from(known, origin)
    return SEEN


def _place_vertices(known: KnownPaths) -> None:
    """Find the components, and ask a few rows in each.

    Telling k components apart takes about k² queries. Where no guarantee can come of it, that is paid only if it is no
    more than a query for each edge.
    """
    embedding = known.embedding
    clusters = known.edges.components(embedding.size)
    if not known.seem_shortest and len(np.unique(clusters)) ** 2 > len(known.edges):
        embedding.regroup(clusters[embedding.vertices])
    elif embedding.size:
        find_components(known)
    large = embedding.large_components()
    while large.any() and len(embedding.rows) < (ROWS if known.seem_shortest else ROWS_IF_SEEN):
        add_far_row(known, large)


def _weight_to_prove(known: KnownPaths, terms: DistanceTerms) -> float | None:
    """The user's maximum, or else the weight that all edges so far share. None if no proof could rest on it."""
    weights = known.edges.weights
    if not (len(weights) and known.seem_shortest and known.is_sharp()):
        return None
    return terms.max_weight or (float(weights[0]) if (weights == weights[0]).all() else None)


def _find_all_up_to(known: KnownPaths, weight: float) -> None:
    intervals = Knowledge(known)
    intervals.cap(np.arange(known.embedding.size), np.nextafter(weight * (1 + known.tolerance), np.inf))
    intervals.mark_settled(known.asked_pairs())
    intervals.has_most_edges = True
    close_below(intervals, known)


def _close(known: KnownPaths, terms: DistanceTerms, *, is_proved: bool) -> Guarantee:
    rounding = 2 * known.resolution  # From the graph to an answer, and from that to the truth.
    if terms.max_weight and (known.edges.weights > terms.max_weight + known.resolution).any():
        raise TooHeavy(terms.max_weight)
    if not known.seem_shortest:
        return SEEN
    if not len(known.edges):
        return known.proved("exact")  # No pair has a path.
    if terms.max_weight and is_proved and known.is_sharp():
        return known.proved_up_to(terms.max_weight)
    if terms.max_weight:
        log.warning("Rounding could hide an edge, so the maximum weight proves nothing. A sample closes the run.")
    for us, vs, is_sample in closing_samples(known, terms.error):
        before = known.known_path(us, vs)
        lengths = known.ask(us, vs)
        if not known.seem_shortest or (lengths > before + known.slack).any():
            return SEEN
        if is_sample and not (lengths + known.slack < before).any():
            return known.sampled(len(us), rounding)
    return known.proved("backbone") if known.is_sharp() else known.sampled(0, rounding)
