"""The base of everything that holds a hidden graph and answers queries about it."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Self

import numpy as np

from recon.base.errors import InputError, NoMetric
from recon.model.reading import Reading
from recon.model.selection import Identity, Selection
from recon.numeric.arrays import Floats, Ints
from recon.oracle.protocol import Batch, Between, Bounds, Catalog, Distances, Escapes, Oracle, Reaches, Weights


class Source(ABC):
    """An oracle at the bottom of the stack. Subclasses answer batches; the plain methods come free."""

    vertices: Sequence[Hashable]
    selection: Selection | None = None
    """The part of a database that the graph is."""
    reading: Reading | None = None
    """How the file that holds the graph was understood."""
    origin = "an oracle"
    """What it is, for a reader of the report. It holds no credentials."""
    coordinates: Floats | None = None
    """The longitude and latitude of each vertex. No learner sees them."""
    measure: str | None = None
    """The unit of its weights, if it knows."""
    flattened = False
    """Whether the graph may have directions, types or parallel relationships, which an undirected run ignores."""
    directed = False
    """Whether it serves a directed run. A change of direction or type is then a change of the graph."""
    distances_only = False
    symmetric = False
    """Whether an undirected distance is the same both ways by construction."""
    roughness = 0.0
    """How far its distances may stray from a metric, or the two ways of a pair from each other, and still be used."""
    lost_answers = 0
    """Those that the service worked out and that never arrived. They are queries too."""
    batch_size: int
    """The most queries sent at once, and so the most that a crash can lose."""
    least_batch = 1
    """A batch of fewer queries takes about as long as one of so many."""
    seconds_a_query = 1e-6
    """About the least that a query takes, for warnings that must cost nothing."""
    round_trips = 0
    infallible = False
    """True where the graph cannot change and the answers are our own, so that checking them would prove nothing."""

    def ask(self, batch: Batch) -> Floats:
        match batch:
            case Distances():
                return self._distances(batch)
            case Weights():
                return self._weights(batch)
            case Reaches():
                return self._reaches(batch)
            case Escapes():
                return self._escapes(batch)
            case Between():
                return self._between(batch)

    @abstractmethod
    def _distances(self, batch: Distances) -> Floats: ...

    @abstractmethod
    def _weights(self, batch: Weights) -> Floats: ...

    @abstractmethod
    def _reaches(self, batch: Reaches) -> Floats: ...

    @abstractmethod
    def _escapes(self, batch: Escapes) -> Floats: ...

    @abstractmethod
    def _between(self, batch: Between) -> Floats: ...

    def oriented(self, directed: bool) -> Self:
        """The same oracle, for a directed run or an undirected one."""
        if directed == self.directed:
            return self
        twin = copy.copy(self)
        twin.directed = directed
        return twin

    def require_relationships(self) -> None:  # noqa: B027
        """Raise, before any query is paid for, if the fourth one could not be answered."""

    def identities(self) -> Sequence[Identity] | None:
        """Of a database: what names each vertex there. No learner sees it."""
        return None

    def bounds(self) -> Bounds | None:
        """The weight range and the maximum degree, if known."""
        return None

    def fingerprint(self) -> str | None:
        """A digest that changes when the edges do, if one can be had. No learner sees it."""
        return None

    def resolution(self, oracle: Oracle, given: float | None) -> float:
        """How far a distance may be from the truth. A source may ask the counted `oracle` to find that out."""
        return given or 0.0

    def advise(self, oracle: Oracle, resolution: float) -> None:  # noqa: B027
        """Before a run by distances: warn if a few counted queries show that it will not pay."""

    def check_vertices(self, oracle: Oracle) -> None:  # noqa: B027
        """After one: raise if a few counted queries show that the answers were not about the vertices given."""

    def warnings(self) -> list[str]:
        """Sentences on what it noticed during the latest run, which a reader of the result should know."""
        return []

    def other_cause(self, evidence: NoMetric) -> str:
        """A sentence on what else may make this source's distances no metric."""
        return ""

    def check_unchanged(self) -> None:  # noqa: B027
        """Raise if the graph is known to have changed since the session began."""

    @contextmanager
    def session(self) -> Iterator[None]:
        """Surrounds one run, and releases whatever the run made."""
        yield

    def distance(self, u: Hashable, v: Hashable, threshold: float = 0.0) -> float:
        """The length of a shortest path over edges of at least `threshold`; `math.inf` if there is none."""
        return float(self.ask(Distances(self._numbers([u]), self._numbers([v]), threshold))[0])

    def weight(self, u: Hashable, v: Hashable, threshold: float = 0.0) -> float:
        """The weight of edge uv; 0.0 if there is none of at least `threshold`."""
        return float(self.ask(Weights.at(self._numbers([u]), self._numbers([v]), threshold))[0])

    def connected(self, u: Hashable, others: Collection[Hashable], threshold: float = 0.0) -> bool:
        """Whether edges of at least `threshold` lead from u to any of `others`."""
        batch = Reaches(self._numbers([u]), self._numbers(others), np.array([0]), np.array([len(others)]), threshold)
        return bool(self.ask(batch)[0])

    def relationships(self, u: Hashable, v: Hashable) -> list[tuple[Hashable, Hashable, str | None, float]]:
        """Every relationship between u and v, either way, as its source, target, type and weight."""
        ends, catalog = np.sort(self._numbers([u, v])), Catalog()
        bundle = catalog.bundles[int(self.oriented(True).ask(Between(ends[:1], ends[1:], catalog))[0])]
        low, high = (self.vertices[end] for end in ends)
        return [(low, high, name, weight) if leaves else (high, low, name, weight) for leaves, name, weight in bundle]

    @cached_property
    def _number(self) -> dict[Hashable, int]:
        return {key: index for index, key in enumerate(self.vertices)}

    def _numbers(self, keys: Collection[Hashable]) -> Ints:
        try:
            return np.array([self._number[key] for key in keys], np.int64)
        except KeyError as error:
            raise InputError(f"{error.args[0]!r} is not one of the oracle's vertices.") from None


class DistanceSource(Source):
    """One that answers plain distances, and nothing else."""

    distances_only = True

    def _refuse(self, batch: Batch) -> Floats:
        raise InputError(f"{self.origin} answers distances only.")

    _weights = _reaches = _escapes = _between = _refuse


def reaches_by_label(batch: Reaches, component: Ints) -> Floats:
    """Answer component queries from each vertex's component, in time that does not grow with the slices."""
    width = len(batch.order) + 1
    positions = np.sort(component[batch.order] * width + np.arange(len(batch.order)))
    base = component[batch.us] * width
    inside = np.searchsorted(positions, base + batch.stops) - np.searchsorted(positions, base + batch.starts)
    return (inside > 0).astype(np.float64)
