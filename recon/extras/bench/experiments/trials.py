"""Runs for the experiments, each checked against the graph that it should give."""

from recon.base.errors import ReconError
from recon.diff.comparison import diff
from recon.graph.generate import ALPHA, DEGREE, generate
from recon.graph.graph import Graph
from recon.learners.core.constants import Constants
from recon.oracles.memory import GraphOracle
from recon.queries.protocol import Bounds
from recon.run.composite import takes_constants
from recon.run.options import Options
from recon.run.result import Result
from recon.run.running import run


def regular(size: int, seed: int, degree: int = DEGREE, alpha: float = ALPHA) -> Graph:
    return generate("regular", size, seed=seed, degree=degree, alpha=alpha)


def trial(graph: Graph, algorithm: str, seed: int, constants: Constants | None = None) -> Result:
    """The paper's weights start at 1, so its thresholds are the powers of two."""
    oracle = GraphOracle(graph)
    known = oracle.bounds()
    bounds = Bounds(1.0, known.max_weight, known.max_degree) if takes_constants(algorithm) else None
    result = run(oracle, Options(algorithm, seed=seed, bounds=bounds, constants=constants))
    if not diff(graph, result.recovered).identical:
        raise ReconError(f"{algorithm} got a graph wrong with seed {seed}. This is a fault in recon.")
    return result
