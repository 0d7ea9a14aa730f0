"""What a run returns."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from recon.model.differences import Diff
from recon.model.graph import Graph
from recon.model.guarantee import Guarantee, OldAnswers
from recon.numeric.arrays import Ints
from recon.oracle.counter import Counts
from recon.oracle.source import Source

if TYPE_CHECKING:
    import networkx as nx


class Layer(NamedTuple):
    """The queries whose thresholds lie between the same two powers of two, of which `threshold` is the lowest."""

    threshold: float
    queries: Counts
    asked: Counts


@dataclass(frozen=True, eq=False)
class Result:
    algorithm: str
    seed: int
    complete: bool
    """False when the budget ended the run. The graph then holds only the edges found so far."""
    queries: Counts
    """The distinct queries that the oracle answered in this run: the cost."""
    asked: Counts
    """All that the learner asked, including what memory or a journal answered."""
    layers: list[Layer] = field(repr=False)
    round_trips: int
    seconds: float
    recovered: Graph = field(repr=False)
    discoveries: Ints = field(repr=False)
    """For each edge in turn, the number of distinct answers, a journal's included, after which it was known."""
    answers: int = field(repr=False)
    diff: Diff | None = field(default=None, repr=False)
    """From `verify`, if complete: how the hidden graph differs from the expected one."""
    claim: Guarantee | None = field(default=None, repr=False)
    """None if the budget ended the run, or if the learner is the user's own."""
    source: Source | None = field(default=None, repr=False)
    expected: Graph | None = field(default=None, repr=False)
    old_answers: OldAnswers | None = field(default=None, repr=False)
    """Set if a journal answered for a source whose graph may have changed since."""
    warnings: list[str] = field(default_factory=list, repr=False)
    """The source's, such as about points that a routing server moved."""
    call: str = field(default="", repr=False)
    """The Python that repeats the run."""
    finished: datetime = field(default_factory=lambda: datetime.now(UTC), repr=False)

    @property
    def guarantee(self) -> str | None:
        """One of "exact", "backbone" or "sampled". It is None for a partial run, and for your own learner."""
        return self.claim.name if self.claim else None

    @property
    def promise(self) -> str:
        """The guarantee in words, or why there is none."""
        if self.claim:
            return f"{self.claim.name}. {self.claim.sentence}"
        if self.complete:
            return "none. The learner's graph agrees with every answer that it got. Nothing else was checked."
        return "none yet. Each edge found is real, and there may be more."

    @property
    def assumes(self) -> list[str]:
        """What the guarantee took on trust: "max_weight", "min_weight" or "symmetric"."""
        return list(self.claim.assumes) if self.claim else []

    @cached_property
    def graph(self) -> "nx.Graph[Any]":
        """The recovered graph, with the oracle's own vertices and the attribute `weight`. That of a directed run is a
        `MultiDiGraph` whose arcs have a `type` too, or by distances only a `DiGraph`."""
        return self.recovered.to_networkx()

    def as_dict(self) -> dict[str, Any]:
        """The figures, as `--json` prints them."""
        from recon.run.records import ResultRecord

        return ResultRecord.of(self).as_dict()
