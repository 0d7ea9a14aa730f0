"""What distances without a threshold cannot see."""

import itertools

import numpy as np

from recon.extras.bench.experiments.sheet import ExperimentData
from recon.extras.bench.experiments.trials import regular
from recon.graph.graph import Graph
from recon.oracles.memory import GraphOracle
from recon.queries.protocol import DistanceQueries

_CORNERS = {"a": (0.0, 0.0), "b": (1.0, 1.2), "c": (2.0, 0.0)}


def twins(sheet: ExperimentData) -> list[str]:
    path = [("a", "b", 1.0), ("b", "c", 1.0)]
    graphs = {"A path": path, "A triangle": [*path, ("a", "c", 3.0)]}
    *drawings, chart = sheet.panels(*graphs, "Edges on no shortest path, n = 1,000, 4-regular")
    answers = {}
    for panel, (name, triples) in zip(drawings, graphs.items(), strict=True):
        oracle, lines = GraphOracle(Graph.from_triples("abc", triples)), []
        for threshold in 0, 2:
            row = {u + v: oracle.distance(u, v, threshold) for u, v in itertools.combinations("abc", 2)}
            answers[name, threshold] = row
            lines.append(f"t = {threshold}:  " + "   ".join(f"d({pair}) = {value:g}" for pair, value in row.items()))
            for pair, value in row.items():
                sheet.record(f"{name}: d({pair})", threshold, sheet.seeds[0], value)
        for u, v, weight in triples:
            ends = np.array([_CORNERS[u], _CORNERS[v]])
            panel.plot(*ends.T, color="gray")
            panel.text(ends[:, 0].mean(), ends[:, 1].mean() + 0.1, f"{weight:g}", ha="center", fontsize=13)
        for key, (x, y) in _CORNERS.items():
            panel.text(x, y, key, ha="center", va="center", fontsize=13, bbox={"boxstyle": "circle", "fc": "white"})
        panel.text(1, -0.7, "\n".join(lines), ha="center", fontsize=12)
        panel.set(xlim=(-0.5, 2.5), ylim=(-0.9, 1.5))
        panel.set_axis_off()

    for alpha, seed in itertools.product((0.5, 1, 2, 3), sheet.seeds):
        graph = regular(1000, seed, alpha=alpha)
        distances = GraphOracle(graph).ask(DistanceQueries(graph.edges.us, graph.edges.vs, 0.0))
        sheet.record("unseen by distances at t = 0", alpha, seed, float((distances < graph.edges.weights).mean()))
    alphas, shares = sheet.plot(chart, "unseen by distances at t = 0")
    chart.set(xlabel="α", ylabel="share of edges")
    verdicts = ["the same" if answers["A path", t] == answers["A triangle", t] else "different" for t in (0, 2)]
    unseen = ", ".join(f"{share:.1%} at α = {alpha:g}" for alpha, share in zip(alphas, shares, strict=True))
    return [f"Their distances are {verdicts[0]} at t = 0 and {verdicts[1]} at t = 2.", f"Edges so hidden: {unseen}."]
