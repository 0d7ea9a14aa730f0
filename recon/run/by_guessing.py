"""Runs the outsider who guesses. It claims nothing, so nothing is checked."""

import numpy as np

from recon.graph.arcs import Arcs
from recon.learners.outsiders import Guesser
from recon.queries.wrappers.budget import BudgetReached
from recon.run.plan import Outcome, Plan
from recon.run.stack import Stack


def by_guessing(plan: Plan, stack: Stack, rng: np.random.Generator) -> Outcome:
    directed = plan.interface.directed
    guesser = Guesser(stack.oracle, len(plan.source.vertices), rng, plan.interface)
    try:
        edges = guesser.learn()
        complete = True
    except BudgetReached:
        edges = guesser.so_far(stack.transcript.distances(directed))
        complete = False
    plan.source.check_unchanged()
    moments = stack.transcript.one_for_each(edges, stack.transcript.moments(edges))
    return Outcome(Arcs(edges) if directed else edges, moments, None, complete)
