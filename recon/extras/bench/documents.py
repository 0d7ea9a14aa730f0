"""What `bench` and `experiments` print with `--json`."""

from typing import Literal

from recon.base.records import Amount, Count, Range, Record


class BenchRowDocument(Record):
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


class BenchDocument(Record):
    seeds: Count
    interface: str
    oracle: Literal["neo4j", "memory"]
    results: list[BenchRowDocument]


class ExperimentsDocument(Record):
    out: str
    findings: dict[str, list[str]]
