"""What a run returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from recon.base.choices import is_outsider
from recon.diff.verdict import Diff
from recon.graph.graph import Graph
from recon.graph.guarantee import Guarantee, JournalledAnswers
from recon.graph.networkx_export import to_networkx
from recon.graph.numeric.arrays import Ints
from recon.learners.paper.trace import TracedLayer
from recon.oracles.base import Oracle
from recon.queries.allowed import AllowedQueries
from recon.queries.protocol import Bounds
from recon.queries.wrappers.counter import Counts
from recon.run.document import LayerDocument, ResultDocument, TracedLayerDocument

if TYPE_CHECKING:
    import networkx as nx


class LayerCounts(NamedTuple):
    """The queries whose thresholds lie between the same two powers of two, of which `threshold` is the lowest."""

    threshold: float
    queries: Counts
    asked: Counts


@dataclass(frozen=True, eq=False)
class Result:
    """A run's graph, with its guarantee and its cost."""

    algorithm: str
    seed: int
    complete: bool
    """Whether the run ended within its budget. If not, the graph holds only the edges found so far."""
    queries: Counts
    """The distinct queries that the oracle answered in this run: the cost."""
    asked: Counts
    """All queries that the learner asked, including what memory or a journal answered."""
    layers: list[LayerCounts] = field(repr=False)
    trace: list[TracedLayer] = field(repr=False)
    """What one of the paper's algorithms did in each layer. It is empty for any other."""
    round_trips: int
    seconds: float
    recovered: Graph = field(repr=False)
    discoveries: Ints = field(repr=False)
    """For each edge in turn, the number of distinct answers, a journal's included, after which it was known."""
    answers: int = field(repr=False)
    """The number of distinct answers, a journal's included."""
    allowed: AllowedQueries = field(repr=False)
    partial_promise: str = field(repr=False)
    """What its interface says of the edges of a run that is not complete."""
    diff: Diff | None = field(default=None, repr=False)
    """From `verify`, if complete: how the hidden graph differs from the expected one."""
    claim: Guarantee | None = field(default=None, repr=False)
    """The guarantee, or None if the budget ended the run or the learner is the user's own."""
    bounds: Bounds | None = field(default=None, repr=False)
    """What the user's own learner was given, if it asked for them."""
    is_yielded: bool = field(default=False, repr=False)
    """Whether the user's own learner yielded graphs on its way."""
    oracle: Oracle | None = field(default=None, repr=False)
    expected: Graph | None = field(default=None, repr=False)
    old_answers: JournalledAnswers | None = field(default=None, repr=False)
    """The answers that came from a journal, if the oracle's graph may have changed since."""
    warnings: list[str] = field(default_factory=list, repr=False)
    """The oracle's warnings, such as about points that a routing server moved."""
    call: str = field(default="", repr=False)
    """The Python that repeats the run."""
    finished: datetime = field(default_factory=lambda: datetime.now(UTC), repr=False)

    @property
    def guarantee(self) -> str | None:
        """ "exact", "backbone", "sampled" or "seen". It is None for a partial run, a guess, and your own learner."""
        return self.claim.name if self.claim else None

    @property
    def promise(self) -> str:
        """The guarantee in words, or why there is none."""
        if self.claim:
            return f"{self.claim.name}. {self.claim.sentence}"
        if is_outsider(self.algorithm):
            return "none. These are the likeliest edges. Some may be false, and some may be missing."
        if self.allowed.limits and self.complete:
            return f"none. On {self.allowed.spec} the learner's graph is not checked, and edges may be false."
        given = " It was given the range of the weights and the maximum degree." if self.bounds else ""
        if self.is_yielded and not self.complete:
            return "none. This is the last graph that the learner yielded. It is not checked, and edges may be false."
        if self.queries.own and self.complete:
            return f"none. The learner's graph is not checked against the answers to your own queries.{given}"
        if self.complete:
            return f"none. The learner's graph agrees with every answer that it got.{given} Nothing else was checked."
        return f"none yet. {self.partial_promise}"

    @property
    def assumes(self) -> list[str]:
        """What the guarantee took on trust: "max_weight", "min_weight", "symmetric" or "shortest"."""
        return list(self.claim.assumes) if self.claim else []

    @cached_property
    def graph(self) -> "nx.Graph[Any]":
        """The recovered graph, with the oracle's own vertices and the attribute `weight`. That of a directed run is a
        `MultiDiGraph` whose arcs have a `type` too, or by distances only a `DiGraph`."""
        return to_networkx(self.recovered)

    def as_dict(self) -> dict[str, Any]:
        """The run's figures, as `--json` prints them."""
        graph = self.recovered
        return ResultDocument.model_construct(
            algorithm=self.algorithm,
            interface=self.allowed.spec,
            seed=self.seed,
            vertices=len(graph),
            edges=graph.edge_count,
            complete=self.complete,
            round_trips=self.round_trips,
            seconds=self.seconds,
            all_pairs=graph.all_pairs,
            ignored=graph.caveats.ignored,
            selection=graph.provenance.selection,
            reading=graph.provenance.parse_report,
            queries=self.by_kind(self.queries),
            asked=self.by_kind(self.asked),
            layers=[
                LayerDocument.model_construct(
                    threshold=layer.threshold, queries=self.by_kind(layer.queries), asked=self.by_kind(layer.asked)
                )
                for layer in self.layers
            ],
            trace=[TracedLayerDocument.of(layer) for layer in self.trace],
            **self._occasional_fields(),
        ).as_dict()

    def _occasional_fields(self) -> dict[str, Any]:
        """The fields of the `ResultDocument` that only some runs have."""
        fields = self.claim.as_dict() if self.claim else {"guarantee": None, "assumes": []}
        if self.recovered.directed:
            fields["directed"] = True
        if self.recovered.caveats.guessed:
            fields["guess"] = True
        if self.recovered.caveats.moving:
            fields["moving"] = True
        if self.old_answers:
            fields["old_answers"] = self.old_answers.answers
            fields["answers_since"] = self.old_answers.since.isoformat()
        if self.bounds:  # A user's bounds may be numpy's numbers, which are no JSON.
            fields["bounds"] = Bounds(**{name: np.array(value).item() for name, value in vars(self.bounds).items()})
        return fields

    def trace_table(self) -> list[list[str]]:
        """A header, and a row for each layer. Restarts have a column only if there were any."""
        names = ["components", "largest", "centers", "largest_cell", "edges"]
        names += ["restarts"] * any(layer.restarts for layer in self.trace)
        titles = {"largest_cell": "largest cell", "edges": "new edges"}
        routines = ["queries: components", "centers", "neighbors", "cells"]
        rows = [["threshold", *(titles.get(name, name) for name in names), *routines]]
        for layer in self.trace:
            counts = [*(getattr(layer, name) for name in names), *layer.queries]
            rows.append([f"{layer.threshold:,.6g}", *(f"{count:,}" for count in counts)])
        return rows

    def by_kind(self, counts: Counts) -> dict[str, int]:
        """These counts under the name of each kind of query that this run has, and their `total`."""
        return counts.as_dict(self.recovered.directed, self.allowed.kinds)


def cost_table(results: Sequence[Result]) -> list[list[str]]:
    """Runs on one graph, beside brute force and the least that any learner needs."""
    last = results[-1]
    edges = last.recovered.edge_count if last.complete else 0
    kinds = list(last.by_kind(last.queries))[:-1]
    header = ["", "queries", "per edge", *kinds, "asked", "round trips", "seconds"]

    def row(name: str, total: int, *rest: str) -> list[str]:
        cells = [name, f"{total:,}", f"{total / edges:,.2f}" if edges else "", *rest]
        return cells + [""] * (len(header) - len(cells))

    rows = [header]
    for each in results:
        counts = [*(getattr(each.queries, kind) for kind in kinds), each.asked.total, each.round_trips]
        rows.append(
            row(each.algorithm, each.queries.total, *(f"{count:,}" for count in counts), f"{each.seconds:,.2f}")
        )
    return [*rows, row("all pairs", last.recovered.all_pairs), *([row("one per edge", edges)] if edges else [])]
