"""How the number of queries grows."""

import itertools
import math

import numpy as np
from matplotlib.axes import Axes

from recon.extras.bench.experiments.sheet import ExperimentData
from recon.extras.bench.experiments.trials import regular, trial
from recon.extras.bench.plotting import log_x, power_law
from recon.graph.generate import ALPHA, DEGREE, generate
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Floats
from recon.graph.numeric.edges import Edges
from recon.learners.core.constants import Constants
from recon.run.result import Result

_AS_PRINTED = "sieve", "lbl-r", "nt-r", "exhaustive"


def against_size(sheet: ExperimentData) -> list[str]:
    distinct, asked = sheet.panels("As printed: distinct", "As printed: asked")
    sizes = sheet.either([100, 200, 400, 800], [200, 400, 800, 1600, 3200])
    for size, seed, algorithm in itertools.product(sizes, sheet.seeds, _AS_PRINTED):
        _record(sheet, algorithm, size, trial(regular(size, seed), algorithm, seed))
    findings = []
    for panel, count in (distinct, "distinct"), (asked, "asked"):
        curves = {algorithm: sheet.plot(panel, f"{algorithm} {count}", algorithm) for algorithm in _AS_PRINTED}
        fits = _fit(sheet, panel, curves, "lbl-r", count)
        findings += [f"Exponents, {count}: {fits}.", f"LBL-R, {count}: {_overtaking(*curves['lbl-r'])}."]
    return findings


def _fit(
    sheet: ExperimentData, panel: Axes, curves: dict[str, tuple[Floats, Floats]], predicted: str, count: str
) -> str:
    """Label each curve with its exponent, and draw the paper's beside one of them. Returns the exponents in words."""
    exponents = {name: power_law(*curve)[0] for name, curve in curves.items()}
    for line in panel.lines:
        line.set_label(f"{line.get_label()}: n^{exponents[str(line.get_label())]:.2f}")
    xs, queries = curves[predicted]
    sheet.predict(panel, f"predicted, {predicted} {count}: n^1.5, scaled", xs, queries[0] * (xs / xs[0]) ** 1.5)
    log_x(panel, xs, "vertices of a 4-regular graph, α = 2")
    panel.set(yscale="log", ylabel="queries")
    return ", ".join(f"{name} {exponent:.2f}" for name, exponent in exponents.items())


def _overtaking(sizes: Floats, queries: Floats) -> str:
    ratios = queries / (sizes * (sizes - 1) / 2)
    if ratios.min() < 1:
        return f"below all pairs at n = {sizes[np.argmax(ratios < 1)]:,.0f}, as measured"
    exponent, factor = power_law(sizes, ratios)
    now = f"{ratios[-1]:.1f} times all pairs at n = {sizes[-1]:,.0f}"
    if exponent >= 0:
        return f"{now}, and no gain to extrapolate"
    return f"{now}; it would overtake them near n = 10^{-math.log10(factor) / exponent:.1f} (extrapolated)"


def against_degree_and_alpha(sheet: ExperimentData) -> list[str]:
    size = sheet.either(300, 1000)
    sweeps = {"D": [(degree, ALPHA) for degree in (3, 4, 6, 8, 12)], "α": [(DEGREE, a) for a in (0.5, 1, 2, 3, 5)]}
    panels = sheet.panels(f"Against the degree (n = {size:,}, α = 2)", f"Against α (n = {size:,}, D = 4)")
    findings = []
    for panel, (name, settings) in zip(panels, sweeps.items(), strict=True):
        for (degree, alpha), seed, algorithm in itertools.product(settings, sheet.seeds, ("lbl-r", "sieve")):
            result = trial(regular(size, seed, degree, alpha), algorithm, seed)
            _record(sheet, f"{name}: {algorithm}", degree if name == "D" else alpha, result)
        series = ("lbl-r asked", "lbl-r distinct", "sieve distinct")
        curves = {each: sheet.plot(panel, f"{name}: {each}", each) for each in series}
        xs, asked = curves["lbl-r asked"]
        bound = np.array([(1 + math.log2(degree) / alpha) * degree**3 for degree, alpha in settings])
        sheet.predict(panel, f"{name}: predicted (1 + log D / α) D³, scaled", xs, bound * asked[0] / bound[0])
        log_x(panel, xs, name)
        panel.set(yscale="log", ylabel="queries")
        factors = ", ".join(f"{each} × {means[-1] / means[0]:.2f}" for each, (_, means) in curves.items())
        findings.append(f"From {name} = {xs[0]:g} to {xs[-1]:g}: the bound × {bound[-1] / bound[0]:.2f}, {factors}.")
    return findings


def nt_r_against_heaviest_weight(sheet: ExperimentData) -> list[str]:
    size = sheet.either(400, 1500)
    degree = 3
    heaviest = [1, 1.25, 1.5, 2, 2.5, 3, 4]
    for limit, seed in itertools.product(heaviest, sheet.seeds):
        _record(sheet, "nt-r", limit, trial(_capped(regular(size, seed, degree), limit), "nt-r", seed))
    (panel,) = sheet.panels(f"NT-R on 3-regular graphs, n = {size:,}, Pareto(2) weights capped at W_max")
    xs, asked = sheet.plot(panel, "nt-r asked")
    _, distinct = sheet.plot(panel, "nt-r distinct")
    bound, pairs = float(degree) ** (3 * (xs - 1)), size * (size - 1) / 2
    sheet.predict(panel, "predicted D^(3·W_max), scaled", xs, asked[0] * bound)
    sheet.predict(panel, "all pairs", xs, [pairs] * len(xs), linestyle=":")
    panel.set(yscale="log", xlabel="W_max", ylabel="queries")
    return [
        f"From W_max = 1 to 4: the bound × {bound[-1]:,.0f}, asked × {asked[-1] / asked[0]:.1f}, "
        f"distinct from {distinct[0] / pairs:.2f} to {distinct[-1] / pairs:.2f} times all pairs."
    ]


def against_s(sheet: ExperimentData) -> list[str]:
    size = sheet.either(300, 1500)
    factors = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4]
    cases = list(itertools.product(("regular", "streets"), ("lbl-r", "nt-r")))
    for (family, algorithm), factor, seed in itertools.product(cases, factors, sheet.seeds[:3]):
        graph = _capped(generate(family, size, seed=seed), math.inf if algorithm == "lbl-r" else 1.25)
        result = trial(graph, algorithm, seed, Constants(s=f"{factor}sqrt"))
        sheet.record(f"{algorithm}, {family}", factor, seed, result.queries.total / graph.all_pairs)
    (panel,) = sheet.panels(f"The centers sampled in a round, n = {size:,}. NT-R's weights are capped at 1.25")
    findings = []
    for family, algorithm in cases:
        xs, means = sheet.plot(panel, f"{algorithm}, {family}")
        findings.append(
            f"{algorithm} on {family}: least at s = {xs[means.argmin()]:.3g}√n, {means.min():.2f} times all pairs; "
            f"{means[-1]:.2f} at 4√n."
        )
    sheet.predict(panel, "all pairs", factors, [1] * len(factors))
    log_x(panel, factors, "s / √n")
    panel.set(ylabel="distinct queries / all pairs")
    return findings


def _capped(graph: Graph, heaviest: float) -> Graph:
    return Graph(graph.keys, Edges(graph.edges.us, graph.edges.vs, np.minimum(graph.edges.weights, heaviest)))


def _record(sheet: ExperimentData, name: str, x: float, result: Result) -> None:
    sheet.record(f"{name} distinct", x, result.seed, result.queries.total)
    sheet.record(f"{name} asked", x, result.seed, result.asked.total)
