"""Runs a user's own learner under the same counter as the others, and holds its graph to the answers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from recon.base.errors import InputError, OracleError
from recon.model.arcs import Arcs
from recon.model.graph import Graph
from recon.model.guarantee import DistanceTerms
from recon.numeric.edges import Edges
from recon.numeric.paths import distances_between
from recon.oracle.budget import BudgetReached
from recon.oracle.facade import Facade
from recon.oracle.plugin import load_learner
from recon.oracle.protocol import TOLERANCE
from recon.oracle.source import Source
from recon.oracle.stack import Stack
from recon.run.learning import Outcome
from recon.run.result import Result

if TYPE_CHECKING:
    import networkx as nx

Function = Callable[[Any, int], "nx.Graph[Any]"]


class WrongGraph(OracleError):
    """A learner returned a graph that does not give the answers which it got."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result


@dataclass(frozen=True)
class OwnLearner:
    name: str
    function: Function
    argument: str
    """How Python names it in a call."""

    @classmethod
    def of(cls, given: str | Function) -> "OwnLearner":
        if isinstance(given, str):
            return cls(given, load_learner(given), repr(given))
        name = getattr(given, "__name__", type(given).__name__)
        return cls(f"{getattr(given, '__module__', '')}:{name}", given, name if name.isidentifier() else "learn")

    def run(self, source: Source, plain: DistanceTerms | None, seed: int, stack: Stack, _: object) -> Outcome:
        if source.directed and not plain:
            source.require_relationships()
        try:
            resolution = source.resolution(stack.uncached, plain.resolution) if plain else 0.0
            edges = self._learn(source, stack, seed, plain=bool(plain))
            source.check_unchanged()
            fault = self._fault(edges, source, stack, resolution if plain else None)
            if stack.describer and not plain:
                stack.describer.finish(edges[:0] if fault else edges)
        except BudgetReached:
            return _so_far(stack, plain=bool(plain))
        if stack.describer and not plain:
            return Outcome(*stack.describer.arcs(), None, complete=True, fault=fault)
        moments = stack.transcript.moments(edges) if plain else stack.transcript.discoveries()[1]
        # An edge that was never asked about is known when the learner returns.
        moments = np.append(moments, np.full(len(edges), len(stack.transcript)))[: len(edges)]
        return Outcome(Arcs(edges) if edges.directed else edges, moments, None, complete=True, fault=fault)

    def _learn(self, source: Source, stack: Stack, seed: int, *, plain: bool) -> Edges:
        facade = Facade(stack.oracle, source.vertices, plain=plain, directed=source.directed)
        try:
            returned = self.function(facade.for_learner(), seed)
        except (Exception, SystemExit) as error:
            if facade.interruption:
                raise facade.interruption from None
            error.add_note(f"It was raised by the learner {self.name}.")
            raise
        if facade.interruption:
            raise facade.interruption
        return self._edges_of(returned, source, directed=plain and source.directed)

    def _edges_of(self, returned: Any, source: Source, *, directed: bool) -> Edges:
        if not hasattr(returned, "is_multigraph"):
            raise InputError(f"The learner {self.name} returned {returned!r:.80}. It must return a networkx graph.")
        try:
            graph = Graph.of(returned, directed=directed)
        except InputError as error:
            raise InputError(f"The learner {self.name} returned a graph that cannot be used. {error}") from None
        if strays := set(graph.keys) - set(source.vertices):
            raise InputError(f"The learner {self.name} returned {strays.pop()!r}, which is not in `vertices`.")
        return graph.edges_among(source.vertices, directed)

    def _fault(self, edges: Edges, source: Source, stack: Stack, resolution: float | None) -> str | None:
        if resolution is None:
            fault = stack.transcript.contradiction(edges, source)
        else:
            fault = _contradiction(edges, stack.transcript.distances(edges.directed), source, resolution)
        other = "" if source.infallible else ", unless the graph changed or the oracle is inconsistent"
        return fault and f"The learner {self.name} is wrong{other}. {fault}"


def _so_far(stack: Stack, *, plain: bool) -> Outcome:
    """The edges that single answers gave away. Plain distances give none."""
    found, moments = stack.describer.arcs() if stack.describer else stack.transcript.discoveries()
    return Outcome(Arcs(Edges.none(True)) if plain and stack.describer else found, moments, None, complete=False)


def _contradiction(edges: Edges, answers: Edges, source: Source, resolution: float) -> str | None:
    """Each weight and each answer may be off by the resolution."""

    def lengths(shift: float) -> Any:
        shifted = edges.weighing(np.maximum(edges.weights + shift, np.finfo(float).tiny))
        return distances_between(shifted, len(source.vertices), answers.us, answers.vs) + shift

    least, most = lengths(-resolution) * (1 - TOLERANCE), lengths(resolution) * (1 + TOLERANCE)
    for at in np.flatnonzero((answers.weights < least) | (answers.weights > most))[:1]:
        u, v = source.vertices[answers.us[at]], source.vertices[answers.vs[at]]
        return (
            f"The oracle answered {answers.weights[at]} to distance({u!r}, {v!r}, 0.0), but the edges recovered from "
            f"its answers give {lengths(0.0)[at]}."
        )
    return None
