"""What a user may say about a run. The command and the Python API both say it with this one value."""

import os
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any

from recon.base.choices import ALGORITHMS, AUTO, GUESS
from recon.base.errors import InputError
from recon.base.extras import load_extra
from recon.graph.guarantee import DEFAULT_ERROR, DistanceTerms
from recon.learners.core.constants import Constants
from recon.oracles.base import Query
from recon.oracles.plugin import load_learner
from recon.queries.protocol import KINDS, Bounds
from recon.queries.wrappers.counter import Counts

if TYPE_CHECKING:
    import networkx as nx

LearnerFunction = Callable[[Any, int], "nx.Graph[Any] | Iterator[nx.Graph[Any]]"]
"""A user's own learner."""
_TAKEN_NAMES = {*KINDS, *(kind.method for kind in KINDS.values()), *dir(Counts()), "vertices", "origins", "bounds"}
_TAKEN_NAMES |= {"positions"}


@dataclass(frozen=True)
class Options:
    """The options of a run. Each is checked alone here, and `planning.plan` checks that they fit together.

    `recon.reconstruct` says what each means.
    """

    algorithm: str | LearnerFunction = AUTO
    interface: str | None = None
    directed: bool | None = None
    seed: int = 0
    budget: int | None = None
    journal: str | os.PathLike[str] | None = None
    without: Collection[str] = ()
    bounds: Bounds | None = None
    constants: Constants | None = None
    max_weight: float | None = None
    resolution: float | None = None
    error: float | None = None
    queries: Sequence[Query] = ()

    def __post_init__(self) -> None:
        for name, value in ("seed", self.seed), ("budget", 0 if self.budget is None else self.budget):
            if not isinstance(value, Integral) or not 0 <= value < 1 << 63:
                raise InputError(f"The {name} is {value!r}. It must be a whole number from 0 to 2^63 − 1.")
        if isinstance(self.without, str) or set(self.without) - {"weight"}:
            raise InputError(
                f'Cannot do without {self.without!r}. Only weight queries can be spared: pass {{"weight"}}.'
            )
        if not is_own(self.algorithm) and self.algorithm not in (*ALGORITHMS, GUESS, AUTO):
            _require_outsider(self.algorithm)
        if is_own(self.algorithm) and isinstance(self.algorithm, str):
            load_learner(self.algorithm)
        self.distance_terms()
        self.named_queries()

    def named_queries(self) -> dict[str, Query]:
        """The user's own queries, each under the name by which it is asked and counted."""
        by_name: dict[str, Query] = {}
        for query in [self.queries] if isinstance(self.queries, str) or callable(self.queries) else self.queries:
            name = re.split("[:.]", query)[-1] if isinstance(query, str) else getattr(query, "__name__", "")
            if not name.isidentifier() or name.startswith("_"):
                raise InputError(
                    f"The query {query!r} has no name to be asked by. Define it as `def hop(graph, u, v)`."
                )
            if name in by_name or name.removesuffix("_batch") in _TAKEN_NAMES:
                raise InputError(f"The name {name} is taken, by recon or by another query. Give this one another.")
            by_name[name] = query
        return by_name

    def is_given(self, name: str) -> bool:
        """Whether the option says anything but its default."""
        value = getattr(self, name)
        return bool(value) if isinstance(value, Collection) else value not in (None, Constants())

    def distance_terms(self) -> DistanceTerms:
        return DistanceTerms(self.max_weight, self.resolution, DEFAULT_ERROR if self.error is None else self.error)


def _require_outsider(algorithm: object) -> None:
    outsiders = list(load_extra("outsiders"))
    if algorithm not in outsiders:
        raise InputError(
            f"There is no algorithm {algorithm!r}. Choose one of: {', '.join([*ALGORITHMS, GUESS])}; one of the "
            f"outsiders {', '.join(outsiders)}; or your own, as module:name."
        )


def is_own(algorithm: str | LearnerFunction) -> bool:
    return callable(algorithm) or (isinstance(algorithm, str) and ":" in algorithm)


def learner_name(learner: str | LearnerFunction) -> str:
    """A learner's name. A function goes by module:name, as `--algorithm` takes it."""
    if isinstance(learner, str):
        return learner
    return f"{getattr(learner, '__module__', '')}:{getattr(learner, '__name__', type(learner).__name__)}"
