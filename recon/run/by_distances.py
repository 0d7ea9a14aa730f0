"""Runs the backbone learner on plain distances, and tests what it took for granted."""

import logging
import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from recon.base.errors import NoMetric, OracleError, TooHeavy
from recon.graph.arcs import Arcs
from recon.graph.numeric.edges import Edges
from recon.learners.backbone import Backbone, Finding, caps
from recon.queries import margins
from recon.queries.protocol import TOLERANCE, Distances
from recon.queries.wrappers.budget import BudgetReached
from recon.run.plan import Outcome, Plan
from recon.run.stack import Stack
from recon.sources.source import Source

BOTH_WAYS_SAMPLE = 200
"""If one edge in fifty is one-way, so many show one of them 98 times in 100."""
log = logging.getLogger("recon")


def by_distances(plan: Plan, stack: Stack, rng: np.random.Generator) -> Outcome:
    source = plan.source
    run = _Run(plan, stack, rng)
    try:
        edges, claim = run.learn()
    except BudgetReached:
        edges = run.so_far()
        claim = None
    except NoMetric as evidence:
        source.check_unchanged()
        raise _explained(evidence, source, stack.transcript.distances(source.directed)) from None
    source.check_unchanged()
    found = Arcs(edges) if source.directed else edges
    return Outcome(found, stack.transcript.moments(edges), claim, complete=claim is not None)


def _explained(evidence: NoMetric, source: Source, answers: Edges) -> OracleError:
    """A cap is to blame if one of the distances is the highest answer, such as infinity or 999, where the others add up
    to a length between that and the next highest."""
    beyond = answers.weights.max(initial=0.0)
    cap = answers.weights[answers.weights < beyond].max(initial=0.0)
    lengths = [length for _, _, length in evidence.distances]
    others = [length for length in lengths if length != beyond]
    piles_up = (answers.weights == beyond).sum() >= caps.TOO_MANY
    if cap and piles_up and beyond in lengths and (not others or cap < sum(others) < beyond):
        return evidence.blamed_on_cap(source.vertices, cap, beyond)
    return evidence.explained(source.vertices, source.directed, source.inspector.other_cause(evidence))


class _Run:
    def __init__(self, plan: Plan, stack: Stack, rng: np.random.Generator) -> None:
        self._plan = plan
        self._interface = plan.interface
        self._inspector = plan.source.inspector
        self._stack = stack
        self._rng = rng
        self._resolution = 0.0
        self._learner: Backbone | None = None

    def learn(self) -> Finding:
        stack = self._stack
        self._resolution = self._inspector.resolution(stack.uncached, self._interface.resolution)
        if self._plan.expected is None and not (stack.journal and stack.journal.resumed):
            self._inspector.advise(stack.uncached, self._resolution)
        finding = None
        while finding is None:
            finding = self._attempt()
        self._check_premises(finding.edges)
        return finding

    def so_far(self) -> Edges:
        answers = self._stack.transcript.distances(self._interface.directed)
        if self._learner is None:
            return answers[:0]
        edges = self._learner.so_far(answers)
        self._learner.require_no_cap(edges)
        return edges

    def _attempt(self) -> Finding | None:
        """None if it must start again with a rougher resolution. The answers so far then cost nothing."""
        terms = replace(self._plan.options.distance_terms(), resolution=self._resolution)
        size = len(self._plan.source.vertices)
        interface = self._interface
        self._learner = Backbone(
            self._stack.oracle, size, self._rng, terms, interface.directed, may_be_capped=not interface.is_whole
        )
        try:
            return self._learner.learn(self._plan.expected)
        except (NoMetric, TooHeavy) as fault:
            if isinstance(fault, NoMetric) and self._is_only_rough(fault):
                self._resolution = math.ceil(fault.excess)
                log.info("The distances are rougher than that, and are now taken to be within %g.", self._resolution)
                return None
            with suppress(BudgetReached):  # A broken premise looks like either fault, and is the likelier cause.
                self._check_premises(self._stack.transcript.distances(self._interface.directed))
            raise

    def _is_only_rough(self, fault: NoMetric) -> bool:
        return self._interface.resolution is None and self._resolution < fault.excess < self._interface.roughness

    def _check_premises(self, edges: Edges) -> None:
        """The learner trusts that a vertex stays where it is, and without direction that a distance is the same both
        ways. Small samples put that to the test. A run that a journal answered whole has been through this."""
        journal = self._stack.journal
        if journal and not journal.new_answers:
            return
        self._inspector.check_vertices(self._stack.uncached)
        if not (self._interface.directed or self._interface.symmetric):
            self._ask_backward(edges)

    def _ask_backward(self, edges: Edges) -> None:
        answers = self._stack.transcript.distances(directed=False)
        of_edges = np.flatnonzero(np.isin(answers.pairs, edges.pairs))
        ahead = answers[self._rng.permutation(of_edges)[:BOTH_WAYS_SAMPLE]]
        back = self._stack.uncached.ask(Distances(ahead.vs, ahead.us, 0.0))
        differs = ~np.isclose(back, ahead.weights, rtol=TOLERANCE, atol=0)
        skew = np.abs(np.subtract(back, ahead.weights, out=np.zeros(len(back)), where=differs))
        if skew.max(initial=0) > max(margins.BOTH_WAYS * self._resolution, self._interface.roughness):
            at = skew.argmax()
            names = self._plan.source.vertices
            u, v = names[ahead.us[at]], names[ahead.vs[at]]
            raise OracleError(
                f"{u} to {v} is {ahead.weights[at]:.10g}, but {v} to {u} is {back[at]:.10g}, as with a one-way street. "
                "Pass --directed (directed=True). If the answers are only noisy, pass --resolution."
            )
