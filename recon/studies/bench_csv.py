"""The runs of `bench` as CSV, a row for each."""

from collections.abc import Iterable
from pathlib import Path

from recon.files.atomic import replacing
from recon.files.tables.delimited import as_cell
from recon.studies.bench import Row

COLUMNS = (
    *("graph", "algorithm", "seed", "vertices", "edges", "distance", "weight", "component", "relationship", "queries"),
    *("round_trips", "seconds", "peak_bytes", "exact", "found", "false", "error"),
)


def write_runs(rows: Iterable[Row], path: Path) -> None:
    lines = [",".join(COLUMNS)]
    for row in rows:
        for run in row.get("runs", ()):
            fields = {name: row[name] for name in ("graph", "algorithm", "vertices", "edges")} | run
            if counts := run.get("queries"):
                fields |= {"relationship": 0, **counts, "queries": counts["total"]}
            lines.append(",".join(as_cell(str(fields[name])) if name in fields else "" for name in COLUMNS))
    with replacing(path) as file:
        file.write("".join(f"{line}\n" for line in lines).encode("utf-8", "backslashreplace"))
