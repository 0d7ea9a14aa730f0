"""`reconstruct` and `verify`: a learner, run through the stack of wrappers, and its result checked."""

import logging
import os
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from recon.base import progress
from recon.base.errors import InputError
from recon.learners.core.tuning import FEWEST_ROWS
from recon.learners.paper.constants import Constants
from recon.learners.sieve import sieve
from recon.model.arcs import Arcs
from recon.model.comparison import diff
from recon.model.graph import Graph
from recon.model.guarantee import DEFAULT_ERROR, DistanceTerms
from recon.numeric.edges import Edges
from recon.oracle.adapter import DistanceOracle, as_source
from recon.oracle.protocol import Bounds
from recon.oracle.source import Source
from recon.oracle.stack import Stack, stacked
from recon.run.algorithms import OF_THE_PAPER, is_own, learner
from recon.run.call import spelled
from recon.run.estimate import rough_cost, warn_if_futile, warn_if_slow
from recon.run.learning import Outcome, by_all_queries, by_distances
from recon.run.own_learner import Function, OwnLearner, WrongGraph
from recon.run.result import Layer, Result

if TYPE_CHECKING:
    import networkx as nx

log = logging.getLogger("recon")


def reconstruct(
    oracle: DistanceOracle,
    algorithm: str | Function = "sieve",
    *,
    seed: int = 0,
    bounds: Bounds | None = None,
    constants: Constants | None = None,
    budget: int | None = None,
    journal: str | os.PathLike[str] | None = None,
    without: Collection[str] = (),
    distances_only: bool = False,
    max_weight: float | None = None,
    resolution: float | None = None,
    error: float | None = None,
    directed: bool = False,
) -> Result:
    """Recover the graph behind an oracle exactly. The seed sways only the cost, and the same seed gives the same run.

    `algorithm` is "sieve", "lbl-r", "nt-r" or "exhaustive". `bounds` and `constants` are for the paper's two.
    It may also be your own function `learn(oracle, seed)`, or its "module:name". The networkx graph that it returns is
    checked against the answers, and has no guarantee.
    At most `budget` queries are asked. Answers are recorded in `journal`, and those already there are free.
    With `without={"weight"}`, weight queries are answered from distances.

    With `distances_only`, nothing but `distance(u, v, 0.0)` is asked, and the result's `guarantee` says what that
    showed. No edge is heavier than `max_weight`, answers are within `resolution` of the truth, and without a proof
    the run ends when a sample puts the share of wrong distances below `error`.

    With `directed`, the oracle's `relationships(u, v)` tells how each pair that was found is joined, and the graph is a
    `MultiDiGraph`. With `distances_only` too, `distance` is from u to v, and the graph is a `DiGraph`.

    >>> import networkx as nx, recon
    >>> result = reconstruct(recon.GraphOracle(nx.les_miserables_graph()))
    >>> result.graph.number_of_edges(), result.graph["Valjean"]["Cosette"]["weight"]
    (254, 31.0)
    """
    terms, source = _Terms(seed, budget, journal, without), as_source(oracle).oriented(directed)
    plain = _plain_terms(source, distances_only, max_weight, resolution, error)
    if callable(algorithm) or is_own(algorithm):
        if bounds or constants not in (None, Constants()) or max_weight is not None or error is not None:
            raise InputError("Your own learner is given no bounds, constants, --max-weight or --error. Leave them out.")
        own = OwnLearner.of(algorithm)
        call = partial(spelled, "reconstruct", "oracle", own.argument)
        return _run(source, own.name, partial(own.run, source, plain, int(seed)), call, terms, plain)
    if plain:
        if algorithm != "sieve" or bounds or constants not in (None, Constants()):
            raise InputError(
                "The paper's algorithms and brute force need more than distances. Leave out --algorithm, bounds and "
                "constants, or --distances-only."
            )
        if not (journal and Path(journal).exists()):
            warn_if_futile(len(source.vertices), budget, FEWEST_ROWS * (2 if directed else 1))
        call = partial(spelled, "reconstruct", "oracle")
        return _run(source, "distances-only", partial(by_distances, source, plain, None), call, terms, plain)
    with source.session():
        if bounds and algorithm in OF_THE_PAPER:
            bounds.require_to_hold(source.bounds())
        trusted = bounds if algorithm in OF_THE_PAPER and source.bounds() is None else None
        learn = learner(algorithm, lambda: bounds or source.bounds(), constants)
        warn_if_slow(source, algorithm, budget)
        if algorithm == "sieve" and not (journal and Path(journal).exists()):
            warn_if_futile(len(source.vertices), budget, rows=1)
        constants = None if constants == Constants() else constants
        call = partial(spelled, "reconstruct", "oracle", repr(algorithm), bounds=bounds, constants=constants)
        return _run(source, algorithm, partial(by_all_queries, source, learn, trusted), call, terms)


def verify(
    oracle: DistanceOracle,
    expected: "nx.Graph[Any] | Graph",
    *,
    seed: int = 0,
    budget: int | None = None,
    journal: str | os.PathLike[str] | None = None,
    without: Collection[str] = (),
    distances_only: bool = False,
    max_weight: float | None = None,
    resolution: float | None = None,
    error: float | None = None,
    directed: bool = False,
    weight: str = "weight",
) -> Result:
    """Recover the graph as `reconstruct` does, for fewer queries the more of `expected` is right.

    The result's `diff` is `recon.diff(expected, result.graph)`, or None if the budget ended the run. `weight` names
    the attribute of `expected`.

    >>> import networkx as nx, recon
    >>> verify(recon.GraphOracle(nx.cycle_graph(20)), nx.path_graph(20)).diff.extra
    [Edge(source=0, target=19, weight=1.0)]
    """
    terms, source = _Terms(seed, budget, journal, without), as_source(oracle).oriented(directed)
    before = Graph.of(expected, weight, directed=directed)
    call = partial(spelled, "verify", "oracle", "expected", weight=weight if weight != "weight" else None)
    if plain := _plain_terms(source, distances_only, max_weight, resolution, error):
        edges = before.edges_among(source.vertices, directed)
        result = _run(source, "verify", partial(by_distances, source, plain, edges), call, terms, plain)
    else:
        edges = before.edges_among(source.vertices)
        result = _run(
            source, "verify", partial(by_all_queries, source, partial(sieve, expected=edges), None), call, terms
        )
    found = diff(before, result.recovered, directed=directed) if result.complete else None
    return replace(result, expected=before, diff=found and found.between("the expected graph", "the hidden graph"))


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


def _plain_terms(
    source: Source, wanted: bool, max_weight: float | None, resolution: float | None, error: float | None
) -> DistanceTerms | None:
    if wanted or source.distances_only:
        return DistanceTerms(max_weight, resolution, DEFAULT_ERROR if error is None else error)
    for option, value in ("--max-weight", max_weight), ("--resolution", resolution), ("--error", error):
        if value is not None:
            raise InputError(f"{option} is for a run with distances only. Add --distances-only, or leave it out.")
    return None


def _run(
    source: Source,
    algorithm: str,
    learn: Callable[[Stack, np.random.Generator], Outcome],
    call: Callable[..., str],
    terms: _Terms,
    plain: DistanceTerms | None = None,
) -> Result:
    started, round_trips, lost = time.perf_counter(), source.round_trips, source.lost_answers
    journal, rounding = Path(terms.journal) if terms.journal else None, (plain and plain.resolution) or 0.0
    with stacked(source, terms.budget, journal, terms.without, rounding, verifying=algorithm == "verify") as stack:
        if not is_own(algorithm):
            progress.foresee(rough_cost("sieve" if plain else algorithm, len(source.vertices)))
        edges, discoveries, claim, complete, fault = learn(stack, np.random.default_rng(terms.seed))
        if stack.journal and complete:
            stack.journal.finish()
    if old_answers := stack.journal.old_answers() if stack.journal else None:
        log.warning("%s", old_answers.sentence)
    paid = stack.paid.counts()
    recovered = Graph(
        source.vertices,
        Edges.none() if isinstance(edges, Arcs) else edges,
        source.selection,
        guarantee=claim if claim and claim.name != "exact" else None,
        coordinates=source.coordinates,
        origin=source.origin,
        reading=source.reading,
        flattened=source.flattened,
        measure=source.measure,
        identities=source.identities() if source.directed else None,
    )
    result = Result(
        algorithm=algorithm,
        seed=int(terms.seed),
        complete=complete,
        queries=replace(paid, distance=paid.distance + source.lost_answers - lost),
        asked=stack.asked.counts(),
        layers=[
            Layer(threshold, stack.paid.counts(octave), stack.asked.counts(octave))
            for octave, threshold in sorted((stack.paid.lowest | stack.asked.lowest).items())
        ],
        round_trips=source.round_trips - round_trips,
        seconds=time.perf_counter() - started,
        recovered=recovered.with_arcs(edges) if isinstance(edges, Arcs) else recovered,
        discoveries=discoveries,
        answers=len(stack.transcript),
        claim=claim,
        source=source,
        old_answers=old_answers,
        warnings=source.warnings(),
        call=call(**_options(terms, plain, source, stack, complete)),
    )
    if fault:
        raise WrongGraph(fault, result)
    return result


def _options(
    terms: _Terms, plain: DistanceTerms | None, source: Source, stack: Stack, complete: bool
) -> dict[str, object]:
    """Those that repeat the run without its journal, and so must pay for the answers that it gave."""
    budget = terms.budget if not stack.journal else None if complete else len(stack.transcript)
    options: dict[str, object] = {"seed": int(terms.seed), "budget": budget, "without": set(terms.without)}
    if plain:
        options |= {"distances_only": True, **vars(plain)} | ({"error": None} if plain.error == DEFAULT_ERROR else {})
    return options | {"directed": source.directed}
