"""The base of the interfaces without thresholds, whose queries lead from one vertex to another."""

from collections.abc import Sequence
from typing import ClassVar

from recon.base.choices import is_outsider
from recon.diff.comparison import compare
from recon.diff.verdict import Diff
from recon.graph.graph import Graph
from recon.graph.numeric.arrays import among
from recon.graph.read_options import ReadOptions
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.run.cost import CostRange, Survey
from recon.run.interface import Interface
from recon.run.options import Options
from recon.run.plan import Plan
from recon.run.stack import Stack

_ROWS_SAVED_BY_PATHS = 8
"""A path answers for all the vertices on it, so a row may take this many times fewer queries than it has vertices."""


class PairInterface(Interface):
    """What the interfaces share that answer about one pair at a time, without thresholds."""

    supported_limits: ClassVar[tuple[str, ...]] = ("from", "busiest")

    def is_directed(self, oracle: Oracle, options: Options, expected: Graph | None) -> bool:
        """Answers follow the arcs if the user says so, or if recon recorded the expected graph as directed."""
        if options.directed is not None:
            return options.directed
        if expected is None or expected.arcs is None:
            return False
        return expected.provenance.is_recorded or expected.arcs.from_distances

    def priced_algorithms(self, allowed: AllowedQueries) -> Sequence[str]:
        return "sieve", "exhaustive"

    def query_range(self, algorithm: str, allowed: AllowedQueries, survey: Survey) -> CostRange | None:
        if allowed.origins:  # Nothing but their rows can be asked.
            rows = len(allowed.origins) * survey.size
            return rows / (2 if is_outsider(algorithm) else _ROWS_SAVED_BY_PATHS), rows
        return self.range_from_anywhere(algorithm, survey, ways=2 if allowed.follows_arcs else 1)

    def range_from_anywhere(self, algorithm: str, survey: Survey, ways: int) -> CostRange:
        """The likely queries where one may start at any vertex. With direction, each pair has 2 `ways`."""
        return 0, 0

    def verdict(self, plan: Plan, stack: Stack, expected: Graph, recovered: Graph, reading: ReadOptions) -> Diff:
        """The length that was answered for an expected edge may rule that edge out."""
        assert plan.expected is not None
        lengths = stack.transcript.distances(plan.allowed.directed)
        if not recovered.directed:
            expected = expected.oriented(False)  # Nothing could have shown a loop, or a heavier edge beside another.
        return compare(expected, recovered, reading, lengths[among(lengths.pairs, plan.expected.pairs)])
