"""A few counted queries among a sample of the vertices, which tell the model of cost what the graph is like."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recon.graph.numeric.arrays import Floats, Ints
from recon.queries.protocol import (
    BatchOracle,
    Bounds,
    ConnectedQueries,
    DistanceQueries,
    WeightQueries,
)
from recon.run.cost import LayerSurvey, Survey

_ROWS = 6
_QUERIES_PER_ROW = 8
"""The number of queries for each row of a tiny survey."""
_QUERIES_PER_SAMPLED_VERTEX = 9
"""The queries for each sampled vertex. Six go into its rows, and three into weights."""
_WEIGHT_SHARE = 3
"""The number of a survey's queries for each one that asks a weight."""
_SMALLEST_SAMPLE = 4
_SMALLEST_SAMPLE_BY_DISTANCES = 30
_LARGEST_SAMPLE = 3000
_MOST_WEIGHTS = 20_000
_MOST_QUERIES = 100_000
_SHARE_OF_THE_RUN = 1 / 4
"""The most that a second survey may cost, as a share of the low end that the first one gave."""
_ROUNDING = 1.001
"""The factor by which rounding may make a gap exceed the weight of its edge."""
_GIANT = 0.2
"""The share of the sample from which a component is the one to survey."""
_MOST_LAYERS = 12
"""The most layers that are probed. If there are more, they are probed at even intervals."""
_MOST_PAIRS_PER_LAYER = 24
_VERTICES_PER_PAIR = 50
"""The number of vertices for which a layer is probed with one more pair, beyond the first two."""


class _ShortRows(NamedTuple):
    gaps: Floats
    """The lower bound of each pair of the sample, in the order of `np.triu_indices`."""
    to_landmark: Floats
    largest: float
    """The share of the sample that the largest component holds."""
    nearest: float
    """How far a landmark usually is from its nearest vertex."""


def survey_layers(oracle: BatchOracle, size: int, bounds: Bounds, rng: np.random.Generator) -> Survey:
    """Survey the graph for one query a vertex, and again more closely if the run will cost far more."""
    first = _survey(oracle, size, bounds, size, rng)
    more = min(int(first.sieve_span()[0] * _SHARE_OF_THE_RUN), _MOST_QUERIES)
    found = _survey(oracle, size, bounds, more, rng) if more > 2 * size else first
    count = math.floor(math.log2(bounds.max_weight) - math.log2(bounds.min_weight)) + 1
    stride = math.ceil(count / _MOST_LAYERS)
    thresholds = (math.ldexp(bounds.min_weight, layer) for layer in range(0, count, stride))
    shares = np.repeat([_joined_share(oracle, size, each, rng) for each in thresholds], stride)
    return replace(found, layers=found.layers and found.layers._replace(joined=tuple(shares.tolist())))


def _joined_share(oracle: BatchOracle, size: int, threshold: float, rng: np.random.Generator) -> float:
    us, vs = random_pairs(size, min(_MOST_PAIRS_PER_LAYER, 2 + size // _VERTICES_PER_PAIR), rng)
    targets, places = np.unique(vs, return_inverse=True)
    return float(oracle.ask(ConnectedQueries(us, targets, places, places + 1, threshold)).mean())


def random_pairs(size: int, count: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    us = rng.integers(size, size=count)
    return us, (us + rng.integers(1, size, size=count)) % size


def _survey(oracle: BatchOracle, size: int, bounds: Bounds, queries: int, rng: np.random.Generator) -> Survey:
    sample = _sample(size, max(queries // _QUERIES_PER_SAMPLED_VERTEX, _SMALLEST_SAMPLE), rng)
    us, vs = np.triu_indices(len(sample), 1)
    rows = _short_rows(oracle, sample, min(_ROWS, 1 + queries // _QUERIES_PER_ROW))

    possible = np.flatnonzero(rows.gaps <= bounds.max_weight * _ROUNDING)
    nearest_first = possible[np.lexsort((rng.random(len(possible)), rows.gaps[possible]))]
    ranks, stands_for = _stratified(len(possible), min(queries // _WEIGHT_SHARE, _MOST_WEIGHTS), rng)
    asked = nearest_first[ranks]
    weights = oracle.ask(WeightQueries(sample[us[asked]], sample[vs[asked]], 0.0))
    hits = weights > 0

    scale = size * (size - 1) / 2 / len(us)
    typical = np.median(weights[hits]) if hits.any() else math.sqrt(bounds.min_weight) * math.sqrt(bounds.max_weight)
    is_open = np.isfinite(rows.to_landmark[us]) & (rows.gaps <= typical * _ROUNDING)
    # One hit among the far pairs stands for very many, so the bound on the degree reins it in.
    edges = min(scale * stands_for[hits].sum(), size * math.sqrt(bounds.max_degree) * 2)
    return Survey(size, LayerSurvey(bounds, float(edges) / size, scale * int(is_open.sum()) / size), 1 - rows.largest)


def survey_distances(oracle: BatchOracle, size: int, rng: np.random.Generator) -> Survey:
    """Survey the graph by plain distances.

    A row's nearest vertex has about one other as near. The more pairs the rows cannot tell from being that near, the
    more parents each vertex will try.
    """
    sample = _sample(size, max(size // _QUERIES_PER_SAMPLED_VERTEX, _SMALLEST_SAMPLE_BY_DISTANCES), rng)
    rows = _short_rows(oracle, sample, _ROWS)
    return Survey(size, strays=1 - rows.largest, crowding=np.count_nonzero(rows.gaps <= rows.nearest) / len(sample))


def _sample(size: int, count: int, rng: np.random.Generator) -> Ints:
    return rng.permutation(size)[: min(count, _LARGEST_SAMPLE)]


def _short_rows(oracle: BatchOracle, sample: Ints, count: int) -> _ShortRows:
    us, vs = np.triu_indices(len(sample), 1)
    gaps = np.zeros(len(us))
    to_landmark = np.full(len(sample), np.inf)
    largest = 0.0
    nearest = []
    landmark = 0
    for _ in range(count):
        row = oracle.ask(DistanceQueries(np.full(len(sample), sample[landmark]), sample, 0.0))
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
