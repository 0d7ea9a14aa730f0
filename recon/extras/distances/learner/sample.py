"""The closing sample: fresh random pairs, set against the recovered graph."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from recon.extras.distances.learner.known import Known
from recon.extras.distances.learner.known_distances import KnownDistances
from recon.graph.numeric.arrays import Ints, among, distinct, pair_ends, runs
from recon.graph.numeric.edges import Edges
from recon.learners.core.brute_force import pairs_alike
from recon.learners.core.embedding import Embedding

RISK = 0.05
"""The chance that a graph passes although its share of wrong distances is above the error allowed."""
ASK_ALL_WITHIN = 2
"""The number of samples' worth of pairs up to which all that are left are asked, which gives a proof."""
LIST_ALL_WITHIN = 4
"""Drawing at random needs this many times more fresh pairs than asked or wanted ones. Fewer are listed instead."""


def closing_samples(known: Known, error: float) -> Iterator[tuple[Ints, Ints, bool]]:
    """Ever larger samples of fresh pairs, until none is left. The flag is False for the last, which is all the rest."""
    for attempt in itertools.count(1):
        asked = known.asked_pairs()
        left = _unasked_pairs(known.embedding, asked)
        if not left:
            return
        count = sample_size(error, attempt)
        is_sample = left > ASK_ALL_WITHIN * count
        us, vs = _draw(known.embedding, asked, count if is_sample else left, known.rng)
        yield us, vs, is_sample


def sample_size(error: float, attempt: int) -> int:
    """Attempts 1, 2, 3, ... take 1/2, 1/6, 1/12, ... of the risk, which sum to all of it.

    >>> sample_size(0.01, 1), sample_size(0.01, 2)
    (368, 477)
    """
    return math.ceil(math.log(RISK / attempt / (attempt + 1)) / math.log1p(-error))


def _unasked_pairs(embedding: Embedding, asked: Ints) -> int:
    """The number of pairs within components that were not asked. The distances between components are certain."""
    sizes = embedding.sizes()
    return int((sizes * (sizes - 1) // (1 if embedding.directed else 2)).sum()) - len(asked)


def _draw(embedding: Embedding, asked: Ints, count: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """Distinct pairs, each as likely as any other that shares a component and is not `asked`. All, if few are left."""
    order, starts, stops = runs(embedding.component[embedding.vertices])
    lined = embedding.vertices[order]
    keys = np.zeros(0, np.int64)
    if _unasked_pairs(embedding, asked) <= LIST_ALL_WITHIN * max(count, len(asked)):
        pieces = pairs_alike(lined, embedding.component[lined])
        keys = np.concatenate([keys, *(embedding.keys(us, vs) for us, vs in pieces)])
        if embedding.directed:
            us, vs = pair_ends(keys)
            keys = np.r_[keys, embedding.keys(vs, us)]
        return pair_ends(rng.permutation(distinct(keys[~among(keys, asked)]))[:count])
    sizes = stops - starts
    odds = sizes * (sizes - 1.0)
    while len(keys) < count:
        which = rng.choice(len(sizes), 2 * count, p=odds / odds.sum())
        first = rng.integers(sizes[which])
        second = (first + rng.integers(1, sizes[which])) % sizes[which]
        drawn = embedding.keys(lined[starts[which] + first], lined[starts[which] + second])
        keys = distinct(keys, drawn[~among(drawn, asked)])
    return pair_ends(rng.permutation(keys)[:count])


def tolerance(known: KnownDistances, sample: Edges | None, error: float) -> float:
    """How far the graph's distances are from the true ones, but for a share of `error`.

    Each edge is rounded, so a long path may be off by many times the resolution. That is measured against the answers,
    which may be off by one resolution more. The worst of the sample stands for the pairs that were never asked. Without
    a sample, this is the worst of all pairs.
    """
    if not known.resolution:
        return 0.0

    def worst_stray(answers: Edges, but_for: float) -> float:
        answers = answers[np.isfinite(answers.weights)]
        strays = np.abs(known.known_path(answers.us, answers.vs, rounded=0) - answers.weights)
        return float(np.quantile(strays, 1 - but_for, method="higher")) if len(strays) else 0.0

    if sample is None:
        stray = worst_stray(known.log.finite, but_for=0)
    else:
        stray = max(worst_stray(known.log.finite, but_for=error), worst_stray(sample, but_for=0))
    return _rounded_up(stray + known.resolution)


def _rounded_up(value: float) -> float:
    """The value rounded up to two digits.

    >>> _rounded_up(0.1201), _rounded_up(0.3)
    (0.13, 0.3)
    """
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{math.ceil(value / step - 1e-9) * step:.2g}")
