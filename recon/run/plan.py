"""What is to be run."""

from collections.abc import Callable
from dataclasses import dataclass, field

from recon.base.choices import is_outsider
from recon.base.errors import UnsupportedQuery
from recon.graph.numeric.arrays import Floats
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Learner, Task
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import Bounds
from recon.queries.wrappers.own_queries import QueryFunctions
from recon.run.options import Options, is_own


@dataclass(frozen=True)
class Algorithm:
    """A learner on one interface, and what it needs of that."""

    name: str
    """The name that `--algorithm` takes."""
    start: Callable[[Task], Learner]
    needs: tuple[str, ...] = ()
    """The kinds of query that the algorithm cannot do without."""
    takes: tuple[str, ...] = ()
    """The options that this algorithm takes, among those that not every learner does."""
    supported_limits: tuple[str, ...] = ()
    """The limits under which the algorithm runs."""
    first_rows: int = 0
    """Roughly the number of rows that the algorithm pays for before it looks for edges."""
    narrow: Callable[[AllowedQueries, AllowedQueries], AllowedQueries] = lambda allowed, offered: allowed
    """A function that gives the queries that its run has, from those that the user allows and those that the oracle
    offers."""


@dataclass(frozen=True)
class Plan:
    """An oracle, an algorithm and options that have been checked to fit together."""

    oracle: Oracle
    allowed: AllowedQueries
    algorithm: Algorithm
    options: Options
    """The user's options, less those that serve nothing."""
    bounds: Bounds | None = None
    """The bounds, if the learner needs them."""
    expected: Edges | None = None
    """The edges that `verify` expects."""
    own_queries: QueryFunctions = field(default_factory=dict)
    coordinates: Floats | None = None
    """The coordinates of the vertices, if the learner may know them."""

    @property
    def is_guess(self) -> bool:
        """Whether nothing can check the edges that the learner returns."""
        return is_outsider(self.algorithm.name) or (is_own(self.options.algorithm) and bool(self.allowed.limits))


def grant_bounds(learner: str, oracle: Oracle, given: Bounds | None) -> Bounds:
    """The user's bounds, unless the oracle knows them to be wrong; or else the oracle's own."""
    known = oracle.bounds()
    if given:
        given.require_to_hold(known)
        return given
    if known is None:
        raise UnsupportedQuery(
            f"{learner} needs the weight range and the maximum degree, and this oracle does not supply them. Pass "
            'bounds=recon.Bounds(min_weight=..., max_weight=..., max_degree=...), or use algorithm="sieve". '
            "With --statements, add bounds.cypher.",
            lack="needs Bounds",
        )
    return known
