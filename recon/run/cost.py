"""The one model of what a run costs. `estimate` feeds it a survey, and a run, which may ask nothing, the usual one."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Floats
from recon.learners.core.allowance import OVERHEAD
from recon.learners.core.constants import log_log
from recon.learners.paper.lbl_r_lean import default_s
from recon.queries.protocol import Bounds

CostRange = tuple[float, float]
COEFFICIENTS = np.array([1.32, 2.80, 0.48, 1.71, 2.90])
"""The coefficients of `Survey.terms`, as `python -m benchmarks.estimates` fits them."""
WIDTH = 4.9
"""The upper end of the sieve's range over the lower."""
_LEAN_ROWS = 1.5
"""The rows that lean LBL-R asks in a layer, with its estimates of the cells, as a multiple of s."""
_DISTANCES_PER_VERTEX = 5, 25
"""The fewest and the most queries for each vertex, as a rule of thumb. Crowded rows raise the second."""


class LayerSurvey(NamedTuple):
    """What the three queries show of a graph."""

    bounds: Bounds = Bounds(1, 8, 4)
    edges_per_vertex: float = 1.5
    open_pairs_per_vertex: float = 6.0
    """The number of pairs for each vertex that a few rows leave open at a typical weight."""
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
    mean_degree: float = 2.5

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


def range_by_distances(survey: Survey, ways: int) -> CostRange:
    """The sieve's likely queries where only plain distances were surveyed. With direction, each pair has 2 `ways`."""
    size = survey.size
    fewest, most = _DISTANCES_PER_VERTEX
    low = fewest * size
    # Each vertex outside the largest component may ask all the others that are.
    high = most * size * (1 + math.sqrt(survey.crowding)) + (size * survey.strays) ** 2 / 2
    return ways * min(low, survey.pairs), ways * min(high, survey.pairs)


def range_by_layers(algorithm: str, survey: Survey, layers: LayerSurvey, directed: bool) -> CostRange | None:
    """An algorithm's likely queries by the paper's three. None for NT-R on a graph that is not connected."""
    size, pairs = survey.size, survey.pairs
    degree = max(1, layers.bounds.max_degree)
    components = size * math.log2(size)
    # LBL-R asks a layer's distances until it has them all, or as many as its samples call for; and the weights once.
    a_layer = min(pairs, degree * size**1.5 * math.log(size) * log_log(size))
    lbl_r = a_layer * (sum(layers.joined) + layers.joined[0]) + components
    # Lean LBL-R asks the centers' rows in at most each layer's largest component, and the pairs that those leave open.
    giants = [size * math.sqrt(share) for share in layers.joined]
    rows = sum(_LEAN_ROWS * giant * default_s(round(giant)) for giant in giants)
    lean = rows + components + size * layers.open_pairs_per_vertex / 2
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
    most = size * (1 + min(2 * layers.edges_per_vertex + 1, degree / 2))
    return low + min(size * (1 + layers.edges_per_vertex / 2), most), high + most
