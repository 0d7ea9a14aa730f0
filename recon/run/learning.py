"""Lets a learner loose on the stack of wrappers, and makes of what it found what may be claimed."""

import logging
import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recon.base.errors import NoMetric, TooHeavy
from recon.learners.backbone import Backbone
from recon.model.arcs import Arcs
from recon.model.guarantee import DistanceTerms, Guarantee
from recon.numeric.arrays import Ints
from recon.numeric.edges import Edges
from recon.oracle.budget import BudgetReached
from recon.oracle.protocol import Bounds
from recon.oracle.source import Source
from recon.oracle.stack import Stack
from recon.run.algorithms import Learner
from recon.run.premises import check_premises

log = logging.getLogger("recon")


class Outcome(NamedTuple):
    edges: Edges | Arcs
    discoveries: Ints
    claim: Guarantee | None
    complete: bool
    """False if the budget ended the run."""
    fault: str | None = None
    """Why the graph of a user's own learner cannot be right."""


def by_all_queries(
    source: Source, learn: Learner, trusted: Bounds | None, stack: Stack, rng: np.random.Generator
) -> Outcome:
    if source.directed:
        source.require_relationships()
    try:
        learned = learn(stack.oracle, len(source.vertices), rng)
        if stack.describer:
            stack.describer.finish(learned)
    except BudgetReached:
        learned = None
    source.check_unchanged()
    seen, discoveries = stack.describer.arcs() if stack.describer else stack.transcript.discoveries()
    if learned is None:
        return Outcome(seen, discoveries, None, complete=False)
    if not source.infallible:
        stack.transcript.check(learned, source)
    claim = (
        Guarantee("exact", max_weight=trusted.max_weight, min_weight=trusted.min_weight)
        if trusted
        else Guarantee("exact")
    )
    return Outcome(seen if stack.describer else learned, discoveries, claim, complete=True)


def by_distances(
    source: Source, plain: DistanceTerms, expected: Edges | None, stack: Stack, rng: np.random.Generator
) -> Outcome:
    try:
        edges, claim = _backbone(source, plain, expected, stack, rng)
    except NoMetric as evidence:
        source.check_unchanged()
        raise evidence.explained(source.vertices, source.directed, source.other_cause(evidence)) from None
    source.check_unchanged()
    found = Arcs(edges) if source.directed else edges
    return Outcome(found, stack.transcript.moments(edges), claim, complete=claim is not None)


def _backbone(
    source: Source, plain: DistanceTerms, expected: Edges | None, stack: Stack, rng: np.random.Generator
) -> tuple[Edges, Guarantee | None]:
    learner = None
    try:
        resolution = source.resolution(stack.uncached, plain.resolution)
        if expected is None and not (stack.journal and stack.journal.resumed):
            source.advise(stack.uncached, resolution)
        finding = None
        while finding is None:
            terms = replace(plain, resolution=resolution)
            learner = Backbone(stack.oracle, len(source.vertices), rng, terms, source.directed)
            try:
                finding = learner.learn(expected)
            except (NoMetric, TooHeavy) as fault:
                resolution = _rougher(fault, source, plain, resolution, stack, rng)
        edges, claim = finding
        check_premises(source, stack, edges, resolution, rng)
    except BudgetReached:
        answers = stack.transcript.distances(source.directed)
        return learner.so_far(answers) if learner else answers[:0], None
    return edges, claim


def _rougher(
    fault: NoMetric | TooHeavy,
    source: Source,
    plain: DistanceTerms,
    resolution: float,
    stack: Stack,
    rng: np.random.Generator,
) -> float:
    """The resolution with which to start again, if that cures the fault. The answers so far cost nothing again."""
    if isinstance(fault, NoMetric) and plain.resolution is None and resolution < fault.excess < source.roughness:
        log.info("The distances are rougher than that, and are now taken to be within %g.", math.ceil(fault.excess))
        return math.ceil(fault.excess)
    with suppress(BudgetReached):  # A broken premise looks like either fault, and is the likelier cause.
        check_premises(source, stack, stack.transcript.distances(source.directed), resolution, rng)
    raise fault
