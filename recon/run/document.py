"""The figures of a run, as `--json` prints them and as a stored run holds them."""

from typing import Any, Literal, Self

from pydantic import field_validator

from recon.base.records import Amount, Count, Record
from recon.graph.records import GuaranteeRecord, OriginDocument
from recon.learners.paper.trace import ByRoutine, TracedLayer
from recon.queries.protocol import Bounds

QueryCounts = dict[str, Count]
"""The count of each kind of query, and their `total`."""


class LayerDocument(Record):
    """The queries whose thresholds lie between the same two powers of two, of which `threshold` is the lowest."""

    threshold: Amount
    queries: QueryCounts
    asked: QueryCounts


class TracedLayerDocument(Record):
    """One layer of one of the paper's algorithms. `edges` are the new ones, and `queries` go by routine."""

    threshold: Amount
    components: Count
    largest: Count
    centers: Count
    largest_cell: Count
    restarts: Count
    edges: Count
    queries: dict[Literal["components", "centers", "neighbors", "cells"], Count]

    @field_validator("queries", mode="before")
    @classmethod
    def _by_name(cls, queries: Any) -> Any:
        return queries._asdict() if isinstance(queries, ByRoutine) else queries

    @classmethod
    def of(cls, layer: TracedLayer) -> Self:
        return cls.model_validate(layer, from_attributes=True, strict=False)


class ResultDocument(OriginDocument, GuaranteeRecord):
    """What a run found, what it guarantees and what it cost.

    `old_answers` and `answers_since` are there if a journal answered for an oracle without a fingerprint.
    `bounds` is there if the user's own learner asked for them.
    """

    algorithm: str
    interface: str
    seed: Count
    vertices: Count
    edges: Count
    complete: bool
    round_trips: Count
    seconds: Amount
    all_pairs: Count
    old_answers: Count = 0
    answers_since: str | None = None
    bounds: Bounds | None = None
    queries: QueryCounts
    asked: QueryCounts
    layers: list[LayerDocument]
    trace: list[TracedLayerDocument]
