"""The shape of what each command prints with `--json`. `python -m recon.cli.documents` prints docs/json-schema.json."""

import json
from typing import Any, Literal

from pydantic.json_schema import models_json_schema

from recon.base.choices import Aspect, Verdict
from recon.base.records import Amount, Count, Range, Record
from recon.extras.exposure.records import Exposed
from recon.graph.reading import Reading
from recon.graph.records import GuaranteeRecord, Origin
from recon.graph.selection import Selection
from recon.queries.protocol import Bounds
from recon.run.estimate import Estimate
from recon.store.record import StoredRun

Queries = dict[str, Count]
"""The count of each kind of query, and their `total`."""


class Layer(Record):
    """The queries whose thresholds lie between the same two powers of two, of which `threshold` is the lowest."""

    threshold: Amount
    queries: Queries
    asked: Queries


class TracedLayer(Record):
    """One layer of one of the paper's algorithms. `edges` are the new ones, and `queries` go by routine."""

    threshold: Amount
    components: Count
    largest: Count
    centers: Count
    largest_cell: Count
    restarts: Count
    edges: Count
    queries: dict[Literal["components", "centers", "neighbors", "cells"], Count]


class Result(Origin, GuaranteeRecord):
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
    queries: Queries
    asked: Queries
    layers: list[Layer]
    trace: list[TracedLayer]


class Edge(Record):
    """Only an arc has a `type`."""

    source: Any
    target: Any
    type: str | None = None
    weight: float


class Change(Record):
    source: Any
    target: Any
    type: str | None = None
    before: float
    after: float


class Recount(Record):
    type: str
    before: Count
    after: Count


class Relabel(Record):
    vertex: Any
    before: list[str]
    after: list[str]


class PropertyChange(Record):
    """null stands for not having the property. A value of a type that JSON lacks is `{"$type": ..., "_value": ...}`."""

    before: Any
    after: Any


class Labels(Record):
    before: list[str] | None
    after: list[str] | None


class EdgeChange(Record):
    """`before` is null for an edge that was added, and `after` for one that was removed."""

    kind: Literal["added", "removed", "edited", "reweighted", "reversed", "retyped"]
    source: Any
    target: Any
    type: str | None = None
    before: Edge | None
    after: Edge | None
    properties: dict[str, PropertyChange]
    unchanged: dict[str, Any]


class NodeChange(Record):
    """`relationships` are those that came or went with the node."""

    kind: Literal["added", "removed", "edited", "labelled"]
    vertex: Any
    labels: Labels
    properties: dict[str, PropertyChange]
    relationships: list[EdgeChange]


class CountChange(Recount):
    kind: Literal["recounted"]
    properties: dict[str, PropertyChange]


class Diff(Record):
    """What the second graph lacks, adds, or weighs or labels differently.

    `changes` has each change that the first line counts, and reads from the earlier graph to the later as that does.
    `identical` is true just when the exit status is 0, and `undecided` just when it is 4. `compared` names the two
    graphs. `partial` tells whether a budget ended the run of either, and `guessed` whether either is a guess.
    """

    verdict: Verdict
    identical: bool
    undecided: bool
    changes: list[NodeChange | EdgeChange | CountChange]
    missing: list[Edge]
    extra: list[Edge]
    changed: list[Change]
    missing_vertices: list[Any]
    extra_vertices: list[Any]
    not_compared: list[Any]
    unseen: list[Edge]
    selection: Selection | None
    directed: bool
    ignored: list[Aspect]
    ignore: list[str]
    unused: list[str]
    recounts: list[Recount]
    relabelled: list[Relabel]
    labels_compared: bool
    properties_compared: bool
    moving: bool
    partial: bool
    guessed: bool
    compared: list[str]


class Ran(Result):
    """`run` is the id under which the result was stored, if in a database."""

    engine: Literal["gds", "plain", "osrm", "memory", "statements"]
    run: str | None


class Verified(Ran):
    """`diff` is null if the budget was reached."""

    diff: Diff | None
    expected: Origin


class Compared(Diff):
    readings: list[Reading]


class Written(Origin):
    """`run` is there if the graph was stored as a run."""

    run: str | None = None
    vertices: Count
    edges: Count
    to: str


class Runs(Record):
    """Newest first. One that is damaged, or of a later format, comes as it is stored."""

    runs: list[StoredRun | dict[str, Any]]


class DemoRun(Result):
    diff: Diff


class Demo(Record):
    identical: bool
    engine: Literal["gds", "plain"]
    runs: list[DemoRun]


class BenchRow(Record):
    """The means over the seeds, or else why the run was `skipped`.

    `found` is a share of the true edges, and `false` one of those returned. `error` tells how a run failed.
    `family` and `alpha` are null for a file, and `degree` unless the family has one. In a family
    each seed has its own graph, and `edges` is their rounded mean.
    """

    graph: str
    family: str | None
    degree: Count | None
    alpha: Amount | None
    algorithm: str
    vertices: Count
    edges: Count
    skipped: str | None = None
    queries: dict[str, Amount] | None = None
    asked: dict[str, Amount] | None = None
    queries_range: Range | None = None
    queries_an_edge: Amount | None = None
    all_pairs: Count | None = None
    round_trips: Amount | None = None
    seconds: Amount | None = None
    peak_bytes: Count | None = None
    given_bounds: bool | None = None
    exact: bool | None = None
    found: Amount | None = None
    false: Amount | None = None
    error: str | None = None


class Bench(Record):
    seeds: Count
    interface: str
    oracle: Literal["neo4j", "memory"]
    results: list[BenchRow]


class Experiments(Record):
    out: str
    findings: dict[str, list[str]]


class Server(Record):
    running: bool
    uri: str | None
    pid: int | None
    home: str


class ServerPair(Record):
    hidden: Server
    recovered: Server


class Failure(Record):
    """What any command prints in place of its result when it ends with status 2."""

    error: str


BY_COMMAND: dict[str, type[Record]] = {
    "run": Ran,
    "verify": Verified,
    "diff": Compared,
    "load": Written,
    "export": Written,
    "restore": Written,
    "generate": Written,
    "estimate": Estimate,
    "exposure": Exposed,
    "runs": Runs,
    "demo": Demo,
    "bench": Bench,
    "experiments": Experiments,
    "server": ServerPair,
    "error": Failure,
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
