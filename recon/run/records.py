"""The figures of a run and of an estimate, as `--json` prints them."""

from typing import Self

from pydantic import ConfigDict

from recon.base.records import Amount, Count, Record
from recon.graph.records import GuaranteeRecord, Origin
from recon.queries.protocol import Bounds


class Queries(Record):
    """Only a directed run has `relationship`, and only a run by paths has `path`."""

    model_config = ConfigDict(extra="allow")
    distance: Count
    weight: Count
    component: Count
    relationship: Count = 0
    path: Count = 0
    total: Count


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


class BoundsRecord(Record):
    min_weight: Amount
    max_weight: Amount
    max_degree: Count

    @classmethod
    def of(cls, bounds: Bounds) -> Self:
        lightest, heaviest = float(bounds.min_weight), float(bounds.max_weight)
        return cls(min_weight=lightest, max_weight=heaviest, max_degree=int(bounds.max_degree))


class ResultRecord(Origin, GuaranteeRecord, Basics):
    """What a run found, what it guarantees and what it cost.

    `old_answers` and `answers_since` are there if a journal answered for a source without a fingerprint.
    `bounds` is there if the user's own learner asked for them.
    """

    old_answers: Count = 0
    answers_since: str | None = None
    bounds: BoundsRecord | None = None
    queries: Queries
    asked: Queries
    layers: list[LayerRecord]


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
