"""All that a learner may ask. Vertices are 0..n-1, and queries travel in batches, with a module for each kind."""

import math
from dataclasses import dataclass
from typing import Protocol

from recon.base.errors import InputError
from recon.graph.numeric.arrays import Floats
from recon.graph.numeric.edges import TOLERANCE as TOLERANCE
from recon.queries.protocol.batch import Batch as Batch
from recon.queries.protocol.batch import CacheKeys as CacheKeys
from recon.queries.protocol.component import ConnectedQueries as ConnectedQueries
from recon.queries.protocol.component import LeavesSetQueries as LeavesSetQueries
from recon.queries.protocol.count import CountQueries as CountQueries
from recon.queries.protocol.distance import DistanceQueries as DistanceQueries
from recon.queries.protocol.interner import WITHHELD as WITHHELD
from recon.queries.protocol.interner import AnswerInterner as AnswerInterner
from recon.queries.protocol.path import PathQueries as PathQueries
from recon.queries.protocol.relationship import RelationshipQueries as RelationshipQueries
from recon.queries.protocol.weight import WeightQueries as WeightQueries

KINDS: dict[str, type[Batch]] = {
    each.kind: each
    for each in (DistanceQueries, WeightQueries, ConnectedQueries, RelationshipQueries, PathQueries, CountQueries)
}


class BatchOracle(Protocol):
    """Anything that answers batches of queries: an oracle, or a wrapper around one."""

    def ask(self, batch: Batch) -> Floats:
        """One answer for each query of the batch."""


@dataclass(frozen=True)
class Bounds:
    """What the paper grants its algorithms: a range that holds every weight, and a limit on the degree.

    Args:
        min_weight: No edge is lighter. It is the first threshold.
        max_weight: No edge is heavier.
        max_degree: No vertex has more edges. It sways the cost only.

    >>> Bounds(min_weight=1, max_weight=50, max_degree=4).max_weight
    50
    """

    min_weight: float
    max_weight: float
    max_degree: int

    def __post_init__(self) -> None:
        if not 0 < self.min_weight <= self.max_weight < math.inf or self.max_degree < 0:
            raise InputError(f"{self} is impossible: it needs 0 < min_weight <= max_weight < inf and max_degree >= 0.")

    def require_to_hold(self, actual: "Bounds | None") -> None:
        """Raise if a graph is known to have weights outside these bounds, which would make a learner miss edges."""
        if not actual or not actual.max_degree:
            return
        if actual.min_weight < self.min_weight or actual.max_weight > self.max_weight:
            raise InputError(f"{self} misses weights of the graph, which has {actual}. Widen the bounds.")
