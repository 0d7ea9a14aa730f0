"""The lemmas about layers and their components."""

import itertools
import math

import numpy as np

from recon.extras.bench.experiments.sheet import ExperimentData
from recon.extras.bench.experiments.trials import regular, trial
from recon.extras.bench.plotting import log_x, power_law
from recon.graph.generate import ALPHA, DEGREE
from recon.graph.graph import Graph
from recon.graph.numeric.edges import Edges
from recon.learners.paper.find_connected_components import find_connected_components
from recon.oracles.memory import GraphOracle
from recon.queries.wrappers.counter import Counter


def break_layer(sheet: ExperimentData) -> list[str]:
    size, alphas = sheet.either(300, 1000), [0.5, 0.75, 1, 1.5, 2, 3]
    for alpha, seed in itertools.product(alphas, sheet.seeds):
        graph = regular(size, seed, alpha=alpha)
        sheet.record("LBL-R's last layer", alpha, seed, math.log2(trial(graph, "lbl-r", seed).layers[-1].threshold))
        sheet.record("⌊log2 W_max⌋", alpha, seed, math.floor(math.log2(graph.edges.weights.max())))
    (panel,) = sheet.panels(f"The layer at which LBL-R breaks, 4-regular, n = {size:,}")
    _, last = sheet.plot(panel, "LBL-R's last layer")
    _, top = sheet.plot(panel, "⌊log2 W_max⌋")
    predicted = np.floor(math.log2(DEGREE) / np.array(alphas)) + 1
    sheet.predict(panel, "predicted: the first 2^k above D^(1/α)", alphas, predicted)
    panel.set(xlabel="α", ylabel="k, for the threshold 2^k")
    late, saved = last - predicted, top - last
    return [
        f"The break comes {late.min():.1f} to {late.max():.1f} layers after the predicted one, "
        f"and {saved.min():.1f} to {saved.max():.1f} layers before log2 W_max."
    ]


def largest_component(sheet: ExperimentData) -> list[str]:
    sizes = sheet.either([250, 1000, 4000, 16_000], [1000, 4000, 16_000, 64_000])
    products = [0.5, 0.9, 1.1, 1.33, 2]
    for size, seed in itertools.product(sizes, sheet.seeds):
        edges = regular(size, seed).edges
        for product in products:
            layer = edges.layer((DEGREE / product) ** (1 / ALPHA))
            sheet.record(f"Dp = {product}", size, seed, int(np.bincount(layer.components(size)).max()))
    (panel,) = sheet.panels("The largest component of a layer that keeps a share p of a 4-regular graph")
    curves = {product: sheet.plot(panel, f"Dp = {product}") for product in products}
    for product in (each for each in products if each < 1):
        xs, means = curves[product]
        sheet.predict(panel, f"predicted for Dp = {product}: log n, scaled", xs, means[0] * np.log(xs) / np.log(xs[0]))
    log_x(panel, sizes, "vertices")
    panel.set(yscale="log", ylabel="vertices in the largest component")
    return [
        f"Dp = {product}: {means[-1]:,.0f} of {xs[-1]:,.0f} vertices, growing as n^{power_law(xs, means)[0]:.2f}."
        for product, (xs, means) in curves.items()
    ]


def heaviest_weight(sheet: ExperimentData) -> list[str]:
    sizes = [8, 16, 32, 64, 128, 256]
    factors = [2, 4, 8]
    graphs = sheet.either(60, 200)
    for size, seed in itertools.product(sizes, sheet.seeds):
        heaviest = np.array([regular(size, seed * graphs + each).edges.weights.max() for each in range(graphs)])
        for c in factors:
            sheet.record(f"c = {c}", size, seed, float((heaviest > c * DEGREE ** (1 / ALPHA)).mean()))
    (panel,) = sheet.panels("The share of 4-regular graphs with W_max > c·D^(1/α), α = 2")
    worst = 0.0
    for c in factors:
        xs, shares = sheet.plot(panel, f"c = {c}")
        closed_form = 1 - (1 - c**-ALPHA / DEGREE) ** (xs * DEGREE / 2)
        label = "predicted: 1 − (1 − 1/(D·c^α))^m" if c == factors[0] else None
        sheet.predict(panel, f"predicted for c = {c}", xs, closed_form, label=label)
        worst = max(worst, float(np.abs(shares - closed_form).max()))
    log_x(panel, sizes, "vertices")
    panel.set(ylabel="share of graphs")
    return [f"Over {graphs * len(sheet.seeds):,} graphs a size, every share is within {worst:.3f} of the closed form."]


def component_queries(sheet: ExperimentData) -> list[str]:
    sizes, counts = [1024, 4096, 16_384], [2, 4, 16, 64, 256]
    (panel,) = sheet.panels("FIND-CONNECTED-COMPONENTS on k equal paths, in random order")
    ratios = []
    for size, count, seed in itertools.product(sizes, counts, sheet.seeds):
        us = np.arange(size - count)
        counter = Counter(GraphOracle(Graph(range(size), Edges(us, us + count, np.ones(len(us))))))
        find_connected_components(counter, np.random.default_rng(seed).permutation(size), 1.0)
        sheet.record(f"n = {size:,}", count, seed, counter.counts().total)
        ratios.append(counter.counts().total / (size * (1 + math.log2(count))))
    for size in sizes:
        sheet.plot(panel, f"n = {size:,}")
        label = "predicted: n (1 + log2 k)" if size == sizes[0] else None
        sheet.predict(panel, f"predicted for n = {size:,}", counts, size * (1 + np.log2(counts)), label=label)
    log_x(panel, counts, "components")
    panel.set(yscale="log", ylabel="component queries")
    return [f"The queries are {min(ratios):.2f} to {max(ratios):.2f} times n (1 + log2 k)."]
