"""The figures of a run and of an estimate, as `--json` prints them."""

from typing import TYPE_CHECKING, Any, Self

from recon.base.records import Amount, Count, Record
from recon.model.differences import Aspect
from recon.model.records import GuaranteeRecord, Origin

if TYPE_CHECKING:
    from recon.oracle.counter import Counts
    from recon.run.estimate import Estimate
    from recon.run.result import Result


class Queries(Record):
    """Only a directed run has `relationship`."""

    distance: Count
    weight: Count
    component: Count
    relationship: Count = 0
    total: Count

    @classmethod
    def of(cls, counts: "Counts", directed: bool = False) -> Self:
        return cls(**counts.as_dict(directed))


class LayerRecord(Record):
    """The queries whose thresholds lie between the same two powers of two, of which `threshold` is the lowest."""

    threshold: Amount
    queries: Queries
    asked: Queries


class Basics(Record):
    algorithm: str
    seed: Count
    vertices: Count
    edges: Count
    complete: bool
    round_trips: Count
    seconds: Amount
    all_pairs: Count


class ResultRecord(Origin, GuaranteeRecord, Basics):
    """What a run found, what it guarantees and what it cost.

    `old_answers` and `answers_since` are there if a journal answered for a source without a fingerprint.
    """

    ignored: list[Aspect]
    old_answers: Count = 0
    answers_since: str | None = None
    queries: Queries
    asked: Queries
    layers: list[LayerRecord]

    @classmethod
    def of(cls, result: "Result", **more: Any) -> Self:
        graph, age = result.recovered, result.old_answers
        old: dict[str, Any] = {"old_answers": age.answers, "answers_since": age.since.isoformat()} if age else {}
        return cls(
            algorithm=result.algorithm,
            seed=result.seed,
            vertices=len(graph),
            edges=graph.edge_count,
            complete=result.complete,
            round_trips=result.round_trips,
            seconds=result.seconds,
            all_pairs=graph.all_pairs,
            **(result.claim.as_dict() if result.claim else dict[str, Any](guarantee=None, assumes=[])),
            **graph.orientation,
            ignored=graph.lacks,
            **old,
            **dict(Origin.of_graph(graph)),
            queries=Queries.of(result.queries, graph.directed),
            asked=Queries.of(result.asked, graph.directed),
            layers=[
                LayerRecord(
                    threshold=threshold,
                    queries=Queries.of(queries, graph.directed),
                    asked=Queries.of(asked, graph.directed),
                )
                for threshold, queries, asked in result.layers
            ],
            **more,
        )


class Range(Record):
    low: int | float
    high: int | float

    @classmethod
    def of(cls, ends: tuple[float, float] | None) -> Self | None:
        return ends and cls(low=ends[0], high=ends[1])


class ForecastRecord(Record):
    queries: Range | None
    seconds: Range | None
    note: str


class Cost(Record):
    queries: Queries
    seconds: Amount


class EstimateRecord(Origin):
    """Each algorithm's likely queries and time, and what the estimate cost."""

    vertices: Count
    algorithms: dict[str, ForecastRecord]
    cost: Cost

    @classmethod
    def of(cls, found: "Estimate", origin: Origin) -> Self:
        forecasts = {
            each.algorithm: ForecastRecord(
                queries=Range.of(each.queries), seconds=Range.of(each.seconds), note=each.note
            )
            for each in found.forecasts
        }
        cost = Cost(queries=Queries.of(found.cost), seconds=found.seconds)
        return cls(vertices=found.vertices, algorithms=forecasts, cost=cost, **dict(origin))
