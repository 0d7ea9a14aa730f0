"""Runs the learner of paths, and holds its claim to every answer."""

import logging
from dataclasses import replace

import numpy as np

from recon.graph.arcs import Arcs
from recon.graph.guarantee import SEEN, Guarantee
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.paths import distances_between
from recon.learners.paths import learn_from_origins, learn_from_paths
from recon.learners.paths.known_paths import KnownPaths
from recon.queries.protocol import TOLERANCE
from recon.queries.wrappers.budget import BudgetReached
from recon.run.plan import Outcome, Plan
from recon.run.stack import Stack

log = logging.getLogger("recon")


def by_paths(plan: Plan, stack: Stack, rng: np.random.Generator) -> Outcome:
    source = plan.source
    directed = plan.interface.directed
    resolution = path_resolution(plan)
    terms = replace(plan.options.distance_terms(), resolution=resolution)
    expected = Edges.none(directed) if plan.expected is None else plan.expected
    claim: Guarantee | None
    known = KnownPaths(stack.oracle, stack.catalog, len(source.vertices), rng, resolution, directed)
    origins = plan.interface.origins
    try:
        _, claim = learn_from_origins(known, origins) if origins else learn_from_paths(known, terms, expected)
    except BudgetReached:
        claim = None
    source.check_unchanged()
    edges, moments = stack.transcript.discoveries(directed)
    if claim and claim != SEEN and not source.infallible and not are_shortest(plan, stack, edges):
        claim = SEEN
    if claim == SEEN and not origins:
        log.warning("Some paths were not the shortest, or not given, so nothing tells when all edges are found.")
    if claim == SEEN:
        claim = replace(SEEN, resolution=resolution)
    return Outcome(Arcs(edges) if directed else edges, moments, claim, complete=claim is not None)


def path_resolution(plan: Plan) -> float:
    """The user's word, or else the source's."""
    given = plan.interface.resolution
    return plan.source.inspector.path_resolution if given is None else given


def are_shortest(plan: Plan, stack: Stack, edges: Edges) -> bool:
    """Whether no path that came back is longer than another along these edges."""
    answers = stack.transcript.distances(plan.interface.directed)
    shortest = distances_between(edges, len(plan.source.vertices), answers.us, answers.vs)
    return bool((answers.weights <= shortest * (1 + TOLERANCE) + path_resolution(plan)).all())
