"""A user's own function, in the shape of a learner. Its graph is held to the answers that it got."""

import copy
from collections.abc import Callable, Generator
from functools import partial
from typing import Any, Self

from recon.base.errors import InputError, UnsupportedQuery
from recon.graph.networkx import as_graph
from recon.graph.numeric.edges import Edges
from recon.learners.core.learner import Learner, LearnerResult, Task
from recon.oracles.base import Oracle
from recon.oracles.plugin import load_learner
from recon.queries.allowed import AllowedQueries
from recon.queries.limits import EVERY_LIMIT
from recon.queries.protocol import Bounds
from recon.run.interfaces import interface_of
from recon.run.learner_oracle import LearnerOracle
from recon.run.options import LearnerFunction, Options, learner_name
from recon.run.plan import Algorithm, grant_bounds


def own_algorithm(oracle: Oracle, allowed: AllowedQueries, options: Options) -> Algorithm:
    given = options.algorithm
    function = load_learner(given) if isinstance(given, str) else given
    name = learner_name(given)
    grant = partial(grant_bounds, name, oracle, options.bounds)
    takes = ("bounds",) if allowed.finds_pairs else ("bounds", "resolution")
    return Algorithm(
        name, partial(OwnLearner, function, name, oracle, grant), takes=takes, supported_limits=EVERY_LIMIT
    )


class OwnLearner(Learner):
    """Runs a user's function as a learner, and checks its graph against the answers that it got."""

    def __init__(
        self, function: LearnerFunction, name: str, oracle: Oracle, grant: Callable[[], Bounds], task: Task
    ) -> None:
        super().__init__(task)
        self._function = function
        self._name = name
        self._names = task.names
        self._is_infallible = oracle.infallible
        self._grant = grant
        self._learner_oracle = LearnerOracle(task, self._bounds)
        self._oracle = self._learner_oracle.for_learner()

    def learn(self) -> LearnerResult:
        edges = self._call()
        if fault := self._contradiction(edges):
            excuse = "" if self._is_infallible else ", unless the graph changed or the oracle is inconsistent"
            return LearnerResult(edges, fault=f"The learner {self._name} is wrong{excuse}. {fault}")
        return LearnerResult(edges)

    def so_far(self, query_index: int | None = None) -> Edges:
        return super().so_far(query_index) if self.yielded is None else self.yielded

    def frozen(self) -> Self:
        return copy.copy(self)

    def _bounds(self) -> Bounds:
        self.granted = self.granted or self._grant()
        return self.granted

    def _call(self) -> Edges:
        """The graph that the user's function returns, or else the last one that it yields."""
        returned = self._guarded(self._function, self._oracle, self.task.seed)
        if not isinstance(returned, Generator):
            return self._edges_of(returned)
        while True:
            try:
                self.yielded = self._edges_of(self._guarded(next, returned))
            except StopIteration as end:
                return self.yielded if end.value is None and self.yielded is not None else self._edges_of(end.value)

    def _guarded(self, step: Callable[..., Any], *arguments: Any) -> Any:
        """Call the user's code. What the budget or the oracle raised in it comes out, whatever the learner made of
        that."""
        try:
            returned = step(*arguments)
        except (Exception, SystemExit) as error:
            if self._learner_oracle.interruption:
                raise self._learner_oracle.interruption from None
            if isinstance(error, AttributeError) and error.obj is self._oracle:
                spec = self.task.allowed.spec
                raise UnsupportedQuery(
                    f"{self._name} uses `{error.name}`, which {spec} lacks. Choose another --interface."
                ) from None
            error.add_note(f"It was raised by the learner {self._name}.")
            raise
        if self._learner_oracle.interruption:
            raise self._learner_oracle.interruption
        return returned

    def _edges_of(self, returned: Any) -> Edges:
        directed = self.task.allowed.follows_arcs
        if not hasattr(returned, "is_multigraph"):
            raise InputError(f"The learner {self._name} returned {returned!r:.80}. It must return a networkx graph.")
        try:
            graph = as_graph(returned, directed=directed)
        except InputError as error:
            raise InputError(f"The learner {self._name} returned a graph that cannot be used. {error}") from None
        if strays := set(graph.keys) - set(self._names):
            raise InputError(f"The learner {self._name} returned {strays.pop()!r}, which is not in `vertices`.")
        return graph.edges_among(self._names, directed)

    def _contradiction(self, edges: Edges) -> str | None:
        """An answer that the learner's graph does not give, if any. Those to a user's own queries are not kept or
        checked."""
        allowed = self.task.allowed
        return interface_of(allowed).contradiction(self.task, edges) if allowed.kinds else None
