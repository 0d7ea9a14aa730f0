"""An interface: a set of queries, with all that a run does differently because of them."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import ClassVar

import numpy as np

from recon.diff.comparison import compare
from recon.diff.verdict import Diff
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import Ints
from recon.graph.numeric.edges import Edges
from recon.graph.read_options import ReadOptions
from recon.learners.core.learner import Task
from recon.oracles.base import Oracle
from recon.oracles.memory import GraphOracle
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import AnswerInterner, BatchOracle
from recon.queries.wrappers.own_queries import QueryFunctions
from recon.queries.wrappers.transcript import Transcript
from recon.run.checks import OracleChecks
from recon.run.cost import CostRange, Survey
from recon.run.options import Options
from recon.run.plan import Algorithm, Plan
from recon.run.stack import Stack, WrappedOracle, stacked


class Interface:
    """A subclass says what may be asked, and overrides what differs. `run/` never asks which interface it has."""

    queries: ClassVar[AllowedQueries]
    """The interface's name and its kinds of query."""
    description: ClassVar[str]
    """What a run on it has, for an error that says "this run has ..."."""
    supported_limits: ClassVar[tuple[str, ...]] = ()
    """The limits that may follow its name."""
    algorithms: ClassVar[Sequence[Algorithm]] = ()
    """The interface's exact learners, the default first. On an interface without any, the default is a guess."""
    seconds_per_query: ClassVar[CostRange | None] = None
    """The least and the most time that recon itself spends on a query. None if no cost can be foretold."""

    # Learners.

    def usual_algorithms(self, allowed: AllowedQueries) -> list[str]:
        """The names of the algorithms that `bench` runs unless it is told others."""
        return [each.name for each in self.algorithms if not allowed.limits.other_than(each.supported_limits)]

    def oriented(self, oracle: Oracle, options: Options, expected: Graph | None) -> Oracle:
        """The oracle, set up for a directed run or an undirected one."""
        return oracle.oriented(self.is_directed(oracle, options, expected))

    def is_directed(self, oracle: Oracle, options: Options, expected: Graph | None) -> bool:
        """Whether the run keeps direction. Unless the user chose, a graph is taken as it is."""
        if options.directed is not None:
            return options.directed
        is_flattened = expected is not None and not expected.directed and "direction" in expected.caveats.left_out
        return oracle.has_arcs and not is_flattened

    # Wrappers.

    def wrapped(self, oracle: Oracle, allowed: AllowedQueries, seed: int) -> WrappedOracle:
        """The oracle inside any wrappers that change its answers or check them."""
        return WrappedOracle(oracle)

    def unbatched_queries(self, oracle: Oracle, allowed: AllowedQueries) -> QueryFunctions:
        """The interface's queries that are plain functions, and are counted as a user's own are."""
        return {}

    def stacked(self, plan: Plan) -> AbstractContextManager[Stack]:
        """All the wrappers between the plan's learner and its oracle."""
        wrapped = self.wrapped(plan.oracle, plan.allowed, int(plan.options.seed))
        is_verifying = plan.expected is not None
        return stacked(plan.oracle, wrapped, plan.allowed, plan.options, plan.own_queries, verifying=is_verifying)

    # Checks.

    def checks(self, plan: Plan, stack: Stack, rng: np.random.Generator) -> OracleChecks:
        """The tests of what a learner takes on trust of its oracle."""
        return OracleChecks(plan, stack, rng)

    def contradiction(self, task: Task, edges: Edges) -> str | None:
        """A sentence on an answer that these edges of a user's own learner do not give, if there is one."""
        return task.transcript.contradiction(GraphOracle(Graph(task.names, edges)), task.names)

    # Cost.

    def priced_algorithms(self, allowed: AllowedQueries) -> Sequence[str]:
        """The names of the algorithms that `estimate` lists."""
        return [each.name for each in self.algorithms]

    def usual_survey(self, size: int) -> Survey:
        """What to assume of a graph of this many vertices, where no query may be spent on a survey."""
        return Survey(size)

    def survey(
        self, probe: BatchOracle, oracle: Oracle, allowed: AllowedQueries, interner: AnswerInterner, seed: int
    ) -> Survey:
        """What a few queries to `probe` show of the graph."""
        return self.usual_survey(len(oracle.vertices))

    def query_range(self, algorithm: str, allowed: AllowedQueries, survey: Survey) -> CostRange | None:
        """The fewest and the most queries that are likely. None if the algorithm cannot recover such a graph."""
        return 0, 0

    # Results and verdicts.

    def discoveries(self, transcript: Transcript, edges: Edges) -> Ints:
        """The number of answers after which each edge was known, in rising order."""
        return transcript.padded(np.sort(transcript.revealed_edges(edges.directed)[1]), len(edges))

    def partial_promise(self, allowed: AllowedQueries) -> str:
        """What can be said of the edges that a run found before its budget ended it."""
        return "Each edge found is real, and there may be more."

    def verdict(self, plan: Plan, stack: Stack, expected: Graph, recovered: Graph, reading: ReadOptions) -> Diff:
        """How the recovered graph differs from the expected one, as far as these queries can show."""
        if not (recovered.directed or plan.allowed.is_whole):
            expected = expected.oriented(False)  # Nothing could have shown a loop, or a heavier edge beside another.
        return compare(expected, recovered, reading)
