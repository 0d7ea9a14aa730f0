"""Plays one outsider against one interface, in memory."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recon.extras.exposure.recall_curve import RecallCurve, recall_curve
from recon.extras.tally import Tally, is_held, tally
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints
from recon.run.plan import Plan
from recon.run.running import run

MOSTLY_DISTINCT = 0.9
"""The share of different weights from which two paths hardly ever tie."""


class Attempt(NamedTuple):
    """One outsider with one seed. With a budget of `spent[i]` queries it returns `held[i]` true edges."""

    outsider: str | None
    """The outsider's `--algorithm`, or None for the default."""
    spent: Ints
    held: Ints
    end: Tally
    """The most that it held."""
    by_type: dict[str, float]
    """The share of each type's arcs whose ends it held then."""
    set_aside: Tally
    """The most that it held among too many false edges."""
    finished: bool

    def queries_for(self, edges: int) -> int | None:
        enough = self.spent[self.held >= edges]
        return int(enough[0]) if len(enough) else None

    def held_after(self, queries: int) -> int:
        return int(self.held[self.spent <= queries].max())


def attempt(plan: Plan, truth: Graph, wanted: Sequence[int], at: int) -> Attempt:
    """Play one outsider with one seed.

    `wanted` are the numbers of true edges, and `at` the budget, for which the figures must be close.
    """
    is_default = plan.algorithm.name == "sieve"
    found = _by_three_queries(plan, truth) if is_default and plan.allowed.thresholds else None
    found = found or recall_curve(plan, truth, wanted, at)
    weights_repeat = len(np.unique(truth.edges.weights)) < MOSTLY_DISTINCT * len(truth.edges)
    if is_default and plan.allowed.name == "paths" and weights_repeat:
        _confirm(plan, found, wanted, at)
    spent, held = np.array(sorted(found.held.items())).T
    types = np.array(truth.listed.labels(), object)
    were_held = is_held(truth, found.best)
    by_type = {name: float(were_held[types == name].mean()) for name in truth.listed.type_names}
    name = None if is_default else plan.algorithm.name
    set_aside = max(found.set_aside.values(), default=Tally(0, 0))
    return Attempt(name, spent, held, tally(truth, found.best), by_type, set_aside, found.finished)


def _confirm(plan: Plan, found: RecallCurve, wanted: Sequence[int], at: int) -> None:
    """Check each figure by a run with that budget.

    Where paths tie, the one that comes back depends on its batch, which a budget cuts short. So each figure is tried by
    a run of its own.
    """
    untried = set(found.held) - {0, max(found.held)}

    def first_budgets() -> set[int]:
        return {min((each for each, held in found.held.items() if held >= edges), default=0) for edges in wanted}

    while due := untried & {at, *first_budgets()}:
        untried -= due
        for budget in due:
            result = run(plan.oracle, replace(plan.options, budget=budget))
            found.credit(budget, result.recovered.listed.edges)


def _by_three_queries(plan: Plan, truth: Graph) -> RecallCurve:
    """The recall curve of the composite queries. Each edge is certain from the answer that shows it."""
    result = run(plan.oracle, plan.options)
    found = RecallCurve(truth)
    found.held |= {query_index: count for count, query_index in enumerate(result.discoveries.tolist(), 1)}
    found.credit(result.answers, result.recovered.listed.edges)
    found.finished = result.complete
    return found
