"""A few short rows among a sample of the vertices, and what they suggest that the sieve will cost."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.learners.core.allowance import OVERHEAD
from recon.queries.protocol import Bounds, Distances, Oracle, Weights

COEFFICIENTS = np.array([1.32, 2.80, 0.48, 1.71, 2.90])
"""Of `Survey.terms`, as `python -m benchmarks.estimates` fits them."""
WIDTH = 4.9
"""The upper end of the range over the lower."""
_ROWS = 6
_QUERIES_A_ROW = 8
"""A tiny survey has only one row for so many of its queries."""
_QUERIES_A_SAMPLED_VERTEX = 9
"""Six go into its rows, and three into weights."""
_WEIGHT_SHARE = 3
"""One query in so many asks a weight."""
_SMALLEST_SAMPLE = 4
_SMALLEST_SAMPLE_BY_DISTANCES = 30
_LARGEST_SAMPLE = 3000
_MOST_WEIGHTS = 20_000
_MOST_QUERIES = 100_000
_SHARE_OF_THE_RUN = 1 / 4
"""A second survey may cost this share of the low end that the first one gave."""
_ROUNDING = 1.001
"""A gap may exceed the weight of its edge by so much."""
_GIANT = 0.2
"""A component with this share of the sample is the one to survey."""
_FEWEST_BY_DISTANCES = 5.0
_MOST_BY_DISTANCES = 25
"""The queries a vertex of a run by distances, as rules of thumb. Crowded rows raise the second."""


@dataclass(frozen=True)
class Survey:
    size: int
    bounds: Bounds
    edges: float
    open_pairs: float
    """Those that the rows leave open at a typical weight."""
    strays: float
    """The share of vertices outside the largest component."""

    def terms(self) -> Floats:
        """What the sieve's cost is taken to be a weighted sum of."""
        spread = math.log10(self.bounds.max_weight) - math.log10(self.bounds.min_weight)
        near = math.sqrt(self.open_pairs * self.size)
        return np.array([self.edges, near, self.bounds.max_degree**2, self.size * spread, self.size * self.strays])

    def span(self, coefficients: Floats = COEFFICIENTS) -> tuple[float, float]:
        most = (1 + OVERHEAD) * self.size * (self.size - 1) / 2
        high = min(max(float(self.terms() @ coefficients), self.size) * math.sqrt(WIDTH), most)
        return high / WIDTH, high


class _ShortRows(NamedTuple):
    gaps: Floats
    """For each pair of the sample, in the order of `np.triu_indices`."""
    to_landmark: Floats
    largest: float
    """The share of the sample that the largest component holds."""
    nearest: float
    """How far a landmark usually is from its nearest vertex."""


def survey(oracle: Oracle, size: int, bounds: Bounds, rng: np.random.Generator) -> Survey:
    """First for one query a vertex. If the run will cost far more, again and more closely."""
    first = _survey(oracle, size, bounds, size, rng)
    more = min(int(first.span()[0] * _SHARE_OF_THE_RUN), _MOST_QUERIES)
    return _survey(oracle, size, bounds, more, rng) if more > 2 * size else first


def _survey(oracle: Oracle, size: int, bounds: Bounds, queries: int, rng: np.random.Generator) -> Survey:
    sample = _sample(size, max(queries // _QUERIES_A_SAMPLED_VERTEX, _SMALLEST_SAMPLE), rng)
    us, vs = np.triu_indices(len(sample), 1)
    rows = _short_rows(oracle, sample, min(_ROWS, 1 + queries // _QUERIES_A_ROW))

    possible = np.flatnonzero(rows.gaps <= bounds.max_weight * _ROUNDING)
    nearest_first = possible[np.lexsort((rng.random(len(possible)), rows.gaps[possible]))]
    ranks, stands_for = _stratified(len(possible), min(queries // _WEIGHT_SHARE, _MOST_WEIGHTS), rng)
    asked = nearest_first[ranks]
    weights = oracle.ask(Weights.at(sample[us[asked]], sample[vs[asked]], 0.0))
    hits = weights > 0

    scale = size * (size - 1) / 2 / len(us)
    typical = np.median(weights[hits]) if hits.any() else math.sqrt(bounds.min_weight) * math.sqrt(bounds.max_weight)
    is_open = np.isfinite(rows.to_landmark[us]) & (rows.gaps <= typical * _ROUNDING)
    # One hit among the far pairs stands for very many, so the bound on the degree reins it in.
    edges = min(scale * stands_for[hits].sum(), size * math.sqrt(bounds.max_degree) * 2)
    return Survey(size, bounds, float(edges), scale * int(is_open.sum()), 1 - rows.largest)


def span_by_distances(oracle: Oracle, size: int, rng: np.random.Generator) -> tuple[float, float]:
    """From distances alone. A row's nearest vertex has about one other as near. The more pairs the rows cannot tell
    from being that near, the more parents each vertex will try. Each vertex outside the largest component may ask
    all the others that are."""
    sample = _sample(size, max(size // _QUERIES_A_SAMPLED_VERTEX, _SMALLEST_SAMPLE_BY_DISTANCES), rng)
    rows = _short_rows(oracle, sample, _ROWS)
    crowding = np.count_nonzero(rows.gaps <= rows.nearest) / len(sample)
    strays = size * (1 - rows.largest)
    return _FEWEST_BY_DISTANCES * size, size * _MOST_BY_DISTANCES * (1 + math.sqrt(crowding)) + strays**2 / 2


def _sample(size: int, count: int, rng: np.random.Generator) -> Ints:
    return rng.permutation(size)[: min(count, _LARGEST_SAMPLE)]


def _short_rows(oracle: Oracle, sample: Ints, count: int) -> _ShortRows:
    us, vs = np.triu_indices(len(sample), 1)
    gaps = np.zeros(len(us))
    to_landmark = np.full(len(sample), np.inf)
    largest = 0.0
    nearest = []
    landmark = 0
    for _ in range(count):
        row = oracle.ask(Distances(np.full(len(sample), sample[landmark]), sample, 0.0))
        with np.errstate(invalid="ignore"):
            gaps = np.fmax(gaps, np.abs(row[us] - row[vs]))
        to_landmark = np.minimum(to_landmark, row)
        largest = max(largest, float(np.isfinite(row).mean()))
        nearest += sorted(row[(row > 0) & np.isfinite(row)].tolist())[:1]
        # The farthest vertex of a large component, and until one is found, any vertex not yet reached.
        landmark = int(np.argmax(np.where(np.isinf(to_landmark) & (largest > _GIANT), 0, to_landmark)))
    return _ShortRows(gaps, to_landmark, largest, float(np.median(nearest or [0])))


def _stratified(count: int, draws: int, rng: np.random.Generator) -> tuple[Ints, Floats]:
    """About `draws` positions below `count`, the low ones likelier, and how many positions each stands for."""
    chances = 1 / (np.arange(count) + draws + 1.0)
    chances = np.minimum(1, chances * draws / max(chances.sum(), 1e-9))
    taken = np.flatnonzero(rng.random(count) < chances)
    return taken, 1 / chances[taken]
