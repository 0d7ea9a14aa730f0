"""Fits the estimate, and tries it on each graph left out of the fit: `python -m benchmarks.estimates DATA`."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

import recon
from benchmarks.graphs import real_graphs, small_world
from benchmarks.output import Headlines, table
from recon.graph.generate import generate
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Floats
from recon.run.cost import COEFFICIENTS, Survey
from recon.run.options import Options
from recon.run.stack import WrappedOracle, stacked
from recon.run.survey import survey_layers


class Case(NamedTuple):
    cost: int
    surveys: list[Survey]
    spent: int


def measure(graph: Graph) -> Case:
    source, surveys, spent = recon.GraphOracle(graph), [], 0
    for seed in range(5):
        with stacked(source, WrappedOracle(source), source.offers, Options(), {}) as stack:
            surveys.append(survey_layers(stack.oracle, len(graph), source.bounds(), np.random.default_rng(seed)))
        spent = max(spent, stack.paid.counts().total)
    return Case(recon.reconstruct(source).queries.total, surveys, spent)


def fit(cases: Sequence[Case]) -> Floats:
    terms = np.array([each.terms() / case.cost for case in cases for each in case.surveys])

    def errors(weights: Floats) -> Floats:
        return np.asarray(np.log(terms @ weights))

    return np.asarray(least_squares(errors, COEFFICIENTS + 0.01, bounds=(0, np.inf)).x)


def main(data: Path) -> None:
    graphs = real_graphs(data / "clean") | real_graphs(data / "worlds")
    graphs |= {family: generate(family, 5000) for family in ("grid", "regular", "tree")}
    graphs |= {
        f"{shape}, {kind}": small_world(shape, kind) for shape in ("random", "scale-free") for kind in ("equal", "wide")
    }
    cases, rows, held = {name: measure(graph) for name, graph in graphs.items()}, [], []
    for name, case in cases.items():
        weights = fit([other for other in cases.values() if other is not case])
        spans = [each.sieve_span(weights) for each in case.surveys]
        held += [low <= case.cost <= high for low, high in spans]
        rows.append([name, case.cost, *map(round, spans[0]), sum(held[-len(spans) :]), case.spent / case.cost])
    table(["graph", "queries", "low", "high", "seeds of 5 that hold", "the estimate ÷ the run"], rows)
    print("Fitted to all:", fit(list(cases.values())).round(3).tolist())
    headlines = Headlines()
    headlines.note("share held, of graphs left out", float(np.mean(held)))
    headlines.note("the estimate ÷ the run, at most", max(case.spent / case.cost for case in cases.values()))
    headlines.show()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
