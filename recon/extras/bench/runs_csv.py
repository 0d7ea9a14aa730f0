"""The runs of `bench` as CSV, a row for each."""

from collections.abc import Iterable
from pathlib import Path

from recon.extras.bench.measure import Figures
from recon.files.atomic import replacing
from recon.files.tables.delimited import as_cell
from recon.queries.protocol import KINDS

COLUMNS = (
    *("graph", "algorithm", "seed", "vertices", "edges", "distance", "weight", "component", "relationship", "queries"),
    *("round_trips", "seconds", "peak_bytes", "exact", "found", "false", "error"),
    *("family", "asked", "all_pairs", "given_bounds", "path", "degree", "alpha", "count"),
)
_OF_THE_GRAPH = "graph", "family", "degree", "alpha", "algorithm", "vertices", "all_pairs"


def write_runs(rows: Iterable[Figures], path: Path) -> None:
    """Write a CSV with a row for each run. Each of the user's own queries has a further column, such as hop_queries."""
    runs = [_fields(row, run) for row in rows for run in row.get("runs", ())]
    columns = [*COLUMNS, *dict.fromkeys(name for fields in runs for name in fields if name.endswith("_queries"))]
    lines = [",".join(columns)]
    for fields in runs:
        lines.append(",".join("" if fields.get(name) is None else as_cell(str(fields[name])) for name in columns))
    with replacing(path) as file:
        file.write("".join(f"{line}\n" for line in lines).encode("utf-8", "backslashreplace"))


def _fields(row: Figures, run: Figures) -> Figures:
    fields = {name: row[name] for name in _OF_THE_GRAPH} | run
    if counts := run.get("queries"):
        fields |= {kind: counts.get(kind, 0) for kind in KINDS}
        fields |= {f"{name}_queries": counts[name] for name in counts if name not in (*KINDS, "total")}
        fields |= {"queries": counts["total"], "asked": run["asked"]["total"]}
    return fields
