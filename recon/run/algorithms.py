"""The learners by name."""

from collections.abc import Callable
from functools import partial

import numpy as np

from recon.base.choices import ALGORITHMS
from recon.base.errors import InputError
from recon.learners.paper.constants import Constants
from recon.learners.paper.exhaustive_query import exhaustive_query
from recon.learners.paper.lbl_r import lbl_r
from recon.learners.paper.nt_r import nt_r
from recon.learners.sieve import sieve
from recon.numeric.edges import Edges
from recon.oracle.plugin import load_learner
from recon.oracle.protocol import Bounds, Oracle

Learner = Callable[[Oracle, int, np.random.Generator], Edges]

OF_THE_PAPER = {"lbl-r": lbl_r, "nt-r": nt_r}
"""These take Bounds and Constants."""
OTHERS: dict[str, Learner] = {
    "sieve": sieve,
    "exhaustive": lambda oracle, size, rng: exhaustive_query(oracle, [np.arange(size)], 0.0),
}


def is_own(algorithm: str) -> bool:
    return isinstance(algorithm, str) and ":" in algorithm


def check_algorithm(algorithm: str, constants: Constants | None = None) -> None:
    if is_own(algorithm):
        load_learner(algorithm)
    elif algorithm not in ALGORITHMS:
        choices = ", ".join(ALGORITHMS)
        raise InputError(f"There is no algorithm {algorithm!r}. Choose one of: {choices}; or your own, as module:name.")
    if algorithm not in OF_THE_PAPER and constants not in (None, Constants()):
        raise InputError(f"The paper's constants mean nothing to {algorithm}. Choose lbl-r or nt-r, or leave them out.")


def learner(algorithm: str, bounds: Callable[[], Bounds | None], constants: Constants | None) -> Learner:
    """`bounds` is called only for an algorithm that is granted them."""
    check_algorithm(algorithm, constants)
    if algorithm in OTHERS:
        return OTHERS[algorithm]
    if (granted := bounds()) is None:
        raise InputError(
            f"{algorithm} needs the weight range and the maximum degree, and this oracle does not supply them. Pass "
            'bounds=recon.Bounds(min_weight=..., max_weight=..., max_degree=...), or use algorithm="sieve".'
        )
    return partial(OF_THE_PAPER[algorithm], bounds=granted, constants=constants or Constants())
