"""`reconstruct` and `verify`: a learner, run through the stack of wrappers, and its result checked."""

import os
import time
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from recon import progress
from recon.algorithms import OF_THE_PAPER, Learner, learner
from recon.comparison import diff
from recon.errors import InputError
from recon.estimate import rough_cost, warn_if_futile, warn_if_slow
from recon.graph import Graph
from recon.learners.paper.constants import Constants
from recon.learners.sieve import sieve
from recon.oracle.adapter import PlainOracle, as_source
from recon.oracle.budget import BudgetReached
from recon.oracle.protocol import Bounds
from recon.oracle.source import Source
from recon.oracle.stack import stacked
from recon.result import Layer, Result

if TYPE_CHECKING:
    import networkx as nx


def reconstruct(
    oracle: PlainOracle,
    algorithm: str = "sieve",
    *,
    seed: int = 0,
    bounds: Bounds | None = None,
    constants: Constants | None = None,
    budget: int | None = None,
    journal: str | os.PathLike[str] | None = None,
    without: Collection[str] = (),
) -> Result:
    """Recover the graph behind an oracle exactly. The seed sways only the cost, and the same seed gives the same run.

    `algorithm` is "sieve", "lbl-r", "nt-r" or "exhaustive". `bounds` and `constants` are for the paper's two.
    At most `budget` queries are asked. Answers are recorded in `journal`, and those already there are free.
    With `without={"weight"}`, weight queries are answered from distances.

    >>> import networkx as nx, recon
    >>> result = reconstruct(recon.GraphOracle(nx.les_miserables_graph()))
    >>> result.graph.number_of_edges(), result.graph["Valjean"]["Cosette"]["weight"]
    (254, 31.0)
    """
    terms, source = _Terms(seed, budget, journal, without), as_source(oracle)
    with source.session():
        if bounds and algorithm in OF_THE_PAPER:
            bounds.require_to_hold(source.bounds())
        learn = learner(algorithm, lambda: bounds or source.bounds(), constants)
        warn_if_slow(source, algorithm, budget)
        if algorithm == "sieve" and not (journal and Path(journal).exists()):
            warn_if_futile(len(source.vertices), budget)
        return _run(source, algorithm, learn, terms)


def verify(
    oracle: PlainOracle,
    expected: "nx.Graph[Any] | Graph",
    *,
    seed: int = 0,
    budget: int | None = None,
    journal: str | os.PathLike[str] | None = None,
    without: Collection[str] = (),
) -> Result:
    """Recover the graph as `reconstruct` does, for fewer queries the more of `expected` is right.

    The result's `diff` is `recon.diff(expected, result.graph)`, or None if the budget ended the run.

    >>> import networkx as nx, recon
    >>> verify(recon.GraphOracle(nx.cycle_graph(20)), nx.path_graph(20)).diff.extra
    [Edge(source=0, target=19, weight=1.0)]
    """
    terms, source, before = _Terms(seed, budget, journal, without), as_source(oracle), Graph.of(expected)
    result = _run(source, "verify", partial(sieve, expected=before.edges_among(source.vertices)), terms)
    return replace(result, diff=diff(before, result.recovered)) if result.complete else result


@dataclass(frozen=True)
class _Terms:
    seed: int
    budget: int | None
    journal: str | os.PathLike[str] | None
    without: Collection[str]

    def __post_init__(self) -> None:
        for name, value in ("seed", self.seed), ("budget", 0 if self.budget is None else self.budget):
            if not isinstance(value, Integral) or not 0 <= value < 1 << 63:
                raise InputError(f"The {name} is {value!r}. It must be a whole number from 0 to 2^63 − 1.")
        if isinstance(self.without, str) or set(self.without) - {"weight"}:
            raise InputError(
                f'Cannot do without {self.without!r}. Only weight queries can be spared: pass {{"weight"}}.'
            )


def _run(source: Source, algorithm: str, learn: Learner, terms: _Terms) -> Result:
    started, round_trips = time.perf_counter(), source.round_trips
    with stacked(source, terms.budget, Path(terms.journal) if terms.journal else None, terms.without) as stack:
        progress.foresee(rough_cost(algorithm, len(source.vertices)))
        try:
            learned = learn(stack.oracle, len(source.vertices), np.random.default_rng(terms.seed))
        except BudgetReached:
            learned = None
        source.check_unchanged()
    seen, discoveries = stack.transcript.discoveries()
    if learned is not None and not source.infallible:
        stack.transcript.check(learned, source)
    return Result(
        algorithm=algorithm,
        seed=int(terms.seed),
        complete=learned is not None,
        queries=stack.paid.counts(),
        asked=stack.asked.counts(),
        layers=[
            Layer(threshold, stack.paid.counts(octave), stack.asked.counts(octave))
            for octave, threshold in sorted((stack.paid.lowest | stack.asked.lowest).items())
        ],
        round_trips=source.round_trips - round_trips,
        seconds=time.perf_counter() - started,
        recovered=Graph(source.vertices, seen if learned is None else learned, source.selection),
        discoveries=discoveries,
        answers=len(stack.transcript),
    )
