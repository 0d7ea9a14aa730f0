"""The shape of what each command prints with `--json`. `python -m recon.cli.documents` prints docs/json-schema.json."""

import json
from typing import Any, Literal

from pydantic.json_schema import models_json_schema

from recon.base.choices import Aspect, Verdict
from recon.base.extras import load_extra
from recon.base.records import Amount, Count, Record
from recon.graph.parse_report import ParseReport
from recon.graph.records import GuaranteeRecord, OriginDocument
from recon.graph.selection import Selection
from recon.queries.protocol import Bounds
from recon.run.estimate import Estimate
from recon.store.record import StoredRun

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


class ResultDocument(OriginDocument, GuaranteeRecord):
    """What a run found, what it guarantees and what it cost.

    `old_answers` and `answers_since` are there if a journal answered for a source without a fingerprint.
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


class EdgeDocument(Record):
    """Only an arc has a `type`."""

    source: Any
    target: Any
    type: str | None = None
    weight: float


class WeightChangeDocument(Record):
    source: Any
    target: Any
    type: str | None = None
    before: float
    after: float


class RecountDocument(Record):
    type: str
    before: Count
    after: Count


class RelabelDocument(Record):
    vertex: Any
    before: list[str]
    after: list[str]


class PropertyChangeDocument(Record):
    """null stands for not having the property. A value of a type that JSON lacks is `{"$type": ..., "_value": ...}`."""

    before: Any
    after: Any


class LabelsDocument(Record):
    before: list[str] | None
    after: list[str] | None


class EdgeChangeDocument(Record):
    """`before` is null for an edge that was added, and `after` for one that was removed."""

    kind: Literal["added", "removed", "edited", "reweighted", "reversed", "retyped"]
    source: Any
    target: Any
    type: str | None = None
    before: EdgeDocument | None
    after: EdgeDocument | None
    properties: dict[str, PropertyChangeDocument]
    unchanged: dict[str, Any]


class NodeChangeDocument(Record):
    """`relationships` are those that came or went with the node."""

    kind: Literal["added", "removed", "edited", "labelled"]
    vertex: Any
    labels: LabelsDocument
    properties: dict[str, PropertyChangeDocument]
    relationships: list[EdgeChangeDocument]


class CountChangeDocument(RecountDocument):
    kind: Literal["recounted"]
    properties: dict[str, PropertyChangeDocument]


class DiffDocument(Record):
    """What the second graph lacks, adds, or weighs or labels differently.

    `changes` has each change that the first line counts, and reads from the earlier graph to the later as that does.
    `identical` is true just when the exit status is 0, and `undecided` just when it is 4. `compared` names the two
    graphs. `partial` tells whether a budget ended the run of either, and `guessed` whether either is a guess.
    """

    verdict: Verdict
    identical: bool
    undecided: bool
    changes: list[NodeChangeDocument | EdgeChangeDocument | CountChangeDocument]
    missing: list[EdgeDocument]
    extra: list[EdgeDocument]
    changed: list[WeightChangeDocument]
    missing_vertices: list[Any]
    extra_vertices: list[Any]
    not_compared: list[Any]
    unseen: list[EdgeDocument]
    selection: Selection | None
    directed: bool
    ignored: list[Aspect]
    ignore: list[str]
    unused: list[str]
    recounts: list[RecountDocument]
    relabelled: list[RelabelDocument]
    labels_compared: bool
    properties_compared: bool
    moving: bool
    partial: bool
    guessed: bool
    compared: list[str]


class RunDocument(ResultDocument):
    """`run` is the id under which the result was stored, if in a database."""

    engine: Literal["gds", "plain", "osrm", "memory", "statements"]
    run: str | None


class VerifyDocument(RunDocument):
    """`diff` is null if the budget was reached."""

    diff: DiffDocument | None
    expected: OriginDocument


class DiffCommandDocument(DiffDocument):
    readings: list[ParseReport]


class WrittenDocument(OriginDocument):
    """`run` is there if the graph was stored as a run."""

    run: str | None = None
    vertices: Count
    edges: Count
    to: str


class RunsDocument(Record):
    """Newest first. One that is damaged, or of a later format, comes as it is stored."""

    runs: list[StoredRun | dict[str, Any]]


class DemoRunDocument(ResultDocument):
    diff: DiffDocument


class DemoDocument(Record):
    identical: bool
    engine: Literal["gds", "plain"]
    runs: list[DemoRunDocument]


class ServerDocument(Record):
    running: bool
    uri: str | None
    pid: int | None
    home: str


class ServerPairDocument(Record):
    hidden: ServerDocument
    recovered: ServerDocument


class FailureDocument(Record):
    """What any command prints in place of its result when it ends with status 2."""

    error: str


BY_COMMAND: dict[str, type[Record]] = {
    "run": RunDocument,
    "verify": VerifyDocument,
    "diff": DiffCommandDocument,
    "load": WrittenDocument,
    "export": WrittenDocument,
    "restore": WrittenDocument,
    "generate": WrittenDocument,
    "estimate": Estimate,
    "exposure": load_extra("exposure document"),
    "runs": RunsDocument,
    "demo": DemoDocument,
    "bench": load_extra("bench document"),
    "experiments": load_extra("experiments document"),
    "server": ServerPairDocument,
    "error": FailureDocument,
}


def schema() -> dict[str, Any]:
    """The schema of a command's output is at `#/$defs/COMMAND`."""
    references, shared = models_json_schema([(model, "validation") for model in BY_COMMAND.values()])
    commands = {command: references[model, "validation"] for command, model in BY_COMMAND.items()}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "What recon prints with --json",
        "anyOf": [{"$ref": f"#/$defs/{command}"} for command in commands],
        "$defs": commands | shared["$defs"],
    }


if __name__ == "__main__":
    print(json.dumps(schema(), indent=1))
