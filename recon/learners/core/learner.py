"""The one shape of every learner, which `run`, `bench` and `exposure` all drive."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from recon.graph.guarantee import DistanceTerms, Guarantee
from recon.graph.numeric.arrays import Floats, Ints
from recon.graph.numeric.edges import Edges
from recon.graph.numeric.geometry import in_space
from recon.learners.core.constants import Constants
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import AnswerInterner, BatchOracle, Bounds
from recon.queries.wrappers.transcript import Transcript


@dataclass(frozen=True)
class Task:
    """All that a learner is given. The vertices are 0..size-1."""

    oracle: BatchOracle
    names: Sequence[Hashable]
    allowed: AllowedQueries
    seed: int
    rng: np.random.Generator
    transcript: Transcript
    """The answers that the oracle has given so far."""
    spent: Callable[[], int]
    """How many of the paper's three queries the run has paid for so far."""
    interner: AnswerInterner
    own: Mapping[str, Callable[..., Any]]
    """The user's own queries, counted as the others are."""
    terms: DistanceTerms
    constants: Constants
    bounds: Bounds | None = None
    """The range of the weights and the maximum degree, which the paper's algorithms are given."""
    expected: Edges | None = None
    """For `verify`: the pairs to ask first."""
    coordinates: Floats | None = None
    """For an outsider: the longitude and latitude of each vertex."""
    has_budget: bool = False
    count_order: Callable[[], Ints] | None = None
    """Gives the order of the vertices whose slices are cheapest to send with a count. It tells nothing of edges."""

    @property
    def size(self) -> int:
        return len(self.names)

    @cached_property
    def order(self) -> Ints:
        """The vertices in the order to count by."""
        return self.count_order() if self.count_order else np.arange(self.size)

    @cached_property
    def positions(self) -> Floats:
        """The coordinates, as points in space that are measured in metres."""
        assert self.coordinates is not None
        return in_space(self.coordinates)

    def distances(self, query_index: int | None) -> Edges:
        """The first `query_index` distances that were answered, or else all, in a run without thresholds."""
        return self.transcript.distances(self.allowed.directed)[:query_index]


class LearnerResult(NamedTuple):
    """The edges that a learner found, and what it claims of them."""

    edges: Edges
    guarantee: Guarantee | None = None
    fault: str | None = None
    """Why the graph of a user's own learner cannot be right."""


class Learner(ABC):
    """An algorithm that recovers edges by the queries of its `Task`."""

    needs: ClassVar[tuple[str, ...]] = ()
    """What an outsider needs: an interface, and any of "coordinates", "origins", "any pair" and "a cap"."""
    granted: Bounds | None = None
    """The bounds that a user's own learner has asked for."""
    yielded: Edges | None = None
    """The latest graph that a user's own learner has yielded."""

    def __init__(self, task: Task) -> None:
        self.task = task

    @abstractmethod
    def learn(self) -> LearnerResult:
        """Ask until done. A budget ends it by an exception from the oracle."""

    def so_far(self, query_index: int | None = None) -> Edges:
        """The edges that the learner holds now. By default these are those that single answers proved.

        A `frozen` twin is told the `query_index` at which to stop: the number of answers that it may use.
        """
        edges, query_indexes = self.task.transcript.revealed_edges(self.task.allowed.follows_arcs)
        return edges if query_index is None else edges[query_indexes <= query_index]

    def trace(self) -> list[Any]:
        """What one of the paper's algorithms did in each layer."""
        return []

    def frozen(self) -> Self:
        """A snapshot of the learner as it is now. It is good for `so_far` only."""
        return self


class ExactLearner(Learner):
    """A learner whose function finds every edge, with its weight."""

    def __init__(self, find_edges: Callable[[Task], Edges], task: Task) -> None:
        super().__init__(task)
        self._find_edges = find_edges

    def learn(self) -> LearnerResult:
        return LearnerResult(self._find_edges(self.task), Guarantee("exact"))
