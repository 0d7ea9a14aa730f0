"""The learners, by the interface that they ask and the `--algorithm` that chooses them."""

from collections.abc import Callable
from functools import partial

import numpy as np

from recon.base.choices import GUESS
from recon.graph.numeric.edges import Edges
from recon.learners.core.rows import FEWEST_ROWS
from recon.learners.paper.constants import Constants
from recon.learners.paper.exhaustive_query import exhaustive_query
from recon.learners.paper.lbl_r import lbl_r
from recon.learners.paper.lbl_r_lean import lbl_r_lean
from recon.learners.paper.nt_r import nt_r
from recon.learners.sieve import sieve
from recon.queries.interface import Interface
from recon.queries.limits import EVERY_LIMIT
from recon.queries.protocol import Bounds, Oracle
from recon.run.by_composite import by_composite
from recon.run.by_distances import by_distances
from recon.run.by_guessing import by_guessing
from recon.run.by_paths import by_paths
from recon.run.plan import Learner, Plan

_ALL_THREE = "distance", "weight", "component"
PaperLearner = Callable[[Oracle, int, np.random.Generator, Bounds, Constants], Edges]


def _sieve(oracle: Oracle, plan: Plan, rng: np.random.Generator) -> Edges:
    return sieve(oracle, len(plan.source.vertices), rng, plan.expected)


def _exhaustive(oracle: Oracle, plan: Plan, rng: np.random.Generator) -> Edges:
    return exhaustive_query(oracle, [np.arange(len(plan.source.vertices))], 0.0)


def _of_the_paper(name: str, function: PaperLearner, needs: tuple[str, ...]) -> Learner:
    def learn(oracle: Oracle, plan: Plan, rng: np.random.Generator) -> Edges:
        assert plan.bounds is not None
        return function(oracle, len(plan.source.vertices), rng, plan.bounds, plan.options.constants or Constants())

    return Learner(name, partial(by_composite, learn), needs, needs_bounds=True, takes=("bounds", "constants"))


LEARNERS: dict[str, dict[str, Learner]] = {
    "composite": {
        "sieve": Learner("sieve", partial(by_composite, _sieve), _ALL_THREE, first_rows=1),
        "lbl-r": _of_the_paper("lbl-r", lbl_r, _ALL_THREE),
        "nt-r": _of_the_paper("nt-r", nt_r, ("distance", "weight")),
        "exhaustive": Learner("exhaustive", partial(by_composite, _exhaustive), ("weight",)),
        "lbl-r-lean": _of_the_paper("lbl-r-lean", lbl_r_lean, _ALL_THREE),
    },
    "distances": {
        "sieve": Learner(
            "distances-only",
            by_distances,
            needs=("distance",),
            takes=("max_weight", "resolution", "error"),
            bears=("round",),
            first_rows=FEWEST_ROWS,
        ),
        GUESS: Learner(GUESS, by_guessing, needs=("distance",), takes=("resolution",), bears=EVERY_LIMIT, first_rows=1),
    },
    "paths": {
        "sieve": Learner(
            "paths",
            by_paths,
            needs=("path",),
            takes=("max_weight", "resolution", "error"),
            bears=("origins",),
        ),
    },
}


def takes_constants(algorithm: str) -> bool:
    """Whether it is one of the paper's."""
    learner = LEARNERS["composite"].get(algorithm)
    return learner is not None and "constants" in learner.takes


def usual_algorithms(interface: Interface) -> list[str]:
    """Those that run on it. A guess is among them only under a limit."""
    learners = LEARNERS[interface.name].items()
    if interface.limits:
        return [name for name, learner in learners if not interface.limits.other_than(learner.bears)]
    return [name for name, _ in learners if name != GUESS]
