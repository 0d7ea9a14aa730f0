"""The shape of what each command prints with `--json`. `python -m recon.cli.documents` prints docs/json-schema.json."""

import json
from typing import Any, Literal

from pydantic.json_schema import models_json_schema

from recon.base.extras import load_extra
from recon.base.records import Count, Record
from recon.diff.document import DiffDocument
from recon.graph.parse_report import ParseReport
from recon.graph.records import OriginDocument
from recon.run.document import ResultDocument
from recon.run.estimate import Estimate
from recon.store.record import StoredRun


class RunDocument(ResultDocument):
    """What `recon run` prints. `run` is the id under which the result was stored, if in a database."""

    engine: Literal["gds", "plain", "osrm", "memory", "statements"]
    run: str | None


class VerifyDocument(RunDocument):
    """What `recon verify` prints. `diff` is null if the budget was reached."""

    diff: DiffDocument | None
    expected: OriginDocument


class DiffCommandDocument(DiffDocument):
    readings: list[ParseReport]


class WrittenDocument(OriginDocument):
    """What a command that writes a graph prints. `run` is there if the graph was stored as a run."""

    run: str | None = None
    vertices: Count
    edges: Count
    to: str


class RunsDocument(Record):
    """What `recon runs` prints, newest first. A run that is damaged, or of a later format, comes as it is stored."""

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
