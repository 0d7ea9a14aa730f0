"""A few short rows among a sample of the vertices, and what they suggest that the sieve will cost."""

import math
from dataclasses import dataclass

import numpy as np

from recon.learners.core.allowance import OVERHEAD
from recon.numeric.arrays import Floats, Ints
from recon.oracle.protocol import Bounds, Distances, Oracle, Weights

WEIGHTS = np.array([1.32, 2.80, 0.48, 1.71, 2.90])
"""Of `Survey.terms`, as `python -m benchmarks.estimates` fits them."""
WIDTH = 4.9
"""The upper end of the range over the lower."""
_ROWS, _LARGEST_SAMPLE = 6, 3000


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
        size, bounds = self.size, self.bounds
        spread = math.log10(bounds.max_weight) - math.log10(bounds.min_weight)
        near = math.sqrt(self.open_pairs * size)
        return np.array([self.edges, near, bounds.max_degree**2, size * spread, size * self.strays])

    def span(self, weights: Floats = WEIGHTS) -> tuple[float, float]:
        most = (1 + OVERHEAD) * self.size * (self.size - 1) / 2
        high = min(max(float(self.terms() @ weights), self.size) * math.sqrt(WIDTH), most)
        return high / WIDTH, high


def survey(oracle: Oracle, size: int, bounds: Bounds, rng: np.random.Generator) -> Survey:
    """First for one query a vertex. If the run will cost far more, again for up to a quarter of the low end."""
    first = _survey(oracle, size, bounds, size, rng)
    more = min(int(first.span()[0] / 4), 100_000)
    return _survey(oracle, size, bounds, more, rng) if more > 2 * size else first


def _survey(oracle: Oracle, size: int, bounds: Bounds, queries: int, rng: np.random.Generator) -> Survey:
    sample = rng.permutation(size)[: min(max(queries // 9, 4), _LARGEST_SAMPLE)]
    us, vs = np.triu_indices(len(sample), 1)
    floors, clearance, largest, _ = _short_rows(oracle, sample, min(_ROWS, 1 + queries // 8))

    order = np.flatnonzero(floors <= bounds.max_weight * 1.001)
    order = order[np.lexsort((rng.random(len(order)), floors[order]))]
    asked, stands_for = _stratified(len(order), min(queries // 3, 20_000), rng)
    weights = oracle.ask(Weights.at(sample[us[order[asked]]], sample[vs[order[asked]]], 0.0))
    scale, hits = size * (size - 1) / 2 / len(us), weights > 0
    typical = np.median(weights[hits]) if hits.any() else math.sqrt(bounds.min_weight) * math.sqrt(bounds.max_weight)
    placed = np.isfinite(clearance[us]) & (floors <= typical * 1.001)
    # One hit among the far pairs stands for very many, so the bound on the degree reins it in.
    edges = min(scale * stands_for[hits].sum(), size * math.sqrt(bounds.max_degree) * 2)
    return Survey(size, bounds, float(edges), scale * int(placed.sum()), 1 - largest)


def span_by_distances(oracle: Oracle, size: int, rng: np.random.Generator) -> tuple[float, float]:
    """From distances alone. A row's nearest vertex has about one other as near. The more pairs the rows cannot tell
    from being that near, the more candidates each vertex will try. Each vertex outside the largest component may ask
    all the others that are."""
    sample = rng.permutation(size)[: min(max(size // 9, 30), _LARGEST_SAMPLE)]
    floors, _, largest, nearest = _short_rows(oracle, sample, _ROWS)
    crowding = np.count_nonzero(floors <= nearest) / len(sample)
    return 5.0 * size, size * (25 + 25 * math.sqrt(crowding)) + (size * (1 - largest)) ** 2 / 2


def _short_rows(oracle: Oracle, sample: Ints, count: int) -> tuple[Floats, Floats, float, float]:
    """Each pair's floor, each vertex's distance to the nearest source, the share of the sample that the largest
    component holds, and how far a source usually is from its nearest vertex."""
    us, vs = np.triu_indices(len(sample), 1)
    floors, clearance, largest = np.zeros(len(us)), np.full(len(sample), np.inf), 0.0
    source, nearest = 0, []
    for _ in range(count):
        row = oracle.ask(Distances(np.full(len(sample), sample[source]), sample, 0.0))
        with np.errstate(invalid="ignore"):
            floors = np.fmax(floors, np.abs(row[us] - row[vs]))
        largest, clearance = max(largest, float(np.isfinite(row).mean())), np.minimum(clearance, row)
        nearest += sorted(row[(row > 0) & np.isfinite(row)].tolist())[:1]
        # The farthest vertex of a large component, and until one is found, any vertex not yet reached.
        source = int(np.argmax(np.where(np.isinf(clearance) & (largest > 0.2), 0, clearance)))
    return floors, clearance, largest, float(np.median(nearest or [0]))


def _stratified(count: int, draws: int, rng: np.random.Generator) -> tuple[Ints, Floats]:
    """About `draws` positions below `count`, the low ones likelier, and how many positions each stands for."""
    chances = 1 / (np.arange(count) + draws + 1.0)
    chances = np.minimum(1, chances * draws / max(chances.sum(), 1e-9))
    taken = np.flatnonzero(rng.random(count) < chances)
    return taken, 1 / chances[taken]
