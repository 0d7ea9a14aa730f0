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
from recon.queries.wrappers.own_queries import Functions
from recon.run.options import Options, is_own


@dataclass(frozen=True)
class Algorithm:
    """A learner on one interface, and what it needs of that."""

    name: str
    """As `--algorithm` takes it."""
    start: Callable[[Task], Learner]
    needs: tuple[str, ...] = ()
    """The kinds of query that it cannot do without."""
    takes: tuple[str, ...] = ()
    """The options that mean something to it, of those that do not to every learner."""
    supported_limits: tuple[str, ...] = ()
    """The limits under which it runs."""
    first_rows: int = 0
    """It pays for about so many rows before it looks for edges."""
    narrow: Callable[[AllowedQueries, AllowedQueries], AllowedQueries] = lambda allowed, offered: allowed
    """Gives the queries that its run has, from those that the user allows and those that the oracle offers."""


@dataclass(frozen=True)
class Plan:
    oracle: Oracle
    allowed: AllowedQueries
    algorithm: Algorithm
    options: Options
    """The user's, less those that serve nothing."""
    bounds: Bounds | None = None
    """Those that the learner needs."""
    expected: Edges | None = None
    """Set for `verify`."""
    own_queries: Functions = field(default_factory=dict)
    coordinates: Floats | None = None
    """Those that the learner may know."""

    @property
    def is_guess(self) -> bool:
        """Whether nothing can check the edges that it returns."""
        return is_outsider(self.algorithm.name) or (is_own(self.options.algorithm) and bool(self.allowed.limits))


def grant_bounds(learner: str, oracle: Oracle, given: Bounds | None) -> Bounds:
    """The user's, unless the source knows them to be wrong; or else the source's own."""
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
