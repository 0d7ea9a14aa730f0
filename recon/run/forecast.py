"""What is said of a run's cost before it starts. No query may be spent on that, so a usual graph is assumed."""

import logging
import math
from pathlib import Path
from statistics import geometric_mean

from recon.base import progress
from recon.base.choices import is_outsider
from recon.run.interfaces import interface_of
from recon.run.options import is_own
from recon.run.plan import Plan

_VERIFYING = 0.5
"""The share of a run's queries that `verify` takes."""
_LONG_HOURS = 0.5
"""The time from which on a run gets a warning."""
_ALL_PAIRS_ARE_CHEAP = 10
"""The factor of all pairs within which a budget finds edges, even if it cannot pay for the first rows."""
log = logging.getLogger("recon")


def tell_progress_bar(plan: Plan) -> None:
    """Give the progress bar the likely number of queries. Nothing foretells what a user's learner will ask."""
    if not is_own(plan.options.algorithm):
        share = 1 if plan.expected is None else _VERIFYING
        progress.set_expected_total(share * _usual_queries(plan.algorithm.name, plan))


def warn_of_cost(plan: Plan) -> None:
    """Warn of a run that would take hours, or whose budget is too small to find anything."""
    if not is_own(plan.options.algorithm) and plan.expected is None:
        _warn_if_long(plan)
        _warn_if_budget_is_small(plan)


def _warn_if_long(plan: Plan) -> None:
    name = plan.algorithm.name
    budget = plan.options.budget
    queries = min(_usual_queries(name, plan), math.inf if budget is None else budget)
    hours = queries * plan.oracle.seconds_per_query / 3600
    if name not in ("sieve", "bisect") and not is_outsider(name) and hours >= _LONG_HOURS:
        log.warning(
            "On %s vertices %s may ask %.0e queries, which would take hours (%.1f or more) and memory to match. "
            "--algorithm sieve is as exact, and likely to need about %.0e.",
            *(f"{len(plan.oracle.vertices):,}", name, queries, hours, _usual_queries("sieve", plan)),
        )


def _warn_if_budget_is_small(plan: Plan) -> None:
    size = len(plan.oracle.vertices)
    budget = plan.options.budget
    ways = 2 if plan.allowed.follows_arcs else 1
    least = min(ways * plan.algorithm.first_rows * size, math.comb(size, 2) // _ALL_PAIRS_ARE_CHEAP)
    is_resumed = plan.options.journal and Path(plan.options.journal).exists()
    if budget is not None and budget < least and not is_resumed:
        log.warning(
            "A budget of %s will find hardly any edge among %s vertices, as the first %s queries or more go into "
            "placing them. `recon estimate` tells what a whole run costs.",
            *(f"{count:,}" for count in (budget, size, least)),
        )


def _usual_queries(algorithm: str, plan: Plan) -> float:
    size = len(plan.oracle.vertices)
    interface = interface_of(plan.allowed)
    ends = interface.query_range(algorithm, plan.allowed, interface.usual_survey(size)) if size > 1 else None
    return geometric_mean(ends) if ends and ends[0] else 0
