"""Runs an exact learner on the paper's three queries, and makes of what it found what may be claimed."""

from collections.abc import Callable

import numpy as np

from recon.base.errors import OracleError
from recon.graph.graph import Graph
from recon.graph.guarantee import Guarantee
from recon.graph.numeric.edges import Edges
from recon.queries.protocol import Distances, Oracle, Reaches, Weights
from recon.queries.wrappers.budget import BudgetReached
from recon.run.plan import Outcome, Plan
from recon.run.stack import Stack
from recon.sources.memory import GraphOracle

CROSS_CHECKS = 3
"""So many edges that were found, and so many random pairs, are put to each kind of query of a service."""
ExactLearner = Callable[[Oracle, Plan, np.random.Generator], Edges]


def by_composite(learn: ExactLearner, plan: Plan, stack: Stack, rng: np.random.Generator) -> Outcome:
    try:
        learned = learn(stack.oracle, plan, rng)
        if stack.describer:
            stack.describer.finish(learned)
        if not (plan.interface.is_whole or _have_confirmed_each_other(stack, plan)):
            _cross_examine(stack.oracle, plan, learned, rng)
    except BudgetReached:
        learned = None
    plan.source.check_unchanged()
    seen, discoveries = stack.describer.arcs() if stack.describer else stack.transcript.discoveries()
    if learned is None:
        return Outcome(seen, discoveries, None, complete=False)
    if not plan.source.infallible:
        recovered = GraphOracle(Graph(plan.source.vertices, learned))
        if fault := stack.transcript.contradiction(recovered, plan.source.vertices):
            raise OracleError(
                f"{fault} The graph changed during the run, the oracle is inconsistent, or the bounds given were too "
                "narrow. Correct that and run again, with a new journal."
            )
    return Outcome(seen if stack.describer else learned, discoveries, _claim(plan), complete=True)


def _have_confirmed_each_other(stack: Stack, plan: Plan) -> bool:
    """Whether several kinds of query, and all that the learner relies on, have each shown something to be joined."""
    kinds = stack.transcript.kinds_that_found()
    return len(kinds) > 1 and kinds >= set(plan.learner.needs) - set(plan.options.without)


def _cross_examine(oracle: Oracle, plan: Plan, learned: Edges, rng: np.random.Generator) -> None:
    """A learner believes each kind of query by itself, so a service in which one is broken could pass for exact.

    These few queries put the same facts to each kind that it has. The final check holds the result to their answers.
    """
    size = len(plan.source.vertices)
    if size < 2:
        return
    edges = learned[rng.permutation(len(learned))[:CROSS_CHECKS]]
    us = rng.integers(size, size=CROSS_CHECKS)
    vs = (us + rng.integers(1, size, size=CROSS_CHECKS)) % size
    us, vs = np.r_[edges.us, us], np.r_[edges.vs, vs]
    targets, places = np.unique(vs, return_inverse=True)
    batches = Distances(us, vs, 0.0), Weights.at(us, vs, 0.0), Reaches(us, targets, places, places + 1, 0.0)
    for batch in batches:
        if batch.kind in plan.interface.kinds:
            oracle.ask(batch)


def _claim(plan: Plan) -> Guarantee:
    """Bounds that the source could not confirm were taken on trust."""
    if plan.bounds and plan.source.bounds() is None:
        return Guarantee("exact", max_weight=plan.bounds.max_weight, min_weight=plan.bounds.min_weight)
    return Guarantee("exact")
