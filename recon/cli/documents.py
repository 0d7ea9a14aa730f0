"""What each command prints with `--json`. `python -m recon.cli.documents` prints docs/json-schema.json."""

import json
from typing import Any, Literal

from pydantic.json_schema import models_json_schema

from recon.audit.records import Exposed
from recon.base.records import Amount, Count, Record
from recon.graph.records import DiffRecord, Origin, ReadingRecord
from recon.run.records import EstimateRecord, Range, ResultRecord
from recon.store.record import StoredRun


class Ran(ResultRecord):
    """`run` is the id under which the result was stored, if in a database."""

    engine: Literal["gds", "plain", "osrm", "memory", "statements"]
    run: str | None


class Verified(Ran):
    """`diff` is null if the budget was reached."""

    diff: DiffRecord | None
    expected: Origin


class Compared(DiffRecord):
    readings: list[ReadingRecord]


class Written(Origin):
    vertices: Count
    edges: Count
    to: str


class Runs(Record):
    """Newest first. One that is damaged, or of a later format, comes as it is stored."""

    runs: list[StoredRun | dict[str, Any]]


class DemoRun(ResultRecord):
    diff: DiffRecord


class Demo(Record):
    identical: bool
    engine: Literal["gds", "plain"]
    runs: list[DemoRun]


class BenchRow(Record):
    """The means over the seeds, or else why the run was `skipped`.

    `found` is a share of the true edges, and `false` one of those returned. `error` tells how a run failed.
    `family` is null for a file. In a family each seed has its own graph, and `edges` is their rounded mean.
    """

    graph: str
    family: str | None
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
    "estimate": EstimateRecord,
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
