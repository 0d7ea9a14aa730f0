"""The one model of what a run costs. `estimate` feeds it a survey, and a run, which may ask nothing, the usual one."""

import logging
import math
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np

from recon.base import progress
from recon.base.choices import is_outsider
from recon.graph.numeric.arrays import Floats
from recon.learners.core.allowance import OVERHEAD
from recon.learners.core.constants import log_log
from recon.learners.paper.lbl_r_lean import default_s
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import Bounds
from recon.run.options import is_own
from recon.run.plan import Plan

CostRange = tuple[float, float]
COEFFICIENTS = np.array([1.32, 2.80, 0.48, 1.71, 2.90])
"""Of `Survey.terms`, as `python -m benchmarks.estimates` fits them."""
WIDTH = 4.9
"""The upper end of the sieve's range over the lower."""
_LEAN_ROWS = 1.5
"""Lean LBL-R asks about so many times s rows in a layer, with its estimates of the cells."""
_DISTANCES_A_VERTEX = 5, 25
"""Rules of thumb, as are the next four. Crowded rows raise the second."""
_PATHS_A_VERTEX_ON_A_MAP = 0.7, 12
_PATHS_A_VERTEX_IN_A_SMALL_WORLD = 3, 200
_ROWS_SAVED_BY_PATHS = 8
_GUESSING = 20
"""Under a limit, guessing takes up to so many times the queries of plain distances."""
_VERIFYING = 0.5
"""The share of a run's queries that `verify` takes."""
_LONG_HOURS = 0.5
_ALL_PAIRS_ARE_CHEAP = 10
"""A budget within this factor of all pairs finds edges even if it cannot pay for the first rows."""
log = logging.getLogger("recon")


class LayerSurvey(NamedTuple):
    """What the three queries show of a graph."""

    bounds: Bounds = Bounds(1, 8, 4)
    edges_a_vertex: float = 1.5
    open_pairs_a_vertex: float = 6.0
    """Those that a few rows leave open at a typical weight."""
    joined: tuple[float, ...] = (1, 1, 0.5)
    """For each layer, the share of the pairs that it connects."""


@dataclass(frozen=True)
class Survey:
    """What the cost depends on. The defaults are those of a road map."""

    size: int
    layers: LayerSurvey | None = None
    strays: float = 0.0
    """The share of vertices outside the largest component."""
    crowding: float = 0.0
    """For each vertex, the others that a few rows cannot tell from its nearest."""
    is_map: bool = True

    @property
    def pairs(self) -> float:
        return self.size * (self.size - 1) / 2

    def terms(self) -> Floats:
        """What the sieve's cost is taken to be a weighted sum of."""
        bounds, edges, open_pairs, _ = self.layers or LayerSurvey()
        spread = math.log10(bounds.max_weight) - math.log10(bounds.min_weight)
        hub = bounds.max_degree**2 / self.size
        return np.asarray(self.size * np.array([edges, math.sqrt(open_pairs), hub, spread, self.strays]))

    def sieve_span(self, coefficients: Floats = COEFFICIENTS) -> CostRange:
        high = min(max(float(self.terms() @ coefficients), self.size) * math.sqrt(WIDTH), (1 + OVERHEAD) * self.pairs)
        return high / WIDTH, high


def span(algorithm: str, interface: AllowedQueries, survey: Survey) -> CostRange | None:
    """The fewest and the most queries that are likely. None for NT-R on a graph that is not connected."""
    size = survey.size
    if size <= 1 or not (interface.kinds or interface.origins):
        return 0, 0
    if interface.origins:  # Nothing but their rows can be asked.
        rows = len(interface.origins) * size
        return rows / (2 if is_outsider(algorithm) else _ROWS_SAVED_BY_PATHS), rows
    sides = 2 if interface.follows_arcs else 1
    pairs = sides * survey.pairs
    if interface.name == "paths":
        fewest, most = _PATHS_A_VERTEX_ON_A_MAP if survey.is_map else _PATHS_A_VERTEX_IN_A_SMALL_WORLD
        return min(fewest * size, pairs / 2), min(most * size, pairs)
    if survey.layers:
        return _by_layers(algorithm, survey, survey.layers, interface.directed)
    if algorithm == "exhaustive":
        return pairs, pairs
    # Each vertex outside the largest component may ask all the others that are.
    low = _DISTANCES_A_VERTEX[0] * size
    high = _DISTANCES_A_VERTEX[1] * size * (1 + math.sqrt(survey.crowding)) + (size * survey.strays) ** 2 / 2
    return min(sides * low, pairs), min(sides * high * (_GUESSING if is_outsider(algorithm) else 1), pairs)


def _by_layers(algorithm: str, survey: Survey, layers: LayerSurvey, directed: bool) -> CostRange | None:
    size, pairs = survey.size, survey.pairs
    degree = max(1, layers.bounds.max_degree)
    components = size * math.log2(size)
    # LBL-R asks a layer's distances until it has them all, or as many as its samples call for; and the weights once.
    a_layer = min(pairs, degree * size**1.5 * math.log(size) * log_log(size))
    lbl_r = a_layer * (sum(layers.joined) + layers.joined[0]) + components
    # Lean LBL-R asks the centers' rows in at most each layer's largest component, and the pairs that those leave open.
    giants = [size * math.sqrt(share) for share in layers.joined]
    rows = sum(_LEAN_ROWS * giant * default_s(round(giant)) for giant in giants)
    lean = rows + components + size * layers.open_pairs_a_vertex / 2
    if algorithm == "nt-r" and (survey.strays or layers.joined[0] < 1):
        return None
    low, high = {
        "sieve": survey.sieve_span(),
        "lbl-r": (lbl_r / 2, lbl_r * 2),
        "lbl-r-lean": (lean / 3, lean * 4),
        "nt-r": (a_layer, 2 * pairs),
        "exhaustive": (pairs, pairs),
    }[algorithm]
    if not directed:
        return low, high
    # A query for each vertex and each edge, of which the survey may count half or twice too many.
    most = size * (1 + min(2 * layers.edges_a_vertex + 1, degree / 2))
    return low + min(size * (1 + layers.edges_a_vertex / 2), most), high + most


def set_expected_total(plan: Plan) -> None:
    """Tell the progress bar. Nothing foretells what a user's learner will ask."""
    if not is_own(plan.options.algorithm):
        progress.set_expected_total(_usual(plan.algorithm.name, plan) * (1 if plan.expected is None else _VERIFYING))


def warn(plan: Plan) -> None:
    """Of a run that would take hours, or that its budget cannot start."""
    if is_own(plan.options.algorithm) or plan.expected is not None:
        return
    name = plan.algorithm.name
    size = len(plan.oracle.vertices)
    budget = plan.options.budget
    queries = min(_usual(name, plan), math.inf if budget is None else budget)
    hours = queries * plan.oracle.seconds_a_query / 3600
    if name != "sieve" and not is_outsider(name) and hours >= _LONG_HOURS:
        log.warning(
            "On %s vertices %s may ask %.0e queries, which would take hours (%.1f or more) and memory to match. "
            "--algorithm sieve is as exact, and likely to need about %.0e.",
            *(f"{size:,}", name, queries, hours, _usual("sieve", plan)),
        )
    sides = 2 if plan.allowed.follows_arcs else 1
    least = min(sides * plan.algorithm.first_rows * size, math.comb(size, 2) // _ALL_PAIRS_ARE_CHEAP)
    is_resumed = plan.options.journal and Path(plan.options.journal).exists()
    if budget is not None and budget < least and not is_resumed:
        log.warning(
            "A budget of %s will find hardly any edge among %s vertices, as the first %s queries or more go into "
            "placing them. `recon estimate` tells what a whole run costs.",
            *(f"{count:,}" for count in (budget, size, least)),
        )


def _usual(algorithm: str, plan: Plan) -> float:
    survey = Survey(len(plan.oracle.vertices), LayerSurvey() if plan.allowed.thresholds else None)
    ends = span(algorithm, plan.allowed, survey)
    return geometric_mean(ends) if ends and ends[0] else 0
