"""The runs of `bench` as CSV, a row for each."""

from collections.abc import Iterable
from pathlib import Path

from recon.bench.measure import Row
from recon.files.atomic import replacing
from recon.files.tables.delimited import as_cell

COLUMNS = (
    *("graph", "algorithm", "seed", "vertices", "edges", "distance", "weight", "component", "relationship", "queries"),
    *("round_trips", "seconds", "peak_bytes", "exact", "found", "false", "error"),
    *("family", "asked", "all_pairs", "given_bounds", "path", "degree", "alpha"),
)
_OF_THE_GRAPH = "graph", "family", "degree", "alpha", "algorithm", "vertices", "all_pairs"


def write_runs(rows: Iterable[Row], path: Path) -> None:
    lines = [",".join(COLUMNS)]
    for row in rows:
        for run in row.get("runs", ()):
            fields = {name: row[name] for name in _OF_THE_GRAPH} | run
            if counts := run.get("queries"):
                fields |= {
                    "relationship": 0,
                    "path": 0,
                    **counts,
                    "queries": counts["total"],
                    "asked": run["asked"]["total"],
                }
            lines.append(",".join("" if fields.get(name) is None else as_cell(str(fields[name])) for name in COLUMNS))
    with replacing(path) as file:
        file.write("".join(f"{line}\n" for line in lines).encode("utf-8", "backslashreplace"))
