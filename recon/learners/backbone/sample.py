"""The closing sample: fresh random pairs, set against the recovered graph."""

import math

import numpy as np

from recon.learners.backbone.chart import Chart
from recon.learners.core.brute_force import pairs_within
from recon.numeric.arrays import Floats, Ints, pair_ends, runs
from recon.numeric.edges import Edges

RISK = 0.05
"""The chance that a graph passes although its share of wrong distances is above the error allowed."""


def sample_size(error: float, attempt: int) -> int:
    """Attempts 1, 2, 3, ... take 1/2, 1/6, 1/12, ... of the risk, which sum to all of it.

    >>> sample_size(0.01, 1), sample_size(0.01, 2)
    (368, 477)
    """
    return math.ceil(math.log(RISK / attempt / (attempt + 1)) / math.log1p(-error))


def unasked_pairs(chart: Chart) -> int:
    """Within components. The distances between components are certain."""
    sizes = chart.sizes()
    return int((sizes * (sizes - 1) // (1 if chart.directed else 2)).sum()) - len(chart.asked_pairs())


def draw(chart: Chart, count: int) -> tuple[Ints, Ints]:
    """Distinct pairs, each as likely as any other that shares a component and was never asked. All, if few are left."""
    order, starts, stops = runs(chart.component[chart.vertices])
    lined, sizes = chart.vertices[order], stops - starts
    asked = chart.asked_pairs()
    if (left := unasked_pairs(chart)) <= 4 * max(count, len(asked)):
        cells = (lined[start:stop] for start, stop in zip(starts, stops, strict=True))
        keys = np.concatenate([np.zeros(0, np.int64), *(chart.keys(*pairs) for pairs in pairs_within(cells))])
        keys = np.r_[keys, chart.keys(*pair_ends(keys)[::-1])] if chart.directed else keys
        return pair_ends(chart.rng.permutation(np.setdiff1d(keys, asked))[: min(count, left)])
    keys, odds = np.zeros(0, np.int64), sizes * (sizes - 1.0)
    while len(keys) < count:
        which = chart.rng.choice(len(sizes), 2 * count, p=odds / odds.sum())
        first = chart.rng.integers(sizes[which])
        second = (first + chart.rng.integers(1, sizes[which])) % sizes[which]
        drawn = chart.keys(lined[starts[which] + first], lined[starts[which] + second])
        keys = np.union1d(keys, np.setdiff1d(drawn, asked))
    return pair_ends(chart.rng.permutation(keys)[:count])


def tolerance(chart: Chart, sample: Edges | None, error: float) -> float:
    """How far the graph's distances are from the rounded answers, but for a share of `error`.

    Each edge is rounded, so a long path may be off by many times the resolution. The worst of the sample stands for the
    pairs that were never asked. Without a sample, this is the worst of all pairs.
    """
    if not chart.resolution:
        return 0.0

    def strays(answers: Edges) -> Floats:
        answers = answers[np.isfinite(answers.weights)]
        return np.append(np.abs(chart.known(answers.us, answers.vs, 0) - answers.weights), chart.resolution)

    asked = np.quantile(strays(chart.asked), 1 if sample is None else 1 - error, method="higher")
    worst = max(asked, 0 if sample is None else strays(sample).max())
    step = 10.0 ** (math.floor(math.log10(worst)) - 1)
    return float(f"{math.ceil(worst / step - 1e-9) * step:.2g}")
